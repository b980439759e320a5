/*
 * The head of a tunnel with recovery (RFC 4872). It has a working and a protecting leg. Each is a
 * head end that keeps one LSP up by the usual rounds, and these files choose between them. A tunnel
 * without recovery has one leg, the working one, for which the functions on a leg serve as well.
 */
#pragma once

#include "rsvp/head/head_end.h"

struct legs {
    struct head_end *working; /* the tunnel's own */
    struct head_end protecting;
    struct head_end *in_use;
    enum tunnel_recovery recovery;
    usec working_since; /* NEVER unless the working LSP stands while the other is in use */
    struct timer wait_to_restore;
};

/* Gives the tunnel the legs that its configuration asks for. False when out of memory. */
bool legs_configure(struct tunnel *tunnel);
/* Leaves the working leg alone, with the LSP that was in use. The other LSPs are retired. */
void legs_close(struct head_end *working);
/* For a tunnel that has no LSPs. */
void legs_free(struct head_end *working);

/* After a leg has gained or lost its LSP. True if that has moved the traffic to the other. */
bool legs_review(struct legs *legs);
/* Whether the LSP is in use, and the other leg has one. */
bool legs_can_switch_from(const struct lsp *lsp);
/* The tail receives from this LSP again, so the head does too. */
void legs_revert(const struct lsp *lsp);

/* The leg that holds the LSP, or the working one if none does. */
struct head_end *leg_of(const struct lsp *lsp);
struct head_end *leg_in_use(struct head_end *leg);
/* NULL if there is none. */
struct head_end *other_leg(const struct head_end *leg);
/* Walks the legs. Start with the tunnel's head end. */
struct head_end *next_leg(const struct head_end *leg);
bool leg_is_protecting(const struct head_end *leg);
