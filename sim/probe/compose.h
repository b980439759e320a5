/* Builds the message of a step: its template, and then its own lines. */
#pragma once

#include "rsvp/wire/packet.h"
#include "sim/probe/language/library.h"
#include "sim/probe/scene.h"

/* What is wrong with a line of a case. */
struct case_fault {
    const char *file;
    unsigned number;
    struct phrase why;
};

/*
 * Writes the message into an empty writer, with `bundled` after its objects, and sets the packet's
 * message, TTL and Router Alert. The scene must be focused on the step. False, with the fault.
 */
bool compose_message(const struct case_library *library, const struct scene *scene,
                     const struct step *step, struct span bundled, struct writer *writer,
                     struct packet *packet, struct case_fault *fault);

/* The field that "NAME=VALUE" or "NAME!=VALUE" names. NULL, with the reason. */
const struct field *field_of_word(const struct object_layout *layout, const char *word,
                                  struct phrase *why);
