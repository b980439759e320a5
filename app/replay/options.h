/* The command line of `gmpls-lab replay`. It borrows the arguments. */
#pragma once

#include "te/base/text.h"

enum { REPLAY_MAX_NETWORK_FILES = 16 };

struct replay_options {
    bool help, json, print_network;
    char *const *captures;
    size_t capture_count;
    const char *router, *tunnel, *html; /* each may be NULL */
    const char *network_files[REPLAY_MAX_NETWORK_FILES];
    size_t network_file_count;
};

extern const char replay_usage[];

/* Adds to options that are zeroed but for `json`. False, with the reason. */
bool replay_options_parse(struct replay_options *options, int argc, char **argv,
                          struct phrase *why);
