/*
 * What a captured message does that an RFC forbids or advises against. A rule judges only what the
 * capture proves: unknown classes, C-Types and message types break none.
 */
#pragma once

#include "app/decode/memory.h"
#include "app/decode/walk.h"

#include <stdio.h>

enum { MAX_VIOLATIONS = 16 };

struct violation {
    const char *rule;      /* "missing-object" */
    bool must;             /* or else a SHOULD */
    const char *reference; /* "RFC 2205 section 3.1.3" */
    struct phrase text;
};

struct violations {
    size_t count;
    struct violation items[MAX_VIOLATIONS];
};

/* Give it every message in turn, with one memory: some rules hold a message against its Path. */
void judge_message(const struct shown_message *shown, struct memory *memory,
                   struct violations *violations);
bool violates_a_must(const struct violations *violations);
/* "The RRO is empty (MUST, RFC 3209 section 4.4.1)". */
struct phrase violation_text(const struct violation *violation);

/* Lists every rule. False if the output could not be written. */
bool print_rules(FILE *stream, bool json);
