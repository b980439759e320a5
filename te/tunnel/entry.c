#include "te/tunnel/entry.h"

#include "te/node.h"

#include <stdlib.h>
#include <string.h>

const struct keyword oper_status_names[] = {
    {"up", OPER_UP},           {"down", OPER_DOWN}, {"testing", OPER_TESTING},
    {"dormant", OPER_DORMANT}, {NULL, 0},
};

const struct keyword admin_status_names[] = {
    {"up", ADMIN_STATUS_UP},
    {"down", ADMIN_STATUS_DOWN},
    {"testing", ADMIN_STATUS_TESTING},
    {NULL, 0},
};

const struct keyword failure_type_names[] = {
    {"noError", FAILURE_NONE},
    {"unknown", FAILURE_UNKNOWN},
    {"protocol", FAILURE_PROTOCOL},
    {"pathComputation", FAILURE_PATH_COMPUTATION},
    {"localConfiguration", FAILURE_LOCAL_CONFIGURATION},
    {"localResources", FAILURE_LOCAL_RESOURCES},
    {"localOther", FAILURE_LOCAL_OTHER},
    {NULL, 0},
};

int entry_index_compare(const struct entry_index *a, const struct entry_index *b)
{
    if (a->tunnel_id != b->tunnel_id)
        return COMPARE(a->tunnel_id, b->tunnel_id);
    if (a->instance != b->instance)
        return COMPARE(a->instance, b->instance);
    if (a->ingress != b->ingress)
        return COMPARE(a->ingress, b->ingress);
    return COMPARE(a->egress, b->egress);
}

static struct entry *entry_of(const struct branch *branch)
{
    return branch ? CONTAINER_OF(branch, struct entry, branch) : NULL;
}

static int by_index(const void *index, const struct branch *member)
{
    return entry_index_compare(index, &entry_of(member)->index);
}

typedef struct branch *treap_search(const struct treap *treap, treap_order *order, const void *key);

/* Among the trees whose kinds are below `kinds`. */
static struct entry *earliest(const struct node *node, treap_search *search,
                              const struct entry_index *index, bool generalized_only,
                              unsigned kinds)
{
    struct entry *first = NULL;

    for (unsigned kind = 0; kind < kinds; kind++) {
        if (!node->entries[kind].root || (generalized_only && !(kind & ENTRY_GENERALIZED)))
            continue;
        struct entry *found = entry_of(search(&node->entries[kind], by_index, index));

        if (found && (!first || entry_index_compare(&found->index, &first->index) < 0))
            first = found;
    }
    return first;
}

struct entry *entry_from(const struct node *node, const struct entry_index *index,
                         bool generalized_only)
{
    return earliest(node, treap_from, index, generalized_only, ENTRY_KINDS);
}

struct entry *entry_next(const struct entry *entry, bool generalized_only)
{
    return earliest(entry->node, treap_after, &entry->index, generalized_only, ENTRY_KINDS);
}

struct entry *entry_shown_from(const struct node *node, const struct entry_index *index,
                               bool generalized_only)
{
    return earliest(node, treap_from, index, generalized_only, ENTRY_WITHDRAWN);
}

bool entry_is_head_entry(const struct entry *entry)
{
    return entry->tunnel && entry == &entry->tunnel->entry;
}

const char *entry_name(const struct entry *entry)
{
    if (entry->tunnel)
        return entry->tunnel->config.name.text;
    return entry->lsp->name ? entry->lsp->name : "";
}

struct phrase entry_shown_name(const struct entry *entry)
{
    const char *name = entry_name(entry);

    if (*name)
        return phrase("%s", name);
    if (entry->tunnel && entry->tunnel->config.instance != 0)
        return phrase("%u.%u", entry->index.tunnel_id, entry->tunnel->config.instance);
    return phrase("%u", entry->index.tunnel_id);
}

enum role entry_role(const struct entry *entry)
{
    if (!entry->tunnel)
        return entry->lsp->role;
    return entry->tunnel->config.manual.role ? entry->tunnel->config.manual.role : ROLE_HEAD;
}

const struct lsp_request *entry_request(const struct entry *entry)
{
    return entry_is_head_entry(entry) ? &entry->tunnel->config.request : entry->lsp->request;
}

