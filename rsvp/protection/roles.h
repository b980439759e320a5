/* What the head says of each LSP in its PROTECTION and ASSOCIATION objects (RFC 4872 section 4). */
#pragma once

#include "rsvp/head/head_end.h"

/* The tunnel's request, for an LSP of this leg as things stand. */
struct lsp_request role_request(const struct head_end *leg);
/* Section 16.2: the ID of the other leg's LSP or, while there is none, the LSP's own. */
uint16_t role_associated_id(const struct head_end *leg, const struct lsp *lsp);
/* The objects, if the LSP needs them. */
void write_role(struct writer *writer, const struct lsp *lsp);
/* Signals any change in the role of the leg's LSP, once the work in hand is done. */
void review_role(struct head_end *leg);

/*
 * Among the instances that a manager has made of one tunnel, one that is secondary is activated
 * when a primary one is down and none is up, and returns to reserve when one is up.
 */
void review_secondary_instances(const struct session *session);
