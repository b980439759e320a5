/* What the demo does and tells, once its lab is running. */
#pragma once

#include "app/config/network.h"
#include "app/gmpls-lab/manager.h"
#include "app/places.h"

struct story {
    const struct topology *topology;
    const struct topology_node *head;
    const struct tunnel_config *tunnel;
    struct manager *manager; /* of the head's agent */
    struct place trap_log;   /* what the trap receiver prints */
};

/* Each is false, with the reason, if what it waits for does not happen. */
bool tell_of_setup(const struct story *story, struct phrase *why);
bool tell_of_cut(const struct story *story, struct phrase *why);
