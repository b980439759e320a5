/*
 * --netns: a network namespace for each node and a veth pair for each link, built with ip(8).
 *
 * Each node also has an interface "control" on one bridge, in a namespace of its own: the
 * out-of-band control network. It reaches every address of every other node, whichever links are
 * cut, except the far ends of the node's own numbered links, which only those links reach. There is
 * no default route and no way out.
 */
#pragma once

#include "app/gmpls-lab/record.h"
#include "te/topology.h"

/* Notes the namespaces' names in the lab. False, with the reason, if it could not have them. */
bool namespaces_plan(struct lab *lab, const struct topology *topology, struct phrase *why);
bool namespaces_build(const struct lab *lab, const struct topology *topology, struct phrase *why);
/* Removes those of the lab's that exist. */
bool namespaces_remove(const struct lab *lab, struct phrase *why);

/* The file's interface, else the link's name if that will do, else one by its position. */
struct phrase veth_name(const struct link_end *end);

/* Moves this process into it. False, with errno. */
bool namespace_enter(const char *name);
