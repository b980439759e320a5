/* The node's things as parts of records. Each gives a new reference, or NULL for "leave it out". */
#pragma once

#include "te/node.h"

#include <jansson.h>

/* Sets a member, taking over the value, unless that is NULL. */
void record_set(json_t *record, const char *key, json_t *value);

json_t *describe_count(uint64_t count);
/* NULL for NULL or "". */
json_t *describe_text(const char *text);
/* Its name, or its number if the table has none. */
json_t *describe_keyword(const struct keyword *table, uint32_t value);
/* The names of the bits that are set. */
json_t *describe_flags(const struct keyword *table, uint32_t flags);
json_t *describe_address(const struct address *address);
/* The name of the node that has the address, else the address. */
json_t *describe_node(const struct topology *topology, const struct address *address);
json_t *describe_seconds(usec duration);
/* A time of the node's clock, in UTC. */
json_t *describe_time(const struct node *node, usec time);

/* The hops with their nodes, links and labels. `viewer`'s links explain labels on unknown ones. */
json_t *describe_route(const struct topology *topology, const struct topology_node *viewer,
                       const struct lsp_request *request, const struct route *route);
json_t *describe_failure(const struct node *node, const struct failure *failure);

const struct address *entry_sender(const struct entry *entry);
/* The name, role, ends, status and last error. */
json_t *describe_tunnel(const struct entry *entry);
json_t *describe_event(const struct node *node, const struct node_event *event);
/* An event of the control socket's own. */
json_t *describe_notice(const struct node *node, const char *event, const char *text);
