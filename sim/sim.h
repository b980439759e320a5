/* Real nodes on a virtual clock and network. One seed gives one run. */
#pragma once

#include "rsvp/speaker.h"

struct sim;

/* Chances are out of 100, for each packet. */
struct sim_faults {
    unsigned loss, duplication, reordering;
};

/* What the owner of a simulation wants to hear. Any function may be NULL. */
struct sim_watcher {
    void *context;
    /* Sees every packet as it is sent, and says whether it goes on. `to` is NULL if nobody has the
     * address. */
    bool (*packet)(void *context, const struct topology_node *from, const struct topology_node *to,
                   const struct packet *packet);
    void (*log)(void *context, const struct topology_node *node, enum log_level level,
                const char *text);
    /* Sees it again once chance and the cuts have decided whether it will arrive. */
    void (*sent)(void *context, const struct topology_node *from, const struct topology_node *to,
                 const struct packet *packet, bool lost);
    /* The node has taken a packet or run its timers, and is at rest. */
    void (*acted)(void *context, const struct node *node);
};

/* The time of day at which every simulation starts: 2030-01-01T00:00:00Z. */
#define SIM_EPOCH (1893456000 * SECOND)

/* The topology must outlive it. No node runs until it is started. NULL when out of memory. */
struct sim *sim_new(const struct topology *topology, uint64_t seed,
                    const struct sim_watcher *watcher);
void sim_free(struct sim *sim);

/* `driver` may be NULL. NULL when out of memory. */
struct node *sim_start(struct sim *sim, const struct topology_node *who,
                       const struct node_settings *settings, const struct rsvp_settings *rsvp,
                       const struct switch_driver *driver);
/* As by SIGKILL: it says nothing, and loses all its state. */
void sim_kill(struct sim *sim, const struct topology_node *who);
/* NULL if it is not running. */
struct node *sim_node(const struct sim *sim, const struct topology_node *who);

/* From here on, chance is as in a simulation that began with this seed. */
void sim_reseed(struct sim *sim, uint64_t seed);
void sim_set_faults(struct sim *sim, const struct sim_faults *faults);
/* Both ends lose or regain the carrier. A cut also stops an in-band control channel. */
void sim_set_cut(struct sim *sim, const struct topology_link *link, bool cut);
/* Delivers a packet to a node at once. */
void sim_inject(struct sim *sim, const struct topology_node *to, const struct packet *packet);

usec sim_now(const struct sim *sim);
/* Does the next thing that is due by the deadline. If there is none, moves the clock there and
 * returns false. */
bool sim_step(struct sim *sim, usec deadline);
void sim_run_for(struct sim *sim, usec duration);
