/*
 * Secondary LSPs, in every role (RFC 4872 section 8.3). A Path with the S bit clear activates one,
 * at all nodes at once. The tail returns the PROTECTION object in its Resv, which each node passes
 * on only when its switch has confirmed, so the head knows when the LSP can carry traffic.
 */
#pragma once

#include "rsvp/state.h"

/* Whether it is secondary, or its activation has yet to be confirmed here or downstream. */
bool lsp_is_in_reserve(const struct lsp *lsp);
/* The PROTECTION object for the LSP's Resv. Empty if it has none. */
struct span protection_for_resv(const struct lsp *lsp);
