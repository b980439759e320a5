#include "tests/support/story/draft.h"

#include "rsvp/wire/subobject.h"

#include <stdlib.h>
#include <string.h>

static const struct link_end *end_of(const struct story *story, const char *node, const char *name)
{
    const struct topology_link *link = topology_link_named(story->network->topology, name);

    cr_assert_not_null(link, "no link is named %s", name);
    return &link->ends[strcmp(link->ends[0].node->name, node) == 0 ? 0 : 1];
}

struct draft draft_of(const struct story *story, const char *from, const char *link, uint8_t type)
{
    const struct link_end *end = end_of(story, from, link);

    return (struct draft){.type = type,
                          .packet = {.source = *end_control_address(end),
                                     .destination = *end_control_address(far_end(end)),
                                     .ttl = 255}};
}

struct draft draft_path(const struct story *story, const char *from, const char *link,
                        const char *to)
{
    const struct link_end *end = end_of(story, from, link);
    const struct descriptor *descriptor = &end->link->descriptors[0];
    const bool packet = switching_is_packet(descriptor->switching);
    const struct topology_node *tail = topology_node_named(story->network->topology, to);
    const struct hop interface = end_hop(end);
    struct draft draft = draft_of(story, from, link, MESSAGE_PATH);
    uint8_t buffer[20];
    struct writer tlvs = WRITER_ON(buffer);

    if (!packet)
        write_interface_tlv(&tlvs, &interface);
    DRAFT_ADD(&draft, CLASS_SESSION, .session = {tail->router_id, end->node->router_id, 1});
    DRAFT_ADD(&draft, CLASS_RSVP_HOP, .hop = {draft.packet.source, 7, written(&tlvs)});
    DRAFT_ADD(&draft, CLASS_TIME_VALUES, .refresh_ms = 30000);
    if (packet)
        DRAFT_ADD(&draft, CLASS_LABEL_REQUEST, .label_request.payload = PAYLOAD_IPV4);
    else
        DRAFT_ADD(
            &draft, CLASS_LABEL_REQUEST,
            .label_request = {true, descriptor->encoding, descriptor->switching, PAYLOAD_ETHERNET});
    DRAFT_ADD(&draft, CLASS_SESSION_ATTRIBUTE,
              .attribute = {.setup_priority = 7,
                            .holding_priority = 7,
                            .name = {(const uint8_t *)"theirs", 6}});
    DRAFT_ADD(&draft, CLASS_SENDER_TEMPLATE, .sender = {end->node->router_id, 1});
    DRAFT_ADD(&draft, CLASS_SENDER_TSPEC, .spec.traffic = traffic_of_rate(0));
    return draft;
}

static struct draft answer_to(const struct sent *path, uint8_t type)
{
    const struct packet *packet = &path->packet;
    struct draft draft = {.type = type,
                          .packet = {.source = address_is_set(&packet->next_hop)
                                                   ? packet->next_hop
                                                   : packet->destination,
                                     .destination = object_in(path, CLASS_RSVP_HOP).hop.address,
                                     .ttl = 255}};

    DRAFT_ADD(&draft, CLASS_SESSION, .session = object_in(path, CLASS_SESSION).session);
    return draft;
}

struct draft draft_resv(const struct sent *path, uint32_t label)
{
    const struct rsvp_hop hop = object_in(path, CLASS_RSVP_HOP).hop;
    const bool generalized = object_in(path, CLASS_LABEL_REQUEST).label_request.generalized;
    struct draft draft = answer_to(path, MESSAGE_RESV);

    DRAFT_ADD(&draft, CLASS_RSVP_HOP, .hop = {draft.packet.source, hop.handle, hop.tlvs});
    DRAFT_ADD(&draft, CLASS_TIME_VALUES, .refresh_ms = 30000);
    DRAFT_ADD(&draft, CLASS_STYLE, .style = STYLE_FIXED_FILTER);
    DRAFT_ADD(&draft, CLASS_FLOWSPEC,
              .spec.traffic = object_in(path, CLASS_SENDER_TSPEC).spec.traffic);
    DRAFT_ADD(&draft, CLASS_FILTER_SPEC, .sender = object_in(path, CLASS_SENDER_TEMPLATE).sender);
    DRAFT_ADD(&draft, CLASS_LABEL,
              .label = label_from_word(generalized ? LABEL_GENERALIZED : LABEL_MPLS, label));
    return draft;
}

struct draft draft_path_err(const struct sent *path, uint8_t flags, uint8_t code, uint16_t value)
{
    struct draft draft = answer_to(path, MESSAGE_PATH_ERR);

    DRAFT_ADD(&draft, CLASS_ERROR_SPEC, .error = {draft.packet.source, flags, code, value, {0}});
    DRAFT_ADD(&draft, CLASS_SENDER_TEMPLATE,
              .sender = object_in(path, CLASS_SENDER_TEMPLATE).sender);
    DRAFT_ADD(&draft, CLASS_SENDER_TSPEC, .spec = object_in(path, CLASS_SENDER_TSPEC).spec);
    return draft;
}

static struct writer writer_at_end(struct draft *draft)
{
    return (struct writer){.data = draft->objects, .capacity = DRAFT_SIZE, .length = draft->length};
}

