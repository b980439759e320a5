/* Finding what a request names. */
#include "app/control/describe.h"
#include "app/control/exchange.h"

#include <string.h>

struct link *exchange_link(struct exchange *exchange)
{
    const struct node *node = exchange->node;
    const char *name = exchange_argument(exchange, 0);
    const struct topology_link *remote = topology_link_named(node->topology, name);
    struct link *link = node_link_named(node, name);
    struct suggestion suggestion = {.typed = name};

    if (link)
        return link;
    for (size_t i = 0; i < node->link_count; i++)
        suggestion_offer(&suggestion, node->links[i]->config->name);
    if (remote)
        exchange_fail(exchange, CONTROL_FAILED, "link %s does not end at %s; ask %s or %s", name,
                      node->self->name, remote->ends[0].node->name, remote->ends[1].node->name);
    else
        exchange_fail_unknown(exchange, "link", &suggestion, "\"show links\" lists them");
    return NULL;
}

struct entry *exchange_next_tunnel(struct exchange *exchange, enum progress *progress)
{
    struct entry *entry = entry_from(exchange->node, &exchange->next_entry, false);
    const struct entry *next = entry ? entry_next(entry, false) : NULL;

    *progress = next ? PROGRESS_MORE : PROGRESS_DONE;
    if (next)
        exchange->next_entry = next->index;
    return entry && (!entry->tunnel || entry_is_head_entry(entry)) ? entry : NULL;
}

static bool starts_at(const struct entry *entry, const char *head)
{
    const struct topology_node *node = topology_node_at(entry->node->topology, entry_sender(entry));
    struct address address;

    if (node && strcmp(node->name, head) == 0)
        return true;
    return address_parse(head, &address) && address_equal(&address, entry_sender(entry));
}

/* What has been offered so far, of which only a copy outlasts a step. */
static struct suggestion recall_suggestion(const struct exchange *exchange)
{
    struct suggestion suggestion = {.typed = exchange_argument(exchange, 0)};

    if (*exchange->nearest.text)
        suggestion_offer(&suggestion, exchange->nearest.text);
    return suggestion;
}

static bool matches(struct exchange *exchange, const struct entry *entry, const char *head)
{
    const struct phrase name = entry_shown_name(entry);

    if (head && !starts_at(entry, head))
        return false;
    if (strcmp(name.text, exchange_argument(exchange, 0)) == 0)
        return true;
    struct suggestion suggestion = recall_suggestion(exchange);
    suggestion_offer(&suggestion, name.text);
    if (suggestion.best == name.text)
        exchange->nearest = name;
    return false;
}

struct entry *exchange_next_match(struct exchange *exchange, enum progress *progress)
{
    const char *head =
        json_string_value(json_object_get(json_object_get(exchange->request, "settings"), "from"));
    struct tunnel *own = tunnel_named(exchange->node, exchange_argument(exchange, 0));
    struct entry *entry = NULL;

    *progress = PROGRESS_DONE;
    if (exchange->steps == 0 && own && !tunnel_has_namesake(own) &&
        (!head || starts_at(&own->entry, head)))
        entry = &own->entry;
    else
        entry = exchange_next_tunnel(exchange, progress);
    if (entry && matches(exchange, entry, head)) {
        exchange->match_count++;
        return entry;
    }
    if (*progress == PROGRESS_DONE && exchange->match_count == 0) {
        const struct suggestion suggestion = recall_suggestion(exchange);
        exchange_fail_unknown(exchange,
                              head ? phrase("tunnel from %s called", head).text : "tunnel",
                              &suggestion, "\"show tunnels\" lists them");
    }
    return NULL;
}
