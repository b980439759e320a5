/* The one topology of a test, and what topology_finish says of it. */
#pragma once

#include "tests/support/sketch.h"

#include <criterion/criterion.h>
#include <string.h>

/* A sketch that lasts until the next one, or until end_drawing, which is for a suite's .fini. */
struct topology *draw(const char *links);
void end_drawing(void);

struct address ip(const char *text);

/* Finishes it. Each fault is a line: the name of its node or link, a colon, and the reason. */
const char *faults_of(struct topology *topology);

#define assert_sound(topology) cr_assert_str_eq(faults_of(topology), "")
#define expect_faults(topology, lines) cr_expect_str_eq(faults_of(topology), lines)
