#include "te/tunnel/tunnel.h"

#include <stdlib.h>
#include <string.h>

const struct keyword path_computation_names[] = {
    {"full", COMPUTE_FULL},
    {"explicit", COMPUTE_NONE},
    {"partial", COMPUTE_PARTIAL},
    {NULL, 0},
};

const struct keyword recovery_names[] = {
    {"none", RECOVERY_NONE},
    {"1+1", RECOVERY_ONE_PLUS_ONE},
    {"secondary", RECOVERY_SECONDARY},
    {NULL, 0},
};

#define DEFAULT_WAIT_TO_RESTORE (300 * SECOND)

struct tunnel_config tunnel_config_default(uint8_t switching)
{
    return (struct tunnel_config){
        .request = {.generalized = switching != SWITCHING_MPLS,
                    .record_route = true,
                    .switching = switching,
                    .encoding = (uint8_t)switching_default_encoding(switching),
                    .payload = (uint16_t)switching_default_payload(switching),
                    .session_flags = SESSION_RECORD_LABELS | SESSION_SHARED_EXPLICIT,
                    .setup_priority = PRIORITY_LOWEST,
                    .holding_priority = PRIORITY_LOWEST,
                    .traffic = traffic_of_rate(0)},
        .admin_status = ADMIN_STATUS_UP,
        .computation = COMPUTE_FULL,
        .restore = true,
        .wait_to_restore = DEFAULT_WAIT_TO_RESTORE,
    };
}

static bool copy_exclusions(struct exclusions *copy, const struct exclusions *exclusions)
{
    for (size_t i = 0; i < exclusions->count; i++)
        if (!exclusions_append(copy, &exclusions->items[i]))
            return false;
    return true;
}

static bool copy_arrays(struct tunnel_config *copy, const struct tunnel_config *config)
{
    if (config->option_count > 0) {
        copy->options = calloc(config->option_count, sizeof *copy->options);
        if (!copy->options)
            return false;
        copy->option_count = config->option_count;
    }
    for (size_t i = 0; i < config->option_count; i++) {
        copy->options[i].number = config->options[i].number;
        if (!route_copy(&copy->options[i].hops, &config->options[i].hops) ||
            !copy_exclusions(&copy->options[i].exclusions, &config->options[i].exclusions))
            return false;
    }
    return copy_exclusions(&copy->exclusions, &config->exclusions);
}

bool tunnel_config_copy(struct tunnel_config *copy, const struct tunnel_config *config)
{
    *copy = *config;
    copy->options = NULL;
    copy->option_count = 0;
    copy->exclusions = (struct exclusions){0};
    if (copy_arrays(copy, config))
        return true;
    tunnel_config_clear(copy);
    return false;
}

void tunnel_config_clear(struct tunnel_config *config)
{
    for (size_t i = 0; i < config->option_count; i++) {
        route_clear(&config->options[i].hops);
        exclusions_clear(&config->options[i].exclusions);
    }
    free(config->options);
    exclusions_clear(&config->exclusions);
    *config = (struct tunnel_config){0};
}

const struct exclusions *tunnel_config_exclusions(const struct tunnel_config *config, size_t option)
{
    if (option < config->option_count && config->options[option].exclusions.count > 0)
        return &config->options[option].exclusions;
    return &config->exclusions;
}

static bool is_printable(const struct phrase *text)
{
    return strcmp(printable_text(text->text).text, text->text) == 0;
}

static const char *request_fault(const struct lsp_request *request)
{
    if (request->setup_priority > PRIORITY_LOWEST || request->holding_priority > PRIORITY_LOWEST)
        return "priorities run from 0, the highest, to 7";
    if (request->setup_priority < request->holding_priority)
        return "the setup priority is higher than the holding priority, so two such tunnels would "
               "preempt each other for ever (RFC 3209 section 4.7.3)";
    if (request->generalized != (request->switching != SWITCHING_MPLS))
        return "a GMPLS tunnel needs a switching type, and a plain MPLS tunnel has none";
    if (!request->generalized && request->bidirectional)
        return "a plain MPLS tunnel cannot be bidirectional; use switching psc1";
    if (!request->generalized && request->protection != 0)
        return "a plain MPLS tunnel cannot ask for link protection; use switching psc1";
    if (request->unnumbered && !request->is_interface)
        return "only an interface can be unnumbered; set is-interface too";
    if (request->traffic.kind == TRAFFIC_SONET && request->switching != SWITCHING_TDM)
        return "a SONET/SDH signal needs switching tdm";
    if (request->traffic.kind == TRAFFIC_FLEXI_GRID && request->switching != SWITCHING_LSC)
        return "a slot width needs switching lsc";
    return NULL;
}

