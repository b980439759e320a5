/* ADMIN_STATUS at a transit node and the tail (RFC 3473 section 7). The head's part is in head/. */
#pragma once

#include "rsvp/state.h"

/* Section 7.2: without the R bit, the flags of a Resv only echo a Path, which may be a past one. */
static inline bool resv_asks_for_deletion(uint32_t flags)
{
    return (flags & ADMIN_REFLECT) && (flags & ADMIN_DELETING);
}

/* Takes the flags of the stored Path. */
void admin_status_from_path(struct lsp *lsp);
/* The flags for our Resv. False if it carries no ADMIN_STATUS. */
bool admin_status_for_resv(const struct lsp *lsp, uint32_t *flags);
void admin_status_request(struct lsp *lsp, uint32_t flags);
