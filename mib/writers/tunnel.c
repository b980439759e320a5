#include "mib/writers/tunnel.h"

#include "mib/tables/tables.h"
#include "mib/write/pointer.h"
#include "mib/write/shelf.h"
#include "mib/writers/admin_status.h"
#include "mib/writers/cross_connect.h"
#include "mib/writers/hop.h"
#include "mib/writers/resource.h"
#include "mib/writers/traffic.h"

uint16_t tunnel_row_free_id(const struct node *node)
{
    if (!node->provision)
        return tunnel_free_id(node);
    return tunnel_id_missing(&node->taken_ids, &node->provision->tunnel_ids, node->last_tunnel_id);
}

static void note_id(struct node *node, const struct mib_index *index)
{
    const struct mib_index id = {{index->parts[0]}, 1};

    tunnel_id_set_assign(&node->provision->tunnel_ids, (uint16_t)id.parts[0],
                         managed_next_under(node, &tunnel_writer, &id, NULL) != NULL);
}

bool tunnel_row_has_index(const struct node *node, const struct entry_index *index)
{
    return tunnel_id_set_has(&node->provision->tunnel_ids, (uint16_t)index->tunnel_id) &&
           managed_find(node, &tunnel_writer, (struct mib_index[]){entry_mib_index(index)});
}

bool tunnel_row_awaits_id(const struct node *node, uint16_t id)
{
    const struct mib_index prefix = {{id}, 1};

    for (const struct managed_row *row = NULL;
         (row = managed_next_under(node, &tunnel_writer, &prefix, row));)
        if (!managed_is_active(row) && tunnel_row_starts_here(row))
            return true;
    return false;
}

bool tunnel_row_is_signalled(const struct managed_row *row)
{
    return managed_number(row, COLUMN_PROTOCOL) == SIGNALLED_BY_RSVP;
}

bool tunnel_row_starts_here(const struct managed_row *row)
{
    const uint32_t role = managed_number(row, COLUMN_ROLE);

    return role == ROLE_HEAD || role == ROLE_HEAD_AND_TAIL;
}

const struct managed_row *tunnel_row(const struct tunnel *tunnel)
{
    const struct mib_index index = entry_mib_index(&tunnel->entry.index);

    if (tunnel->config.origin != ORIGIN_SNMP || tunnel->deleting)
        return NULL;
    return managed_find(tunnel->entry.node, &tunnel_writer, &index);
}

static struct entry *entry_at(const struct managed_row *row, uint32_t instance)
{
    const uint32_t *parts = row->index.parts;
    const struct entry_index index = {parts[0], instance, parts[2], parts[3]};
    struct entry *entry = entry_from(row->node, &index, false);

    return entry && entry_index_compare(&entry->index, &index) == 0 ? entry : NULL;
}

static struct entry *entry_of_row(const struct managed_row *row)
{
    return entry_at(row, row->index.parts[1]);
}

static void restored(const struct managed_row *row)
{
    struct entry *entry = entry_of_row(row);

    if (entry)
        entry_make_way(entry);
}

struct tunnel *tunnel_of_row(const struct managed_row *row)
{
    const struct entry *entry = entry_of_row(row);

    if (!entry || !entry_is_head_entry(entry) || entry->tunnel->deleting)
        return NULL;
    return entry->tunnel->config.origin == ORIGIN_SNMP ? entry->tunnel : NULL;
}

static enum mib_status admits(const struct node *node, const struct mib_index *index,
                              struct phrase *why)
{
    (void)node;
    *why = phrase("a tunnel ID runs from 1 to 65535, and an instance from 0 to 65535");
    return index->parts[0] != 0 && index->parts[1] <= UINT16_MAX ? MIB_OK : MIB_NO_CREATION;
}

/* The flags would give a plain MPLS row one in gmplsTunnelTable. */
static bool put_admin_state(struct managed_row *draft, enum admin_status status, uint32_t flags)
{
    const struct mib_value word = mib_word(flags);
    const struct managed_cell bits = {COLUMN_ADMIN_FLAGS, mirror_admin_flags(flags),
                                      .octets = mib_value_octets(&word)};

    return managed_put(draft, &(struct managed_cell){COLUMN_ADMIN_STATUS, .number = status}) &&
           (!managed_is_extended(draft) || managed_put(draft, &bits));
}

/* Other nodes and gmplsctl change a running tunnel's administrative state too, and that stands. */
static bool catch_up(struct managed_row *draft)
{
    const struct tunnel *running = managed_is_active(draft) ? tunnel_of_row(draft) : NULL;

    return !running ||
           put_admin_state(draft, running->config.admin_status, running->config.admin_flags);
}

