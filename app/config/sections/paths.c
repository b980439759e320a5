/* A tunnel's paths and exclusions. */
#include "app/config/sections/sections.h"

#include "app/config/quantity.h"

#include <stdlib.h>

struct hop_draft {
    struct hop hop;
    uint32_t id, as_number;
    const struct tunnel_draft *tunnel;
    const struct topology_node *previous; /* the node of the hop before, if it is known */
};

static bool read_place(struct reader *reader, const struct key *key, const struct value *value,
                       void *field)
{
    (void)key;
    return find_place(reader, value, true, field);
}

static bool read_link_end(struct reader *reader, const struct key *key, const struct value *value,
                          void *field)
{
    struct hop *hop = field;
    const struct topology_link *link = find_link(reader, value);

    (void)key;
    if (!link || !address_is_set(&hop->address))
        return false;
    for (size_t i = 0; i < COUNT_OF(link->ends); i++)
        if (address_equal(&link->ends[i].node->router_id, &hop->address) ||
            link->ends[i].node == node_of_hop(reader->topology, hop)) {
            *hop = end_hop(&link->ends[i]);
            return true;
        }
    return complain(reader, &value->at, "%s joins %s and %s; make one of them the hop", link->name,
                    link->ends[0].node->name, link->ends[1].node->name);
}

static const struct key hop_keys[] = {
    {"hop", read_place, FIELD(hop_draft, hop)},
    {"id", read_number, FIELD(hop_draft, id), .least = 1},
    {"link", read_link_end, FIELD(hop_draft, hop)},
    /* RFC 3209 section 4.3.3.4 has room for no more. */
    {"as", read_number, FIELD(hop_draft, as_number), .least = 1, .most = UINT16_MAX},
    {"loose", read_bool, FIELD(hop_draft, hop.loose)},
    {.name = "label"},
    {.name = "reverse-label"},
    {0},
};

struct label_search {
    const char *text;
    const struct lsp_request *request;
    struct label *label;
    bool tried; /* a link of the tunnel's switching type has been found */
    struct phrase why;
};

static bool parse_on_link(struct label_search *search, const struct topology_link *link)
{
    struct phrase why;

    for (size_t i = 0; i < link->member_count; i++)
        if (parse_on_link(search, link->members[i]))
            return true;
    if (link->labels.kind == LABELS_NONE || link_fit(link, search->request) == MISFIT_SWITCHING)
        return false;
    if (label_parse(&link->labels, &search->request->traffic, search->text, search->label, &why))
        return true;
    if (!search->tried)
        search->why = phrase("on %s, %s", link->name, why.text);
    search->tried = true;
    return false;
}

/* On the node's links to `neighbor`, or on any of them for NULL. */
static bool parse_at_node(struct label_search *search, const struct topology_node *node,
                          const struct topology_node *neighbor)
{
    for (size_t i = 0; i < node->end_count; i++)
        if ((!neighbor || far_end(node->ends[i])->node == neighbor) &&
            parse_on_link(search, node->ends[i]->link))
            return true;
    return false;
}

static bool parse_circuit_label(const struct reader *reader, const struct hop_draft *draft,
                                struct label_search *search)
{
    const struct link_end *end = topology_end_at(reader->topology, &draft->hop);
    const struct topology_node *node = node_of_hop(reader->topology, &draft->hop);

    if (end && parse_on_link(search, end->link))
        return true;
    if (node && !search->tried && !draft->hop.loose && parse_at_node(search, node, draft->previous))
        return true;
    if (node && !search->tried && parse_at_node(search, node, NULL))
        return true;
    if (search->tried)
        return false;
    /* Beyond the topology, the head's own links are the only guide to the kind of label. */
    return raw_label_parse(search->text, search->label) ||
           parse_at_node(search, draft->tunnel->head, NULL);
}

static bool read_label(struct reader *reader, const struct hop_draft *draft,
                       const struct value *value, struct label *label)
{
    static const struct label_space packets = {LABELS_PACKET, .count = LABEL_LAST_PACKET + 1};
    const struct lsp_request *request = &draft->tunnel->config.request;
    struct label_search search = {
        value->text, request, label,
        .why = {"no link of the tunnel's switching type leads here; give the label as 0x..."}};

    if (!expect_printable(reader, value) || !draft->tunnel->judged || reader->incomplete)
        return false;
    if (!switching_is_packet(request->switching))
        return parse_circuit_label(reader, draft, &search) ||
               complain(reader, &value->at, "%s", search.why.text);
    if (!label_parse(&packets, &request->traffic, value->text, label, &search.why))
        return complain(reader, &value->at, "%s", search.why.text);
    label->type = request->generalized ? LABEL_GENERALIZED : LABEL_MPLS;
    return true;
}

static void read_labels(struct reader *reader, const struct value *mapping, struct hop_draft *draft)
{
    const struct value *forward = value_get(mapping, "label");
    const struct value *reverse = value_get(mapping, "reverse-label");
    const bool bidirectional = draft->tunnel->config.request.bidirectional;
    const char *outer_key = reader->key;
    struct hop *hop = &draft->hop;

    reader->key = "label";
    if (forward && read_label(reader, draft, forward, &hop->forward) && bidirectional)
        hop->reverse = hop->forward;
    reader->key = "reverse-label";
    if (reverse && !bidirectional)
        complain(reader, &reverse->at, "the tunnel runs one way; add \"bidirectional: true\"");
    else if (reverse)
        read_label(reader, draft, reverse, &hop->reverse);
    reader->key = outer_key;
    hop->explicit_labels = forward || reverse;
}

