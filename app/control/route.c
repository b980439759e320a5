/* "route": path computation without signalling. */
#include "app/control/describe.h"
#include "app/control/settings.h"
#include "te/path/planner.h"

static const struct topology_node *find_head(struct exchange *exchange)
{
    const struct topology *topology = exchange->topology;
    struct suggestion suggestion = {.typed = exchange_argument(exchange, 0)};
    const struct topology_node *head = topology_node_named(topology, suggestion.typed);
    struct address address;

    if (!head && address_parse(suggestion.typed, &address))
        head = topology_node_at(topology, &address);
    if (head)
        return head;
    for (size_t i = 0; i < topology->node_count; i++)
        suggestion_offer(&suggestion, topology->nodes[i]->name);
    exchange_fail_unknown(exchange, "node", &suggestion, "start from one in the network file");
    exchange->status = CONTROL_MISUSED;
    return NULL;
}

static void answer(struct exchange *exchange, const struct topology_node *head,
                   const struct tunnel_config *config)
{
    const struct topology *topology = exchange->topology;
    const struct node *live =
        exchange->node && exchange->node->self == head ? exchange->node : NULL;
    struct path path = {0};
    struct phrase why;

    if (!planner_preview(live, topology, head, config, &path, &why)) {
        exchange_fail(exchange, CONTROL_FAILED, "%s", why.text);
        return;
    }
    json_t *record = json_object();
    record_set(record, "from", json_string(head->name));
    record_set(record, "to", describe_node(topology, &config->endpoint));
    record_set(record, "switching", describe_keyword(switching_names, config->request.switching));
    record_set(record, "cost", describe_count(path.cost));
    record_set(record, "live", json_boolean(live));
    record_set(record, "route", describe_route(topology, head, &config->request, &path.route));
    exchange_record(exchange, record);
    path_clear(&path);
}

enum progress show_route(struct exchange *exchange)
{
    const struct topology_node *head = find_head(exchange);
    struct tunnel_config config = {0};

    if (head && read_tunnel_settings(exchange, head,
                                     json_pack("{ss ss ss}", "name", "route", "from", head->name,
                                               "to", exchange_argument(exchange, 1)),
                                     &config))
        answer(exchange, head, &config);
    tunnel_config_clear(&config);
    return PROGRESS_DONE;
}
