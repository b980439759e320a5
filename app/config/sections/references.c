/* Names and addresses by which one part of the file refers to another. */
#include "app/config/sections/sections.h"

#include "app/config/quantity.h"
#include "app/suggest.h"

#include <string.h>

enum { SUGGESTIONS_MAX = 200 };

enum names { NAMES_OF_NODES = 0x1, NAMES_OF_LINKS = 0x2 };

/* With one sign for each letter beyond ASCII, whether or not its accent is written apart. */
static struct phrase outline(const char *name)
{
    struct phrase signs = {""};

    for (size_t length = 0; *name && length < TEXT_SIZE - 1; name++) {
        const bool is_accent = *name == '\xcc' && length > 0; /* U+0300 to U+033F */

        if ((*name & 0xc0) != 0x80)
            signs.text[is_accent ? length - 1 : length++] = (char)(*name & 0x80 ? '\x80' : *name);
    }
    return signs;
}

static void offer_name(struct suggestion *suggestion, const char *name)
{
    suggestion_offer(suggestion, name);
    if (!suggestion->best && (strchr(name, '\xcc') || strchr(suggestion->typed, '\xcc')) &&
        strcmp(outline(name).text, outline(suggestion->typed).text) == 0)
        suggestion->best = name;
}

static bool complain_of_name(struct reader *reader, const struct value *name, unsigned names,
                             const char *expected)
{
    const struct topology *topology = reader->topology;
    struct suggestion suggestion = {.typed = name->text};

    if (!expect_text(reader, name))
        return false;
    if (excused(reader, name->text))
        return false;
    /* Each suggestion costs a pass over the topology. */
    if (reader->mistake_count > SUGGESTIONS_MAX)
        names = 0;
    for (size_t i = 0; (names & NAMES_OF_NODES) && i < topology->node_count; i++)
        offer_name(&suggestion, topology->nodes[i]->name);
    for (size_t i = 0; (names & NAMES_OF_LINKS) && i < topology->link_count; i++)
        offer_name(&suggestion, topology->links[i]->name);
    return complain(reader, &name->at, "%s is not %s%s", quoted(reader, name->text).text, expected,
                    revealed(suggestion_text(&suggestion, "").text).text);
}

const struct topology_node *find_node(struct reader *reader, const struct value *name)
{
    const struct topology_node *node = topology_node_named(reader->topology, name->text);

    if (!node)
        complain_of_name(reader, name, NAMES_OF_NODES, "a node of this network");
    return node;
}

const struct topology_link *find_link(struct reader *reader, const struct value *name)
{
    const struct topology_link *link = topology_link_named(reader->topology, name->text);

    if (!link)
        complain_of_name(reader, name, NAMES_OF_LINKS, "a link of this network");
    return link;
}

static bool parse_place(const struct reader *reader, const char *text, bool prefixes,
                        struct hop *hop)
{
    const struct topology_node *node = topology_node_named(reader->topology, text);
    const size_t slash = strcspn(text, "/");
    struct address address;
    uint64_t length;

    if (node)
        address = node->router_id;
    else if (!address_parse(phrase("%.*s", (int)slash, text).text, &address))
        return false;
    *hop = hop_of_address(&address);
    if (!text[slash])
        return true;
    if (!prefixes || !number_parse(text + slash + 1, &length) || length > hop->prefix_length)
        return false;
    hop->prefix_length = (uint8_t)length;
    return true;
}

bool find_place(struct reader *reader, const struct value *name, bool prefixes, struct hop *hop)
{
    return parse_place(reader, name->text, prefixes, hop) ||
           complain_of_name(reader, name, NAMES_OF_NODES,
                            prefixes ? "a node, an address or a prefix" : "a node or an address");
}

bool find_excluded(struct reader *reader, const struct value *name, struct exclusion *exclusion)
{
    const struct topology_link *link = topology_link_named(reader->topology, name->text);

    if (link && topology_node_named(reader->topology, name->text))
        return complain(reader, &name->at, "%s is both a node and a link; give an address instead",
                        quoted(reader, name->text).text);
    if (link)
        exclusion->hop = end_hop(&link->ends[0]);
    else if (!parse_place(reader, name->text, true, &exclusion->hop))
        return complain_of_name(reader, name, NAMES_OF_NODES | NAMES_OF_LINKS,
                                "a node, a link or an address");
    const bool is_interface = link || (!topology_node_named(reader->topology, name->text) &&
                                       topology_end_at(reader->topology, &exclusion->hop));
    exclusion->kind = is_interface ? EXCLUDE_INTERFACE : EXCLUDE_NODE;
    return true;
}

bool read_node_name(struct reader *reader, const struct key *key, const struct value *value,
                    void *field)
{
    const struct topology_node **node = field;

    (void)key;
    *node = find_node(reader, value);
    return *node != NULL;
}

bool read_recipient(struct reader *reader, const struct key *key, const struct value *value,
                    void *field)
{
    static const struct keyword kinds[] = {
        {"default", RECIPIENT_DEFAULT},
        {"none", RECIPIENT_NOBODY},
        {"self", RECIPIENT_SELF},
        {NULL, 0},
    };
    uint32_t kind = RECIPIENT_ADDRESS;
    struct hop place = {0};

    (void)key;
    if (!keyword_value(kinds, value->text, &kind) &&
        !parse_place(reader, value->text, false, &place))
        return complain_of_name(reader, value, NAMES_OF_NODES,
                                "default, none, self, a node or an address");
    *(struct recipient_choice *)field = (struct recipient_choice){kind, place.address};
    return true;
}

void excuse_name(struct reader *reader, const struct value *body)
{
    const struct value *name = value_get(body, "name");

    excuse_value(reader, name ? name : body);
}

static bool mentions(const char *sentence, const char *word)
{
    const size_t length = strlen(word);

    for (const char *at = strstr(sentence, word); at; at = strstr(at + 1, word))
        if ((at == sentence || at[-1] == ' ') && strchr(" ,;", at[length]))
            return true;
    return false;
}

/* The first address in the value that the reason names, or NULL. */
static const struct value *culprit(const struct value *value, const char *why)
{
    const struct value *found = NULL;
    struct address address;

    if (address_parse(value->text, &address) && mentions(why, address_text(&address).text))
        return value;
    for (size_t i = 0; !found && i < value->count; i++)
        found = culprit(value->items[i].value, why);
    return found;
}

void complain_of_whole(struct reader *reader, const struct value *name, const struct value *body,
                       const char *why)
{
    const struct value *found = culprit(body, why);

    complain(reader, found ? &found->at : &name->at, "%s", why);
}
