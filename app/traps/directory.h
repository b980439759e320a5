/* What the user has told us of the network: its names, and the only agents that may be asked. */
#pragma once

#include "app/config/network.h"
#include "app/traps/options.h"
#include "app/traps/trap.h"

struct directory {
    const struct traps_options *options;
    struct network *network; /* NULL without a file */
};

/* Whatever is not known is NULL. */
struct origin {
    const struct topology_node *node;
    struct snmp_endpoint agent;
    const char *community;        /* with which to ask that agent, or else */
    const struct snmp_user *user; /* as whom */
};

/* `user` names who sent the notification, and is NULL before SNMPv3. */
struct origin directory_origin(const struct directory *directory, const struct trap *trap,
                               const char *user);

/* Each gives NULL if the file does not say. */
const struct topology_node *directory_node(const struct directory *directory,
                                           const struct address *address);
const char *directory_link(const struct directory *directory, const struct hop *interface);
const char *directory_tunnel(const struct directory *directory, const struct entry_index *index);
/* The address behind an LSR ID: an IPv6 address of a node if one gives that ID, else IPv4. */
struct address directory_lsr(const struct directory *directory, uint32_t id);