/* Left in the row, deleteInProgress would overrule a later mplsTunnelAdminStatus at each start. */
static bool settle(struct managed_row *draft)
{
    enum admin_status status = ADMIN_STATUS_UP;
    uint32_t flags;

    take_admin_bits(managed_number(draft, COLUMN_ADMIN_FLAGS), &status, &flags);
    return status == ADMIN_STATUS_UP || put_admin_state(draft, status, flags);
}

static size_t needs(const struct managed_row *row, struct mib_need *rows)
{
    const uint32_t list = managed_number(row, COLUMN_HOP_LIST);
    size_t count = pointer_need(row, COLUMN_RESOURCE, &resource_writer, rows);

    count += pointer_need(row, COLUMN_EXTRA, &traffic_writer, &rows[count]);

    /* It runs over every row with that mplsXCIndex, such as the one for the other direction. */
    if (pointer_need(row, COLUMN_CROSS_CONNECT, &cross_connect_writer, &rows[count])) {
        struct mib_index *prefix = &rows[count++].prefix;

        prefix->length = 1 + prefix->parts[0];
    }
    if (list != 0 && tunnel_row_is_signalled(row))
        rows[count++] = (struct mib_need){&hop_writer, {{list}, 1}};
    return count;
}

static bool is_changed(const struct mib_change *change, uint32_t column)
{
    return managed_number(change->before, column) != managed_number(change->after, column);
}

/* A row that is only looked at again has not caught up with its tunnel. */
static bool configure(const struct mib_change *change, const struct tunnel *running,
                      struct tunnel_config *config, struct mib_refusal *refusal)
{
    if (!tunnel_row_read(change->after, change_is_start(change), config, refusal))
        return false;
    if (tunnel_row_shares(change->after))
        config->request.session_flags |= SESSION_SHARED_EXPLICIT;
    if (running && !is_changed(change, COLUMN_ADMIN_STATUS))
        config->admin_status = running->config.admin_status;
    if (running && !is_changed(change, COLUMN_ADMIN_FLAGS))
        config->admin_flags = running->config.admin_flags;
    return true;
}

/* While the row was out of service, an LSP may have taken its ID and a row beside it. */
static bool is_vacant(const struct managed_row *row, struct mib_refusal *refusal)
{
    const struct entry *entry = entry_at(row, row->index.parts[1] + UINT16_MAX + 1);

    if (!entry || tunnel_of_row(row) || (entry->tunnel && entry->tunnel->deleting))
        return true;
    return REFUSE(refusal, 0, "tunnel %s has that index now", entry_shown_name(entry).text);
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    if (!managed_is_active(change->after))
        return true;
    const struct tunnel *running = tunnel_of_row(change->after);
    struct tunnel_config config;
    const bool fits = configure(change, running, &config, refusal) &&
                      tunnel_fits(change->node, &config, running, &refusal->why) &&
                      is_vacant(change->after, refusal) &&
                      tunnel_row_fits_session(change->after, refusal);

    tunnel_config_clear(&config);
    return fits;
}

static void withdraw(const struct mib_change *change)
{
    struct tunnel *tunnel = tunnel_of_row(change->before);

    if (!tunnel)
        return;
    *change->signalled |= tunnel_first_lsp(tunnel) != NULL;
    tunnel_delete(tunnel);
}

/* A row that comes back does not wait for its last life's graceful deletion. */
static void make_way(const struct mib_change *change, uint16_t id)
{
    const struct tunnel *first;

    while ((first = tunnel_with_id(change->node, id))) {
        struct tunnel *tunnel = first->session->tunnel;

        while (tunnel && !tunnel->deleting)
            tunnel = tunnel->sibling;
        if (!tunnel)
            return;
        *change->signalled = true;
        tunnel_abandon(tunnel);
    }
}

static bool install(const struct mib_change *change, struct phrase *why)
{
    struct tunnel *running = tunnel_of_row(change->after);
    struct mib_refusal refusal;
    struct tunnel_config config;
    bool done = configure(change, running, &config, &refusal);

    if (!done) {
        *why = refusal.why;
    } else if (running) {
        const bool has_lsp = tunnel_first_lsp(running) != NULL;

        done = tunnel_modify(running, &config, why);
        *change->signalled |= done && has_lsp;
    } else {
        make_way(change, config.id);
        done = tunnel_add(change->node, &config, why) != NULL;
    }
    tunnel_config_clear(&config);
    return done;
}

const struct mib_writer tunnel_writer = {
    .table = &mpls_tunnel_table,
    .extensions = {&gmpls_tunnel_table, &tunnel_extension_table},
    .status_column = COLUMN_STATUS,
    .storage_column = COLUMN_STORAGE,
    .rank = RANK_TUNNEL,
    .admits = admits,
    .catch_up = catch_up,
    .settle = settle,
    .needs = needs,
    .check = check,
    .withdraw = withdraw,
    .install = install,
    .shelved = note_id,
    .restored = restored,
};
