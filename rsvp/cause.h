/* Failures in RSVP's terms, and in an operator's: who reported what, where, and what to do. */
#pragma once

#include "rsvp/state.h"
#include "rsvp/wire/errors.h"

struct error {
    uint8_t code;
    uint16_t value;
};

#define ROUTING_PROBLEM(value) ((struct error){CODE_ROUTING, (value)})
#define TRAFFIC_ERROR(value) ((struct error){CODE_TRAFFIC_CONTROL, (value)})
#define NOTIFY_ERROR(value) ((struct error){CODE_NOTIFY, (value)})
#define NO_BANDWIDTH ((struct error){CODE_ADMISSION, ADMISSION_NO_BANDWIDTH})
#define NO_RESOURCES ((struct error){CODE_SYSTEM, SYSTEM_NO_RESOURCES})

/*
 * An error that this node has found and will signal. `link` and `detail` may be NULL. The failure's
 * TLVs belong to the speaker.
 */
struct failure own_failure(const struct lsp *lsp, struct error error, const struct link *link,
                           const char *detail);
/* The same where there is no LSP, to be reported to a node of that family. */
struct failure stateless_failure(const struct speaker *speaker, enum address_family family,
                                 struct error error);
/* Its TLVs are the message's. `lsp` may be NULL. */
struct failure reported_failure(const struct speaker *speaker, const struct lsp *lsp,
                                const struct error_spec *error);
/* One that has no RSVP error code. */
struct failure unsignalled_failure(enum failure_type type, const struct address *reporter,
                                   struct phrase help);

struct error_spec failure_spec(const struct failure *failure, uint8_t flags);
/* The same error for RFC 3209's routers: a numbered link is named by the reporter's end of it. */
struct error_spec without_tlvs(const struct speaker *speaker, struct error_spec error);
bool failure_is(const struct failure *failure, struct error error);
/* RFC 5711 section 2: whether the LSP cannot stand, or be set up, after this error. */
bool failure_is_fatal(const struct failure *failure);
bool failure_is_of_data_link(const struct failure *failure);
/* By itself it ends no LSP, but it explains a teardown that follows. */
bool failure_is_of_shutdown(const struct failure *failure);
/* Whether another label might succeed. */
bool failure_is_about_labels(const struct failure *failure);

/* "b (192.0.2.2)", or the address alone if it is no node's that we know. */
struct phrase who_text(const struct speaker *speaker, const struct address *address);