static const char *hops_fault(const struct tunnel_config *config, const struct route *hops)
{
    if (hops->count > ROUTE_MAX_HOPS)
        return "a path has more than 128 hops";
    for (size_t i = 0; i < hops->count; i++) {
        const struct hop *hop = &hops->hops[i];
        if (label_is_set(&hop->reverse) && !config->request.bidirectional)
            return "a reverse label needs a bidirectional tunnel";
        if (hop->explicit_labels && hop->loose && config->computation == COMPUTE_NONE)
            return "a label cannot be signalled after a loose hop (RFC 3473 section 5.1.1); make "
                   "the hop strict, or let the head compute the path";
    }
    return NULL;
}

static const char *recovery_fault(const struct tunnel_config *config)
{
    if (config->recovery == RECOVERY_NONE)
        return NULL;
    if (!config->request.generalized)
        return "a plain MPLS tunnel cannot signal recovery; use switching psc1";
    if (config->computation != COMPUTE_FULL)
        return "recovery needs path-computation full and an endpoint in the network file, as the "
               "head keeps the two routes apart";
    if (config->revert)
        return "a tunnel with recovery goes back to its working LSP after wait-to-restore; leave "
               "revert out";
    return NULL;
}

static const char *config_fault(const struct tunnel_config *config, const struct topology *topology,
                                const struct topology_node *head)
{
    if (config->name.text[0] == '\0' && config->origin != ORIGIN_SNMP)
        return "a tunnel needs a name";
    if (!is_printable(&config->name) || !is_printable(&config->description))
        return "a tunnel's name and description must be UTF-8 without control characters";
    if (config->manual.role) /* the rest is about signalling */
        return NULL;
    if (!address_is_set(&config->endpoint))
        return "a tunnel needs an endpoint";
    if (topology_node_at(topology, &config->endpoint) == head)
        return "the tunnel ends at the node where it starts";
    if (!topology_node_address(head, config->endpoint.family))
        return "the head has no address of the endpoint's family; add one to its addresses";
    if (config->option_count > TUNNEL_MAX_PATH_OPTIONS)
        return "a tunnel has at most 16 paths";
    for (size_t i = 0; i <= config->option_count; i++)
        if (tunnel_config_exclusions(config, i)->count > TUNNEL_MAX_EXCLUSIONS)
            return "a tunnel has at most 128 exclusions";
    if (config->pinned && (config->revert || config->reoptimize > 0))
        return "a pinned tunnel keeps its route, so it can neither revert nor reoptimize";
    const char *fault = request_fault(&config->request);
    if (!fault)
        fault = recovery_fault(config);
    for (size_t i = 0; !fault && i < config->option_count; i++)
        fault = hops_fault(config, &config->options[i].hops);
    return fault;
}

bool tunnel_config_check(const struct tunnel_config *config, const struct topology *topology,
                         const struct topology_node *head, struct phrase *why)
{
    const char *fault = config_fault(config, topology, head);

    if (fault)
        *why = phrase("%s", fault);
    return fault == NULL;
}

static bool exclusion_equal(const struct exclusion *a, const struct exclusion *b)
{
    return a->kind == b->kind && a->only_avoid == b->only_avoid &&
           (a->kind == EXCLUDE_SRLG ? a->srlg == b->srlg : hop_same_place(&a->hop, &b->hop));
}

static bool exclusions_equal(const struct exclusions *a, const struct exclusions *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!exclusion_equal(&a->items[i], &b->items[i]))
            return false;
    return true;
}

bool tunnel_config_same_routing(const struct tunnel_config *a, const struct tunnel_config *b)
{
    if (a->computation != b->computation || a->hop_limit != b->hop_limit ||
        a->recovery != b->recovery || a->option_count != b->option_count)
        return false;
    for (size_t i = 0; i < a->option_count; i++)
        if (!route_equal(&a->options[i].hops, &b->options[i].hops) ||
            !exclusions_equal(&a->options[i].exclusions, &b->options[i].exclusions))
            return false;
    return exclusions_equal(&a->exclusions, &b->exclusions);
}

bool tunnel_config_equal(const struct tunnel_config *a, const struct tunnel_config *b)
{
    return strcmp(a->name.text, b->name.text) == 0 &&
           strcmp(a->description.text, b->description.text) == 0 &&
           address_equal(&a->endpoint, &b->endpoint) && request_equal(&a->request, &b->request) &&
           a->request.is_interface == b->request.is_interface &&
           a->admin_status == b->admin_status && a->admin_flags == b->admin_flags &&
           a->notify.kind == b->notify.kind &&
           address_equal(&a->notify.address, &b->notify.address) &&
           tunnel_config_same_routing(a, b) && a->restore == b->restore && a->revert == b->revert &&
           a->pinned == b->pinned && a->reoptimize == b->reoptimize &&
           a->wait_to_restore == b->wait_to_restore;
}
