/* The head of a tunnel: when to signal an LSP, by which route, and what to do when that fails. */
#pragma once

#include "rsvp/cause.h"

/* What te/ asks, through struct protocol. */
bool head_open(struct tunnel *tunnel);
void head_modify(struct tunnel *tunnel, const struct tunnel_config *before);
bool head_reoptimize(struct tunnel *tunnel, struct phrase *why);
void head_delete(struct tunnel *tunnel);
void head_abandon(struct tunnel *tunnel);
/* Frees a tunnel that has no LSPs. */
void head_close(struct tunnel *tunnel);

/* Its Resv has come or changed, and the switch has confirmed. May end the LSP. */
void head_lsp_established(struct lsp *lsp);
/* An error has been reported, and the LSP's state stands. `objects` are the PathErr's. May end the
 * LSP. */
void head_lsp_error(struct lsp *lsp, const struct failure *failure, struct span objects);
/*
 * Another node asks for these admin flags. With ADMIN_REFLECT, it asks in a Resv. May end the LSP.
 */
void head_lsp_asked(struct lsp *lsp, uint32_t flags, const struct address *asker);
/* The LSP is about to be removed. It starts no new one before it returns. */
void head_lsp_failed(struct lsp *lsp, const struct failure *failure, struct span objects);
/* One of the tunnel's LSPs has been freed. The tunnel may be, too. */
void head_lsp_removed(struct tunnel *tunnel);

/* The tunnel need wait no longer for the RecoveryPath of its former LSP. */
void head_reclaim_now(struct tunnel *tunnel);
/* Something has been repaired: tunnels that are waiting to try again need not wait. */
void heads_retry_now(struct speaker *speaker);
/* What rounds have learnt or planned may name links that have gone. */
void heads_forget_topology(struct speaker *speaker);
