/* The command line of `gmplsctl traps`. */
#pragma once

#include "app/traps/hook.h"
#include "mib/endpoint.h"

enum { TRAPS_MAX_FILES = 16, TRAPS_MAX_AGENTS = 256 };

/* The files' names are argv's. Communities are copied, and wiped from the process list. */
struct traps_options {
    struct snmp_endpoint listen;
    const char *community; /* NULL takes any */
    uint64_t count;        /* 0 for no end */
    const char *files[TRAPS_MAX_FILES];
    size_t file_count;
    struct snmp_endpoint agents[TRAPS_MAX_AGENTS];
    size_t agent_count;
    const char *fetch_community;
    struct phrase community_copy, fetch_community_copy;
    struct hook_settings hook; /* its argv is NULL without --exec */
    bool no_fetch;
    bool json;
};

enum traps_verdict { TRAPS_RUN, TRAPS_HELP_GIVEN, TRAPS_WRONG_USAGE };

/* Prints the help, or what is wrong. */
enum traps_verdict traps_options_read(int argc, char **argv, struct traps_options *options);
