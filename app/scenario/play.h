/* A scenario being run: real nodes in the simulator, and what they have reported so far. */
#pragma once

#include "app/scenario/scenario.h"
#include "mib/notifier.h"
#include "sim/memory_switch.h"

#include <jansson.h>

/* As much of a trap as an expectation can ask about. */
struct heard_trap {
    usec time;
    const struct topology_node *node, *head, *reporter;
    const struct topology_link *link;
    enum notification_kind kind;
    uint16_t tunnel_id, value;
    uint8_t type, code;
};

/* Whoever shows the run. A record is a line of --json, and is borrowed. */
struct audience {
    void *context;
    void (*record)(void *context, usec time, json_t *record);
    void (*packet)(void *context, usec time, const struct topology_node *from,
                   const struct topology_node *to, const struct packet *packet, bool lost);
    /* Time has passed since the last event that changed anything, and the next is at hand. */
    void (*pause)(void *context);
    bool wants_logs, wants_all_traps; /* or else only those of the heads */
};

struct player {
    struct play *play;
    const struct topology_node *who;
    struct notifier notifier;
    struct memory_switch memory;
    bool stopping, stopped; /* by SIGTERM */
};

/* It borrows the scenario, and must not move. */
struct play {
    const struct scenario *scenario;
    struct audience audience;
    struct sim *sim;
    struct sim_faults faults;
    struct player *players;               /* by the position of a node */
    const struct tunnel_config **configs; /* by that of a tunnel; NULL while there is none */
    bool *cut;                            /* by that of a link */
    size_t stopping;                      /* how many players are */
    struct heard_trap *traps;
    size_t trap_count, trap_capacity;
    size_t met, missed, refused; /* expectations, and events that a node would not take */
    uint64_t packets, lost_packets;
    bool out_of_memory;
};

/* play.c */

/* Runs it to its end, unless memory runs out. Close it in either case. */
void play_run(struct play *play, const struct scenario *scenario, const struct audience *audience);
void play_close(struct play *play);
/* A new record of that kind, at the present time. */
json_t *play_record(const struct play *play, const char *kind);
/* Gives it to the audience, and releases it. */
void play_tell(struct play *play, json_t *record);

/* hearing.c: the `send` of a player's notifier. */
void hear_notification(struct notifier *notifier, const struct notification *notification);

/* judge.c */
void judge_expectation(struct play *play, const struct scenario_event *event);

/* sight.c */

enum route_aspect { ROUTE_NODES, ROUTE_LINKS, ROUTE_LABELS };

/* Its head entry, or elsewhere a row that is up, or its newest. NULL if the node has none. */
const struct entry *row_of(const struct play *play, const struct scenario_tunnel *tunnel,
                           const struct topology_node *where);
/* The route of a head entry that is up: as it was recorded or, failing that, computed. Or NULL. */
const struct route *route_in_use(const struct entry *entry);
/* An array of the names of its nodes or links, or of its labels: one if all are the same. */
json_t *route_words(const struct entry *entry, enum route_aspect aspect);
/* A record of a tunnel as its head has it now. NULL if it is not configured. */
json_t *tunnel_record(const struct play *play, const struct scenario_tunnel *tunnel);
/* Of those that are configured now, at their heads. */
struct tunnel_counts count_tunnels(const struct play *play);
/* An array of texts as one. NULL when out of memory. */
json_t *joined(const json_t *words, const char *separator);
/* Each gives "" for what is missing, or is no text. */
const char *words_in(const json_t *value);
const char *words_at(const json_t *record, const char *key);
