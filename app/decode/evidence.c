/* What messages tell of who sent them to whom, and of which addresses belong together. */
#include "app/decode/memory.h"
#include "app/decode/routers.h"
#include "rsvp/wire/subobject.h"

struct inquiry {
    struct routers *routers;
    struct memory memory;
};

struct route_shape {
    struct hop first, last;
    size_t hops;
    bool first_is_loose, label_after_first;
};

static struct route_shape shape_of(const struct recorded *message, uint8_t class_num)
{
    const enum route_object in = class_num == CLASS_RECORD_ROUTE ? ROUTE_RECORD : ROUTE_EXPLICIT;
    struct route_shape shape = {0};
    struct object route;

    find_object(message->shown.objects, class_num, &route);
    for (struct subobject next; next_subobject(&route.subobjects, in, &next);) {
        shape.label_after_first |= next.kind == SUBOBJECT_LABEL && shape.hops == 1;
        if (next.kind != SUBOBJECT_HOP)
            continue;
        if (next.hop.kind == HOP_PREFIX &&
            next.hop.prefix_length != 8 * address_size(&next.hop.address))
            next.hop.address = (struct address){0};
        if (shape.hops++ == 0) {
            shape.first = next.hop;
            shape.first_is_loose = next.loose;
        }
        shape.last = next.hop;
    }
    return shape;
}

static struct address endpoint_of(const struct recorded *message)
{
    struct object session;

    find_object(message->shown.objects, CLASS_SESSION, &session);
    return session.session.endpoint;
}

/* It travels from the sender to the endpoint, and each router on the way picks it up. */
static bool is_routed(const struct recorded *message)
{
    const struct packet *packet = &message->captured.packet;
    const struct address endpoint = endpoint_of(message);

    return (recorded_is(message, MESSAGE_PATH) || recorded_is(message, MESSAGE_PATH_TEAR)) &&
           !message->shown.bundled &&
           (packet->router_alert || address_equal(&packet->destination, &endpoint));
}

/* No address unless the route starts with a strict hop other than the sender. */
static struct address explicit_next_hop(const struct recorded *path)
{
    const struct route_shape route = shape_of(path, CLASS_EXPLICIT_ROUTE);

    return route.first_is_loose || address_equal(&route.first.address, &path->from)
               ? (struct address){0}
               : route.first.address;
}

static struct phrase next_hop_key(struct phrase lsp, const struct address *upstream)
{
    return phrase("next %s %s", lsp.text, address_text(upstream).text);
}

static void learn_next_hops(struct inquiry *inquiry, struct recorded *message)
{
    const struct span objects = message->shown.objects;
    struct phrase lsp;

    message->from = message_sender(&message->shown);
    message->to = message->captured.packet.destination;
    if (!recorded_is(message, MESSAGE_RESV) && !recorded_is(message, MESSAGE_PATH_ERR))
        return;
    for (struct span rest = objects; next_lsp_tag(objects, &rest, &lsp);)
        memory_keep(&inquiry->memory, next_hop_key(lsp, &message->to), &message->from,
                    sizeof message->from);
}

static void find_receiver(struct inquiry *inquiry, struct recorded *message)
{
    const struct phrase key = next_hop_key(lsp_tag(message->shown.objects), &message->from);
    const struct address explicit = explicit_next_hop(message);

    if (is_routed(message) &&
        !memory_recall(&inquiry->memory, key, &message->to, sizeof message->to) &&
        address_is_set(&explicit)) {
        message->to = explicit;
        memory_keep(&inquiry->memory, key, &explicit, sizeof explicit);
    }
    routers_part(inquiry->routers, &message->from, &message->to);
}