void draft_add(struct draft *draft, const struct object *object)
{
    struct writer writer = writer_at_end(draft);

    write_object(&writer, object);
    cr_assert_not(writer.failed);
    draft->length = writer.length;
}

void draft_add_words(struct draft *draft, uint8_t class_num, uint8_t ctype, const uint32_t *words,
                     size_t count)
{
    struct writer writer = writer_at_end(draft);

    write_u16(&writer, (uint16_t)(4 + 4 * count));
    write_u8(&writer, class_num);
    write_u8(&writer, ctype);
    for (size_t i = 0; i < count; i++)
        write_u32(&writer, words[i]);
    cr_assert_not(writer.failed);
    draft->length = writer.length;
}

/* Leaves out the objects of a class, with `replacement`, if any, in the place of the first. */
static void rewrite(struct draft *draft, uint8_t class_num, const struct object *replacement)
{
    uint8_t buffer[DRAFT_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct span rest = {draft->objects, draft->length};
    const bool only_first = replacement != NULL;

    for (struct object object; next_object(&rest, &object);) {
        if (object.class_num != class_num || (only_first && !replacement)) {
            write_span(&writer, object.raw);
        } else if (replacement) {
            write_object(&writer, replacement);
            replacement = NULL;
        }
    }
    if (replacement)
        write_object(&writer, replacement);
    cr_assert_not(writer.failed);
    memcpy(draft->objects, buffer, writer.length);
    draft->length = writer.length;
}

void draft_set(struct draft *draft, const struct object *object)
{
    rewrite(draft, object->class_num, object);
}

void draft_remove(struct draft *draft, uint8_t class_num)
{
    rewrite(draft, class_num, NULL);
}

static struct subobject subobject_of(char *word)
{
    struct subobject subobject = {.kind = SUBOBJECT_HOP, .loose = *word == '~'};
    char *mark = strpbrk(word += subobject.loose, "=/#");
    const char sign = *(mark ? mark : "");
    const uint32_t number = mark ? (uint32_t)strtoul(mark + 1, NULL, 0) : 0;

    if (mark)
        *mark = '\0';
    if (sign == '=') {
        subobject.kind = SUBOBJECT_LABEL;
        subobject.upstream = strcmp(word, "upstream") == 0;
        subobject.label = label_from_word(LABEL_GENERALIZED, number);
    } else if (strncmp(word, "AS", 2) == 0) {
        subobject.hop =
            (struct hop){.kind = HOP_AS_NUMBER, .number = (uint32_t)strtoul(word + 2, NULL, 10)};
    } else {
        const struct address address = ip(word);
        subobject.hop =
            sign == '#' ? (struct hop){.kind = HOP_UNNUMBERED, .address = address, .number = number}
                        : hop_of_address(&address);
        if (sign == '/')
            subobject.hop.prefix_length = (uint8_t)number;
    }
    return subobject;
}

static enum route_object route_kind(uint8_t class_num)
{
    return class_num == CLASS_RECORD_ROUTE    ? ROUTE_RECORD
           : class_num == CLASS_EXCLUDE_ROUTE ? ROUTE_EXCLUDE
                                              : ROUTE_EXPLICIT;
}

void draft_set_route(struct draft *draft, uint8_t class_num, const char *words)
{
    uint8_t buffer[DRAFT_SIZE];
    struct writer writer = WRITER_ON(buffer);
    char *copy = strdup(words);
    char *rest = copy;

    for (char *word; (word = strsep(&rest, " ")) && *word;) {
        const struct subobject subobject = subobject_of(word);
        write_subobject(&writer, route_kind(class_num), &subobject);
    }
    free(copy);
    DRAFT_SET(draft, class_num, .subobjects = written(&writer));
}

static struct phrase word_of(const struct subobject *subobject)
{
    const struct hop *hop = &subobject->hop;

    if (subobject->kind == SUBOBJECT_LABEL)
        return phrase("%s=%#x", subobject->upstream ? "upstream" : "label",
                      label_word(&subobject->label));
    if (subobject->kind != SUBOBJECT_HOP)
        return phrase("type%u", subobject->raw.data[0] & 0x7fU);
    if (hop->kind == HOP_UNNUMBERED)
        return phrase("%s#%u", address_text(&hop->address).text, hop->number);
    return hop->kind == HOP_AS_NUMBER ? phrase("AS%u", hop->number) : hop_text(hop);
}

struct phrase route_words(const struct sent *sent, uint8_t class_num)
{
    struct span rest = object_in(sent, class_num).subobjects;
    struct phrase words = {""};

    for (struct subobject next; next_subobject(&rest, route_kind(class_num), &next);)
        words = phrase("%s%s%s%s", words.text, *words.text ? " " : "", next.loose ? "~" : "",
                       word_of(&next).text);
    return words;
}

void hand_over(struct story *story, const char *to, const struct draft *draft)
{
    uint8_t buffer[DRAFT_SIZE + MESSAGE_HEADER_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct packet packet = draft->packet;

    write_header(&writer, draft->type, draft->flags, packet.ttl);
    write_span(&writer, (struct span){draft->objects, draft->length});
    finish_message(&writer);
    packet.message = written(&writer);
    sim_inject(story->sim, node_in(story, to)->self, &packet);
}

void deliver(struct story *story, const char *to, const struct draft *draft)
{
    hand_over(story, to, draft);
    settle(story);
}
