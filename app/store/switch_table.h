/*
 * The `table` driver of a node with graceful restart. Its cross-connects are in a file of their own
 * beside the store, since they change with every LSP and no setup is to wait for the disk.
 */
#pragma once

#include "app/store/store.h"

#define SWITCH_TABLE_FILE "switch.db"

struct switch_table;

/*
 * Becomes the driver of a node that has no cross-connect yet. The store must outlive it. NULL, with
 * the reason and its remedy; a file that cannot be used is left as it is.
 */
struct switch_table *switch_table_open(const struct store *store, struct node *node,
                                       struct phrase *why);
/* Tells the node what the last run has left. False, with the reason. */
bool switch_table_list(struct switch_table *table, struct phrase *why);
/* Before the node. May be NULL. */
void switch_table_close(struct switch_table *table);
