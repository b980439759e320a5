/* The "links" of the network file. A link joins the topology only if it has no mistake. */
#include "app/config/sections/sections.h"

#include "app/suggest.h"

#include <net/if.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_PACKET_BANDWIDTH UINT64_C(10000000000)

enum { CHOICES_MAX = 16 };

struct choices {
    uint8_t values[CHOICES_MAX];
    size_t count;
};

struct link_draft {
    struct topology_link link;
    struct phrase name;
    struct choices switchings, encodings;
    struct capacity capacity;
};

static bool read_interface(struct reader *reader, const struct key *key, const struct value *value,
                           void *field)
{
    (void)key;
    if (!expect_name(reader, value))
        return false;
    if (strlen(value->text) >= IF_NAMESIZE)
        return complain(reader, &value->at, "a Linux interface's name has at most %d bytes",
                        IF_NAMESIZE - 1);
    return (*(char **)field = strdup(value->text)) || out_of_memory(reader);
}

static const struct key end_keys[] = {
    {"node", read_node_name, .offset = offsetof(struct link_end, node), .required = true},
    {"address", read_ip_address, FIELD(link_end, address)},
    {"id", read_number, FIELD(link_end, id), .least = 1},
    {"control", read_ip_address, FIELD(link_end, control)},
    {"interface", read_interface, FIELD(link_end, interface)},
    {"if-index", read_number, FIELD(link_end, if_index), .least = 1, .most = LAST_CHOSEN_IF_INDEX},
    {0},
};

static bool read_end(struct reader *reader, const struct key *key, const struct value *value,
                     void *field)
{
    static const char *const identities[] = {"address", "id", NULL};

    if (!read_mapping(reader, "a link's end", key->keys, value, field))
        return false;
    if (!value_get(value, "address") && !value_get(value, "id"))
        return complain(reader, &value->at, "an end needs \"address\", or \"id\" if unnumbered");
    return at_most_one_of(reader, value, identities);
}

static bool read_ends(struct reader *reader, const struct key *key, const struct value *list,
                      void *field)
{
    if (list->count != 2)
        return complain(reader, &list->at, "a link has two, and this lists %zu", list->count);
    return read_items(reader, key, list, read_end, field);
}

static bool read_choices(struct reader *reader, const struct key *key, const struct value *list,
                         void *field)
{
    struct choices *choices = field;

    if (list->count == 0 || list->count > CHOICES_MAX)
        return complain(reader, &list->at, "give 1 to %d values", CHOICES_MAX);
    choices->count = list->count;
    return read_items(reader, key, list, read_keyword, choices->values);
}

static const struct key descriptor_keys[] = {
    {"switching", read_keyword, FIELD(descriptor, switching), .keywords = switching_names,
     .required = true},
    {"encoding", read_keyword, FIELD(descriptor, encoding), .keywords = encoding_names,
     .most = UINT8_MAX},
    {"min-lsp-bandwidth", read_rate, FIELD(descriptor, min_lsp_bandwidth)},
    {"max-lsp-bandwidth", read_rate, FIELD(descriptor, max_lsp_bandwidth)},
    {0},
};

static bool read_descriptors(struct reader *reader, const struct key *key, const struct value *list,
                             void *field)
{
    struct topology_link *link = &((struct link_draft *)field)->link;

    link->descriptors = calloc(list->count + 1, key->size);
    link->descriptor_count = list->count;
    return read_items(reader, key, list, read_nested, link->descriptors);
}

static bool read_srlgs(struct reader *reader, const struct key *key, const struct value *list,
                       void *field)
{
    struct topology_link *link = &((struct link_draft *)field)->link;

    link->srlgs = calloc(list->count + 1, key->size);
    link->srlg_count = list->count;
    return read_items(reader, key, list, read_number, link->srlgs);
}

/* All that a link with members or components says of itself. */
static const struct key identity_keys[] = {
    {"name", read_name, FIELD(link_draft, name), .required = true},
    {"ends", read_ends, .offset = offsetof(struct link_draft, link.ends),
     .size = sizeof(struct link_end), .keys = end_keys, .list = true, .required = true},
    {"secondary", read_bool, FIELD(link_draft, link.secondary)},
    {.name = "components"},
    {.name = "members"},
    {0},
};

