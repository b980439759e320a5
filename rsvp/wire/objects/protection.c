/* The objects of link protection and end-to-end recovery. */
#include "rsvp/wire/objects/format.h"

/* PROTECTION: RFC 3473 section 6.1 and RFC 4872 section 14.1. */

enum { CTYPE_OF_LINKS = 1, CTYPE_END_TO_END = 2 };
enum { SECONDARY_SHIFT = 31, PROTECTING_SHIFT = 30, NOTIFICATION_SHIFT = 29 };
enum { OPERATIONAL_SHIFT = 28, LSP_FLAGS_SHIFT = 16, FLAGS_MASK = 0x3f };

uint8_t protection_ctype(const struct object *object)
{
    return object->protection.end_to_end ? CTYPE_END_TO_END : CTYPE_OF_LINKS;
}

static void decode_protection(struct decoding *decoding, struct object *object)
{
    struct protection *protection = &object->protection;
    const uint32_t word = read_u32(&decoding->in);

    *protection = (struct protection){.secondary = word >> SECONDARY_SHIFT,
                                      .link_flags = word & FLAGS_MASK,
                                      .end_to_end = object->ctype == CTYPE_END_TO_END};
    if (!protection->end_to_end)
        return;
    protection->protecting = word >> PROTECTING_SHIFT & 1;
    protection->notification_only = word >> NOTIFICATION_SHIFT & 1;
    protection->operational = word >> OPERATIONAL_SHIFT & 1;
    protection->lsp_flags = word >> LSP_FLAGS_SHIFT & FLAGS_MASK;
    protection->segment_flags = read_u32(&decoding->in);
}

static void encode_protection(struct writer *out, const struct object *object)
{
    const struct protection *protection = &object->protection;

    write_u32(out, (uint32_t)protection->secondary << SECONDARY_SHIFT |
                       (uint32_t)protection->protecting << PROTECTING_SHIFT |
                       (uint32_t)protection->notification_only << NOTIFICATION_SHIFT |
                       (uint32_t)protection->operational << OPERATIONAL_SHIFT |
                       (uint32_t)(protection->lsp_flags & FLAGS_MASK) << LSP_FLAGS_SHIFT |
                       (protection->link_flags & FLAGS_MASK));
    if (protection->end_to_end)
        write_u32(out, protection->segment_flags);
}

static void print_protection(struct field_sink *sink, const struct object *object)
{
    const struct protection *protection = &object->protection;

    sink->flag(sink, "secondary", protection->secondary);
    if (protection->end_to_end) {
        sink->flag(sink, "protecting", protection->protecting);
        sink->flag(sink, "notification", protection->notification_only);
        sink->flag(sink, "operational", protection->operational);
        print_bits(sink, "lsp_flags", lsp_recovery_names, protection->lsp_flags);
    }
    print_bits(sink, "link_flags", protection_names, protection->link_flags);
    if (protection->segment_flags != 0)
        print_hexadecimal(sink, "segment_flags", protection->segment_flags);
}

const struct object_format protection_format = {decode_protection, encode_protection,
                                                print_protection};

/* ASSOCIATION: RFC 4872 section 16.1. */

uint8_t association_ctype(const struct object *object)
{
    return object->association.source.family == ADDRESS_IPV6 ? 2 : 1;
}

static void decode_association(struct decoding *decoding, struct object *object)
{
    object->association.type = read_u16(&decoding->in);
    object->association.id = read_u16(&decoding->in);
    object->association.source = read_address(&decoding->in, decoding->family);
}

static void encode_association(struct writer *out, const struct object *object)
{
    write_u16(out, object->association.type);
    write_u16(out, object->association.id);
    write_address(out, &object->association.source);
}

static void print_association(struct field_sink *sink, const struct object *object)
{
    static const struct keyword types[] = {{"recovery", ASSOCIATION_RECOVERY}, {NULL, 0}};

    print_keyword(sink, "type", types, object->association.type);
    sink->number(sink, "id", object->association.id);
    print_address(sink, "source", &object->association.source);
}

const struct object_format association_format = {decode_association, encode_association,
                                                 print_association};
