/*
 * Runs cases against a router, as its two neighbours. It does no I/O of its own, so the router may
 * be real or simulated, and it shares nothing with the signalling engine but rsvp/wire.
 */
#pragma once

#include "sim/probe/result.h"
#include "sim/probe/scene.h"

struct probe;

/* What the world gives a probe. */
struct probe_port {
    void *context;
    usec (*now)(void *context);
    /* False, with the reason. It must not call probe_receive. */
    bool (*send)(void *context, enum probe_side side, const struct packet *packet,
                 struct phrase *why);
    /* Calls probe_receive for what comes, and may return early. False, once, for an interrupt. */
    bool (*wait)(void *context, usec until);
    /* May be NULL. Hears of each step of a case or a feature as it begins. */
    void (*begin_step)(void *context, const struct scene *scene, const struct step *step);
};

struct probe_timing {
    usec patience;      /* for an answer */
    usec quiet;         /* for an answer that should not come */
    usec short_refresh; /* the probe's refresh period in cases about timers */
    usec revival;       /* for a router that has stopped answering to come back */
};

extern const struct probe_timing probe_default_timing;

/*
 * The library must hold the built-in files. It and the topology must outlive the probe. The seed
 * chooses IDs. NULL when out of memory.
 */
struct probe *probe_new(const struct case_library *library, const struct probe_target *target,
                        const struct probe_timing *timing, const struct probe_port *port,
                        uint64_t seed);
void probe_free(struct probe *probe);

/* Tears down the case's LSPs however it ends. The probe owns the result. NULL without memory. */
const struct probe_result *probe_run(struct probe *probe, const struct script *script);
/* Whether the router has stopped answering, and not come back. No later verdict is of any worth. */
bool probe_has_lost_router(const struct probe *probe);

/* Whether the packet is for one of the neighbours that the probe plays. It ignores any other. */
bool probe_is_addressed(const struct probe *probe, const struct packet *packet);
/* Takes any bytes. */
void probe_receive(struct probe *probe, const struct packet *packet);
