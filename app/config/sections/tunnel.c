/* The keys of one tunnel. */
#include "app/config/sections/sections.h"

#include "app/config/yaml/document.h"

static const struct keyword styles[] = {{"se", SESSION_SHARED_EXPLICIT}, {"ff", 0}, {NULL, 0}};
static const struct keyword admin_flags[] = {
    {"down", ADMIN_DOWN}, {"testing", ADMIN_TESTING}, {NULL, 0}};

static bool read_endpoint(struct reader *reader, const struct key *key, const struct value *value,
                          void *field)
{
    struct hop place;

    (void)key;
    if (!find_place(reader, value, false, &place))
        return false;
    *(struct address *)field = place.address;
    return true;
}

static bool read_bandwidth(struct reader *reader, const struct key *key, const struct value *value,
                           void *field)
{
    uint64_t rate;

    if (!read_rate(reader, key, value, &rate))
        return false;
    *(struct traffic *)field = traffic_of_rate(rate);
    return true;
}

static bool read_signal(struct reader *reader, const struct key *key, const struct value *value,
                        void *field)
{
    (void)key;
    return expect_text(reader, value) &&
           (traffic_parse_signal(value->text, field) ||
            complain(reader, &value->at, "%s is not a SONET/SDH signal, such as VC-4-4c or STS-1",
                     quoted(reader, value->text).text));
}

static bool read_width(struct reader *reader, const struct key *key, const struct value *value,
                       void *field)
{
    (void)key;
    return expect_text(reader, value) &&
           (traffic_parse_width(value->text, field) ||
            complain(reader, &value->at, "%s is not a multiple of 12.5GHz, such as 37.5GHz",
                     quoted(reader, value->text).text));
}

/* The holding priority goes along, unless it was set apart and is still allowed. */
static bool read_setup_priority(struct reader *reader, const struct key *key,
                                const struct value *value, void *field)
{
    struct lsp_request *request = CONTAINER_OF(field, struct lsp_request, setup_priority);
    const bool together = request->holding_priority == request->setup_priority;

    if (!read_number(reader, key, value, field))
        return false;
    if (together || request->holding_priority > request->setup_priority)
        request->holding_priority = request->setup_priority;
    return true;
}

static bool read_style(struct reader *reader, const struct key *key, const struct value *value,
                       void *field)
{
    uint8_t *flags = field;
    const uint8_t others = (uint8_t)(*flags & ~SESSION_SHARED_EXPLICIT);

    if (!read_keyword(reader, key, value, flags))
        return false;
    *flags |= others;
    return true;
}

static bool read_record_labels(struct reader *reader, const struct key *key,
                               const struct value *value, void *field)
{
    uint8_t *flags = field;
    bool wanted;

    if (!read_bool(reader, key, value, &wanted))
        return false;
    *flags = (uint8_t)((*flags & ~SESSION_RECORD_LABELS) | (wanted ? SESSION_RECORD_LABELS : 0));
    return true;
}

#define CONFIG(member) FIELD(tunnel_draft, config.member)

static const struct key tunnel_keys[] = {
    {"name", read_name, CONFIG(name), .required = true},
    {"id", read_number, CONFIG(id), .least = 1},
    {.name = "from"},
    {"to", read_endpoint, CONFIG(endpoint), .required = true},
    {"description", read_phrase, CONFIG(description)},
    {"switching", read_keyword, CONFIG(request.switching), .keywords = switching_names},
    {"encoding", read_keyword, CONFIG(request.encoding), .keywords = encoding_names,
     .most = UINT8_MAX},
    {"payload", read_keyword, CONFIG(request.payload), .keywords = payload_names,
     .most = UINT16_MAX},
    {"bidirectional", read_bool, CONFIG(request.bidirectional)},
    {"bandwidth", read_bandwidth, CONFIG(request.traffic)},
    {"signal", read_signal, CONFIG(request.traffic)},
    {"width", read_width, CONFIG(request.traffic)},
    {"setup-priority", read_setup_priority, CONFIG(request.setup_priority),
     .most = PRIORITY_LOWEST},
    {"holding-priority", read_number, CONFIG(request.holding_priority), .most = PRIORITY_LOWEST},
    {"style", read_style, CONFIG(request.session_flags), .keywords = styles},
    {"record-route", read_bool, CONFIG(request.record_route)},
    {"record-labels", read_record_labels, CONFIG(request.session_flags)},
    {"protection", read_flags, CONFIG(request.protection), .keywords = protection_names,
     .list = true},
    {"exclude-colors", read_number, CONFIG(request.affinities.exclude_any)},
    {"include-any-colors", read_number, CONFIG(request.affinities.include_any)},
    {"include-all-colors", read_number, CONFIG(request.affinities.include_all)},
    {"is-interface", read_bool, CONFIG(request.is_interface)},
    {"unnumbered", read_bool, CONFIG(request.unnumbered)},
    {"path", read_path, .list = true},
    {"paths", read_paths, .list = true},
    {"path-computation", read_keyword, CONFIG(computation), .keywords = path_computation_names},
    {"exclude", read_exclude, .list = true},
    {"avoid", read_avoid, .list = true},
    {"hop-limit", read_number, CONFIG(hop_limit), .most = ROUTE_MAX_HOPS},
    {"restore", read_bool, CONFIG(restore)},
    {"revert", read_bool, CONFIG(revert)},
    {"pinned", read_bool, CONFIG(pinned)},
    {"reoptimize", read_duration, CONFIG(reoptimize)},
    {"recovery", read_keyword, CONFIG(recovery), .keywords = recovery_names},
    {"wait-to-restore", read_duration, CONFIG(wait_to_restore)},
    {"admin-status", read_keyword, CONFIG(admin_status), .keywords = admin_status_names},
    {"admin-flags", read_flags, CONFIG(admin_flags), .keywords = admin_flags, .list = true},
    {"notify", read_recipient, CONFIG(notify)},
    {0},
};