static const struct key property_keys[] = {
    {"switching", read_choices, .offset = offsetof(struct link_draft, switchings),
     .size = sizeof(uint8_t), .keywords = switching_names, .list = true},
    {"encoding", read_choices, .offset = offsetof(struct link_draft, encodings),
     .size = sizeof(uint8_t), .keywords = encoding_names, .most = UINT8_MAX, .list = true},
    {"descriptors", read_descriptors, .size = sizeof(struct descriptor), .keys = descriptor_keys,
     .list = true},
    {"bandwidth", read_rate, FIELD(link_draft, link.bandwidth)},
    {"metric", read_number, FIELD(link_draft, link.metric)},
    {"colors", read_number, FIELD(link_draft, link.colors)},
    {"srlgs", read_srlgs, .size = sizeof(uint32_t), .list = true},
    {"protection", read_keyword, FIELD(link_draft, link.protection), .keywords = protection_names},
    {"mtu", read_number, FIELD(link_draft, link.mtu), .least = 68, .most = UINT16_MAX},
    {.keys = capacity_keys, FIELD(link_draft, capacity)},
};

/* One for each switching type and encoding. */
static bool make_descriptors(struct link_draft *draft)
{
    struct topology_link *link = &draft->link;
    const size_t encodings = draft->encodings.count ? draft->encodings.count : 1;

    if (draft->switchings.count == 0)
        draft->switchings = (struct choices){{switching_of_labels(link->labels.kind)}, 1};
    link->descriptor_count = draft->switchings.count * encodings;
    link->descriptors = calloc(link->descriptor_count, sizeof *link->descriptors);
    for (size_t i = 0; link->descriptors && i < link->descriptor_count; i++) {
        link->descriptors[i].switching = draft->switchings.values[i / encodings];
        link->descriptors[i].encoding = draft->encodings.values[i % encodings];
    }
    return link->descriptors != NULL;
}

static bool fill_in_defaults(struct link_draft *draft, const struct value *body)
{
    struct topology_link *link = &draft->link;
    const struct capacity *capacity = &draft->capacity;

    if (!link->descriptors && !make_descriptors(draft))
        return false;
    for (size_t i = 0; i < link->descriptor_count; i++) {
        struct descriptor *descriptor = &link->descriptors[i];
        if (descriptor->switching == SWITCHING_MPLS)
            descriptor->switching = SWITCHING_PSC1;
        if (descriptor->encoding == ENCODING_NONE)
            descriptor->encoding = (uint8_t)switching_default_encoding(descriptor->switching);
        if (descriptor->max_lsp_bandwidth == 0)
            descriptor->max_lsp_bandwidth = capacity->rate;
    }
    if (!value_get(body, "bandwidth"))
        link->bandwidth = capacity->bandwidth                ? capacity->bandwidth
                          : link->labels.kind == LABELS_NONE ? DEFAULT_PACKET_BANDWIDTH
                                                             : RATE_MAX;
    return true;
}

static bool read_properties(struct reader *reader, const struct value *properties,
                            struct link_draft *draft)
{
    static const char *const conflicts[][7] = {
        {"channels", "spectrum", "wavebands", "ports", "sonet", "labels"},
        {"descriptors", "switching"},
        {"descriptors", "encoding"},
    };
    bool good = read_mapping(reader, "a link", property_keys, properties, draft);

    draft->link.labels = draft->capacity.space;
    for (size_t i = 0; i < COUNT_OF(conflicts); i++)
        good &= at_most_one_of(reader, properties, conflicts[i]);
    return good && (fill_in_defaults(draft, properties) || out_of_memory(reader));
}

/* Takes over what the draft owns. NULL if it is not made. */
static struct topology_link *add_link(struct reader *reader, struct topology *topology,
                                      struct link_draft *draft, bool good)
{
    struct topology_link *link = good ? topology_add_link(topology, draft->name.text) : NULL;

    if (link) {
        draft->link.name = link->name;
        draft->link.position = link->position;
        *link = draft->link;
        link->ends[0].link = link->ends[1].link = link;
        return link;
    }
    if (good)
        out_of_memory(reader);
    reader->incomplete = true;
    free(draft->link.ends[0].interface);
    free(draft->link.ends[1].interface);
    free(draft->link.descriptors);
    free(draft->link.srlgs);
    free(draft->link.labels.listed);
    return NULL;
}

static struct declaration *declare_link(struct reader *reader, const struct value *body)
{
    const struct value *name = value_get(body, "name");

    if (!name || name->kind != VALUE_TEXT)
        return NULL;
    const struct declaration *first = dictionary_get(&reader->links, name->text);
    if (first) {
        complain(reader, &name->at, "there is already a link %s, on %s",
                 quoted(reader, name->text).text, position_text(&first->name->at, &name->at).text);
        return NULL;
    }
    struct declaration *declared = arena_allocate(&reader->scratch, 1, sizeof *declared);
    if (declared) {
        *declared = (struct declaration){.name = name, .body = body};
        dictionary_put(&reader->links, &reader->scratch, name->text, declared);
    }
    return declared;
}

