/*
 * What a restarted node knows of an LSP before it has that LSP back: the cross-connect that the
 * switch has kept, and what the neighbours have said so far. For the files of this folder.
 */
#pragma once

#include "rsvp/state.h"

/* An arrival that outlives its packet. Zeroed, there is none. */
struct kept_arrival {
    struct arrival arrival;
    struct packet packet; /* without its message */
    struct bytes objects;
};

struct remnant {
    RB_ENTRY(remnant) tree;
    struct speaker *speaker;
    struct session_key session;
    struct sender sender;
    struct leftover *leftover;
    struct fibre *fibres[SEGMENT_SLOTS];
    bool holds_label[SEGMENT_SLOTS]; /* not if another LSP of the session has the same */
    struct kept_arrival path, recovery_path;
    struct timer waiting; /* with a Path, for the RecoveryPath */
};

/* The Recovery Period. It owns the remnants. */
struct recovery {
    struct speaker *speaker;
    RB_HEAD(remnant_tree, remnant) remnants;
    usec started;
    struct timer end;
    uint32_t found, adopted;
};

/* Reserves the labels. False if the leftover is no LSP's that this node could carry. */
bool remnant_add(struct speaker *speaker, struct leftover *leftover);
/* Each gives NULL outside the Recovery Period. */
struct remnant *remnant_find(const struct speaker *speaker, const struct session_key *session,
                             const struct sender *sender);
/* By SESSION and SENDER_TEMPLATE. */
struct remnant *remnant_named(const struct arrival *arrival);
/* Walks those of a session, by ascending LSP ID. Start with NULL. */
struct remnant *remnant_next_in(const struct speaker *speaker, const struct session_key *session,
                                const struct remnant *previous);
struct remnant *remnant_first(const struct speaker *speaker);
void remnants_hold_labels(struct speaker *speaker, const struct session_key *session, bool hold);
/* Whether the arrival is from the node at the far end of that segment. */
bool remnant_adjoins(const struct remnant *remnant, enum segment_slot slot,
                     const struct arrival *arrival);

/* Each frees the remnant. */

/* Gives its links, labels and cross-connect to an LSP with no claims, or else removes it. */
bool remnant_adopt(struct remnant *remnant, struct lsp *lsp);
/* From the switch too. */
void remnant_remove(struct remnant *remnant);
void remnants_remove_on(const struct link *link);
void remnant_free(struct remnant *remnant);

/* False, changing nothing, when out of memory. */
bool keep_arrival(struct kept_arrival *kept, const struct arrival *arrival);

/* recovery.c: its RecoveryPath has come. */
void recovery_proceed(struct remnant *remnant);
/* recovery_path.c: tears down, beyond this node, the LSP that a RecoveryPath describes. */
void disown_recovery_path(const struct arrival *recovery_path);
