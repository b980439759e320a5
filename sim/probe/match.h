/* Holds a message from the router against the lines of an expectation. */
#pragma once

#include "sim/probe/compose.h"

/*
 * Checks the lines, and words them with their variables' values. False, with the fault. It gives a
 * made-up value to each variable that they would capture, if the scene is a sample.
 */
bool expectation_text(struct scene *scene, const struct step *step, struct phrase *text,
                      struct case_fault *fault);

/* Whether the objects are about the LSP that the scene is focused on, or about none. */
bool concerns_lsp(const struct scene *scene, struct span objects);

/*
 * Whether the message meets all the lines, which must have been checked. It then captures their
 * variables. `found` gives what it has for each line, or only for the first that it does not meet.
 */
bool lines_are_met(struct scene *scene, const struct step *step, const struct packet *packet,
                   struct phrase *found);
