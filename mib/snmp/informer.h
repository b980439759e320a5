/*
 * Delivers informs to one receiver, in order: each is sent until it is acknowledged or given up.
 * Nothing here waits, not even to discover an SNMPv3 receiver's engine.
 */
#pragma once

#include "mib/snmp/target.h"

struct informer;

/* The target and its socket must outlive it. NULL when out of memory. */
struct informer *informer_new(const struct target *target, struct event_base *base);
void informer_free(struct informer *informer);
void informer_add(struct informer *informer, const struct notification *notification);
/* Takes what waits at another, as far as this one's receiver may see it. */
void informer_take_over(struct informer *informer, struct informer *former);
