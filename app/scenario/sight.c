/* What the nodes of a running scenario have of a tunnel. */
#include "app/control/describe.h"
#include "app/scenario/play.h"
#include "te/path/crossing.h"

#include <stdlib.h>

const struct entry *row_of(const struct play *play, const struct scenario_tunnel *tunnel,
                           const struct topology_node *where)
{
    const struct node *node = sim_node(play->sim, where);
    const struct entry *best = NULL;

    if (!node)
        return NULL;
    for (const struct entry *entry =
             entry_from(node, &(struct entry_index){.tunnel_id = tunnel->id}, false);
         entry && entry->index.tunnel_id == tunnel->id; entry = entry_next(entry, false)) {
        if (topology_node_at(node->topology, entry_sender(entry)) != tunnel->head)
            continue;
        if (entry_is_head_entry(entry))
            return entry;
        if (!best || best->status != OPER_UP)
            best = entry;
    }
    return best;
}

const struct route *route_in_use(const struct entry *entry)
{
    const struct lsp *lsp = entry ? entry->lsp : NULL;

    if (!lsp || !lsp->connected)
        return NULL;
    return lsp->recorded.route.count > 0 ? &lsp->recorded.route : &lsp->computed->route;
}

static bool all_equal(const json_t *words)
{
    for (size_t i = 1; i < json_array_size(words); i++)
        if (!json_equal(json_array_get(words, i), json_array_get(words, 0)))
            return false;
    return true;
}

json_t *route_words(const struct entry *entry, enum route_aspect aspect)
{
    const struct route *route = route_in_use(entry);
    json_t *words = json_array();

    if (!route)
        return words;
    struct crossing crossing = {.at = entry->node->self};

    if (aspect == ROUTE_NODES)
        json_array_append_new(words, json_string(crossing.at->name));
    while (next_crossing(entry->node->topology, route, &crossing)) {
        const struct topology_link *link = crossing.from->link;
        const struct label *label = &crossing.hop->forward;
        if (aspect != ROUTE_LABELS)
            json_array_append_new(
                words, json_string(aspect == ROUTE_NODES ? crossing.at->name : link->name));
        else if (label_is_set(label))
            json_array_append_new(
                words, json_string(label_text(lsp_label_kind(entry->lsp, link), label).text));
    }
    if (aspect == ROUTE_LABELS && all_equal(words))
        while (json_array_size(words) > 1)
            json_array_remove(words, json_array_size(words) - 1);
    return words;
}

json_t *tunnel_record(const struct play *play, const struct scenario_tunnel *tunnel)
{
    const struct tunnel_config *config = play->configs[tunnel->position];
    const struct entry *entry = row_of(play, tunnel, tunnel->head);

    if (!config)
        return NULL;
    json_t *record = play_record(play, "tunnel");

    record_set(record, "name", json_string(tunnel->name));
    record_set(record, "id", json_integer(tunnel->id));
    record_set(record, "from", json_string(tunnel->head->name));
    record_set(record, "to", describe_node(play->scenario->network->topology, &config->endpoint));
    record_set(record, "status",
               entry ? describe_keyword(oper_status_names, entry->status) : json_string("absent"));
    record_set(record, "route", route_words(entry, ROUTE_NODES));
    record_set(record, "links", route_words(entry, ROUTE_LINKS));
    record_set(record, "labels", route_words(entry, ROUTE_LABELS));
    record_set(record, "last_error", entry ? describe_failure(entry->node, entry->failure) : NULL);
    return record;
}

json_t *joined(const json_t *words, const char *separator)
{
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);

    if (!stream)
        return NULL;
    for (size_t i = 0; i < json_array_size(words); i++)
        fprintf(stream, "%s%s", i > 0 ? separator : "", words_in(json_array_get(words, i)));
    json_t *whole = fclose(stream) == 0 ? json_string(text) : NULL;

    free(text);
    return whole;
}

const char *words_in(const json_t *value)
{
    return json_is_string(value) ? json_string_value(value) : "";
}

const char *words_at(const json_t *record, const char *key)
{
    return words_in(json_object_get(record, key));
}

struct tunnel_counts count_tunnels(const struct play *play)
{
    struct tunnel_counts counts = {0};

    for (size_t i = 0; i < play->scenario->tunnel_count; i++) {
        const struct scenario_tunnel *tunnel = &play->scenario->tunnels[i];
        const struct entry *entry = play->configs[i] ? row_of(play, tunnel, tunnel->head) : NULL;
        counts.configured += play->configs[i] != NULL;
        counts.active += entry && entry->status == OPER_UP;
    }
    return counts;
}
