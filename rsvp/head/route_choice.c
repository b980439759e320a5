/* The route of the next attempt. */
#include "rsvp/head/head_end.h"
#include "rsvp/protection/disjoint.h"
#include "rsvp/protection/legs.h"
#include "rsvp/protection/roles.h"
#include "te/path/crossing.h"

#include <stdlib.h>

/* The most ways of sharing out the blame that one attempt looks at. Loose hops can make
 * each search a long one. */
enum { MAX_READINGS = 16, MAX_READINGS_WITH_LOOSE_HOPS = 2 };

static bool has_loose_hop(const struct route *route)
{
    for (size_t i = 0; route && i < route->count; i++)
        if (route->hops[i].loose)
            return true;
    return false;
}

/*
 * A tunnel that may not be restored stays on its route for good, and a pinned one while it stands.
 */
static bool keeps_its_route(const struct head_end *head)
{
    const struct tunnel_config *config = &head->tunnel->config;

    if (head->rerouting || head->purpose == PURPOSE_IMPROVEMENT ||
        head->tunnel->entry.first_up == NEVER || (head->legs && head->last_computed.count == 0))
        return false;
    return head->active ? config->pinned : !config->restore;
}

void option_range(const struct head_end *head, size_t *first, size_t *end)
{
    const size_t count = leg_is_protecting(head) ? 0 : head->tunnel->config.option_count;

    *first = keeps_its_route(head) ? head->active_rank.option : 0;
    if (keeps_its_route(head) || head->purpose == PURPOSE_IMPROVEMENT)
        *end = head->active_rank.option + 1;
    else
        *end = count > 0 ? count : 1;
}

/* A reading picks one suspect from each lesson, digit by digit. Reading 0 takes the named links. */
static void read_lessons(const struct crankback *crankback, uint64_t reading,
                         struct link_knowledge *knowledge)
{
    for (size_t i = 0; i < crankback->count; i++) {
        const struct lesson *lesson = &crankback->lessons[i];
        const struct suspect *suspect = &lesson->suspects[reading % lesson->suspect_count];
        reading /= lesson->suspect_count;
        for (size_t end = 0; end < 2; end++)
            knowledge[2 * i + end] =
                (struct link_knowledge){&suspect->link->ends[end], lesson->obstacle,
                                        lesson->limits_labels ? &suspect->labels : NULL};
    }
}

bool search_route(const struct head_end *head, struct path_query query,
                  const struct path_query *partner, struct path *path, struct phrase *why)
{
    const struct crankback *crankback = &head->crankback;
    const struct plan_context context = {
        head->tunnel->session, head->purpose != PURPOSE_IMPROVEMENT && !head->made_room, partner};
    struct link_knowledge *knowledge = calloc(2 * crankback->count + 1, sizeof *knowledge);
    const uint64_t most = has_loose_hop(query.hops) ? MAX_READINGS_WITH_LOOSE_HOPS : MAX_READINGS;
    uint64_t readings = 1;
    bool found = false;

    for (size_t i = 0; i < crankback->count && readings <= most; i++)
        readings *= crankback->lessons[i].suspect_count;
    query.knowledge = knowledge;
    query.knowledge_count = 2 * crankback->count;
    for (uint64_t i = 0; knowledge && !found && i < readings && i < most; i++) {
        struct phrase ignored;
        /* Where there are too many, each round draws others. */
        read_lessons(crankback, i > 0 && readings > most ? speaker_random(head->speaker) : i,
                     knowledge);
        found = planner_search(head->speaker->node, &query, &context, path, i > 0 ? &ignored : why);
    }
    free(knowledge);
    return found;
}

