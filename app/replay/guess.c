/*
 * The nodes and links. Whatever lies past a neighbour is given to that neighbour as further
 * addresses, and past the capture's edge to one made-up node, which is all that routing needs.
 */
#include "app/replay/guess.h"

#include "rsvp/wire/subobject.h"

#define BEYOND "beyond"

struct guess {
    struct conduct *conduct;
    json_t *nodes; /* by name */
    json_t *links, *link_keys;
    struct memory taken;
};

/* One end of a link: an interface, and the address that RSVP messages come from. */
struct end {
    struct hop interface;
    struct address control;
};

/* True the first time for each key. */
static bool take(struct guess *guess, const char *kind, struct phrase what)
{
    const struct phrase key = phrase("%s %s", kind, what.text);

    if (memory_recall(&guess->taken, key, NULL, 0))
        return false;
    memory_keep(&guess->taken, key, NULL, 0);
    return true;
}

static bool take_address(struct guess *guess, const struct address *address)
{
    return address_is_set(address) && take(guess, "address", address_text(address));
}

static void give_address(struct guess *guess, const char *name, const struct address *address)
{
    json_t *node = json_object_get(guess->nodes, name);

    if (!node || !take_address(guess, address))
        return;
    if (!json_object_get(node, "addresses"))
        json_object_set_new(node, "addresses", json_array());
    json_array_append_new(json_object_get(node, "addresses"),
                          json_string(address_text(address).text));
}

static struct phrase add_node(struct guess *guess, const struct address *address)
{
    const struct conduct *conduct = guess->conduct;
    const struct address id = router_id(conduct->routers, address);
    const struct phrase name = address_text(&id);

    if (take_address(guess, &id))
        json_object_set_new(guess->nodes, name.text,
                            json_pack("{ss sb}", "router-id", name.text, "external",
                                      !routers_same(conduct->routers, address, &conduct->self)));
    return name;
}

static json_t *describe_end(struct guess *guess, const char *node, const struct end *end)
{
    const struct hop *interface = &end->interface;
    json_t *keys =
        interface->kind == HOP_UNNUMBERED
            ? json_pack("{ss sI}", "node", node, "id", (json_int_t)interface->number)
            : json_pack("{ss ss}", "node", node, "address", address_text(&interface->address).text);

    if (interface->kind == HOP_UNNUMBERED || !address_equal(&interface->address, &end->control))
        json_object_set_new(keys, "control", json_string(address_text(&end->control).text));
    if (interface->kind != HOP_UNNUMBERED)
        take_address(guess, &interface->address);
    take_address(guess, &end->control);
    return keys;
}

static void append_link(struct guess *guess, json_t *first, json_t *second)
{
    json_t *link =
        json_pack("{ss s[oo]}", "name", phrase("link%zu", json_array_size(guess->links) + 1).text,
                  "ends", first, second);

    json_object_update(link, guess->link_keys);
    json_array_append_new(guess->links, link);
}

static void add_link(struct guess *guess, struct end ends[2])
{
    const struct phrase names[] = {add_node(guess, &ends[0].control),
                                   add_node(guess, &ends[1].control)};
    const bool fresh[] = {take(guess, "end", hop_text(&ends[0].interface)),
                          take(guess, "end", hop_text(&ends[1].interface))};
    const bool first_between = take(guess, names[0].text, names[1]);

    take(guess, names[1].text, names[0]);
    if (!(fresh[0] && fresh[1]) && !first_between)
        return;
    /* Links join two routers, so a segment with more of them becomes unnumbered links. */
    for (size_t i = 0; i < 2 && !(fresh[0] && fresh[1]); i++)
        ends[i].interface = (struct hop){
            .kind = HOP_UNNUMBERED, .number = INDEX_MAX - (uint32_t)json_array_size(guess->links)};
    append_link(guess, describe_end(guess, names[0].text, &ends[0]),
                describe_end(guess, names[1].text, &ends[1]));
}

/* With the control channel out of band, the far end is the explicit route's first hop. */
static struct hop far_interface(const struct recorded *path, const struct hop *near)
{
    struct hop far = *near;
    struct object route;
    struct subobject first;

    find_object(path->shown.objects, CLASS_EXPLICIT_ROUTE, &route);
    if (next_subobject(&route.subobjects, ROUTE_EXPLICIT, &first) && first.kind == SUBOBJECT_HOP &&
        !first.loose && first.hop.kind == near->kind && !hop_same_place(&first.hop, near))
        return first.hop;
    if (near->kind == HOP_UNNUMBERED)
        far.address = path->to;
    else
        far.address.bytes[address_size(&far.address) - 1] ^= 3; /* the other host of a /30 */
    return far;
}

static void add_link_of(struct guess *guess, const struct recorded *message)
{
    struct end ends[] = {{hop_of_address(&message->from), message->from},
                         {hop_of_address(&message->to), message->to}};
    struct object hop;
    struct tlv tlv;

    find_object(message->shown.objects, CLASS_RSVP_HOP, &hop);
    if (recorded_is(message, MESSAGE_PATH) && next_tlv(&hop.hop.tlvs, &tlv) &&
        tlv.names_interface && !hop_same_place(&tlv.interface, &ends[0].interface)) {
        ends[0].interface = tlv.interface;
        ends[1].interface = far_interface(message, &tlv.interface);
    }
    add_link(guess, ends);
}

