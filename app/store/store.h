/*
 * The state directory: one SQLite file with all that outlasts the daemon, in the format that
 * docs/store.md describes. Whatever is written is on disk before the call returns.
 */
#pragma once

#include "mib/security.h"
#include "te/node.h"

struct store;

/*
 * Makes the folder and the store if need be, and keeps other daemons out until it is closed. NULL,
 * with the reason and its remedy; a store that cannot be used is left as it is.
 */
struct store *store_open(const char *folder, const char *node_name, struct phrase *why);
/* After the node. May be NULL. */
void store_close(struct store *store);
/* Removes the store of a folder that no daemon uses, if there is one. False, with the reason. */
bool store_discard(const char *folder, struct phrase *why);

/* Counts a start of the engine with that ID or, given none, with the store's own. */
bool store_count_boot(struct store *store, struct engine_id *engine, uint32_t *boots,
                      struct phrase *why);

/*
 * Gives the node its stored tunnels and rows, once it has those of the network file, and keeps all
 * later changes. One that no longer fits is logged, and stays stored. False, with the reason.
 */
bool store_attach(struct store *store, struct node *node, struct phrase *why);
