#include "te/path/planner.h"

#include "te/link/claim.h"
#include "te/node.h"
#include "te/path/pair.h"
#include "te/path/sighting.h"

#include <stdlib.h>

/* The knowledge of one search. It owns a list of labels for each of the node's links. */
struct survey {
    const struct node *node;
    const struct applicant *applicant;
    struct link_knowledge *knowledge;
    size_t count;
    struct label_list *labels;
};

/* What a search may do to find a wavelength on the node's own links. */
enum licence { TAKE_FREE, PREEMPT, TAKE_TWO };

void planner_suspect_link(struct node *node, const struct topology_link *link, usec until)
{
    if (link->plan || link_of(node, link))
        return;
    if (!node->suspect_until)
        node->suspect_until = calloc(node->topology->link_count, sizeof *node->suspect_until);
    if (node->suspect_until)
        node->suspect_until[link->position] = until;
}

void planner_trust_links(struct node *node)
{
    free(node->suspect_until);
    node->suspect_until = NULL;
}

static bool is_suspect(const struct node *node, size_t position, usec now)
{
    return node->suspect_until && node->suspect_until[position] > now;
}

static size_t count_suspects(const struct node *node, usec now)
{
    size_t count = 0;

    for (size_t i = 0; node->suspect_until && i < node->topology->link_count; i++)
        count += is_suspect(node, i, now);
    return count;
}

static bool add_usable_labels(const struct link *leaf, const struct applicant *applicant,
                              struct label_list *labels)
{
    const struct lsp_request *request = applicant->request;
    const size_t before = labels->count;
    struct label label;

    for (size_t cursor = 0;
         label_space_next(&leaf->config->labels, &request->traffic, &cursor, &label);) {
        if (!fibre_admits_label(&leaf->transmit, applicant, &label) ||
            (request->bidirectional && !fibre_admits_label(&leaf->receive, applicant, &label)))
            continue;
        if (!label_list_add(labels, &label))
            break;
    }
    return labels->count > before;
}

/* Those that are free in either direction, if each direction has one. */
static bool add_one_way_labels(const struct link *leaf, const struct applicant *applicant,
                               struct label_list *labels)
{
    const size_t before = labels->count;
    bool forward = false;
    bool reverse = false;
    struct label label;

    for (size_t cursor = 0;
         label_space_next(&leaf->config->labels, &applicant->request->traffic, &cursor, &label);) {
        const bool out = fibre_admits_label(&leaf->transmit, applicant, &label);
        const bool in = fibre_admits_label(&leaf->receive, applicant, &label);
        if ((out || in) && !label_list_add(labels, &label))
            break;
        forward |= out;
        reverse |= in;
    }
    if (!forward || !reverse)
        labels->count = before;
    return labels->count > before;
}

static enum link_obstacle leaf_obstacle(const struct link *leaf, const struct applicant *applicant,
                                        enum licence licence, struct label_list *labels)
{
    const struct lsp_request *request = applicant->request;
    const struct applicant at_priority = {applicant->session, request, true};
    const size_t before = labels->count;

    if (!link_is_up(leaf) || leaf->control_lost || link_root(leaf)->manual_only)
        return OBSTACLE_DOWN;
    /* Labels come first: a link whose channels are all lit has no bandwidth either. */
    if (request->switching == SWITCHING_LSC && !add_usable_labels(leaf, applicant, labels) &&
        !(licence == TAKE_TWO && add_one_way_labels(leaf, applicant, labels)))
        return OBSTACLE_LABELS;
    if (fibre_admits_bandwidth(&leaf->transmit, &at_priority) &&
        (!request->bidirectional || fibre_admits_bandwidth(&leaf->receive, &at_priority)))
        return OBSTACLE_NONE;
    labels->count = before;
    return OBSTACLE_BANDWIDTH;
}

static void survey_link(struct survey *survey, const struct link *top, enum licence licence)
{
    const struct applicant *applicant = survey->applicant;
    struct label_list *labels = &survey->labels[top->position];
    struct link_knowledge known = {.from = top->local, .obstacle = OBSTACLE_DOWN};

    if (link_fit(top->config, applicant->request) != LINK_FITS)
        return;
    for (const struct link *leaf = NULL; (leaf = link_next_leaf(top, leaf));) {
        if (link_fit(leaf->config, applicant->request) != LINK_FITS)
            continue;
        const enum link_obstacle obstacle = leaf_obstacle(leaf, applicant, licence, labels);
        if (known.obstacle != OBSTACLE_NONE && obstacle != OBSTACLE_DOWN)
            known.obstacle = obstacle;
    }
    if (labels->count > 0)
        known.labels = labels;
    survey->knowledge[survey->count++] = known;
}

static void survey_suspects(struct survey *survey, const struct node *node, usec now)
{
    for (size_t i = 0; i < node->topology->link_count; i++)
        for (size_t end = 0; end < 2 && is_suspect(node, i, now); end++)
            survey->knowledge[survey->count++] = (struct link_knowledge){
                .from = &node->topology->links[i]->ends[end], .obstacle = OBSTACLE_DOWN};
}

static const struct lit_label *next_lit(const void *context, const struct link_end *from,
                                        const struct lit_label *previous)
{
    const struct survey *survey = context;

    return sightings_next(survey->node, survey->applicant, from, previous);
}

