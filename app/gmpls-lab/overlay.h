/*
 * The file that a lab gives its daemons after the user's own, to fit the network to this machine.
 * It amends, and says no more than it must, so that the user can edit and reload their files.
 */
#pragma once

#include "app/config/network.h"
#include "app/gmpls-lab/record.h"

struct place overlay_place(void);
/* The socket of a node's fabric. */
struct place fabric_place(const char *node);

/*
 * Writes it, and notes each node's endpoints in the lab. In namespaces every link follows its veth;
 * on loopback none follows an interface. False, with the reason.
 */
bool overlay_write(struct lab *lab, const struct network *network, struct phrase *why);
