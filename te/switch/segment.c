#include "te/switch/segment.h"

#include "te/node.h"

#include <stdlib.h>
#include <string.h>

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

RB_GENERATE_INTERNAL(segment_tree, segment_listing, tree, by_key, __attribute__((unused)) static)

const struct claim *lsp_segment(const struct lsp *lsp, enum segment_slot slot)
{
    const struct side *far = lsp->egress ? lsp->egress : &lsp->out;
    const struct claim *const claims[SEGMENT_SLOTS] = {
        [FORWARD_IN] = &lsp->in.forward,
        [FORWARD_OUT] = &far->forward,
        [REVERSE_IN] = &far->reverse,
        [REVERSE_OUT] = &lsp->in.reverse,
    };

    return claims[slot]->fibre ? claims[slot] : NULL;
}

struct lsp *cross_connect_from(const struct node *node, uint32_t number)
{
    struct indexed *item = index_from(&node->cross_connects, number);

    return item ? CONTAINER_OF(item, struct lsp, cross_connect) : NULL;
}

const struct segment_listing *segment_first(const struct node *node, enum segment_order order,
                                            bool (*reaches)(const struct segment_listing *listing,
                                                            const void *goal),
                                            const void *goal)
{
    const struct segment_listing *first = NULL;

    for (const struct segment_listing *at = RB_ROOT(&node->segments[order]); at;) {
        if (reaches(at, goal)) {
            first = at;
            at = RB_LEFT(at, tree);
        } else {
            at = RB_RIGHT(at, tree);
        }
    }
    return first;
}

const struct segment_listing *segment_next(const struct segment_listing *listing)
{
    return RB_NEXT(segment_tree, NULL, (struct segment_listing *)listing);
}

/* Returns how many it wrote. */
static size_t draft_listings(const struct lsp *lsp, struct segment_listing *listings)
{
    const bool circuit = !switching_is_packet(lsp->request.switching);
    size_t count = 0;

    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        const struct claim *claim = lsp_segment(lsp, slot);
        if (!claim)
            continue;
        const bool incoming = slot == FORWARD_IN || slot == REVERSE_IN;
        struct segment_listing listing = {.cross_connect = lsp->cross_connect.number,
                                          .slot = (uint8_t)slot,
                                          .order = incoming ? IN_SEGMENTS : OUT_SEGMENTS};

        listings[count++] = listing;
        listing.interface = link_mpls_index(claim->fibre->link);
        listing.packet_label = circuit ? 0 : label_word(&claim->label);
        listing.circuit = circuit;
        listing.order = IN_SEGMENTS_BY_LABEL;
        if (incoming)
            listings[count++] = listing;
        listing.order = CIRCUITS_BY_INTERFACE;
        if (circuit)
            listings[count++] = listing;
    }
    return count;
}

static bool is_listed_as(const struct lsp *lsp, const struct segment_listing *drafts, size_t count)
{
    if (count != lsp->listing_count)
        return false;
    for (size_t i = 0; i < count; i++)
        if (by_key(&drafts[i], &lsp->listings[i]) != 0)
            return false;
    return true;
}

bool segments_list(struct lsp *lsp)
{
    struct segment_listing drafts[SEGMENT_SLOTS * SEGMENT_ORDERS];
    const size_t count = draft_listings(lsp, drafts);

    if (is_listed_as(lsp, drafts, count))
        return true;
    segments_unlist(lsp);
    if (count == 0)
        return true;
    lsp->listings = malloc(count * sizeof *drafts);
    if (!lsp->listings)
        return false;
    memcpy(lsp->listings, drafts, count * sizeof *drafts);
    lsp->listing_count = (uint8_t)count;
    for (size_t i = 0; i < count; i++)
        RB_INSERT(segment_tree, &lsp->entry.node->segments[drafts[i].order], &lsp->listings[i]);
    return true;
}

void segments_unlist(struct lsp *lsp)
{
    for (size_t i = 0; i < lsp->listing_count; i++)
        RB_REMOVE(segment_tree, &lsp->entry.node->segments[lsp->listings[i].order],
                  &lsp->listings[i]);
    free(lsp->listings);
    lsp->listings = NULL;
    lsp->listing_count = 0;
}