enum admin_status entry_admin_status(const struct entry *entry)
{
    if (entry->tunnel)
        return entry->tunnel->config.admin_status;
    if (entry->lsp->admin_flags & ADMIN_DOWN)
        return ADMIN_STATUS_DOWN;
    return entry->lsp->admin_flags & ADMIN_TESTING ? ADMIN_STATUS_TESTING : ADMIN_STATUS_UP;
}

usec entry_up_time(const struct entry *entry)
{
    const bool up = entry->status == OPER_UP;

    return entry->up_before + (up ? node_now(entry->node) - entry->status_since : 0);
}

/* The LSP of a tunnel with a fixed LSP ID is shown by that tunnel's row. */
static bool has_row(const struct entry *entry)
{
    return !entry->tunnel || entry_is_head_entry(entry) || entry->tunnel->config.instance == 0;
}

static struct treap *treap_of(const struct entry *entry)
{
    return &entry->node->entries[(entry->generalized ? ENTRY_GENERALIZED : 0) |
                                 (entry->withdrawn ? ENTRY_WITHDRAWN : 0)];
}

static bool is_spoken_for(const struct entry *entry)
{
    const struct node *node = entry->node;

    return node->index_is_spoken_for && node->index_is_spoken_for(node, &entry->index) &&
           !(entry_is_head_entry(entry) && entry->tunnel->config.origin == ORIGIN_SNMP);
}

static void list_row(struct entry *entry)
{
    while (is_spoken_for(entry) ||
           earliest(entry->node, treap_find, &entry->index, false, ENTRY_KINDS))
        entry->index.instance += UINT16_MAX + 1;
    treap_insert(treap_of(entry), by_index, &entry->index, &entry->branch);
}

void entry_make_way(struct entry *entry)
{
    treap_remove(treap_of(entry), by_index, &entry->index);
    list_row(entry);
}

bool entry_add(struct entry *entry, struct node *node, const struct entry_index *index,
               bool generalized)
{
    if (!index_add(&node->resources, &entry->resource))
        return false;
    entry->node = node;
    entry->index = *index;
    entry->generalized = generalized;
    entry->status = OPER_DORMANT;
    entry->status_since = entry->path_since = node_now(node);
    entry->first_up = NEVER;
    if (has_row(entry))
        list_row(entry);
    return true;
}

void entry_withdraw(struct entry *entry)
{
    treap_remove(treap_of(entry), by_index, &entry->index);
    entry->withdrawn = true;
    treap_insert(treap_of(entry), by_index, &entry->index, &entry->branch);
}

void entry_remove(struct entry *entry)
{
    struct node *node = entry->node;

    if (has_row(entry))
        treap_remove(treap_of(entry), by_index, &entry->index);
    index_remove(&node->resources, &entry->resource);
    index_mark(&node->long_labels[ROUTE_GIVEN], entry->hop_list.number, false);
    index_remove(&node->hop_lists, &entry->hop_list);
    free(entry->failure);
}

void entry_set_status(struct entry *entry, enum oper_status status)
{
    if (status == entry->status)
        return;
    entry->up_before = entry_up_time(entry);
    entry->status = status;
    entry->status_since = node_now(entry->node);
    entry->transitions++;
    if (status == OPER_UP && entry->first_up == NEVER)
        entry->first_up = entry->status_since;
}

void entry_set_failure(struct entry *entry, const struct failure *failure)
{
    struct failure *copy = malloc(sizeof *copy + failure->tlvs.length);

    if (copy) {
        *copy = *failure;
        copy->time = node_now(entry->node);
        copy->tlvs.data = (const uint8_t *)(copy + 1);
        if (failure->tlvs.length > 0)
            memcpy(copy + 1, failure->tlvs.data, failure->tlvs.length);
    }
    if (entry_is_head_entry(entry))
        history_note_failure(&entry->tunnel->history, failure, node_now(entry->node));
    free(entry->failure); /* with no memory, no cause is better than the wrong one */
    entry->failure = copy;
}

void entry_note_path_change(struct entry *entry)
{
    entry->path_changes++;
    entry->path_since = node_now(entry->node);
}
