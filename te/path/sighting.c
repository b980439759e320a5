#include "te/path/sighting.h"

#include "te/node.h"
#include "te/path/crossing.h"

#include <stdlib.h>

static void forget(struct lsp *lsp)
{
    for (struct sighting *sighting = lsp->sightings; sighting && sighting->lsp; sighting++)
        LIST_REMOVE(sighting, on_link);
    free(lsp->sightings);
    lsp->sightings = NULL;
}

/* A record does not say which member of a bundle is lit, and our own links we know better. */
static bool is_worth_noting(const struct node *node, const struct link_end *from)
{
    return from->link->member_count == 0 && from->node != node->self &&
           far_end(from)->node != node->self;
}

static bool make_room(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;

    if (!node->sightings)
        node->sightings = calloc(node->topology->link_count, sizeof *node->sightings);
    if (node->sightings && !lsp->sightings)
        lsp->sightings = calloc(2 * lsp->recorded.route.count + 1, sizeof *lsp->sightings);
    return lsp->sightings != NULL;
}

static void note(struct lsp *lsp, size_t *count, const struct link_end *from,
                 const struct label *label)
{
    if (!label_is_set(label) || !make_room(lsp))
        return;
    struct sighting *sighting = &lsp->sightings[(*count)++];

    *sighting = (struct sighting){.lit = {label, &lsp->request->traffic}, .lsp = lsp, .from = from};
    LIST_INSERT_HEAD(&lsp->entry.node->sightings[from->link->position], sighting, on_link);
}

void sightings_update(struct lsp *lsp)
{
    const struct node *node = lsp->entry.node;
    size_t count = 0;

    forget(lsp);
    if (lsp->request->switching != SWITCHING_LSC)
        return;
    struct crossing crossing = {.at = topology_node_at(node->topology, &lsp->sender.address)};

    while (next_crossing(node->topology, &lsp->recorded.route, &crossing)) {
        if (is_worth_noting(node, crossing.from)) {
            note(lsp, &count, crossing.from, &crossing.hop->forward);
            note(lsp, &count, far_end(crossing.from), &crossing.hop->reverse);
        }
    }
}

/* By way of the sessions, since an LSP with a fixed ID has no entry of its own. */
static void for_each_lsp(const struct node *node, void (*visit)(struct lsp *lsp))
{
    for (const struct entry *entry = entry_from(node, &(struct entry_index){0}, true); entry;
         entry = entry_next(entry, true)) {
        const struct session *session =
            entry->tunnel ? entry->tunnel->session : entry->lsp->session;
        struct lsp *lsp;

        LIST_FOREACH(lsp, &session->lsps, in_session)
            visit(lsp);
    }
}

void sightings_renew(struct node *node)
{
    if (!node->sightings)
        return;
    for_each_lsp(node, forget);
    free(node->sightings);
    node->sightings = NULL;
    for_each_lsp(node, sightings_update);
}

static bool is_in_the_way(const struct sighting *sighting, const struct applicant *applicant,
                          const struct link_end *from)
{
    const struct lsp *lsp = sighting->lsp;
    const struct lsp_request *request = applicant->request;
    const bool shared = lsp->session == applicant->session && requests_share(lsp->request, request);

    return (lsp->connected || lsp->request->secondary) && !shared &&
           (sighting->from == from || request->bidirectional) &&
           !(applicant->preempting && lsp->request->holding_priority > request->setup_priority);
}

const struct lit_label *sightings_next(const struct node *node, const struct applicant *applicant,
                                       const struct link_end *from,
                                       const struct lit_label *previous)
{
    if (!node->sightings || from->link->plan)
        return NULL;
    const struct sighting *sighting = previous
                                          ? LIST_NEXT((const struct sighting *)previous, on_link)
                                          : LIST_FIRST(&node->sightings[from->link->position]);

    while (sighting && !is_in_the_way(sighting, applicant, from))
        sighting = LIST_NEXT(sighting, on_link);
    return sighting ? &sighting->lit : NULL;
}
