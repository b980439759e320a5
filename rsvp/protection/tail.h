/* Which of a tunnel's working and protecting LSPs the tail receives from. */
#pragma once

#include "rsvp/cause.h"

/* Its Path has come or changed, and the switch has confirmed. */
void tail_lsp_established(struct lsp *lsp);
/* It is about to be removed. */
void tail_lsp_failed(struct lsp *lsp, const struct failure *failure);
/* False unless the tail received from this LSP, and now does from the other of its pair. */
bool tail_switch_from(struct lsp *lsp);
/* False if the LSP cannot carry traffic. */
bool tail_switch_to(struct lsp *lsp);
