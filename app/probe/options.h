/* The command line of `gmpls-lab probe`. It borrows the arguments. */
#pragma once

#include "sim/probe/probe.h"

enum { PROBE_MOST_VALUES = 64 };

struct option_values {
    const char *at[PROBE_MOST_VALUES];
    size_t count;
};

struct probe_options {
    struct option_values files, cases, only, skip;
    const char *router, *neighbors[SIDES];
    const char *report_folder;
    struct probe_timing timing;
    bool help, list, json, verbose;
};

extern const char probe_help[];

/* False, with the reason. */
bool probe_options_parse(int argc, char **argv, struct probe_options *options, struct phrase *why);
