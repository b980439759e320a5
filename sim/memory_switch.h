/* A switch that outlives its node, as graceful restart needs. */
#pragma once

#include "te/node.h"

/* Zeroed, it is empty. Its owner clears it after the last node that has used it. */
struct memory_switch {
    struct index kept;
    size_t count;
    const struct node *node;
};

struct switch_driver memory_switch_driver(struct memory_switch *memory);
/* Tells a node that has been started with that driver what is there. False when out of memory. */
bool memory_switch_list(struct memory_switch *memory, struct node *node);
void memory_switch_clear(struct memory_switch *memory);
