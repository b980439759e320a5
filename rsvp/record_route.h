/* RECORD_ROUTE (RFC 3209 section 4.4, RFC 3473 section 5.2), and routes read from subobjects. */
#pragma once

#include "rsvp/state.h"

/* Whether the subobjects hold one of the node's addresses. */
bool record_has_loop(const struct node *node, struct span subobjects);

/* Writes the RECORD_ROUTE to send, if the LSP has one: our hop on top of those that we received. */
void write_path_record(struct writer *writer, const struct lsp *lsp);
void write_resv_record(struct writer *writer, const struct lsp *lsp);
/* Says that it did not fit, at most once in 15 seconds or a refresh period. */
void report_record_too_large(struct lsp *lsp, enum message_type in);

/* Appends the hops of an EXPLICIT_ROUTE, with their labels. */
void read_explicit_route(struct span subobjects, struct route *route);
/* Writes the subobjects that those are read from. */
void write_explicit_route(struct writer *writer, const struct route *route);

/* Each brings one of the LSP's routes up to date with its stored messages. */
void update_recorded_route(struct lsp *lsp);
void update_given_route(struct lsp *lsp);
