/* The network file, read and checked. A network owns all that it points to. */
#pragma once

#include "app/config/inventory.h"
#include "app/switch/settings.h"
#include "mib/agent.h"
#include "rsvp/settings.h"

enum transport_kind { TRANSPORT_RAW_IP, TRANSPORT_UDP };

/* RFC 2205 appendix C. */
enum { RSVP_UDP_PORT = 1698 };

struct transport_settings {
    enum transport_kind kind;
    /*
     * Over UDP: where the node listens and the others send. With an address, such as one on
     * loopback in a lab, that one endpoint stands for all of the node's addresses.
     */
    struct address udp_address;
    uint16_t udp_port;
};

struct node_config {
    struct node_settings node;
    struct rsvp_settings rsvp;
    struct transport_settings transport;
    struct snmp_settings snmp;
    struct switch_settings switching;
    struct tunnel_config *tunnels; /* those that start at the node */
    size_t tunnel_count;
    struct inventory given;
};

struct network {
    struct topology *topology;
    struct node_config *nodes; /* by the position of the topology's node */
};

/* Gets each mistake as "FILE:LINE:COLUMN: what is wrong". */
struct complaints {
    void *context;
    void (*complain)(void *context, const char *text);
};

/* The last complaint, and no mistake of the file's. */
#define NETWORK_OUT_OF_MEMORY "out of memory while reading the network"

extern const struct complaints complain_on_standard_error;

/* Later files add to earlier ones. NULL if there was a mistake, after reporting them all. */
struct network *network_load(const char *const *paths, size_t count,
                             const struct complaints *complaints);
/* The same for one text, called `name` in complaints. */
struct network *network_parse(const char *name, const char *text,
                              const struct complaints *complaints);
void network_free(struct network *network);

/* For a reload. Makes the settings name these nodes, which go by position, rather than its own. */
void network_repoint(struct network *network, struct topology_node *const *nodes);
/* Each gets the other's `nodes`, with all that they point to, and keeps its topology. */
void network_exchange_settings(struct network *a, struct network *b);

/*
 * Reads the YAML mapping of one tunnel, with the keys of the file, on top of `config`: a zeroed
 * one for a new tunnel, or a copy of the tunnel to change. `from` may be left out. False after
 * complaining; the caller clears `config` either way. The text is taken to come from a command: a
 * list may be given as one text, such as "b,c", and complaints have no position.
 */
bool network_parse_tunnel(const struct topology *topology, const struct topology_node *head,
                          const char *text, struct tunnel_config *config,
                          const struct complaints *complaints);
/* Whether a tunnel has such a key, and its value is true or false. */
bool network_tunnel_key_is_flag(const char *name);