static void join_within_message(struct inquiry *inquiry, struct recorded *message)
{
    struct routers *routers = inquiry->routers;
    const struct route_shape recorded = shape_of(message, CLASS_RECORD_ROUTE);
    const struct address explicit = explicit_next_hop(message);
    struct object hop;

    if (!is_routed(message))
        routers_join(routers, &message->from, &message->captured.packet.source);
    if (recorded_is(message, MESSAGE_PATH) || recorded_is(message, MESSAGE_RESV))
        routers_join(routers, &message->from, &recorded.first.address);
    if (!recorded_is(message, MESSAGE_PATH))
        return;
    find_object(message->shown.objects, CLASS_RSVP_HOP, &hop);
    for (struct tlv tlv; next_tlv(&hop.hop.tlvs, &tlv);)
        if (tlv.names_interface) {
            routers_join(routers, &message->from, &tlv.interface.address);
            if (tlv.interface.kind == HOP_UNNUMBERED)
                routers_prefer(routers, &tlv.interface.address);
        }
    routers_join(routers, &message->to, &explicit);
    if (shape_of(message, CLASS_EXPLICIT_ROUTE).first.kind == HOP_UNNUMBERED)
        routers_prefer(routers, &explicit);
}

/* How many routers have sent this Path, by ADSPEC or the recorded route. 0 if unknown. */
static size_t distance_of(const struct recorded *path)
{
    struct object object;

    if (find_object(path->shown.objects, CLASS_ADSPEC, &object) && object.adspec.has_general)
        return object.adspec.hops;
    return shape_of(path, CLASS_RECORD_ROUTE).hops;
}

/* The first to send a Path is its sender, and whoever gets it sends it one hop further. */
static void join_along_path(struct inquiry *inquiry, struct recorded *message)
{
    const struct span objects = message->shown.objects;
    const size_t distance = distance_of(message);
    const struct phrase lsp = lsp_tag(objects);
    struct address before;
    struct object sender;

    if (!recorded_is(message, MESSAGE_PATH))
        return;
    find_object(objects, CLASS_SENDER_TEMPLATE, &sender);
    if (memory_recall(&inquiry->memory, phrase("at %s %zu", lsp.text, distance - 1), &before,
                      sizeof before))
        routers_join(inquiry->routers, &before, &message->from);
    else if (distance == 1)
        routers_join(inquiry->routers, &message->from, &sender.sender.address);
    memory_keep(&inquiry->memory, phrase("at %s %zu", lsp.text, distance), &message->to,
                sizeof message->to);
    routers_prefer(inquiry->routers, &sender.sender.address);
}

/* Whoever sends a Path is not its tail. */
static void rule_out_tail(struct inquiry *inquiry, struct recorded *message)
{
    const struct address endpoint = endpoint_of(message);

    if (recorded_is(message, MESSAGE_PATH))
        routers_part(inquiry->routers, &message->from, &endpoint);
}

static bool comes_from_tail(const struct recorded *resv, const struct address *endpoint)
{
    const struct route_shape recorded = shape_of(resv, CLASS_RECORD_ROUTE);
    struct object label;

    return recorded.hops == 1 ||
           (recorded.hops == 2 && !recorded.label_after_first &&
            address_equal(&recorded.last.address, endpoint)) ||
           (find_object(resv->shown.objects, CLASS_LABEL, &label) && label.ctype == LABEL_MPLS &&
            label_word(&label.label) <= LABEL_IMPLICIT_NULL);
}

static void join_tail(struct inquiry *inquiry, struct recorded *message)
{
    const struct address endpoint = endpoint_of(message);
    const struct route_shape explicit = shape_of(message, CLASS_EXPLICIT_ROUTE);

    if (recorded_is(message, MESSAGE_RESV) && comes_from_tail(message, &endpoint))
        routers_join(inquiry->routers, &message->from, &endpoint);
    if (recorded_is(message, MESSAGE_PATH) && explicit.hops == 1 && !explicit.first_is_loose)
        routers_join(inquiry->routers, &message->to, &endpoint);
    routers_prefer(inquiry->routers, &endpoint);
}

void routers_find(struct routers *routers, struct recording *recording)
{
    /* The surer evidence comes first, as two routers that are once apart stay so. */
    static void (*const passes[])(struct inquiry *, struct recorded *) = {
        learn_next_hops, find_receiver, join_within_message,
        join_along_path, rule_out_tail, join_tail,
    };
    struct inquiry inquiry = {.routers = routers};

    for (size_t pass = 0; pass < COUNT_OF(passes); pass++)
        for (size_t i = 0; i < recording->count; i++)
            passes[pass](&inquiry, recording->messages[i]);
    memory_clear(&inquiry.memory);
}
