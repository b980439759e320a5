/* The state of reading one case file, which parser.c, statements.c and rehearsal.c share. */
#pragma once

#include "sim/probe/compose.h"

struct parser {
    struct case_library *library;
    const char *file;
    unsigned number;       /* of the line at hand */
    struct script *script; /* the one that is being read, or NULL */
    struct step *step;     /* the one that object lines belong to, or NULL */
    struct phrase why;     /* what is wrong with the line */
};

/* Sets the reason, and gives false. */
#define REFUSE(parser, ...) ((parser)->why = phrase(__VA_ARGS__), false)

/* Each takes a line of the script at hand, as its first word and the rest. False, with a reason. */
bool read_statement(struct parser *parser, const char *first, char *rest);
bool read_object_line(struct parser *parser, const char *first, char *rest);

/* Goes through a whole script with made-up values. False, with the first fault. */
bool rehearse(const struct case_library *library, const struct script *script,
              struct case_fault *fault);