/* The nodes before a demanded upstream label choose it, so they have to be told too. */
static void spread_reverse_labels(const struct topology *topology, struct path *path)
{
    for (size_t i = path->link_count; i-- > 1;) {
        const struct hop *hop = &path->route.hops[i];
        struct hop *before = &path->route.hops[i - 1];
        const struct link_end *end = topology_end_at(topology, before);
        struct label reverse;
        if (!hop->explicit_labels || label_equal(&hop->reverse, &hop->forward) ||
            end->node->converts_wavelength ||
            (before->explicit_labels && label_is_set(&before->reverse)) ||
            !label_translate(link_label_space(topology_end_at(topology, hop)->link), &hop->reverse,
                             link_label_space(end->link), &reverse))
            continue;
        if (!before->explicit_labels)
            before->forward = (struct label){0};
        before->reverse = reverse;
        before->explicit_labels = true;
    }
}

static const struct hop *demand_on(const struct route *given, const struct crossing *crossing)
{
    for (size_t i = 0; given && i < given->count; i++)
        if (given->hops[i].explicit_labels && topology_node_in(crossing->at, &given->hops[i]))
            return &given->hops[i];
    return NULL;
}

/*
 * RFC 3209 section 4.4.2: what others chose is pinned by sending back what they recorded. Of the
 * labels, only those that the tunnel demands are kept.
 */
static bool repeat_recorded(const struct head_end *head, const struct route *given,
                            struct route *route)
{
    const struct node *node = head->speaker->node;
    const bool fresh = head->active && head->active->recorded.route.count > 0;
    struct crossing crossing = {.at = node->self};

    if (!route_copy(route, fresh ? &head->active->recorded.route : &head->last_taken))
        return false;
    for (size_t i = 0; i < route->count; i++)
        route->hops[i].forward = route->hops[i].reverse = (struct label){0};
    while (next_crossing(node->topology, route, &crossing)) {
        const struct hop *demand = demand_on(given, &crossing);
        struct hop *hop = &route->hops[crossing.hop - route->hops];
        hop->explicit_labels = demand != NULL;
        if (demand) {
            hop->forward = demand->forward;
            hop->reverse = demand->reverse;
        }
    }
    return true;
}

enum reach reach_of(const struct head_end *head, const struct path *path)
{
    const struct route *route = &path->route;
    const struct topology_node *tail =
        topology_node_at(head->speaker->node->topology, &head->tunnel->config.endpoint);

    if (route->count > 0 && path->link_count == route->count)
        return REACH_COMPUTED;
    if (has_loose_hop(route))
        return REACH_OPEN;
    return route->count > 0 && tail && topology_node_in(tail, &route->hops[route->count - 1])
               ? REACH_GIVEN
               : REACH_OPEN;
}

/* The tunnel's paths are for its working LSP. */
struct path_query route_query(const struct head_end *head, size_t option,
                              const struct lsp_request *request)
{
    const struct node *node = head->speaker->node;
    const struct tunnel_config *config = &head->tunnel->config;
    struct path_query query =
        planner_query(node->topology, node->self, config,
                      leg_is_protecting(head) ? config->option_count : option);

    query.request = request;
    return query;
}

bool choose_route(struct head_end *head, struct path *path, struct phrase *why)
{
    const struct node *node = head->speaker->node;
    const struct tunnel_config *config = &head->tunnel->config;
    const struct lsp_request request = role_request(head);
    struct path_query query = route_query(head, head->option, &request);

    *path = (struct path){0};
    *why = phrase("out of memory");
    if (keeps_its_route(head)) {
        if (config->computation != COMPUTE_FULL && head->last_taken.count > 0)
            return repeat_recorded(head, query.hops, &path->route);
        query.hops = &head->last_computed;
    }
    if (config->computation == COMPUTE_NONE)
        return !query.hops || route_copy(&path->route, query.hops);
    if (!(head->legs ? search_for_leg(head, query, path, why)
                     : search_route(head, query, NULL, path, why)))
        return false;
    if (config->request.switching == SWITCHING_LSC)
        spread_reverse_labels(node->topology, path);
    return true;
}