static void link_by_path(struct guess *guess, const struct recorded *message)
{
    if (recorded_is(message, MESSAGE_PATH))
        add_link_of(guess, message);
}

/* A Notify and its Ack may have come from afar. */
static void link_by_others(struct guess *guess, const struct recorded *message)
{
    const struct phrase from = add_node(guess, &message->from);
    const struct phrase to = add_node(guess, &message->to);

    if (!recorded_is(message, MESSAGE_NOTIFY) && !recorded_is(message, MESSAGE_ACK) &&
        !memory_recall(&guess->taken, phrase("%s %s", from.text, to.text), NULL, 0))
        add_link_of(guess, message);
}

static void give_known_addresses(struct guess *guess, const struct recorded *message)
{
    const struct address *ends[] = {&message->from, &message->to};

    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const struct phrase name = add_node(guess, ends[i]);
        const struct address *own;
        size_t cursor = 0;
        while ((own = router_next_address(guess->conduct->routers, ends[i], &cursor)))
            give_address(guess, name.text, own);
    }
}

static void give_rest_of_route(struct guess *guess, const char *name, const struct recorded *path)
{
    struct object object;

    find_object(path->shown.objects, CLASS_EXPLICIT_ROUTE, &object);
    for (struct subobject next; next_subobject(&object.subobjects, ROUTE_EXPLICIT, &next);)
        if (next.kind == SUBOBJECT_HOP)
            give_address(guess, name, &next.hop.address);
    find_object(path->shown.objects, CLASS_SESSION, &object);
    give_address(guess, name, &object.session.endpoint);
}

static const struct captured_lsp *lsp_of_path(struct guess *guess, const struct recorded *message)
{
    struct name_walk walk = {.rest = message->shown.objects};

    return recorded_is(message, MESSAGE_PATH) && next_lsp_name(message->shown.objects, &walk)
               ? conduct_lsp(guess->conduct, &walk.name)
               : NULL;
}

static void route_through_neighbor(struct guess *guess, const struct recorded *message)
{
    const struct captured_lsp *lsp = lsp_of_path(guess, message);

    if (lsp && lsp->arrives && conduct_sends(guess->conduct, message))
        give_rest_of_route(guess, add_node(guess, &message->to).text, message);
}

static void add_beyond(struct guess *guess, const struct address *endpoint)
{
    const bool ipv6 = endpoint->family == ADDRESS_IPV6;

    json_object_set_new(guess->nodes, BEYOND,
                        json_pack("{ss}", "router-id", address_text(endpoint).text));
    append_link(guess,
                json_pack("{ss ss}", "node", add_node(guess, &guess->conduct->self).text, "address",
                          ipv6 ? "2001:db8:ffff:ffff::1" : "169.254.255.1"),
                json_pack("{ss ss}", "node", BEYOND, "address",
                          ipv6 ? "2001:db8:ffff:ffff::2" : "169.254.255.2"));
}

static void route_beyond(struct guess *guess, const struct recorded *message)
{
    const struct captured_lsp *lsp = lsp_of_path(guess, message);

    if (!lsp || lsp->leaves || conduct_role(guess->conduct, lsp) != ROLE_TRANSIT)
        return;
    if (!json_object_get(guess->nodes, BEYOND) && take_address(guess, &lsp->name.session.endpoint))
        add_beyond(guess, &lsp->name.session.endpoint);
    give_rest_of_route(guess, BEYOND, message);
}

/* JSON is YAML's flow style. */
static char *as_yaml(const struct guess *guess)
{
    char *text = NULL;
    size_t position;
    const char *name;
    json_t *value;
    size_t length;
    FILE *stream = open_memstream(&text, &length);

    if (!stream)
        return NULL;
    fputs("defaults:\n  rsvp: {hello: 0s}\nnodes:", stream);
    json_object_foreach(guess->nodes, name, value) {
        fprintf(stream, "\n  \"%s\": ", name);
        json_dumpf(value, stream, 0);
    }
    fputs(json_array_size(guess->links) > 0 ? "\nlinks:" : "", stream);
    json_array_foreach(guess->links, position, value) {
        fputs("\n  - ", stream);
        json_dumpf(value, stream, 0);
    }
    putc('\n', stream);
    fclose(stream);
    return text;
}

char *guess_network(struct conduct *conduct)
{
    /* An address belongs to the first that takes it. */
    static void (*const passes[])(struct guess *, const struct recorded *) = {
        link_by_path, link_by_others, give_known_addresses, route_through_neighbor, route_beyond,
    };
    struct guess guess = {conduct, json_object(), json_array(), guess_link_keys(conduct), {0}};

    add_node(&guess, &conduct->self);
    for (size_t pass = 0; pass < COUNT_OF(passes); pass++)
        for (size_t i = 0; i < conduct->recording->count; i++) {
            const struct recorded *message = conduct->recording->messages[i];
            if (!message->shown.fault && message->from.family == message->to.family &&
                conduct_sends(conduct, message) !=
                    routers_same(conduct->routers, &conduct->self, &message->to))
                passes[pass](&guess, message);
        }

    char *text = guess.nodes && guess.links && guess.link_keys ? as_yaml(&guess) : NULL;
    json_decref(guess.nodes);
    json_decref(guess.links);
    json_decref(guess.link_keys);
    memory_clear(&guess.taken);
    return text;
}
