/* What is lit is read from the nodes' own claims, not from what the heads believe. */
#include "app/control/describe.h"
#include "app/scenario/page/album.h"

#include <stdlib.h>

int compare_tunnel_ids(const void *left, const void *right)
{
    const struct scenario_tunnel *a = *(const struct scenario_tunnel *const *)left;
    const struct scenario_tunnel *b = *(const struct scenario_tunnel *const *)right;

    return a->head != b->head ? COMPARE(a->head->position, b->head->position)
                              : COMPARE(a->id, b->id);
}

static const struct scenario_tunnel *tunnel_of(const struct album *album, const struct lsp *lsp)
{
    const struct scenario_tunnel wanted = {
        .head = topology_node_at(lsp->entry.node->topology, &lsp->sender.address),
        .id = lsp->session->key.tunnel_id};
    const struct scenario_tunnel *key = &wanted;
    const struct scenario_tunnel *const *found =
        wanted.head ? bsearch(&key, album->by_id, album->play->scenario->tunnel_count,
                              sizeof(const struct scenario_tunnel *), compare_tunnel_ids)
                    : NULL;

    return found ? *found : NULL;
}

/* A slot of a flexible grid takes as many slices as it has fewer places than there are slices. */
static void place_in_space(struct strand *strand, const struct claim *claim)
{
    const struct label_space *space = &strand->link->labels;
    const struct traffic *traffic = &claim->lsp->request->traffic;
    struct label label;
    uint32_t places = 0;
    bool found = false;

    for (size_t cursor = 0;
         space->kind != LABELS_SONET && label_space_next(space, traffic, &cursor, &label); places++)
        if (labels_alike(space, &label, LABEL_OF(claim))) {
            strand->first = places;
            found = true;
        }
    if (found)
        strand->end = strand->first + space->count - places + 1;
}

static void add_strand(struct moment *moment, const struct album *album, const struct claim *claim)
{
    const struct lsp *lsp = claim->lsp;
    const struct topology_link *link = claim->fibre->link->config;
    struct strand strand = {.link = link, .tunnel = tunnel_of(album, lsp)};

    if (!strand.tunnel || !(lsp->connected || lsp->request->secondary))
        return;
    moment->is_partial |= moment->strand_count == ALBUM_MAX_STRANDS;
    if (moment->strand_count == ALBUM_MAX_STRANDS)
        return;
    const struct entry *head = row_of(album->play, strand.tunnel, strand.tunnel->head);

    strand.spare = head && head->lsp && head->lsp->sender.lsp_id != lsp->sender.lsp_id;
    if (!switching_is_packet(lsp->request->switching)) {
        snprintf(strand.label, sizeof strand.label, "%.47s",
                 label_text(link->labels.kind, LABEL_OF(claim)).text);
        place_in_space(&strand, claim);
    }
    moment->strands[moment->strand_count++] = strand;
}

static int compare_strands(const void *left, const void *right)
{
    const struct strand *a = left;
    const struct strand *b = right;

    if (a->first != b->first)
        return COMPARE(a->first, b->first);
    return a->tunnel != b->tunnel ? COMPARE(a->tunnel->position, b->tunnel->position)
                                  : COMPARE(a->spare, b->spare);
}

/* Either end knows all that is on the link. A two-way LSP is taken once, by its forward label. */
static void take_link(struct moment *moment, const struct album *album,
                      const struct topology_link *config)
{
    const struct sim *sim = album->play->sim;
    const struct node *first = sim_node(sim, config->ends[0].node);
    const struct node *node = first ? first : sim_node(sim, config->ends[1].node);
    const size_t start = moment->strand_count;

    if (!node)
        return;
    const struct link *link = link_of(node, config);

    for (const struct claim *claim = NULL; (claim = fibre_next_claim(&link->transmit, claim));)
        if (claim == &claim->lsp->out->forward)
            add_strand(moment, album, claim);
    for (const struct claim *claim = NULL; (claim = fibre_next_claim(&link->receive, claim));)
        if (claim == &claim->lsp->in.forward)
            add_strand(moment, album, claim);
    qsort(moment->strands + start, moment->strand_count - start, sizeof *moment->strands,
          compare_strands);
}

static void take_tunnels(struct moment *moment, const struct play *play)
{
    for (size_t i = 0; i < play->scenario->tunnel_count; i++) {
        if (json_array_size(moment->tunnels) == ALBUM_MAX_ROWS) {
            moment->is_partial = true;
            return;
        }
        json_t *record = tunnel_record(play, &play->scenario->tunnels[i]);

        record_set(record, "position", describe_count(i));
        json_array_append_new(moment->tunnels, record);
    }
}

bool moment_take(struct moment *moment, const struct album *album)
{
    const struct play *play = album->play;
    const struct topology *topology = play->scenario->network->topology;

    *moment = (struct moment){.time = sim_now(play->sim),
                              .caption = album->caption,
                              .cut = calloc(topology->link_count + 1, sizeof(bool)),
                              .running = calloc(topology->node_count, sizeof(bool)),
                              .strands = calloc(ALBUM_MAX_STRANDS, sizeof *moment->strands),
                              .tunnels = json_array()};
    if (!moment->cut || !moment->running || !moment->strands || !moment->tunnels)
        return false;
    for (size_t i = 0; i < topology->node_count; i++)
        moment->running[i] = sim_node(play->sim, topology->nodes[i]) != NULL;
    for (size_t i = 0; i < topology->link_count; i++) {
        moment->cut[i] = play->cut[i];
        take_link(moment, album, topology->links[i]);
    }
    take_tunnels(moment, play);
    return true;
}

void moment_clear(struct moment *moment)
{
    free(moment->cut);
    free(moment->running);
    free(moment->strands);
    json_decref(moment->tunnels);
}
