/* "show tunnels" and "show tunnel". */
#include "app/control/advice.h"
#include "app/control/describe.h"
#include "app/control/exchange.h"
#include "te/path/crossing.h"

static const struct keyword admin_flag_names[] = {
    {"reflect", ADMIN_REFLECT},
    {"testing", ADMIN_TESTING},
    {"down", ADMIN_DOWN},
    {"deleting", ADMIN_DELETING},
    {NULL, 0},
};

static json_t *describe_claimed_label(const struct claim *claim)
{
    if (!claim->fibre || !label_is_set(LABEL_OF(claim)) || claim->provisional)
        return NULL;
    const enum label_kind kind = lsp_label_kind(claim->lsp, claim->fibre->link->config);
    return json_string(label_text(kind, LABEL_OF(claim)).text);
}

static json_t *describe_side(const struct side *side)
{
    if (!side || !side->forward.fibre)
        return NULL;
    json_t *record = json_object();
    record_set(record, "link", json_string(side->forward.fibre->link->config->name));
    record_set(record, "label", describe_claimed_label(&side->forward));
    record_set(record, "reverse_label", describe_claimed_label(&side->reverse));
    return record;
}

static json_t *summarize(const struct entry *entry)
{
    json_t *record = describe_tunnel(entry);
    const struct lsp *lsp = entry->lsp;

    if (lsp) {
        record_set(record, "in", describe_side(&lsp->in));
        record_set(record, "out", describe_side(lsp->egress ? lsp->egress : lsp->out));
    }
    return record;
}

enum progress show_tunnels(struct exchange *exchange)
{
    enum progress progress;
    const struct entry *entry = exchange_next_tunnel(exchange, &progress);

    if (entry)
        exchange_record(exchange, summarize(entry));
    return progress;
}

static json_t *describe_hops(const struct entry *entry, const struct route *route)
{
    return describe_route(entry->node->topology, entry->node->self, entry_request(entry), route);
}

static json_t *describe_mask(uint32_t mask)
{
    return mask ? json_sprintf("0x%x", mask) : NULL;
}

static void add_request(json_t *record, const struct lsp_request *request)
{
    if (request->generalized)
        record_set(record, "encoding", describe_keyword(encoding_names, request->encoding));
    record_set(record, "payload", describe_keyword(payload_names, request->payload));
    record_set(record, "setup_priority", json_integer(request->setup_priority));
    record_set(record, "holding_priority", json_integer(request->holding_priority));
    record_set(record, "protection", describe_flags(protection_names, request->protection));
    record_set(record, "exclude_colors", describe_mask(request->affinities.exclude_any));
    record_set(record, "include_any_colors", describe_mask(request->affinities.include_any));
    record_set(record, "include_all_colors", describe_mask(request->affinities.include_all));
}

/* The hops of all options in one list, each with the number of its option. */
static json_t *describe_options(const struct tunnel *tunnel)
{
    json_t *all = json_array();

    for (size_t i = 0; i < tunnel->config.option_count; i++) {
        json_t *hops = describe_hops(&tunnel->entry, &tunnel->config.options[i].hops);
        for (size_t j = 0; j < json_array_size(hops); j++)
            record_set(json_array_get(hops, j), "path", describe_count(i + 1));
        json_array_extend(all, hops);
        json_decref(hops);
    }
    return all;
}

static json_t *describe_exclusions(const struct tunnel *tunnel, bool only_avoid)
{
    const struct topology *topology = tunnel->entry.node->topology;
    json_t *names = json_array();

    for (size_t i = 0; i < tunnel->config.exclusions.count; i++) {
        const struct exclusion *item = &tunnel->config.exclusions.items[i];
        if (item->only_avoid != only_avoid)
            continue;
        const struct link_end *end = topology_end_at(topology, &item->hop);
        const struct topology_node *node = node_of_hop(topology, &item->hop);
        const struct phrase name = item->kind == EXCLUDE_SRLG ? phrase("srlg %u", item->srlg)
                                   : item->kind == EXCLUDE_NODE && node ? phrase("%s", node->name)
                                   : item->kind == EXCLUDE_INTERFACE && end
                                       ? phrase("%s", end->link->name)
                                       : hop_text(&item->hop);
        json_array_append_new(names, json_string(name.text));
    }
    return names;
}

static json_t *describe_history(const struct tunnel *tunnel)
{
    const struct node *node = tunnel->entry.node;
    json_t *errors = json_array();

    for (const struct past_failure *past = tunnel->history.newest; past; past = past->older) {
        json_t *record = describe_failure(node, &past->failure);

        record_set(record, "count", json_integer(past->count));
        record_set(record, "first_time", describe_time(node, past->first));
        json_array_append_new(errors, record);
    }
    return errors;
}

