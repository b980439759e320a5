/* Who is to get the Notify messages about an LSP. */
#pragma once

#include "te/tunnel/tunnel.h"

/* Takes the recipients that it was given, NULL for no change, and sets the two that it asks for. */
void choose_recipients(struct lsp *lsp, const struct address *upstream,
                       const struct address *downstream);
/* Whom the Path of a GMPLS tunnel names unless the tunnel says otherwise. */
struct address default_recipient(const struct tunnel *tunnel);
