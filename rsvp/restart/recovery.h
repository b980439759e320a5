/*
 * Getting LSPs back after a restart (RFC 3473 section 9.5.2, RFC 5063 section 4.5.2).
 *
 * An LSP that is opened for a cross-connect of the last run starts out with that cross-connect's
 * links and labels. Its first Path is then admitted as a change to an LSP that stands, which keeps
 * what it has, and the switch hears nothing unless that Path asks for something else.
 */
#pragma once

#include "rsvp/state.h"

/*
 * Until the switch has said what it has, the node can promise nothing, and takes no part in RSVP.
 */
bool recovery_awaits_switch(const struct speaker *speaker);
/* Starts the Recovery Period if there are leftovers. */
void recovery_switch_listed(struct node *node);
/* For speaker_free. It leaves the switch as it is. */
void recovery_abandon(struct speaker *speaker);

/* The cross-connects on it are removed. */
void recovery_link_removed(const struct link *link);

/* For a Path of no known LSP. True if it is kept, to be received again with its RecoveryPath. */
bool recovery_defers_path(const struct arrival *path, bool has_recovery_label);
/* For an LSP that has just been opened, in any role. */
void recovery_adopt(struct lsp *lsp);
/* For a PathTear of no known LSP. */
void recovery_path_torn(const struct arrival *tear);
void receive_recovery_path(const struct arrival *arrival);

/* An LSP that a tunnel had before the restart. */
struct former_lsp {
    uint16_t id;
    usec wait;         /* how much longer its RecoveryPath is worth waiting for */
    struct span route; /* the subobjects of that message's ERO, until the LSP is adopted */
};

/* Its working LSP, or its protecting one. False if it has none. */
bool recovery_find_lsp(const struct tunnel *tunnel, bool protecting, struct former_lsp *former);
/* Frees the labels of the tunnel's former LSPs for as long as its own route is being computed. */
void recovery_lend_labels(const struct tunnel *tunnel, bool lent);
/* Whether a neighbour with few LSPs would have sent all its RecoveryPaths by now. */
bool recovery_paths_are_due(const struct speaker *speaker);
