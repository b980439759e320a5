#include "rsvp/wire/subobject.h"

/* RFC 3209 sections 4.3.3 and 4.4.1, RFC 3473 section 5, RFC 3477 and RFC 4874. */
enum subobject_type {
    TYPE_IPV4 = 1,
    TYPE_IPV6 = 2,
    TYPE_LABEL = 3,
    TYPE_UNNUMBERED = 4,
    TYPE_AS_NUMBER = 32,
    TYPE_EXCLUSIONS = 33,
    TYPE_SRLG = 34,
};

enum { LOOSE_BIT = 0x80, UPSTREAM_BIT = 0x80, GLOBAL_BIT = 0x01 };
enum { SUBOBJECT_MIN_SIZE = 4 };

bool label_from_wire(uint8_t type, struct span bytes, struct label *label)
{
    *label = (struct label){0};
    if (bytes.length == 0 || bytes.length > LABEL_MAX_SIZE ||
        (type == LABEL_MPLS && bytes.length != sizeof(uint32_t)) ||
        (type == LABEL_WAVEBAND && bytes.length != WAVEBAND_LABEL_SIZE))
        return false;
    label->type = type;
    label->length = (uint8_t)bytes.length;
    memcpy(label->bytes, bytes.data, bytes.length);
    return true;
}

static enum subobject_kind read_prefix(struct reader *reader, enum address_family family,
                                       struct hop *hop)
{
    hop->kind = HOP_PREFIX;
    hop->address = read_address(reader, family);
    hop->prefix_length = read_u8(reader);
    hop->flags = read_u8(reader);
    return hop->prefix_length <= 8 * address_size(&hop->address) ? SUBOBJECT_HOP
                                                                 : SUBOBJECT_MALFORMED;
}

static enum subobject_kind read_unnumbered(struct reader *reader, enum route_object in,
                                           struct hop *hop)
{
    const uint16_t flags = read_u16(reader);

    hop->kind = HOP_UNNUMBERED;
    hop->flags = (uint8_t)(in == ROUTE_RECORD ? flags >> 8 : flags);
    hop->address = read_address(reader, ADDRESS_IPV4);
    hop->number = read_u32(reader);
    return SUBOBJECT_HOP;
}

static enum subobject_kind read_label(struct reader *reader, enum route_object in,
                                      struct subobject *subobject)
{
    const uint8_t flags = read_u8(reader);
    const uint8_t type = read_u8(reader);

    subobject->upstream = flags & UPSTREAM_BIT;
    subobject->global = in == ROUTE_RECORD && (flags & GLOBAL_BIT);
    return label_from_wire(type, read_rest(reader), &subobject->label) ? SUBOBJECT_LABEL
                                                                       : SUBOBJECT_MALFORMED;
}

static enum subobject_kind read_contents(struct reader *reader, uint8_t type, enum route_object in,
                                         struct subobject *subobject)
{
    if (type == TYPE_IPV4 || type == TYPE_IPV6)
        return read_prefix(reader, type == TYPE_IPV4 ? ADDRESS_IPV4 : ADDRESS_IPV6,
                           &subobject->hop);
    if (type == TYPE_UNNUMBERED)
        return read_unnumbered(reader, in, &subobject->hop);
    if (type == TYPE_LABEL && in != ROUTE_EXCLUDE)
        return read_label(reader, in, subobject);
    if (type == TYPE_AS_NUMBER && in != ROUTE_RECORD) {
        subobject->hop.kind = HOP_AS_NUMBER;
        subobject->hop.number = read_u16(reader);
        return SUBOBJECT_HOP;
    }
    if (type == TYPE_EXCLUSIONS && in == ROUTE_EXPLICIT) {
        read_u16(reader);
        subobject->exclusions = read_rest(reader);
        return SUBOBJECT_EXCLUSIONS;
    }
    if (type == TYPE_SRLG && in == ROUTE_EXCLUDE) {
        subobject->srlg = read_u32(reader);
        read_u16(reader);
        return SUBOBJECT_SRLG;
    }
    read_rest(reader);
    return SUBOBJECT_UNKNOWN;
}

