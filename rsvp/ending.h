/*
 * The ways in which an LSP ends. After any of them the LSP may be freed, and with it the failure
 * that it stored. `extra` is the objects that go with the error, such as an acceptable label set.
 */
#pragma once

#include "rsvp/cause.h"

/* Tells both directions why, removes the state, and ends the LSP. */
void abort_lsp(struct lsp *lsp, const struct failure *failure, struct span extra);
/* Tells nobody: they know already. The tunnel goes down with this cause. */
void end_lsp(struct lsp *lsp, const struct failure *failure, struct span extra);
/* For an LSP that was meant to go: it leaves no row, and raises no alarm. */
void remove_lsp(struct lsp *lsp);

/* Stores an error that has been reported, and takes it as the cause of a teardown that follows. */
void note_error(struct lsp *lsp, const struct failure *failure);
/* That cause, or NULL. */
const struct failure *recent_error(const struct lsp *lsp);

/* Takes down the LSPs of a link that has failed, a slice at a time. */
void fail_link(struct link *link);
/* Ends all the LSPs on a link that is down, before it returns. */
void vacate_link(struct link *link);
