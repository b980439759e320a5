#include "te/path/search/spectrum.h"

#include "te/label/pool.h"
#include "te/path/atlas.h"

#include <stdlib.h>
#include <string.h>

enum { WORD_BITS = 64 };

struct channel {
    const struct label *label;
    uint32_t word; /* its first, which alone tells most labels apart */
    size_t wavelength;
};

/* The labels of all the links that have the same label space. */
struct grid {
    const struct label_space *space;
    struct label_list labels; /* lowest first */
    struct channel *channels; /* the same, sorted for lookup */
    uint64_t *wavelengths;    /* the same, as a set */
    bool adds_wavelengths;    /* it has one that no grid before it has */
};

struct spectrum {
    const struct graph *graph;
    bool lambda;
    struct grid *grids;
    size_t grid_count;
    size_t wavelength_count, words;
    /* By arc. A search looks at few of them, so each is worked out when it is first needed. */
    uint64_t *free_sets;
    bool *ready;
    uint64_t *scratch;
};

static const struct grid *grid_of(const struct spectrum *spectrum, const struct label_space *space)
{
    for (size_t i = 0; i < spectrum->grid_count; i++)
        if (label_space_equal(spectrum->grids[i].space, space))
            return &spectrum->grids[i];
    return NULL;
}

static int compare_channels(const void *a, const void *b)
{
    const struct channel *left = a;
    const struct channel *right = b;

    return left->word != right->word ? COMPARE(left->word, right->word)
                                     : label_compare(left->label, right->label);
}

static const struct channel *channel_of(const struct grid *grid, const struct label *label)
{
    const struct channel key = {.label = label, .word = label_word(label)};

    return bsearch(&key, grid->channels, grid->labels.count, sizeof key, compare_channels);
}

static size_t number_wavelength(struct spectrum *spectrum, struct grid *grid,
                                const struct label *label)
{
    for (const struct grid *earlier = spectrum->grids; earlier < grid; earlier++) {
        struct label translated;
        if (!earlier->adds_wavelengths ||
            !label_translate(grid->space, label, earlier->space, &translated))
            continue;

        const struct channel *channel = channel_of(earlier, &translated);
        if (channel)
            return channel->wavelength;
    }
    grid->adds_wavelengths = true;
    return spectrum->wavelength_count++;
}

static bool add_grid(struct spectrum *spectrum, const struct label_space *space)
{
    struct grid *grids = reallocarray(spectrum->grids, spectrum->grid_count + 1, sizeof *grids);
    struct label label;

    if (!grids)
        return false;
    spectrum->grids = grids;

    struct grid *grid = &grids[spectrum->grid_count++];
    *grid = (struct grid){.space = space};
    for (size_t cursor = 0;
         label_space_next(space, &spectrum->graph->query->request->traffic, &cursor, &label);)
        if (!label_list_add(&grid->labels, &label))
            return false;
    grid->channels = calloc(grid->labels.count + 1, sizeof *grid->channels);
    if (!grid->channels)
        return false;
    for (size_t i = 0; i < grid->labels.count; i++) {
        const struct label *own = &grid->labels.labels[i];
        grid->channels[i] =
            (struct channel){own, label_word(own), number_wavelength(spectrum, grid, own)};
    }
    qsort(grid->channels, grid->labels.count, sizeof *grid->channels, compare_channels);
    return true;
}

static bool add_grids(struct spectrum *spectrum)
{
    const struct path_query *query = spectrum->graph->query;
    const bool has_one = spectrum->graph->is_borrowed && atlas_has_one_grid(query->atlas);

    for (size_t i = 0; i < query->topology->link_count && !(has_one && spectrum->grid_count); i++) {
        const struct topology_link *link = query->topology->links[i];
        if (link->member_count == 0 && !grid_of(spectrum, &link->labels) &&
            link_fit(link, query->request) == LINK_FITS && !add_grid(spectrum, &link->labels))
            return false;
    }
    return true;
}

static uint64_t bit_of(const struct channel *channel)
{
    return UINT64_C(1) << channel->wavelength % WORD_BITS;
}

static bool make_sets(struct spectrum *spectrum)
{
    const size_t arcs = spectrum->graph->arc_count + 1;

    spectrum->words = spectrum->wavelength_count / WORD_BITS + 1;
    for (size_t i = 0; i < spectrum->grid_count; i++) {
        struct grid *grid = &spectrum->grids[i];
        grid->wavelengths = calloc(spectrum->words, sizeof(uint64_t));
        if (!grid->wavelengths)
            return false;
        for (size_t j = 0; j < grid->labels.count; j++)
            grid->wavelengths[grid->channels[j].wavelength / WORD_BITS] |=
                bit_of(&grid->channels[j]);
    }
    spectrum->free_sets = reallocarray(NULL, arcs, spectrum->words * sizeof(uint64_t));
    spectrum->ready = calloc(arcs, sizeof(bool));
    spectrum->scratch = calloc(spectrum->words, sizeof(uint64_t));
    return spectrum->free_sets && spectrum->ready && spectrum->scratch;
}

struct spectrum *spectrum_new(const struct graph *graph)
{
    struct spectrum *spectrum = malloc(sizeof *spectrum);

    if (!spectrum)
        return NULL;
    *spectrum = (struct spectrum){
        .graph = graph, .lambda = graph->query->request->switching == SWITCHING_LSC, .words = 1};
    if (spectrum->lambda && (!add_grids(spectrum) || !make_sets(spectrum))) {
        spectrum_free(spectrum);
        return NULL;
    }
    return spectrum;
}