/* False unless the head has links, and they all switch alike. */
static bool common_switching(const struct topology_node *head, uint32_t *switching)
{
    bool found = false;

    for (size_t i = 0; i < head->end_count; i++) {
        const struct topology_link *link = head->ends[i]->link;
        for (size_t j = 0; j < link->descriptor_count; j++) {
            if (found && *switching != link->descriptors[j].switching)
                return false;
            *switching = link->descriptors[j].switching;
            found = true;
        }
    }
    return found;
}

/* The defaults of a new tunnel follow from its switching type. */
static void start_new(struct reader *reader, const struct value *body, struct tunnel_draft *draft)
{
    const struct value *given = value_get(body, "switching");
    uint32_t switching = SWITCHING_MPLS;

    if (given)
        draft->judged &= keyword_value(switching_names, given->text, &switching);
    else if (reader->incomplete)
        draft->judged = false;
    else if (draft->judged && !common_switching(draft->head, &switching))
        draft->judged = complain(reader, &body->at, "this tunnel needs \"switching\", as %s has %s",
                                 draft->head->name,
                                 draft->head->end_count ? "links of several types" : "no links");
    draft->config = tunnel_config_default((uint8_t)switching);
}

static void find_head(struct reader *reader, const struct value *body, struct tunnel_draft *draft)
{
    const struct value *from = value_get(body, "from");

    if (!from)
        return;
    reader->key = "from";
    const struct topology_node *named = find_node(reader, from);
    if (!draft->head)
        draft->head = named;
    else if (named && named != draft->head)
        complain(reader, &from->at, "this is node %s; ask %s for a tunnel that starts there",
                 draft->head->name, named->name);
    reader->key = NULL;
}

static bool topology_has(const struct topology *topology, const struct hop *hop)
{
    if (node_of_hop(topology, hop))
        return true;
    for (size_t i = 0; i < topology->node_count; i++)
        if (topology_node_in(topology->nodes[i], hop))
            return true;
    return false;
}

static bool leaves_topology(const struct topology *topology, const struct tunnel_config *config)
{
    for (size_t i = 0; i < config->option_count; i++)
        for (size_t j = 0; j < config->options[i].hops.count; j++)
            if (!topology_has(topology, &config->options[i].hops.hops[j]))
                return true;
    return !topology_node_at(topology, &config->endpoint);
}

/* That has been reported, and would make the node seem to be another. */
static bool has_taken_router_id(const struct reader *reader, const char *name)
{
    const struct topology_node *node = name ? topology_node_named(reader->topology, name) : NULL;

    return reader->mistake_count > 0 && node &&
           topology_node_at(reader->topology, &node->router_id) != node;
}

bool read_tunnel(struct reader *reader, const struct value *body, struct tunnel_draft *draft)
{
    static const char *const conflicts[][4] = {{"bandwidth", "signal", "width"}, {"path", "paths"}};
    const size_t mistakes = reader->mistake_count;
    struct tunnel_config *config = &draft->config;
    struct phrase why;

    if (body->kind != VALUE_MAPPING)
        return complain(reader, &body->at, "a tunnel must be a mapping, such as {name: ...}");
    find_head(reader, body, draft);
    draft->judged = draft->head && address_is_set(&draft->head->router_id);
    reader->amending = config->computation != 0;
    if (!reader->amending)
        start_new(reader, body, draft);
    read_mapping(reader, "a tunnel", tunnel_keys, body, draft);
    for (size_t i = 0; i < COUNT_OF(conflicts); i++)
        at_most_one_of(reader, body, conflicts[i]);
    if (reader->mistake_count == mistakes && !draft->head)
        return complain(reader, &body->at, "a tunnel needs \"from\"");
    if (reader->mistake_count != mistakes || reader->scratch.exhausted || !draft->judged ||
        !address_is_set(&config->endpoint))
        return false;
    if (has_taken_router_id(reader, value_get_text(body, "to")))
        return false;
    if (config->computation == COMPUTE_FULL && !value_get(body, "path-computation") &&
        !reader->incomplete && leaves_topology(reader->topology, config))
        config->computation = COMPUTE_PARTIAL;
    if (tunnel_config_check(config, reader->topology, draft->head, &why))
        return true;
    complain_of_whole(reader, body, body, why.text);
    return false;
}

bool network_parse_tunnel(const struct topology *topology, const struct topology_node *head,
                          const char *text, struct tunnel_config *config,
                          const struct complaints *complaints)
{
    struct reader reader = {.topology = topology, .command = true};
    struct tunnel_draft draft = {.config = *config, .head = head};
    const struct value *body = document_parse(&reader, &(struct position){0}, text);

    if (body)
        read_tunnel(&reader, body, &draft);
    *config = draft.config;
    return reader_finish(&reader, complaints);
}

bool network_tunnel_key_is_flag(const char *name)
{
    const struct key *key = key_named(tunnel_keys, name);

    return key && (key->read == read_bool || key->read == read_record_labels);
}
