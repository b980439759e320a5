/* An LSP's protocol state, and the status that follows from it. */
#pragma once

#include "rsvp/cause.h"

/*
 * Gives a new or revived LSP its state, and any cross-connect that it had before a restart. NULL if
 * the LSP is NULL, or if memory has run out, and then it has been freed.
 */
struct lsp *lsp_open_state(struct lsp *lsp);
void lsp_close_state(struct lsp *lsp);

/* Builds the state's Path or Resv, and passes it to state_send. */
void lsp_send_state(struct sent_state *state, enum occasion occasion);
/* May end the LSP. */
void lsp_state_expired(struct received_state *state);

/*
 * Carries on after a change of path or reservation state: once there is a reservation, makes the
 * cross-connect, and once that is made, sends the Resv and sets the status. May end the LSP.
 */
void lsp_proceed(struct lsp *lsp);
void lsp_switch_answered(struct lsp *lsp, enum switch_answer answer, const char *reason);
/* The reservation from downstream has gone. `cause` is the ResvTear, if there was one. May end the
 * LSP. */
void lsp_lose_reservation(struct lsp *lsp, const struct failure *failure, struct span cause);

/* What ADMIN_STATUS and PROTECTION make of an established LSP, and the failure to go with
 * OPER_DOWN. */
enum oper_status lsp_status_by_flags(const struct lsp *lsp);
struct failure administratively_down(const struct lsp *lsp);
/* Whether its Path says so, or this node or its Resv asks for that. */
bool lsp_is_being_deleted(const struct lsp *lsp);
