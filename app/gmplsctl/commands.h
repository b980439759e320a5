/* The commands: how each is typed, and how its reply is shown. */
#pragma once

#include "app/control/exchange.h"
#include "app/output/output.h"

enum settings_kind {
    SETTINGS_NONE,
    SETTINGS_HEAD,   /* only "from", which tells apart tunnels of one name */
    SETTINGS_TUNNEL, /* the keys of a tunnel in the network file */
    SETTINGS_NEEDED, /* the same, and at least one */
};

struct command {
    const char *name; /* one word or two */
    const char *usage, *summary;
    size_t least, most; /* arguments, before the settings */
    enum settings_kind settings;
    bool takes_filters;
    bool names_file; /* its argument is a path, and the daemon is in another folder */
    const struct view *view;
    const struct view *detailed; /* if set, used instead when there is exactly one argument */
    command_step *from_files;    /* if set, answers in one step from the files of -c */
    /* If set, the command needs no daemon, and reads its own arguments. */
    int (*run)(int argc, char **argv, bool json);
};

/* Ends with a NULL name. */
extern const struct command commands[];

/* The usage of all the commands whose names start with `words`, or of the program for "". */
void print_help(FILE *stream, const char *words);
