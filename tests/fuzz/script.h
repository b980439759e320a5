/*
 * An input as a series of steps. A mark divides them, and not a length, so whatever libFuzzer cuts
 * out of one input and pastes into another is still a series of steps.
 */
#pragma once

#include "rsvp/wire/cursor.h"

struct step {
    uint8_t kind;
    struct reader data;
};

/* Takes off the first step. False at the end. */
bool next_step(struct span *script, struct step *step);
/* Its data is whatever is written next. */
void begin_step(struct writer *script, uint8_t kind);
/* A whole step, whose data is these bytes. */
#define WRITE_STEP(script, kind, ...)                                                              \
    (begin_step(script, kind),                                                                     \
     write_span(script, (struct span){(const uint8_t[]){__VA_ARGS__},                              \
                                      sizeof((const uint8_t[]){__VA_ARGS__})}))