/* The items of a link's mapping that are, or are not, about its identity. */
static const struct value *part_of(struct reader *reader, const struct value *body, bool identity)
{
    struct value *part = value_new(reader, VALUE_MAPPING, &body->at);

    for (const struct item *item = body->items; part && item < body->items + body->count; item++) {
        struct suggestion suggestion = {.typed = item->key->text};
        for (const struct key *key = identity_keys; key->name; key++)
            suggestion_offer(&suggestion, key->name);
        if (identity == (suggestion.best && !key_named(property_keys, item->key->text)))
            value_append(reader, part, item->key, item->value);
    }
    return part ? part : body;
}

/* What a component gets from its TE link. */
struct inheritance {
    struct topology_link *parent; /* NULL if it has a mistake */
    const struct value *properties;
};

static void read_link(struct reader *reader, const struct value *body,
                      const struct inheritance *inherited, struct topology *topology);

static void read_components(struct reader *reader, const struct value *components,
                            const struct inheritance *inherited, struct topology *topology)
{
    const struct value *list = as_list(reader, components);

    if (list && list->count == 0)
        complain(reader, &list->at, "components: list at least one, or leave this out");
    for (size_t i = 0; list && i < list->count; i++)
        read_link(reader, list->items[i].value, inherited, topology);
}

static void read_link(struct reader *reader, const struct value *body,
                      const struct inheritance *inherited, struct topology *topology)
{
    static const char *const stackings[] = {"components", "members", NULL};
    const struct value *components = value_get(body, "components");
    const struct value *members = value_get(body, "members");
    struct link_draft draft = {
        .link = {.metric = 1, .mtu = LINK_DEFAULT_MTU, .protection = PROTECTION_UNPROTECTED}};

    if (body->kind != VALUE_MAPPING) {
        reader->incomplete = true;
        read_mapping(reader, "a link", identity_keys, body, &draft);
        return;
    }
    struct declaration *declared = declare_link(reader, body);
    const struct value *properties = part_of(reader, body, false);
    bool good = read_mapping(reader, "a link", identity_keys, part_of(reader, body, true), &draft);
    good &= at_most_one_of(reader, body, stackings) && declared;
    if (inherited) {
        properties = value_merge(reader, inherited->properties, properties);
        if (components || members)
            good = complain(reader, &body->at, "a component cannot have components or members");
        good &= inherited->parent != NULL;
        draft.link.parent = inherited->parent;
    }
    for (size_t i = 0; members && i < properties->count; i++)
        good = complain(reader, &properties->items[i].key->at,
                        "a bundle cannot have %s: it takes its properties from its members",
                        quoted(reader, properties->items[i].key->text).text);
    if (!components && !members)
        good &= read_properties(reader, properties, &draft);
    draft.link.kind = inherited ? LINK_COMPONENT : members ? LINK_BUNDLE : LINK_TE;
    struct topology_link *link = add_link(reader, topology, &draft, good);
    if (!link)
        excuse_name(reader, body);
    if (components && !inherited)
        read_components(reader, components, &(struct inheritance){link, properties}, topology);
}

static void gather_members(struct reader *reader, const struct value *members,
                           struct topology_link *bundle, struct topology *topology)
{
    const struct value *list = as_list(reader, members);

    reader->key = "members";
    for (size_t i = 0; list && i < list->count; i++) {
        const struct value *name = list->items[i].value;
        const struct topology_link *member = find_link(reader, name);
        reader->incomplete |= !member || member->kind != LINK_TE || member->parent;
        if (!member)
            continue;
        if (member->kind != LINK_TE)
            complain(reader, &name->at, "%s is a %s, and only TE links can be bundled",
                     member->name, member->kind == LINK_BUNDLE ? "bundle" : "component");
        else if (member->parent)
            complain(reader, &name->at, "%s is already in the bundle %s", member->name,
                     member->parent->name);
        else
            topology->links[member->position]->parent = bundle;
    }
    reader->key = NULL;
}

void read_links(struct reader *reader, const struct value *links, struct topology *topology)
{
    for (size_t i = 0; i < links->count; i++)
        read_link(reader, links->items[i].value, NULL, topology);
    for (size_t i = 0; !reader->scratch.exhausted && i < topology->link_count; i++) {
        struct topology_link *link = topology->links[i];
        const struct declaration *declared = dictionary_get(&reader->links, link->name);
        if (link->kind == LINK_BUNDLE)
            gather_members(reader, value_get(declared->body, "members"), link, topology);
    }
}
