/* The command line. */
#pragma once

#include "te/host.h"

enum { EXIT_USAGE = 2, MOST_FILES = 64 };

/* The strings are those of argv. NULL is "not given". */
struct options {
    const char *files[MOST_FILES];
    size_t file_count;
    const char *node, *state_folder, *socket, *pcap, *user;
    enum log_level log_level;
    bool check;
};

/* Exits after --help, --version or wrong usage. */
struct options read_options(int argc, char **argv);
