#include "te/tunnel/roster.h"

#include "te/node.h"

#include <string.h>

static int by_id(const struct tunnel *a, const struct tunnel *b)
{
    if (a->config.id != b->config.id)
        return COMPARE(a->config.id, b->config.id);
    return COMPARE(a->config.instance, b->config.instance);
}

static int by_name(const struct tunnel *a, const struct tunnel *b)
{
    const int order = strcmp(a->config.name.text, b->config.name.text);

    return order != 0 ? order : entry_index_compare(&a->entry.index, &b->entry.index);
}

RB_GENERATE_INTERNAL(tunnel_names, tunnel, by_name, by_name, __attribute__((unused)) static)
RB_GENERATE_INTERNAL(tunnel_ids, tunnel, by_id, by_id, __attribute__((unused)) static)

struct tunnel *tunnel_named(const struct node *node, const char *name)
{
    if (strlen(name) >= TEXT_SIZE)
        return NULL;
    struct tunnel wanted = {.config.name = phrase("%s", name)};
    struct tunnel *found =
        RB_NFIND(tunnel_names, (struct tunnel_names *)&node->tunnel_names, &wanted);

    return found && *name && strcmp(found->config.name.text, name) == 0 ? found : NULL;
}

struct tunnel *tunnel_next(const struct node *node, const struct tunnel *previous)
{
    return previous ? RB_NEXT(tunnel_names, NULL, (struct tunnel *)previous)
                    : RB_MIN(tunnel_names, (struct tunnel_names *)&node->tunnel_names);
}

bool tunnel_has_namesake(const struct tunnel *tunnel)
{
    const struct tunnel *next = RB_NEXT(tunnel_names, NULL, (struct tunnel *)tunnel);

    return tunnel_named(tunnel->entry.node, tunnel->config.name.text) != tunnel ||
           (next && strcmp(next->config.name.text, tunnel->config.name.text) == 0);
}

struct tunnel *tunnel_with_id(const struct node *node, uint16_t id)
{
    struct tunnel wanted = {.config.id = id};
    struct tunnel *found = RB_NFIND(tunnel_ids, (struct tunnel_ids *)&node->tunnel_ids, &wanted);

    return found && found->config.id == id ? found : NULL;
}

uint16_t tunnel_free_id(const struct node *node)
{
    return tunnel_id_missing(&node->taken_ids, &node->taken_ids, node->last_tunnel_id);
}

static void note_id(struct node *node, uint16_t id)
{
    tunnel_id_set_assign(&node->taken_ids, id, tunnel_with_id(node, id) != NULL);
}

bool tunnel_starts_here(const struct tunnel_config *config)
{
    return config->manual.role == 0 || config->manual.role == ROLE_HEAD;
}

void roster_add(struct tunnel *tunnel)
{
    struct node *node = tunnel->entry.node;

    RB_INSERT(tunnel_names, &node->tunnel_names, tunnel);
    if (tunnel_starts_here(&tunnel->config))
        RB_INSERT(tunnel_ids, &node->tunnel_ids, tunnel);
    note_id(node, tunnel->config.id);
}

void roster_remove(struct tunnel *tunnel)
{
    struct node *node = tunnel->entry.node;

    RB_REMOVE(tunnel_names, &node->tunnel_names, tunnel);
    if (tunnel_starts_here(&tunnel->config))
        RB_REMOVE(tunnel_ids, &node->tunnel_ids, tunnel);
    note_id(node, tunnel->config.id);
}
