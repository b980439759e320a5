/* The objects that name an LSP and say how it is to be treated. */
#include "rsvp/wire/objects/format.h"

/* SESSION: RFC 3209 section 4.6.1. */

uint8_t session_ctype(const struct object *object)
{
    return object->session.endpoint.family == ADDRESS_IPV6 ? 8 : 7;
}

static void decode_session(struct decoding *decoding, struct object *object)
{
    object->session.endpoint = read_address(&decoding->in, decoding->family);
    object->session.tunnel_id = (uint16_t)read_u32(&decoding->in);
    object->session.extended_id = read_address(&decoding->in, decoding->family);
}

static void encode_session(struct writer *out, const struct object *object)
{
    const struct session_key *session = &object->session;

    write_address(out, &session->endpoint);
    write_u32(out, session->tunnel_id);
    write_address_as(out, &session->extended_id, session->endpoint.family);
}

static void print_session(struct field_sink *sink, const struct object *object)
{
    print_address(sink, "endpoint", &object->session.endpoint);
    sink->number(sink, "tunnel_id", object->session.tunnel_id);
    print_address(sink, "extended_tunnel_id", &object->session.extended_id);
}

const struct object_format session_format = {decode_session, encode_session, print_session};

/* SENDER_TEMPLATE and FILTER_SPEC: RFC 3209 sections 4.6.2 and 4.6.3. */

uint8_t sender_ctype(const struct object *object)
{
    return object->sender.address.family == ADDRESS_IPV6 ? 8 : 7;
}

static void decode_sender(struct decoding *decoding, struct object *object)
{
    object->sender.address = read_address(&decoding->in, decoding->family);
    object->sender.lsp_id = (uint16_t)read_u32(&decoding->in);
}

static void encode_sender(struct writer *out, const struct object *object)
{
    write_address(out, &object->sender.address);
    write_u32(out, object->sender.lsp_id);
}

static void print_sender(struct field_sink *sink, const struct object *object)
{
    print_address(sink, "sender", &object->sender.address);
    sink->number(sink, "lsp_id", object->sender.lsp_id);
}

const struct object_format sender_format = {decode_sender, encode_sender, print_sender};

/* SESSION_ATTRIBUTE: RFC 3209 section 4.7. */

enum { CTYPE_WITH_AFFINITIES = 1, CTYPE_WITHOUT_AFFINITIES = 7 };

uint8_t attribute_ctype(const struct object *object)
{
    return object->attribute.has_affinities ? CTYPE_WITH_AFFINITIES : CTYPE_WITHOUT_AFFINITIES;
}

static void decode_attribute(struct decoding *decoding, struct object *object)
{
    struct session_attribute *attribute = &object->attribute;
    struct reader *in = &decoding->in;

    *attribute =
        (struct session_attribute){.has_affinities = object->ctype == CTYPE_WITH_AFFINITIES};
    if (attribute->has_affinities) {
        attribute->affinities.exclude_any = read_u32(in);
        attribute->affinities.include_any = read_u32(in);
        attribute->affinities.include_all = read_u32(in);
    }
    attribute->setup_priority = read_u8(in);
    attribute->holding_priority = read_u8(in);
    attribute->flags = read_u8(in);
    attribute->name = read_span(in, read_u8(in));
    read_rest(in);
    if (attribute->setup_priority > PRIORITY_LOWEST ||
        attribute->holding_priority > PRIORITY_LOWEST)
        decoding->fault = "has a priority above 7";
}

static void encode_attribute(struct writer *out, const struct object *object)
{
    const struct session_attribute *attribute = &object->attribute;

    if (attribute->has_affinities) {
        write_u32(out, attribute->affinities.exclude_any);
        write_u32(out, attribute->affinities.include_any);
        write_u32(out, attribute->affinities.include_all);
    }
    write_u8(out, attribute->setup_priority);
    write_u8(out, attribute->holding_priority);
    write_u8(out, attribute->flags);
    out->failed |= attribute->name.length > UINT8_MAX;
    write_u8(out, (uint8_t)attribute->name.length);
    write_span(out, attribute->name);
}

static void print_attribute(struct field_sink *sink, const struct object *object)
{
    static const struct keyword flags[] = {
        {"local-protection", SESSION_LOCAL_PROTECTION},
        {"record-labels", SESSION_RECORD_LABELS},
        {"shared-explicit", SESSION_SHARED_EXPLICIT},
        {NULL, 0},
    };
    const struct session_attribute *attribute = &object->attribute;

    sink->text(sink, "session_name", printable(attribute->name).text);
    sink->number(sink, "setup_priority", attribute->setup_priority);
    sink->number(sink, "holding_priority", attribute->holding_priority);
    print_bits(sink, "flags", flags, attribute->flags);
    if (attribute->has_affinities) {
        print_hexadecimal(sink, "exclude_any", attribute->affinities.exclude_any);
        print_hexadecimal(sink, "include_any", attribute->affinities.include_any);
        print_hexadecimal(sink, "include_all", attribute->affinities.include_all);
    }
}

const struct object_format attribute_format = {decode_attribute, encode_attribute, print_attribute};

/* ADMIN_STATUS: RFC 3473 section 7.1. Later RFCs define more bits, so all are kept. */

static void decode_admin_status(struct decoding *decoding, struct object *object)
{
    object->admin_flags = read_u32(&decoding->in);
}

static void encode_admin_status(struct writer *out, const struct object *object)
{
    write_u32(out, object->admin_flags);
}

static void print_admin_status(struct field_sink *sink, const struct object *object)
{
    static const struct keyword flags[] = {
        {"reflect", ADMIN_REFLECT},
        {"testing", ADMIN_TESTING},
        {"down", ADMIN_DOWN},
        {"deleting", ADMIN_DELETING},
        {NULL, 0},
    };

    print_bits(sink, "flags", flags, object->admin_flags);
}

const struct object_format admin_status_format = {decode_admin_status, encode_admin_status,
                                                  print_admin_status};

/* LSP_TUNNEL_INTERFACE_ID: RFC 3477 section 3.1. */

static void decode_tunnel_interface(struct decoding *decoding, struct object *object)
{
    object->tunnel_interface.router_id = read_u32(&decoding->in);
    object->tunnel_interface.interface_id = read_u32(&decoding->in);
}

static void encode_tunnel_interface(struct writer *out, const struct object *object)
{
    write_u32(out, object->tunnel_interface.router_id);
    write_u32(out, object->tunnel_interface.interface_id);
}

static void print_tunnel_interface(struct field_sink *sink, const struct object *object)
{
    const struct address router_id = address_from_ipv4(object->tunnel_interface.router_id);

    print_address(sink, "router_id", &router_id);
    sink->number(sink, "interface_id", object->tunnel_interface.interface_id);
}

const struct object_format tunnel_interface_format = {
    decode_tunnel_interface, encode_tunnel_interface, print_tunnel_interface};
