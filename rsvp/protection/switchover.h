/*
 * The Notify messages by which the two ends agree on the LSP to receive from (RFC 4872 sections 6.2
 * and 12). An end answers a switchover request only if that is what makes it switch, so requests
 * that cross answer one another, and an answer is not answered.
 */
#pragma once

#include "rsvp/cause.h"

/* This end has left the failed LSP for `other`. Tells the far end, unless it knows. */
void request_switchover(const struct lsp *failed, const struct lsp *other,
                        const struct failure *failure);
/* For a Notify about an LSP that starts or ends here. True if nothing is left to do about it. */
bool receive_switch_request(const struct arrival *arrival, struct lsp *lsp,
                            const struct failure *failure);