static void add_head(json_t *record, const struct tunnel *tunnel)
{
    const struct tunnel_config *config = &tunnel->config;

    record_set(record, "description", describe_text(config->description.text));
    record_set(record, "admin_flags", describe_flags(admin_flag_names, config->admin_flags));
    record_set(record, "deleting", tunnel->deleting ? json_true() : NULL);
    record_set(record, "path_computation",
               describe_keyword(path_computation_names, config->computation));
    record_set(record, "restore", json_boolean(config->restore));
    if (config->recovery != RECOVERY_NONE) {
        record_set(record, "recovery", describe_keyword(recovery_names, config->recovery));
        record_set(record, "wait_to_restore_seconds", describe_seconds(config->wait_to_restore));
    }
    if (tunnel->reverts_at != NEVER)
        record_set(record, "revert_seconds",
                   describe_seconds(tunnel->reverts_at - node_now(tunnel->entry.node)));
    record_set(record, "given_route", describe_options(tunnel));
    record_set(record, "exclude", describe_exclusions(tunnel, false));
    record_set(record, "avoid", describe_exclusions(tunnel, true));
    record_set(record, "errors", describe_history(tunnel));
    if (tunnel->entry.status == OPER_DOWN && tunnel->history.route.count > 0)
        record_set(record, "failed_route", describe_hops(&tunnel->entry, &tunnel->history.route));
    if (tunnel->next_attempt != NEVER)
        record_set(record, "retry_seconds",
                   describe_seconds(tunnel->next_attempt - node_now(tunnel->entry.node)));
}

static void add_lsp(json_t *record, const struct entry *entry, const struct lsp *lsp)
{
    json_t *notify = json_object();

    if (!entry->tunnel)
        record_set(record, "given_route", describe_hops(entry, &lsp->given));
    record_set(record, "path_in_use",
               lsp->computed->path_option ? json_integer(lsp->computed->path_option) : NULL);
    record_set(record, "computed_route", describe_hops(entry, &lsp->computed->route));
    record_set(record, "recorded_route", describe_hops(entry, &lsp->recorded.route));
    record_set(record, "admin_flags", describe_flags(admin_flag_names, lsp->admin_flags));
    record_set(notify, "upstream", describe_address(&lsp->recipients->upstream));
    record_set(notify, "downstream", describe_address(&lsp->recipients->downstream));
    record_set(notify, "in_path", describe_address(&lsp->recipients->in_path));
    record_set(notify, "in_resv", describe_address(&lsp->recipients->in_resv));
    record_set(record, "notify", notify);
}

/* The links by name, as recorded or else as computed. */
static json_t *describe_links(const struct lsp *lsp)
{
    const struct topology *topology = lsp->entry.node->topology;
    const struct route *route =
        lsp->recorded.route.count > 0 ? &lsp->recorded.route : &lsp->computed->route;
    struct crossing crossing = {.at = topology_node_at(topology, &lsp->sender.address)};
    json_t *names = json_array();

    while (next_crossing(topology, route, &crossing))
        json_array_append_new(names, json_string(crossing.from->link->name));
    return names;
}

/* The working and protecting LSPs that this node has of the entry's tunnel, oldest first. */
static json_t *describe_pair(const struct entry *entry)
{
    const struct session *session = entry->tunnel ? entry->tunnel->session : entry->lsp->session;
    json_t *all = json_array();
    const struct lsp *lsp;

    LIST_FOREACH(lsp, &session->lsps, in_session) {
        if (lsp->request->recovery == LSP_UNPROTECTED)
            continue;
        json_t *record = json_object();
        record_set(record, "lsp_id", json_integer(lsp->sender.lsp_id));
        record_set(record, "purpose",
                   json_string(lsp->request->protecting ? "protecting" : "working"));
        record_set(record, "secondary", json_boolean(lsp->request->secondary));
        record_set(record, "status", describe_keyword(oper_status_names, lsp->entry.status));
        if (lsp->role != ROLE_TRANSIT)
            record_set(record, "in_use", json_boolean(session->selected == lsp));
        record_set(record, "links", describe_links(lsp));
        json_array_insert_new(all, 0, record);
    }
    return all;
}

enum progress show_tunnel(struct exchange *exchange)
{
    enum progress progress;
    const struct entry *entry = exchange_next_match(exchange, &progress);

    if (!entry)
        return progress;
    json_t *record = summarize(entry);
    add_request(record, entry_request(entry));
    record_set(record, "transitions", json_integer(entry->transitions));
    record_set(record, "path_changes", json_integer(entry->path_changes));
    if (entry->tunnel)
        add_head(record, entry->tunnel);
    if (entry->lsp)
        add_lsp(record, entry, entry->lsp);
    record_set(record, "advice", advise(entry));
    record_set(record, "lsps", describe_pair(entry));
    exchange_record(exchange, record);
    return progress;
}
