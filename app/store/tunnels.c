/* The table "tunnels": those that were added with gmplsctl. */
#include "app/store/database.h"
#include "app/store/tunnel_form.h"

#include <stdlib.h>
#include <string.h>

static void restore(struct node *node, const struct tunnel_config *config)
{
    struct phrase why;
    struct tunnel *tunnel = tunnel_add(node, config, &why);

    if (tunnel) {
        tunnel->kept = true;
        return;
    }
    node_log(node, LEVEL_WARNING, "the stored tunnel %s (ID %u) is set aside: %s",
             config->name.text, config->id, why.text);
    node_log(node, LEVEL_WARNING,
             "it stays stored: mend the network file and restart, or drop it with `gmplsctl tunnel "
             "forget %s`",
             config->name.text);
    /* New tunnels are numbered on from here, and so leave it its ID. */
    node->last_tunnel_id = config->id;
}

static bool load(struct store *store, sqlite3_stmt *row, struct phrase *why)
{
    const sqlite3_int64 id = sqlite3_column_int64(row, 0);
    const char *name = database_text(row, 1);
    struct tunnel_config config = {
        .name = printable_text(name),
        .id = (uint16_t)id,
        .origin = ORIGIN_CONTROL,
    };
    const bool understood = id >= 1 && id <= UINT16_MAX && strcmp(config.name.text, name) == 0 &&
                            tunnel_form_read(database_text(row, 2), &config);

    if (understood && store->node)
        restore(store->node, &config);
    tunnel_config_clear(&config);
    return understood || database_damaged(store, phrase("in tunnel %lld", id).text, why);
}

bool stored_tunnels_load(struct store *store, struct phrase *why)
{
    sqlite3_stmt *rows =
        database_prepare(store, why, "SELECT id, name, settings FROM tunnels ORDER BY id");
    int status;

    if (!rows)
        return false;
    while ((status = sqlite3_step(rows)) == SQLITE_ROW) {
        if (!load(store, rows, why)) {
            sqlite3_finalize(rows);
            return false;
        }
    }
    return database_finish(store, rows, status, why);
}

static bool keep(struct tunnel_keeper *keeper, const struct tunnel_config *config, bool is_new,
                 struct phrase *why)
{
    struct store *store = CONTAINER_OF(keeper, struct store, keeper);
    char *settings = tunnel_form_write(config);

    *why = phrase("out of memory");
    if (!settings)
        return false;
    const bool kept =
        database_run(store, why,
                     is_new ? "INSERT INTO tunnels (name, settings, id) VALUES (%Q, %Q, %u)"
                            : "UPDATE tunnels SET name = %Q, settings = %Q WHERE id = %u",
                     config->name.text, settings, config->id);

    free(settings);
    if (!kept && sqlite3_errcode(store->database) == SQLITE_CONSTRAINT)
        *why = phrase("a stored tunnel that was set aside at the start has this name or ID; choose "
                      "another, or drop that one with `gmplsctl tunnel forget NAME`");
    return kept;
}

static bool forget(struct tunnel_keeper *keeper, const char *name, bool *found, struct phrase *why)
{
    struct store *store = CONTAINER_OF(keeper, struct store, keeper);
    const bool done = database_run(store, why, "DELETE FROM tunnels WHERE name = %Q", name);

    *found = done && sqlite3_changes(store->database) > 0;
    return done;
}

bool stored_tunnel_replace(struct store *store, const struct tunnel_future *future,
                           struct phrase *why)
{
    return forget(&store->keeper, future->config.name.text, &(bool){0}, why) &&
           (future->goes || keep(&store->keeper, &future->config, true, why));
}

const struct tunnel_keeper stored_tunnels_keeper = {keep, forget};
