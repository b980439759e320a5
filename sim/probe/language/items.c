/* Items are compared as text, in which the flags that a router may set as it likes are left out. */
#include "sim/probe/language/items.h"

#include "rsvp/wire/subobject.h"

enum { ITEM_MAX_SIZE = LINE_MAX_SIZE / 2 };

struct phrase hop_item_text(const struct hop *hop)
{
    if (hop->kind == HOP_UNNUMBERED)
        return phrase("%s%%%u", address_text(&hop->address).text, hop->number);
    return hop_text(hop);
}

static bool parse_hop(const char *word, struct hop *hop, struct phrase *why)
{
    const size_t length = strcspn(word, "/%");
    struct address address;
    uint64_t number;

    if (!ipv4_parse(phrase("%.*s", (int)length, word).text, &address, why))
        return false;
    *hop = hop_of_address(&address);
    if (!word[length])
        return true;
    if (!amount_parse(word + length + 1, word[length] == '/' ? UINT8_MAX : UINT32_MAX, &number,
                      why))
        return false;
    if (word[length] == '/')
        hop->prefix_length = (uint8_t)number;
    else
        *hop = (struct hop){.kind = HOP_UNNUMBERED, .address = address, .number = (uint32_t)number};
    return true;
}

static enum route_object route_of(enum item_kind kind)
{
    return kind == ITEMS_EXPLICIT ? ROUTE_EXPLICIT : ROUTE_RECORD;
}

static bool write_route_item(struct writer *writer, enum item_kind kind, const char *word,
                             struct phrase *why)
{
    const char *loose = after_prefix(word, "loose:");
    const char *rest = loose ? loose : word;
    const char *upstream = after_prefix(rest, "upstream:");
    const char *label = upstream ? upstream : after_prefix(rest, "label:");
    struct subobject subobject = {
        .kind = label ? SUBOBJECT_LABEL : SUBOBJECT_HOP, .loose = loose, .upstream = upstream};
    uint64_t number = 0;

    if (label ? !amount_parse(label, UINT32_MAX, &number, why)
              : !parse_hop(rest, &subobject.hop, why))
        return false;
    subobject.label = label_from_word(LABEL_GENERALIZED, (uint32_t)number);
    write_subobject(writer, route_of(kind), &subobject);
    return true;
}

bool write_item(struct writer *writer, enum item_kind kind, const char *word, struct phrase *why)
{
    const bool raw = after_prefix(word, "0x");
    struct hop hop;
    uint64_t number;

    if (kind == ITEMS_WORDS && (!raw || strlen(word) < sizeof "0x12345678")) {
        if (!amount_parse(word, UINT32_MAX, &number, why))
            return false;
        write_u32(writer, (uint32_t)number);
    } else if (raw) {
        return write_hexadecimal(writer, word, why);
    } else if (kind == ITEMS_NAME) {
        write_span(writer, (struct span){(const uint8_t *)word, strlen(word)});
    } else if (kind == ITEMS_TLVS) {
        if (!parse_hop(word, &hop, why))
            return false;
        write_interface_tlv(writer, &hop);
    } else {
        return write_route_item(writer, kind, word, why);
    }
    return true;
}

struct item {
    struct phrase text;
    struct address address; /* if it names a node or an interface */
};

static struct item raw_item(struct span bytes)
{
    return (struct item){.text = phrase("0x%s", hexadecimal_text(bytes).text)};
}

static struct item route_item(const struct subobject *subobject)
{
    const char *loose = subobject->loose ? "loose:" : "";

    if (subobject->kind == SUBOBJECT_HOP)
        return (struct item){phrase("%s%s", loose, hop_item_text(&subobject->hop).text),
                             subobject->hop.address};
    if (subobject->kind != SUBOBJECT_LABEL || label_word_count(&subobject->label) != 1)
        return raw_item(subobject->raw);
    return (struct item){.text =
                             phrase("%s%s:0x%x", loose, subobject->upstream ? "upstream" : "label",
                                    label_word(&subobject->label))};
}

/* Takes off the first of some items, which must not be empty. */
static struct item take_item(enum item_kind kind, struct span *items)
{
    const struct span all = *items;
    struct reader reader = {.rest = all};
    struct subobject subobject;
    struct tlv tlv;