bool next_subobject(struct span *subobjects, enum route_object in, struct subobject *subobject)
{
    if (subobjects->length == 0)
        return false;

    struct reader all = {.rest = *subobjects};
    const uint8_t first = read_u8(&all);
    const size_t length = read_u8(&all);
    const bool loose = in != ROUTE_RECORD && (first & LOOSE_BIT);

    *subobject = (struct subobject){.kind = SUBOBJECT_MALFORMED, .loose = loose};
    if (length >= SUBOBJECT_MIN_SIZE && length % 4 == 0 && length <= subobjects->length) {
        struct reader contents = {.rest = read_span(&all, length - 2)};
        const uint8_t type = loose ? first ^ LOOSE_BIT : first;
        const enum subobject_kind kind = read_contents(&contents, type, in, subobject);
        if (!contents.failed && contents.rest.length == 0)
            subobject->kind = kind;
    }
    if (in == ROUTE_EXPLICIT) {
        subobject->hop.loose = loose;
        subobject->hop.flags = 0;
    }
    if (subobject->kind == SUBOBJECT_MALFORMED)
        read_rest(&all);
    subobject->raw = (struct span){subobjects->data, subobjects->length - all.rest.length};
    *subobjects = all.rest;
    return true;
}

static void write_start(struct writer *writer, enum subobject_type type, bool loose, size_t length)
{
    writer->failed |= length > UINT8_MAX;
    write_u8(writer, (uint8_t)(loose ? type | LOOSE_BIT : type));
    write_u8(writer, (uint8_t)length);
}

static void write_hop(struct writer *writer, enum route_object in, bool loose,
                      const struct hop *hop)
{
    const uint8_t flags = in == ROUTE_EXPLICIT ? 0 : hop->flags;
    const bool ipv6 = hop->address.family == ADDRESS_IPV6;

    switch (hop->kind) {
    case HOP_PREFIX:
        write_start(writer, ipv6 ? TYPE_IPV6 : TYPE_IPV4, loose, ipv6 ? 20 : 8);
        write_address(writer, &hop->address);
        write_u8(writer, hop->prefix_length);
        write_u8(writer, flags);
        break;
    case HOP_UNNUMBERED:
        write_start(writer, TYPE_UNNUMBERED, loose, 12);
        write_u16(writer, (uint16_t)(in == ROUTE_RECORD ? flags << 8 : flags));
        write_u32(writer, address_id(&hop->address));
        write_u32(writer, hop->number);
        break;
    case HOP_AS_NUMBER:
        writer->failed |= hop->number > UINT16_MAX;
        write_start(writer, TYPE_AS_NUMBER, loose, 4);
        write_u16(writer, (uint16_t)hop->number);
        break;
    }
}

void write_subobject(struct writer *writer, enum route_object in, const struct subobject *subobject)
{
    const bool loose = in != ROUTE_RECORD && subobject->loose;
    const struct label *label = &subobject->label;

    switch (subobject->kind) {
    case SUBOBJECT_HOP:
        write_hop(writer, in, loose, &subobject->hop);
        break;
    case SUBOBJECT_LABEL:
        write_start(writer, TYPE_LABEL, loose, 4U + label->length);
        write_u8(writer, (uint8_t)((subobject->upstream ? UPSTREAM_BIT : 0) |
                                   (subobject->global && in == ROUTE_RECORD ? GLOBAL_BIT : 0)));
        write_u8(writer, label->type);
        write_span(writer, (struct span){label->bytes, label->length});
        break;
    case SUBOBJECT_SRLG:
        write_start(writer, TYPE_SRLG, loose, 8);
        write_u32(writer, subobject->srlg);
        write_u16(writer, 0);
        break;
    case SUBOBJECT_EXCLUSIONS:
        write_start(writer, TYPE_EXCLUSIONS, loose, 4 + subobject->exclusions.length);
        write_u16(writer, 0);
        write_span(writer, subobject->exclusions);
        break;
    case SUBOBJECT_UNKNOWN:
    case SUBOBJECT_MALFORMED:
        write_span(writer, subobject->raw);
        break;
    }
}
