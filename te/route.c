#include "te/route.h"

#include <stdlib.h>
#include <string.h>

struct hop hop_of_address(const struct address *address)
{
    return (struct hop){.kind = HOP_PREFIX,
                        .address = *address,
                        .prefix_length = (uint8_t)(8 * address_size(address))};
}

bool hop_same_place(const struct hop *a, const struct hop *b)
{
    if (a->kind != b->kind || !address_equal(&a->address, &b->address))
        return false;
    return a->kind == HOP_PREFIX ? a->prefix_length == b->prefix_length : a->number == b->number;
}

struct phrase hop_text(const struct hop *hop)
{
    const struct phrase address = address_text(&hop->address);

    if (hop->kind == HOP_AS_NUMBER)
        return phrase("AS %u", hop->number);
    if (hop->kind == HOP_UNNUMBERED)
        return phrase("%s interface %u", address.text, hop->number);
    if (hop->prefix_length != 8 * address_size(&hop->address))
        return phrase("%s/%u", address.text, hop->prefix_length);
    return address;
}

bool route_append(struct route *route, const struct hop *hop)
{
    struct hop *hops = reallocarray(route->hops, route->count + 1, sizeof *hops);

    if (!hops)
        return false;
    hops[route->count++] = *hop;
    route->hops = hops;
    return true;
}

bool route_copy(struct route *copy, const struct route *route)
{
    *copy = (struct route){0};
    if (route->count == 0)
        return true;
    copy->hops = calloc(route->count, sizeof *copy->hops);
    if (!copy->hops)
        return false;
    memcpy(copy->hops, route->hops, route->count * sizeof *copy->hops);
    copy->count = route->count;
    return true;
}

void route_clear(struct route *route)
{
    free(route->hops);
    *route = (struct route){0};
}

bool route_has_long_label(const struct route *route)
{
    for (size_t i = 0; i < route->count; i++)
        if (route->hops[i].forward.length > 4 || route->hops[i].reverse.length > 4)
            return true;
    return false;
}

bool route_same_places(const struct route *a, const struct route *b)
{
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!hop_same_place(&a->hops[i], &b->hops[i]))
            return false;
    return true;
}

bool route_equal(const struct route *a, const struct route *b)
{
    if (!route_same_places(a, b))
        return false;
    for (size_t i = 0; i < a->count; i++) {
        const struct hop *left = &a->hops[i];
        const struct hop *right = &b->hops[i];
        if (left->loose != right->loose || !label_equal(&left->forward, &right->forward) ||
            !label_equal(&left->reverse, &right->reverse))
            return false;
    }
    return true;
}

bool exclusions_append(struct exclusions *exclusions, const struct exclusion *exclusion)
{
    struct exclusion *items = reallocarray(exclusions->items, exclusions->count + 1, sizeof *items);

    if (!items)
        return false;
    items[exclusions->count++] = *exclusion;
    exclusions->items = items;
    return true;
}

void exclusions_clear(struct exclusions *exclusions)
{
    free(exclusions->items);
    *exclusions = (struct exclusions){0};
}
