/* Groups of objects that several messages share. */
#pragma once

#include "rsvp/channel/channel.h"

/* Copies the first object of a class as it stands, even if its C-Type is unknown. */
void copy_object(struct writer *writer, struct span from, uint8_t class_num);
/* POLICY_DATA, and the unknown classes that are to be forwarded (RFC 2205 section 3.10). */
void copy_opaque_objects(struct writer *writer, struct span from);
/* RFC 3477 section 3: each end names its own interface, and to the others that is opaque. */
void write_tunnel_interface(struct writer *writer, const struct lsp *lsp);
bool is_dropped_in_transit(const struct object *object);

/* SENDER_TEMPLATE, SENDER_TSPEC and ADSPEC: some routers drop an error or a tear that lacks one. */
void copy_sender_descriptor(struct writer *writer, struct span path);
/* Those of them that `message` lacks. */
void complete_sender_descriptor(struct writer *writer, struct span message, struct span path);

/* What an ADSPEC starts as. Each link lowers it on the way. */
struct object initial_adspec(void);
/* The Path's ADSPEC, or the one that the neighbour beyond `link` needs in its place. */
bool adspec_for(const struct link *link, struct span path, struct object *adspec);

/* The ERROR_SPEC of a PathErr or ResvErr, without TLVs if that neighbour cannot read them. */
void write_error(struct writer *writer, const struct channel *channel, struct error_spec error);

/* The next LSP, signalled or lingering, that the message's SESSION and an object of that class
 * name. */
struct lsp *next_named_lsp(const struct arrival *arrival, struct span message, struct span *rest,
                           uint8_t class_num);
/* The LSP that SESSION and SENDER_TEMPLATE name, or NULL. */
struct lsp *sender_lsp(const struct arrival *arrival);

/* Whether the arrival comes from the LSP's previous hop, or its next hop. */
bool is_from_upstream(const struct arrival *arrival, const struct lsp *lsp);
bool is_from_downstream(const struct arrival *arrival, const struct lsp *lsp);