void spectrum_free(struct spectrum *spectrum)
{
    if (!spectrum)
        return;
    for (size_t i = 0; i < spectrum->grid_count; i++) {
        label_list_clear(&spectrum->grids[i].labels);
        free(spectrum->grids[i].channels);
        free(spectrum->grids[i].wavelengths);
    }
    free(spectrum->grids);
    free(spectrum->free_sets);
    free(spectrum->ready);
    free(spectrum->scratch);
    free(spectrum);
}

size_t spectrum_words(const struct spectrum *spectrum)
{
    return spectrum->words;
}

void spectrum_fill(const struct spectrum *spectrum, uint64_t *set)
{
    memset(set, 0xff, spectrum->words * sizeof *set);
}

static bool intersect(const struct spectrum *spectrum, uint64_t *set, const uint64_t *other)
{
    uint64_t any = 0;

    for (size_t i = 0; i < spectrum->words; i++)
        any |= set[i] &= other[i];
    return any != 0;
}

/* Walks the grids of the links that could carry the LSP over an arc. Start with NULL. */
static const struct grid *next_grid(const struct spectrum *spectrum, const struct arc *arc,
                                    const struct topology_link **carrier)
{
    *carrier = next_carrier(arc->from->link, spectrum->graph->query->request, *carrier);
    return *carrier ? grid_of(spectrum, &(*carrier)->labels) : NULL;
}

/* Keeps the wavelengths that these labels name on the arc. */
static bool keep_named(struct spectrum *spectrum, const struct arc *arc, const struct label *labels,
                       size_t count, uint64_t *set)
{
    const struct topology_link *carrier = NULL;
    const struct grid *grid;

    memset(spectrum->scratch, 0, spectrum->words * sizeof *set);
    while ((grid = next_grid(spectrum, arc, &carrier))) {
        for (size_t i = 0; i < count; i++) {
            const struct channel *channel = channel_of(grid, &labels[i]);
            if (channel)
                spectrum->scratch[channel->wavelength / WORD_BITS] |= bit_of(channel);
        }
    }
    return intersect(spectrum, set, spectrum->scratch);
}

static void drop_channel(const struct channel *channel, uint64_t *set)
{
    if (channel)
        set[channel->wavelength / WORD_BITS] &= ~bit_of(channel);
}

/* A slot covers several of the grid's labels. Any other label is found once it is in our form. */
static void drop_lit(const struct spectrum *spectrum, const struct grid *grid,
                     const struct lit_label *lit, uint64_t *set)
{
    const struct traffic *traffic = &spectrum->graph->query->request->traffic;
    struct label plain;

    if (grid->space->kind != LABELS_FLEXI_GRID) {
        if (label_translate(grid->space, lit->label, grid->space, &plain))
            drop_channel(channel_of(grid, &plain), set);
        return;
    }
    for (size_t i = 0; i < grid->labels.count; i++)
        if (labels_overlap(grid->space, lit->label, lit->traffic, grid->channels[i].label, traffic))
            drop_channel(&grid->channels[i], set);
}

static const uint64_t *free_set(struct spectrum *spectrum, const struct arc *arc)
{
    const struct graph *graph = spectrum->graph;
    const size_t position = (size_t)(arc - graph->arcs);
    uint64_t *set = spectrum->free_sets + position * spectrum->words;
    const struct topology_link *carrier = NULL;
    const struct grid *grid;

    if (spectrum->ready[position])
        return set;
    spectrum->ready[position] = true;
    memset(set, 0, spectrum->words * sizeof *set);
    while ((grid = next_grid(spectrum, arc, &carrier))) {
        for (size_t i = 0; i < spectrum->words; i++)
            set[i] |= grid->wavelengths[i];
        for (const struct lit_label *lit = NULL; (lit = arc_next_lit(graph, arc, lit));)
            drop_lit(spectrum, grid, lit, set);
    }
    for (uint32_t i = arc->known; i != 0; i = graph->known[i].next)
        keep_named(spectrum, arc, graph->known[i].labels->labels, graph->known[i].labels->count,
                   set);
    return set;
}

bool spectrum_narrow(struct spectrum *spectrum, const struct arc *arc, const struct label *only,
                     uint64_t *set)
{
    if (!spectrum->lambda)
        return true;
    return intersect(spectrum, set, free_set(spectrum, arc)) &&
           (!only || keep_named(spectrum, arc, only, 1, set));
}

/* Moves the last label of a list down to its place. */
static void sink_last(struct label_list *list, enum label_kind kind)
{
    const struct label last = list->labels[list->count - 1];
    const struct label unbounded = label_from_word(LABEL_GENERALIZED, 0);
    size_t at = list->count - 1;

    for (; at > 0 && !label_in_range(kind, &list->labels[at - 1], &unbounded, &last); at--)
        list->labels[at] = list->labels[at - 1];
    list->labels[at] = last;
}

bool spectrum_labels(const struct spectrum *spectrum, const struct arc *arc, const uint64_t *set,
                     struct label_list *labels)
{
    const struct topology_link *carrier = NULL;
    const struct grid *grid;
    const struct grid *previous = NULL;

    for (; (grid = next_grid(spectrum, arc, &carrier)); previous = grid) {
        for (size_t i = 0; grid != previous && i < grid->labels.count; i++) {
            const struct label *label = &grid->labels.labels[i];
            const struct channel *channel = channel_of(grid, label);
            if (!(set[channel->wavelength / WORD_BITS] & bit_of(channel)) ||
                (previous && label_list_has(labels, label)))
                continue;
            if (!label_list_add(labels, label))
                return false;
            if (previous)
                sink_last(labels, grid->space->kind);
        }
    }
    return true;
}