static bool read_hop(struct reader *reader, const struct value *value, struct hop_draft *draft)
{
    static const char *const conflicts[][4] = {{"hop", "as"}, {"id", "link", "as"}};
    struct hop *hop = &draft->hop;

    if (value->kind != VALUE_MAPPING)
        return find_place(reader, value, true, hop);
    if (!read_mapping(reader, "a hop", hop_keys, value, draft) ||
        !at_most_one_of(reader, value, conflicts[0]) ||
        !at_most_one_of(reader, value, conflicts[1]))
        return false;
    if (!value_get(value, "hop") && !draft->as_number)
        return complain(reader, &value->at, "a hop needs \"hop\" or \"as\"");
    if (draft->id || draft->as_number) {
        hop->kind = draft->id ? HOP_UNNUMBERED : HOP_AS_NUMBER;
        hop->number = draft->id ? draft->id : draft->as_number;
        hop->prefix_length = 0;
    }
    read_labels(reader, value, draft);
    return true;
}

static bool read_route(struct reader *reader, const struct tunnel_draft *tunnel,
                       const struct value *list, struct route *route)
{
    const struct topology_node *previous = tunnel->head;
    bool good = true;

    if (list->count > ROUTE_MAX_HOPS)
        return complain(reader, &list->at, "a path has at most %d hops", ROUTE_MAX_HOPS);
    for (size_t i = 0; i < list->count; i++) {
        struct hop_draft draft = {.tunnel = tunnel, .previous = previous};
        good &= read_hop(reader, list->items[i].value, &draft) &&
                (route_append(route, &draft.hop) || out_of_memory(reader));
        previous = node_of_hop(reader->topology, &draft.hop);
    }
    return good;
}

static bool replace_options(struct tunnel_config *config, size_t count)
{
    for (size_t i = 0; i < config->option_count; i++)
        route_clear(&config->options[i].hops);
    free(config->options);
    config->options = count ? calloc(count, sizeof *config->options) : NULL;
    config->option_count = config->options ? count : 0;
    return config->option_count == count;
}

bool read_path(struct reader *reader, const struct key *key, const struct value *value, void *field)
{
    struct tunnel_draft *draft = field;

    (void)key;
    if (!replace_options(&draft->config, value->count > 0))
        return out_of_memory(reader);
    return value->count == 0 || read_route(reader, draft, value, &draft->config.options[0].hops);
}

bool read_paths(struct reader *reader, const struct key *key, const struct value *value,
                void *field)
{
    struct tunnel_draft *draft = field;
    bool good = true;

    (void)key;
    if (value->count > TUNNEL_MAX_PATH_OPTIONS)
        return complain(reader, &value->at, "a tunnel has at most %d", TUNNEL_MAX_PATH_OPTIONS);
    if (!replace_options(&draft->config, value->count))
        return out_of_memory(reader);
    for (size_t i = 0; i < value->count; i++) {
        const struct value *path = value->items[i].value;
        if (path->kind != VALUE_LIST)
            good = complain(reader, &path->at, "each path is a list of hops, as in [[b], [c, d]]");
        else
            good &= read_route(reader, draft, path, &draft->config.options[i].hops);
    }
    return good;
}

static const struct key srlg_keys[] = {
    {"srlg", read_number, FIELD(exclusion, srlg), .required = true},
    {0},
};

/* Replaces those of the same strictness. */
static bool read_exclusions(struct reader *reader, const struct value *list,
                            struct exclusions *exclusions, bool only_avoid)
{
    size_t kept = 0;
    bool good = true;

    for (size_t i = 0; i < exclusions->count; i++)
        if (exclusions->items[i].only_avoid != only_avoid)
            exclusions->items[kept++] = exclusions->items[i];
    exclusions->count = kept;
    if (kept + list->count > TUNNEL_MAX_EXCLUSIONS)
        return complain(reader, &list->at, "a tunnel excludes and avoids at most %d things",
                        TUNNEL_MAX_EXCLUSIONS);
    for (size_t i = 0; i < list->count; i++) {
        const struct value *item = list->items[i].value;
        struct exclusion exclusion = {.kind = EXCLUDE_SRLG, .only_avoid = only_avoid};
        const bool found = item->kind == VALUE_MAPPING
                               ? read_mapping(reader, "an exclusion", srlg_keys, item, &exclusion)
                               : find_excluded(reader, item, &exclusion);
        good &= found && (exclusions_append(exclusions, &exclusion) || out_of_memory(reader));
    }
    return good;
}

bool read_exclude(struct reader *reader, const struct key *key, const struct value *value,
                  void *field)
{
    (void)key;
    return read_exclusions(reader, value, &((struct tunnel_draft *)field)->config.exclusions,
                           false);
}

bool read_avoid(struct reader *reader, const struct key *key, const struct value *value,
                void *field)
{
    (void)key;
    return read_exclusions(reader, value, &((struct tunnel_draft *)field)->config.exclusions, true);
}
