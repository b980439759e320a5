/*
 * The routers of a capture. One router has many addresses, and a Path's IP header may name neither
 * its sender nor its receiver, so both are worked out from the messages. See docs/decode.md.
 */
#pragma once

#include "app/decode/recording.h"

/* Any further address is a router of its own, named by that address. */
enum { ROUTERS_MAX_ADDRESSES = 1024 };

struct routers;

/* The topology, which may be NULL, must outlive it. NULL when out of memory. */
struct routers *routers_new(const struct topology *topology);
void routers_free(struct routers *routers);

/* Before routers_find: says that two addresses are one router's, whatever the capture suggests. */
void routers_declare(struct routers *routers, const struct address *a, const struct address *b);
/* Sets `from` and `to` of every message, and joins the addresses of each router. */
void routers_find(struct routers *routers, struct recording *recording);

bool routers_same(const struct routers *routers, const struct address *a, const struct address *b);
/* The address that stands for its router: the router ID, where that is known. */
struct address router_id(const struct routers *routers, const struct address *address);
/* Its name in the topology, or else its router ID. */
struct phrase router_name(const struct routers *routers, const struct address *address);
/* Walks its addresses. Start with *cursor at 0. NULL at the end. */
const struct address *router_next_address(const struct routers *routers,
                                          const struct address *address, size_t *cursor);
/* Those that are not its name: "192.0.2.2 192.0.2.5". */
struct phrase router_other_addresses(const struct routers *routers, const struct address *address);

/* For evidence.c, which reads the messages. */

/* The two exchange messages, so they are never joined. */
void routers_part(struct routers *routers, const struct address *a, const struct address *b);
/* Joins them, unless they are known to be two routers. */
void routers_join(struct routers *routers, const struct address *a, const struct address *b);
/* A router ID, or an LSP's sender or endpoint: a better name than an interface's address. */
void routers_prefer(struct routers *routers, const struct address *address);