    if ((kind == ITEMS_EXPLICIT || kind == ITEMS_RECORDED) &&
        next_subobject(items, route_of(kind), &subobject))
        return route_item(&subobject);
    if (kind == ITEMS_TLVS && next_tlv(items, &tlv))
        return tlv.names_interface && tlv.type <= TLV_IF_INDEX
                   ? (struct item){hop_item_text(&tlv.interface), tlv.interface.address}
                   : raw_item((struct span){all.data, all.length - items->length});
    if (kind == ITEMS_WORDS) {
        const uint32_t word = read_u32(&reader);
        *items = reader.rest;
        return (struct item){.text = phrase("0x%x", word)};
    }
    *items = (struct span){0};
    return kind == ITEMS_NAME ? (struct item){.text = printable(all)} : raw_item(all);
}

struct phrase items_text(enum item_kind kind, struct span items)
{
    struct phrase text = {""};

    while (items.length > 0 && strlen(text.text) < TEXT_SIZE - 1)
        phrase_add(&text, " ", take_item(kind, &items).text.text);
    return *text.text ? text : phrase("empty");
}

static bool is_wildcard(const char *word)
{
    return strcmp(word, "router") == 0 || strcmp(word, "label:*") == 0 ||
           strcmp(word, "upstream:*") == 0;
}

bool check_item_pattern(enum item_kind kind, const char *word, struct phrase *why)
{
    uint8_t bytes[ITEM_MAX_SIZE];

    if (strcmp(word, "*") == 0 || strcmp(word, "empty") == 0)
        return true;
    word += *word == '!';
    return is_wildcard(word) || write_item(&WRITER_ON(bytes), kind, word, why);
}

/* Takes off the items that the pattern stands for, which as raw bytes may be several. */
static bool take_matching(const struct scene *scene, enum item_kind kind, struct span *items,
                          const char *pattern)
{
    uint8_t bytes[ITEM_MAX_SIZE];
    struct writer writer = WRITER_ON(bytes);
    struct phrase why;

    if (is_wildcard(pattern)) {
        if (items->length == 0)
            return false;
        const struct item item = take_item(kind, items);
        return *pattern == 'r' ? scene->target && is_routers(scene->target, &item.address)
                               : strncmp(item.text.text, pattern, strlen(pattern) - 1) == 0;
    }
    write_item(&writer, kind, pattern, &why);
    for (struct span wanted = written(&writer); wanted.length > 0;)
        if (items->length == 0 ||
            strcmp(take_item(kind, &wanted).text.text, take_item(kind, items).text.text) != 0)
            return false;
    return true;
}

static bool holds(const struct scene *scene, enum item_kind kind, struct span items,
                  const char *pattern)
{
    for (; items.length > 0; take_item(kind, &items)) {
        struct span rest = items;
        if (take_matching(scene, kind, &rest, pattern))
            return true;
    }
    return false;
}

/* On a mismatch, the last "*" takes one more item and the patterns after it start again. */
static bool match_in_order(const struct scene *scene, enum item_kind kind, struct span items,
                           const char *const *patterns, size_t count)
{
    struct span after_star = {0};
    size_t resume = 0;

    for (size_t at = 0; at < count || items.length > 0;) {
        if (at < count && strcmp(patterns[at], "*") == 0) {
            after_star = items;
            resume = ++at;
        } else if (at < count && (*patterns[at] == '!' || strcmp(patterns[at], "empty") == 0 ||
                                  take_matching(scene, kind, &items, patterns[at]))) {
            at++;
        } else if (after_star.length > 0) {
            take_item(kind, &after_star);
            items = after_star;
            at = resume;
        } else {
            return false;
        }
    }
    return true;
}

bool items_match(const struct scene *scene, enum item_kind kind, struct span items,
                 const char *const *patterns, size_t count)
{
    bool ordered = false;

    for (size_t i = 0; i < count; i++) {
        if (*patterns[i] != '!')
            ordered = true;
        else if (holds(scene, kind, items, patterns[i] + 1))
            return false;
    }
    return !ordered || match_in_order(scene, kind, items, patterns, count);
}
