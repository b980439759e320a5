/* Captures made up for a test, and what `gmplsctl decode` says of them. */
#pragma once

#include "tests/support/process.h"
#include "tests/wire/bytes.h"

#include <jansson.h>

#define GMPLSCTL PROGRAM("gmplsctl")
#define DECODE(...) process_capture(ARGV(GMPLSCTL, "decode", __VA_ARGS__))

/* Unless it says otherwise, it goes from 192.0.2.1 to 192.0.2.2 with a TTL of 1. */
struct frame {
    struct span message;
    const char *from, *to;
    bool router_alert;
    uint8_t ttl;
};

/* Each call overwrites the file of the one before. */
const char *capture_of_frames(const struct frame *frames, size_t count);
#define FRAMES(...)                                                                                \
    capture_of_frames((const struct frame[]){__VA_ARGS__},                                         \
                      COUNT_OF(((const struct frame[]){__VA_ARGS__})))

const char *shared_capture(const char *name);
/* An array of the lines, each of which must be JSON. */
json_t *parse_lines(const char *output);
/* The frame numbers in the decoder's JSON: "1 2 5". */
const char *frames_in(const char *output);
void expect_in(const char *output, const char *part);

#define HELLO "10140000 01000014 000c1601 00000001 00000002"

/* Objects, of tunnel `id` from 198.51.100.1 to 198.51.100.3. */
#define SESSION(id) "00100107 c6336403 0000000" id " c6336401 "
#define HOP(address) "000c0301 " address " 00000000 "
#define TIMES "00080501 00007530 "
#define REQUEST "00081301 00000800 "
#define SENDER "000c0b07 c6336401 00000001 "
#define TSPEC "00240c02 00000007 01000006 7f000005 00000000 00000000 00000000 00000000 000005dc "
#define FLOWSPEC "00240902 00000007 05000006 7f000005 00000000 00000000 00000000 00000000 000005dc "
#define STYLE "00080801 00000012 "
#define FILTER "000c0a07 c6336401 00000001 "
#define LABEL "00081001 00000010 "
#define PATH_OF(id) SESSION(id) HOP("c0000201") TIMES REQUEST SENDER TSPEC
#define RESV_OF(id) SESSION(id) HOP("c0000202") TIMES STYLE FLOWSPEC FILTER LABEL
