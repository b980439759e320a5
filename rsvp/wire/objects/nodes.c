/* The objects that name a node, and perhaps one of its interfaces (RFC 3473 section 8). */
#include "rsvp/wire/errors.h"
#include "rsvp/wire/objects/format.h"
#include "rsvp/wire/subobject.h"

enum { CTYPE_IPV4 = 1, CTYPE_IPV6 = 2, CTYPE_IF_ID_IPV4 = 3, CTYPE_IF_ID_IPV6 = 4 };

static uint8_t node_ctype(const struct address *address, size_t tlvs_length)
{
    if (address->family == ADDRESS_IPV6)
        return tlvs_length > 0 ? CTYPE_IF_ID_IPV6 : CTYPE_IPV6;
    return tlvs_length > 0 ? CTYPE_IF_ID_IPV4 : CTYPE_IPV4;
}

static struct span decode_tlvs(struct decoding *decoding, uint8_t ctype)
{
    if (ctype < CTYPE_IF_ID_IPV4)
        return (struct span){0};

    const struct span tlvs = read_rest(&decoding->in);
    if (!tlvs_are_whole(tlvs))
        decoding->fault = "has a TLV with a wrong length";
    return tlvs;
}

static void print_tlv(struct field_sink *sink, const struct tlv *tlv)
{
    static const struct keyword types[] = {
        {"ipv4", TLV_IPV4},
        {"ipv6", TLV_IPV6},
        {"if-index", TLV_IF_INDEX},
        {"component-downstream", TLV_COMPONENT_DOWNSTREAM},
        {"component-upstream", TLV_COMPONENT_UPSTREAM},
        {"node-id", TLV_NODE_ID},
        {"incoming-ipv4", TLV_INCOMING_IPV4},
        {"incoming-ipv6", TLV_INCOMING_IPV6},
        {"incoming-if-index", TLV_INCOMING_IF_INDEX},
        {NULL, 0},
    };
    const struct address node = address_from_bytes(tlv->value.data, tlv->value.length);

    sink->open_record(sink);
    print_keyword(sink, "type", types, tlv->type);
    if (tlv->names_interface) {
        print_address(sink, "address", &tlv->interface.address);
        if (tlv->interface.kind == HOP_UNNUMBERED)
            sink->number(sink, "interface", tlv->interface.number);
    } else if (tlv->type == TLV_NODE_ID && address_is_set(&node)) {
        print_address(sink, "address", &node);
    } else {
        sink->bytes(sink, "data", tlv->value);
    }
    sink->close(sink);
}

static void print_tlvs(struct field_sink *sink, struct span tlvs)
{
    struct tlv tlv;

    if (tlvs.length == 0)
        return;
    sink->open_list(sink, "tlvs");
    while (next_tlv(&tlvs, &tlv))
        print_tlv(sink, &tlv);
    sink->close(sink);
}

/* RSVP_HOP: RFC 2205 appendix A.2 and RFC 3473 section 8.1.1. */

uint8_t hop_ctype(const struct object *object)
{
    return node_ctype(&object->hop.address, object->hop.tlvs.length);
}

static void decode_hop(struct decoding *decoding, struct object *object)
{
    object->hop.address = read_address(&decoding->in, decoding->family);
    object->hop.handle = read_u32(&decoding->in);
    object->hop.tlvs = decode_tlvs(decoding, object->ctype);
}

static void encode_hop(struct writer *out, const struct object *object)
{
    write_address(out, &object->hop.address);
    write_u32(out, object->hop.handle);
    write_span(out, object->hop.tlvs);
}

static void print_hop(struct field_sink *sink, const struct object *object)
{
    print_address(sink, "hop", &object->hop.address);
    sink->number(sink, "handle", object->hop.handle);
    print_tlvs(sink, object->hop.tlvs);
}

const struct object_format hop_format = {decode_hop, encode_hop, print_hop};

/* ERROR_SPEC: RFC 2205 appendix A.5 and RFC 3473 section 8.2.1. */

uint8_t error_ctype(const struct object *object)
{
    return node_ctype(&object->error.node, object->error.tlvs.length);
}

static void decode_error(struct decoding *decoding, struct object *object)
{
    object->error.node = read_address(&decoding->in, decoding->family);
    object->error.flags = read_u8(&decoding->in);
    object->error.code = read_u8(&decoding->in);
    object->error.value = read_u16(&decoding->in);
    object->error.tlvs = decode_tlvs(decoding, object->ctype);
}

static void encode_error(struct writer *out, const struct object *object)
{
    write_address(out, &object->error.node);
    write_u8(out, object->error.flags);
    write_u8(out, object->error.code);
    write_u16(out, object->error.value);
    write_span(out, object->error.tlvs);
}

static void print_error(struct field_sink *sink, const struct object *object)
{
    static const struct keyword flags[] = {
        {"in-place", ERROR_IN_PLACE},
        {"not-guilty", ERROR_NOT_GUILTY},
        {"path-state-removed", ERROR_PATH_STATE_REMOVED},
        {NULL, 0},
    };
    const struct error_spec *error = &object->error;

    print_address(sink, "node", &error->node);
    sink->text(sink, "error", error_text(error->code, error->value).text);
    sink->number(sink, "code", error->code);
    sink->number(sink, "value", error->value);
    print_bits(sink, "flags", flags, error->flags);
    print_tlvs(sink, error->tlvs);
}

const struct object_format error_format = {decode_error, encode_error, print_error};

/* RESV_CONFIRM and NOTIFY_REQUEST: RFC 2205 appendix A.14 and RFC 3473 section 4.2.1. */

uint8_t address_ctype(const struct object *object)
{
    return node_ctype(&object->address, 0);
}

static void decode_recipient(struct decoding *decoding, struct object *object)
{
    object->address = read_address(&decoding->in, decoding->family);
}

static void encode_recipient(struct writer *out, const struct object *object)
{
    write_address(out, &object->address);
}

static void print_recipient(struct field_sink *sink, const struct object *object)
{
    print_address(sink, "address", &object->address);
}

const struct object_format address_format = {decode_recipient, encode_recipient, print_recipient};
