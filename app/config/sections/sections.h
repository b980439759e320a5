/* The parts of the network file, in the order in which they are read. */
#pragma once

#include "app/config/keys.h"

/* `defaults` may be NULL. */
void read_nodes(struct reader *reader, const struct value *nodes, const struct value *defaults,
                struct network *network);
/* A node's "rsvp" and "snmp", once all nodes have their addresses. */
void read_rsvp(struct reader *reader, const struct value *rsvp, struct node_config *config);
void read_snmp(struct reader *reader, const struct value *snmp, struct snmp_settings *settings);
void read_switch(struct reader *reader, const struct value *body, struct switch_settings *settings);
/* Into a struct snmp_settings, the views first. */
key_reader read_views, read_users;

void read_links(struct reader *reader, const struct value *links, struct topology *topology);

/* What a link's keys say of its labels. */
struct capacity {
    struct label_space space;
    uint64_t rate;      /* of one label; 0 if it is not known */
    uint64_t bandwidth; /* of them all; likewise */
};

/* The rows that fill a struct capacity. A link has at most one of them. */
extern const struct key capacity_keys[];

void read_tunnels(struct reader *reader, const struct value *tunnels, struct network *network);

struct tunnel_draft {
    struct tunnel_config config;
    const struct topology_node *head; /* NULL after a mistake */
    bool judged; /* its head and switching type are known, so the rest can be checked */
};

/* On top of the draft's configuration, or of the defaults if that is zeroed. */
bool read_tunnel(struct reader *reader, const struct value *body, struct tunnel_draft *draft);
/* Into a struct tunnel_draft. */
key_reader read_path, read_paths, read_exclude, read_avoid;

/* Those that give NULL or false have complained, or found the name excused. */
const struct topology_node *find_node(struct reader *reader, const struct value *name);
const struct topology_link *find_link(struct reader *reader, const struct value *name);
/* A node by its router ID, an address or, if allowed, a prefix. */
bool find_place(struct reader *reader, const struct value *name, bool prefixes, struct hop *hop);
/* A node, a link, an address or a prefix. */
bool find_excluded(struct reader *reader, const struct value *name, struct exclusion *exclusion);
/* Into a pointer to a topology node, and into a struct recipient_choice. */
key_reader read_node_name, read_recipient;

/* For a link or tunnel that is left out after a complaint: what refers to it gets none. */
void excuse_name(struct reader *reader, const struct value *body);
/* Complains of a whole node, link or tunnel, at the value in it that the reason is about. */
void complain_of_whole(struct reader *reader, const struct value *name, const struct value *body,
                       const char *why);
