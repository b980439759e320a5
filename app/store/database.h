/* What the files of app/store/ share. */
#pragma once

#include "app/store/store.h"
#include "mib/write/provision.h"

#include <sqlite3.h>

struct store {
    int folder; /* which holds the lock */
    char *path;
    sqlite3 *database;
    struct engine_id engine;
    uint64_t high_water;
    struct node *node;
    struct tunnel_keeper keeper;
};

/* Each of these that can fail gives the reason and its remedy. */

/* A statement, formatted by sqlite3_mprintf: text goes in only by %Q. The caller finalizes it. */
sqlite3_stmt *database_prepare(struct store *store, struct phrase *why, const char *format, ...);
/* The same for statements whose results are not wanted. */
bool database_run(struct store *store, struct phrase *why, const char *format, ...);
/* Finalizes a statement whose last step gave `status`. True if that was its regular end. */
bool database_finish(struct store *store, sqlite3_stmt *statement, int status, struct phrase *why);
/* "" for NULL. */
const char *database_text(sqlite3_stmt *statement, int column);
/* Returns false. */
bool database_damaged(const struct store *store, const char *what, struct phrase *why);

/* Both read all that is stored, and hand it to store->node unless that is NULL. */
bool stored_tunnels_load(struct store *store, struct phrase *why);
bool stored_rows_load(struct store *store, struct phrase *why);

extern const struct tunnel_keeper stored_tunnels_keeper;
/* Replaces or removes a tunnel that is stored, or was until the SET that is being undone. */
bool stored_tunnel_replace(struct store *store, const struct tunnel_future *future,
                           struct phrase *why);
/* The `commit` of a struct row_store whose context is the store. */
bool stored_rows_commit(void *context, const struct stored_change *change, struct phrase *why);
