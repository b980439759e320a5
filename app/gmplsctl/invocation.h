/* The command line, understood. */
#pragma once

#include "app/gmplsctl/commands.h"
#include "app/output/filter.h"

enum { INVOCATION_MAX_FILES = 64 };

/* It borrows the words, and owns the request. */
struct invocation {
    bool help, version, json;
    const char *socket, *node;
    const char *files[INVOCATION_MAX_FILES];
    size_t file_count;

    const struct command *command; /* may be NULL with `help` or `version` */
    const char *topic;             /* the words of the command so far */
    char **rest;                   /* for a command that reads them itself, from its own name on */
    json_t *request;
    struct filter filter;
};

/* `words` ends with NULL. False, with the reason, if the usage is wrong. */
bool invocation_parse(struct invocation *invocation, char **words, struct phrase *why);
