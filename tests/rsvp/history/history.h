/* A random network, and random things that happen to it. One seed gives one history. */
#pragma once

#include "tests/rsvp/history/watch.h"
#include "tests/support/story/audit.h"
#include "tests/support/story/lasting_switch.h"

#include <stdio.h>

enum { HISTORY_MAX_TUNNELS = 64, HISTORY_MAX_NODES = 7 };

#define HISTORY_TIMES                                                                              \
    "refresh: 10s, linger: 5s, retry-longest: 8s, setup-timeout: 10s, deletion-timeout: 10s, "     \
    "restart-time: 20s, recovery-time: 12s"

/* Top links, as 1 << position. */
typedef uint64_t link_set;

struct route_notes {
    struct observer observer;
    struct random_history *history;
};

struct random_history {
    unsigned seed;
    unsigned short random[3];
    struct story *story;
    struct phrase names[HISTORY_MAX_TUNNELS];
    const char *heads[HISTORY_MAX_TUNNELS];
    link_set last_routes[HISTORY_MAX_TUNNELS]; /* on which each was up as it is configured, or 0 */
    size_t tunnel_count;
    struct lasting_switch switches[HISTORY_MAX_NODES]; /* these three by the position of a node */
    struct watch watches[HISTORY_MAX_NODES];
    struct route_notes route_notes[HISTORY_MAX_NODES];
    FILE *diary; /* the network and all that was done to it */
    char *diary_text;
    size_t diary_length;
    bool in_full; /* the diary also has the log, and the messages about LSPs */
    size_t log_copied, messages_copied;
};

/* history.c */

/* Write the network into its diary, in the words of story_of, and then start it. */
struct random_history *history_new(unsigned seed);
void history_start(struct random_history *history);
void history_end(struct random_history *history);
void history_add(struct random_history *history, const char *head, const char *keys);
/* NULL once it is deleted, or its head has restarted without it. */
struct tunnel *history_tunnel(const struct random_history *history, size_t number);
void history_restart(struct random_history *history, const struct topology_node *node, usec absence,
                     bool keeps_tunnels);
/* To be called when a node has been changed from outside. */
void history_look(struct random_history *history);
/* The links of the LSP's recorded route. */
link_set links_taken(const struct lsp *lsp);

/* events.c */

struct random_history *history_of_seed(unsigned seed);
/* Does one thing, and lets a random time pass. */
void history_step(struct random_history *history);

/* verdict.c */

/* Ends the loss of packets, and lets all that is under way run its course. */
void history_settle(struct random_history *history);
/* Checks all, and deletes all. False, with the first fault. */
bool history_holds(struct random_history *history, struct phrase *fault);

/* switches.c */

/* The MIB of each node shows exactly the cross-connects that its switch has. */
bool mib_agrees_with_switches(const struct random_history *history, struct phrase *fault);
/* The switches carry each tunnel that is up from head to tail, and back if it is two-way. */
bool switches_carry_tunnels(const struct random_history *history, struct phrase *fault);

/*
 * oracle.c: whether there is room for an LSP of the tunnel on these links, by trying every route
 * and wavelength against what all nodes hold. It may preempt bandwidth, but no label: a node
 * cannot know which of its labels would be worth that to the nodes after it.
 */
bool could_be_up(const struct story *story, const struct tunnel *tunnel, link_set links);
