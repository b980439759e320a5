/* Runs `gmpls-lab replay`, and puts its JSON into a few words. */
#pragma once

#include "tests/support/process.h"

#define GMPLS_LAB PROGRAM("gmpls-lab")
#define REPLAY(...) process_capture(ARGV(GMPLS_LAB, "replay", __VA_ARGS__))

const char *capture_named(const char *name);
/*
 * The values of some keys in each record of a kind: "a b; c d". A key may have dots, and the last
 * is followed by NULL.
 */
const char *values_in(const char *lines, const char *kind, const char *const *keys);
#define EXPECT_VALUES(lines, expected, kind, ...)                                                  \
    expect_exactly(values_in(lines, kind, ARGV(__VA_ARGS__)), expected)
void expect_exactly(const char *text, const char *expected);
void expect_within(const char *text, const char *part);
