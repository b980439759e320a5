#include "te/switch/segment.h"

#include "te/node.h"

#include <stdlib.h>

static int by_key(const struct segment_listing *a, const struct segment_listing *b)
{
    if (a->interface != b->interface)
        return COMPARE(a->interface, b->interface);
    if (a->packet_label != b->packet_label)
        return COMPARE(a->packet_label, b->packet_label);
    if (a->circuit != b->circuit)
        return COMPARE(a->circuit, b->circuit);
    if (a->cross_connect != b->cross_connect)
        return COMPARE(a->cross_connect, b->cross_connect);
    return COMPARE(a->slot, b->slot);
}

static const struct segment_listing *listing_of(const struct branch *branch)
{
    return branch ? CONTAINER_OF(branch, struct segment_listing, branch) : NULL;
}

static int by_listing(const void *listing, const struct branch *member)
{
    return by_key(listing, listing_of(member));
}

const struct claim *lsp_segment(const struct lsp *lsp, enum segment_slot slot)
{
    const struct side *far = lsp->egress ? lsp->egress : lsp->out;
    const struct claim *const claims[SEGMENT_SLOTS] = {
        [FORWARD_IN] = &lsp->in.forward,
        [FORWARD_OUT] = &far->forward,
        [REVERSE_IN] = &far->reverse,
        [REVERSE_OUT] = &lsp->in.reverse,
    };

    return claims[slot]->fibre ? claims[slot] : NULL;
}

static struct lsp *owner_of(const struct indexed *item)
{
    return item ? CONTAINER_OF(item, struct lsp, cross_connect) : NULL;
}

struct lsp *cross_connect_from(const struct node *node, uint32_t number)
{
    return owner_of(index_from(&node->cross_connects, number));
}

struct lsp *cross_connect_with_segment(const struct node *node, bool incoming, uint32_t number)
{
    return owner_of(index_from(&node->with_segments[incoming], number));
}

struct search {
    bool (*reaches)(const struct segment_listing *listing, const void *goal);
    const void *goal;
};

static int by_reach(const void *key, const struct branch *member)
{
    const struct search *search = key;

    return search->reaches(listing_of(member), search->goal) ? -1 : 1;
}

const struct segment_listing *segment_first(const struct node *node, enum segment_order order,
                                            bool (*reaches)(const struct segment_listing *listing,
                                                            const void *goal),
                                            const void *goal)
{
    return listing_of(
        treap_from(&node->segments[order], by_reach, &(struct search){reaches, goal}));
}

const struct segment_listing *segment_next(const struct node *node,
                                           const struct segment_listing *listing)
{
    return listing_of(treap_after(&node->segments[listing->order], by_listing, listing));
}

struct draft {
    struct segment_listing listings[SEGMENT_SLOTS * SEGMENT_ORDERS];
    uint8_t count, slots;
};

static void draft_listings(const struct lsp *lsp, struct draft *draft)
{
    const bool circuit = !switching_is_packet(lsp->request->switching);

    draft->count = draft->slots = 0;
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        const struct claim *claim = lsp_segment(lsp, slot);
        if (!claim)
            continue;
        struct segment_listing listing = {.interface = link_mpls_index(claim->fibre->link),
                                          .packet_label = circuit ? 0 : label_word(LABEL_OF(claim)),
                                          .cross_connect = lsp->cross_connect.number,
                                          .slot = (uint8_t)slot,
                                          .order = IN_SEGMENTS_BY_LABEL,
                                          .circuit = circuit};

        draft->slots |= (uint8_t)(1U << slot);
        if (slot_is_incoming(slot))
            draft->listings[draft->count++] = listing;
        listing.order = CIRCUITS_BY_INTERFACE;
        if (circuit)
            draft->listings[draft->count++] = listing;
    }
}

static bool is_listed_as(const struct lsp *lsp, const struct draft *draft)
{
    if (draft->count != lsp->listing_count || draft->slots != lsp->listed_slots)
        return false;
    for (size_t i = 0; i < draft->count; i++)
        if (by_key(&draft->listings[i], &lsp->listings[i]) != 0)
            return false;
    return true;
}

static bool list_slots(struct lsp *lsp, uint8_t slots)
{
    const uint32_t number = lsp->cross_connect.number;

    lsp->listed_slots = slots;
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        struct index *index = &lsp->entry.node->with_segments[slot_is_incoming(slot)];

        if (slots >> slot & 1 && !index_insert(index, &lsp->cross_connect, number) &&
            !index_find(index, number))
            return false;
    }
    return true;
}

bool segments_list(struct lsp *lsp)
{
    struct draft draft;

    draft_listings(lsp, &draft);
    if (is_listed_as(lsp, &draft))
        return true;
    segments_unlist(lsp);
    if (!list_slots(lsp, draft.slots) ||
        (draft.count > 0 && !(lsp->listings = malloc(draft.count * sizeof *lsp->listings)))) {
        segments_unlist(lsp);
        return false;
    }
    for (; lsp->listing_count < draft.count; lsp->listing_count++) {
        struct segment_listing *listing = &lsp->listings[lsp->listing_count];

        *listing = draft.listings[lsp->listing_count];
        treap_insert(&lsp->entry.node->segments[listing->order], by_listing, listing,
                     &listing->branch);
    }
    return true;
}

void segments_unlist(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;

    for (size_t i = 0; lsp->listed_slots != 0 && i < COUNT_OF(node->with_segments); i++)
        index_withdraw(&node->with_segments[i], lsp->cross_connect.number);
    for (size_t i = 0; i < lsp->listing_count; i++)
        treap_remove(&node->segments[lsp->listings[i].order], by_listing, &lsp->listings[i]);
    free(lsp->listings);
    lsp->listings = NULL;
    lsp->listing_count = lsp->listed_slots = 0;
}
