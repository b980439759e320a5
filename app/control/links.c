/* "show links", "link fail" and "link repair". */
#include "app/control/describe.h"
#include "app/control/exchange.h"

static const struct keyword fault_names[] = {{"operator", FAULT_OPERATOR},
                                             {"carrier", FAULT_CARRIER},
                                             {"hello", FAULT_HELLO},
                                             {"light", FAULT_LIGHT},
                                             {NULL, 0}};
static const struct keyword kind_names[] = {
    {"te-link", LINK_TE}, {"bundle", LINK_BUNDLE}, {"component", LINK_COMPONENT}, {NULL, 0}};

static json_t *describe_end(const struct link_end *end)
{
    if (address_is_set(&end->address))
        return describe_address(&end->address);
    return json_sprintf("id %u", end->id);
}

static json_t *describe_switching(const struct topology_link *config)
{
    json_t *types = json_array();

    for (const struct keyword *type = switching_names; type->name; type++) {
        size_t i = 0;
        while (i < config->descriptor_count && config->descriptors[i].switching != type->value)
            i++;
        if (i < config->descriptor_count)
            json_array_append_new(types, json_string(type->name));
    }
    return types;
}

static json_t *describe_link(const struct link *link)
{
    const struct topology_link *config = link->config;
    json_t *record = json_object();
    json_t *unreserved = json_array();
    json_t *members = json_array();
    json_t *srlgs = json_array();

    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++)
        json_array_append_new(unreserved, describe_count(link_unreserved(link, priority)));
    for (size_t i = 0; i < config->member_count; i++)
        json_array_append_new(members, json_string(config->members[i]->name));
    for (size_t i = 0; i < config->srlg_count; i++)
        json_array_append_new(srlgs, json_integer(config->srlgs[i]));
    record_set(record, "name", json_string(config->name));
    record_set(record, "kind", describe_keyword(kind_names, config->kind));
    record_set(record, "neighbor", json_string(link->remote->node->name));
    record_set(record, "local", describe_end(link->local));
    record_set(record, "remote", describe_end(link->remote));
    record_set(record, "interface", describe_text(link->local->interface));
    record_set(record, "state", json_string(link_is_up(link) ? "up" : "down"));
    record_set(record, "faults", describe_flags(fault_names, link->faults));
    record_set(record, "switching", describe_switching(config));
    if (config->labels.kind != LABELS_NONE)
        record_set(record, "labels", json_string(label_space_text(&config->labels).text));
    record_set(record, "metric", json_integer(config->metric));
    record_set(record, "colors", json_sprintf("0x%x", config->colors));
    record_set(record, "srlgs", srlgs);
    record_set(record, "protection", describe_keyword(protection_names, config->protection));
    record_set(record, "bandwidth", describe_count(config->bandwidth));
    record_set(record, "unreserved", unreserved);
    record_set(record, "members", members);
    record_set(record, "member_of", config->parent ? json_string(config->parent->name) : NULL);
    record_set(record, "secondary", config->secondary ? json_true() : NULL);
    return record;
}

enum progress exchange_show_each_link(struct exchange *exchange,
                                      void (*show)(struct exchange *, const struct link *))
{
    const bool named = exchange_argument(exchange, 0);
    const struct node *node = exchange->node;
    const struct link *link = named                                ? exchange_link(exchange)
                              : exchange->steps < node->link_count ? node->links[exchange->steps]
                                                                   : NULL;

    if (link)
        show(exchange, link);
    return link && !named ? PROGRESS_MORE : PROGRESS_DONE;
}

static void show_link(struct exchange *exchange, const struct link *link)
{
    exchange_record(exchange, describe_link(link));
}

enum progress show_links(struct exchange *exchange)
{
    return exchange_show_each_link(exchange, show_link);
}

static enum progress set_fault(struct exchange *exchange, bool present)
{
    struct link *link = exchange_link(exchange);

    if (!link)
        return PROGRESS_DONE;
    node_log(exchange->node, LEVEL_INFO, "control socket: link %s %s", present ? "fail" : "repair",
             link->config->name);
    link_set_fault(link, FAULT_OPERATOR, present);
    const char *result = present            ? "failed"
                         : link_is_up(link) ? "repaired"
                                            : "repaired, but down for another fault";
    exchange_record(exchange, json_pack("{ss ss}", "link", link->config->name, "result", result));
    return PROGRESS_DONE;
}

enum progress declare_link_failed(struct exchange *exchange)
{
    return set_fault(exchange, true);
}

enum progress declare_link_repaired(struct exchange *exchange)
{
    return set_fault(exchange, false);
}
