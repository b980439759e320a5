/*
 * Standing by a neighbour that has fallen silent or restarted (RFC 3473 sections 9.2 to 9.4 and
 * 9.5.3, RFC 5063 sections 4.4 and 4.5.1). Without graceful restart at both ends, none of it
 * applies.
 */
#pragma once

#include "rsvp/state.h"

/* offer.c: writes RESTART_CAP, and returns the bits for CAPABILITY. */
uint32_t write_restart_offer(struct writer *hello, const struct speaker *speaker);
void read_restart_offer(struct channel *channel, struct span hello);
/* How long the neighbour's silence is to be borne: 0 if not at all, and NEVER if without end. */
usec neighbor_restart_time(const struct neighbor *neighbor);
/* 0 unless its last Hello said that it has cross-connects to recover. */
usec neighbor_recovery_time(const struct neighbor *neighbor);
/* The channel whose Hellos speak for this one: itself or, if it has none, the Node-ID session. */
const struct channel *hello_channel_for(const struct channel *channel);
/* Whether we are waiting for it to come back. */
bool neighbor_is_awaited(const struct channel *channel);
/* How much longer a state whose lifetime has run out is to be kept, if at all. */
usec neighbor_grace(const struct received_state *state);

/* assist.c: what happens to a Hello session, and what that means for each LSP. */
void assist_awaiting(struct channel *session);
void assist_resumed(struct channel *session);
void assist_restarted(struct channel *session);
/* The neighbour has sent the LSP's Path, or its Resv, so it has that LSP back. */
void assist_path_came(struct lsp *lsp);
void assist_resv_came(struct lsp *lsp);
/* SUGGESTED_LABEL and RECOVERY_LABEL, as far as the Path needs them. */
void write_forward_labels(struct writer *path, const struct lsp *lsp);

/* degraded.c: reports any change in the control channels of the LSP's links. */
void report_control_channels(struct lsp *lsp);
/* Keeps reports that the session is degraded from arriving after those that it is active. */
void withdraw_degraded_reports(const struct channel *session);