/* The partner is judged by the same knowledge. */
static bool search_with_partner(const struct path_query *query, const struct path_query *partner,
                                struct path *path, struct phrase *why)
{
    const size_t own = query->request->protecting ? PAIR_PROTECTING : PAIR_WORKING;
    struct path_query queries[PAIR_SIZE] = {*query, *query};
    struct path paths[PAIR_SIZE];

    queries[!own].hops = partner->hops;
    queries[!own].exclusions = partner->exclusions;
    const bool found = pair_search(
        queries, !query->hops && !partner->hops && query->exclusions == partner->exclusions, paths,
        why);

    *path = paths[own];
    path_clear(&paths[!own]);
    return found;
}

static bool search_once(const struct node *node, const struct path_query *query,
                        const struct plan_context *context, enum licence licence,
                        bool avoid_suspects, struct path *path, struct phrase *why)
{
    const struct applicant applicant = {context->session, query->request, licence == PREEMPT};
    const struct path_query *partner = context->partner;
    const usec now = node_now(node);
    const size_t suspects = avoid_suspects ? count_suspects(node, now) : 0;
    struct survey survey = {.node = node,
                            .applicant = &applicant,
                            .knowledge =
                                calloc(query->knowledge_count + node->link_count + 2 * suspects + 1,
                                       sizeof *survey.knowledge),
                            .labels = calloc(node->link_count + 1, sizeof *survey.labels)};
    bool found = false;

    *why = phrase("out of memory");
    if (survey.knowledge && survey.labels) {
        struct path_query informed = *query;
        for (; survey.count < query->knowledge_count; survey.count++)
            survey.knowledge[survey.count] = query->knowledge[survey.count];
        for (size_t i = 0; i < node->link_count; i++)
            if (!node->links[i]->parent)
                survey_link(&survey, node->links[i], licence);
        if (suspects > 0)
            survey_suspects(&survey, node, now);
        informed.atlas = node->atlas;
        informed.knowledge = survey.knowledge;
        informed.knowledge_count = survey.count;
        informed.lit = (struct lit_labels){&survey, next_lit};
        found = partner ? search_with_partner(&informed, partner, path, why)
                        : path_search(&informed, path, why);
    }
    for (size_t i = 0; survey.labels && i < node->link_count; i++)
        label_list_clear(&survey.labels[i]);
    free(survey.labels);
    free(survey.knowledge);
    return found;
}

/* Whether any of the node's links could carry the LSP, but on no one wavelength both ways. */
static bool needs_two_wavelengths(const struct node *node, const struct plan_context *context,
                                  const struct lsp_request *request)
{
    const struct applicant applicant = {context->session, request, false};
    struct label_list labels = {0};
    bool needs = false;

    for (size_t i = 0; !needs && i < node->link_count; i++) {
        const struct link *link = node->links[i];
        needs = link->config->member_count == 0 && link_fit(link->config, request) == LINK_FITS &&
                !add_usable_labels(link, &applicant, &labels) &&
                add_one_way_labels(link, &applicant, &labels);
        label_list_clear(&labels);
    }
    return needs;
}

/* A wavelength is preempted only where no route has a free one, and taking two comes last. */
static bool search_by_priority(const struct node *node, const struct path_query *query,
                               const struct plan_context *context, bool avoid_suspects,
                               struct path *path, struct phrase *why)
{
    const struct lsp_request *request = query->request;
    const bool lambda = request->switching == SWITCHING_LSC;

    return search_once(node, query, context, TAKE_FREE, avoid_suspects, path, why) ||
           (lambda && request->setup_priority < PRIORITY_LOWEST &&
            search_once(node, query, context, PREEMPT, avoid_suspects, path, why)) ||
           (lambda && request->bidirectional && needs_two_wavelengths(node, context, request) &&
            search_once(node, query, context, TAKE_TWO, avoid_suspects, path,
                        &(struct phrase){""}));
}

bool planner_search(const struct node *node, const struct path_query *query,
                    const struct plan_context *context, struct path *path, struct phrase *why)
{
    if (search_by_priority(node, query, context, true, path, why))
        return true;
    return context->try_suspects && count_suspects(node, node_now(node)) > 0 &&
           search_by_priority(node, query, context, false, path, why);
}

struct path_query planner_query(const struct topology *topology, const struct topology_node *head,
                                const struct tunnel_config *config, size_t option)
{
    return (struct path_query){
        .topology = topology,
        .from = head,
        .to = hop_of_address(&config->endpoint),
        .request = &config->request,
        .hops = option < config->option_count ? &config->options[option].hops : NULL,
        .exclusions = tunnel_config_exclusions(config, option),
        .hop_limit = config->hop_limit,
        .partial = config->computation != COMPUTE_FULL,
    };
}

bool planner_preview(const struct node *node, const struct topology *topology,
                     const struct topology_node *head, const struct tunnel_config *config,
                     struct path *path, struct phrase *why)
{
    for (size_t option = 0; option == 0 || option < config->option_count; option++) {
        const struct path_query query = planner_query(topology, head, config, option);
        if (node ? planner_search(node, &query, &(struct plan_context){0}, path, why)
                 : path_search(&query, path, why))
            return true;
    }
    return false;
}
