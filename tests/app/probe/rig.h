/* A probe and a simulated gmplsd, with a wire between them that a test can spoil. */
#pragma once

#include "app/probe/target.h"
#include "sim/sim.h"

enum { RIG_PACKET_SIZE = 2048, RIG_QUEUE_SIZE = 64 };

struct rig_packet {
    struct packet packet; /* its message is `bytes` and `length` */
    enum probe_side side;
    size_t length;
    uint8_t bytes[RIG_PACKET_SIZE];
};

/* What many rigs may share. */
struct workshop {
    struct case_library library;
    struct network *network;
    struct probe_target target;
};

struct rig {
    const struct workshop *workshop;
    struct sim *sim;
    struct probe *probe;
    const struct scene *scene;              /* of the script that is running */
    size_t delivered[SIDES][UINT8_MAX + 1]; /* by type, with the total under ANY_MESSAGE */
    size_t waits;
    size_t interrupt_at; /* the number of the wait to interrupt, or 0 */

    /* Each may be NULL. The first two say whether the packet goes on. */
    bool (*toward_router)(struct rig *rig, enum probe_side side, const struct packet *packet);
    bool (*toward_probe)(struct rig *rig, struct rig_packet *packet);
    void (*at_step)(struct rig *rig, const struct step *step);
    void *context;

    struct rig_packet queue[RIG_QUEUE_SIZE];
    size_t queued;
};

/* The example network, without the links whose names hold a word of `without`. The router's node
 * gets the YAML keys of `router`, and `cases` are added to the built-in ones. Each may be NULL. */
struct workshop *workshop_new(const char *without, const char *router, const char *cases);
void workshop_free(struct workshop *workshop);

/* Every rig of a workshop starts alike. It fails the test if the probe sends to a stranger. */
struct rig *rig_new(const struct workshop *workshop);
void rig_free(struct rig *rig);
/* As if the router had sent it. */
void rig_forge(struct rig *rig, const struct packet *packet);
const struct probe_result *rig_run(struct rig *rig, const char *name);
/* Fails the test if the router holds an LSP. */
void expect_router_idle(const struct rig *rig, const char *after);

#define FOR_EACH_CASE(script, workshop)                                                            \
    for (struct script **at_ = (workshop)->library.scripts, *(script);                             \
         at_ < (workshop)->library.scripts + (workshop)->library.count && ((script) = *at_);       \
         at_++)                                                                                    \
        if ((script)->kind == SCRIPT_CASE)
