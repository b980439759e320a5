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

static int by_index(const struct entry *a, const struct entry *b)
{
    return entry_index_compare(&a->index, &b->index);
}

RB_GENERATE_INTERNAL(entry_tree, entry, in_all, by_index, __attribute__((unused)) static)
RB_GENERATE_INTERNAL(generalized_tree, entry, in_generalized, by_index,
                     __attribute__((unused)) static)

struct entry *entry_from(const struct node *node, const struct entry_index *index,
                         bool generalized_only)
{
    struct entry wanted = {.index = *index};

    if (generalized_only)
        return RB_NFIND(generalized_tree, (struct generalized_tree *)&node->generalized_entries,
                        &wanted);
    return RB_NFIND(entry_tree, (struct entry_tree *)&node->entries, &wanted);
}

struct entry *entry_next(const struct entry *entry, bool generalized_only)
{
    if (generalized_only)
        return RB_NEXT(generalized_tree, NULL, (struct entry *)entry);
    return RB_NEXT(entry_tree, NULL, (struct entry *)entry);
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
    return entry_is_head_entry(entry) ? &entry->tunnel->config.request : &entry->lsp->request;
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

void entry_add(struct entry *entry, struct node *node, const struct entry_index *index,
               bool generalized)
{
    entry->node = node;
    entry->index = *index;
    entry->generalized = generalized;
    entry->status = OPER_DORMANT;
    entry->status_since = entry->path_since = node_now(node);
    entry->first_up = NEVER;
    while (has_row(entry) && RB_INSERT(entry_tree, &node->entries, entry))
        entry->index.instance += UINT16_MAX + 1;
    if (has_row(entry) && generalized)
        RB_INSERT(generalized_tree, &node->generalized_entries, entry);
    index_add(&node->resources, &entry->resource);
}

void entry_remove(struct entry *entry)
{
    struct node *node = entry->node;

    if (has_row(entry))
        RB_REMOVE(entry_tree, &node->entries, entry);
    if (has_row(entry) && entry->generalized)
        RB_REMOVE(generalized_tree, &node->generalized_entries, entry);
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
    free(entry->failure); /* with no memory, no cause is better than the wrong one */
    entry->failure = copy;
}

void entry_note_path_change(struct entry *entry)
{
    entry->path_changes++;
    entry->path_since = node_now(entry->node);
}
