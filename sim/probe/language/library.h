/* Case files (docs/probe-cases.md), read and checked. A library owns all that is in it. */
#pragma once

#include "sim/probe/bench.h"
#include "sim/probe/language/layout.h"

enum { STEP_MAX_LINES = 24, SCRIPT_MAX_STEPS = 64, SCRIPT_MAX_NEEDS = 4 };

/* A line about one object. */
struct object_line {
    unsigned number;
    enum { LINE_PLAIN, LINE_WITHOUT, LINE_AT_END, LINE_OR } mark;
    const struct object_layout *layout;
    const char *words; /* with their variables */
};

enum step_kind {
    STEP_SEND,
    STEP_BUNDLE, /* keeps a message for the next Bundle */
    STEP_EXPECT,
    STEP_OR, /* another way to meet the STEP_EXPECT before it */
    STEP_EXPECT_NONE,
    STEP_WAIT,
    STEP_STOP_HELLOS,
    STEP_STOP_ACKS,
    STEP_RESTART,
};

enum { ANY_MESSAGE = 0 };

struct step {
    enum step_kind kind;
    const char *file;
    unsigned number;
    uint8_t type;
    enum probe_side side;
    uint8_t tunnel, lsp;     /* which of the case's, from 0 */
    const char *duration;    /* after "every", "within", "for" or "wait"; else NULL */
    const struct step *base; /* the message that it alters, if that is not the template */
    struct object_line lines[STEP_MAX_LINES];
    size_t line_count;
};

enum script_kind { SCRIPT_CASE, SCRIPT_FEATURE, SCRIPT_STEPS, SCRIPT_TEMPLATE };

struct script {
    enum script_kind kind;
    const char *name, *title;
    const char *file;
    unsigned number;
    unsigned rfc;
    const char *section, *level; /* "4.3.4.1", "SHOULD NOT" */
    bool has_demand;
    struct lsp_demand demand;
    const char *needs[SCRIPT_MAX_NEEDS]; /* the names of features */
    size_t need_count;
    const struct step *steps[SCRIPT_MAX_STEPS];
    size_t step_count;
};

/* Zeroed, it is empty. */
struct case_library {
    struct script **scripts; /* in the order of reading */
    size_t count;
    struct holding *holdings;
};

/* Gets each mistake as "FILE:LINE: what is wrong". */
struct case_complaints {
    void *context;
    void (*complain)(void *context, const char *text);
};

/*
 * Adds what a file defines, which replaces anything of the same kind and name from an earlier file.
 * Takes any bytes. False after complaining, and then the library is only fit to be cleared.
 */
bool library_read(struct case_library *library, const char *file, struct span text,
                  const struct case_complaints *complaints);
/* The same for the files that are built in, which hold the templates. */
bool library_read_built_in(struct case_library *library, const struct case_complaints *complaints);
void library_clear(struct case_library *library);

/* NULL if there is none. */
const struct script *library_find(const struct case_library *library, enum script_kind kind,
                                  const char *name);
/* Zeroed memory that lasts as long as the library. NULL when out of memory. */
void *library_allocate(struct case_library *library, size_t size);
/* False when out of memory. */
bool library_add(struct case_library *library, struct script *script);

bool step_is_expectation(const struct step *step);
/* "Path", or "message" for any. */
const char *step_type_name(const struct step *step);
/* How many steps from that one on are one expectation: it, and its alternatives. */
size_t script_alternatives(const struct script *script, size_t position);
