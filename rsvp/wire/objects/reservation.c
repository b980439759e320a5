/* The objects that say what is reserved and how, other than those of Integrated Services. */
#include "rsvp/wire/objects/format.h"

/* TIME_VALUES: RFC 2205 appendix A.4. */

static void decode_time_values(struct decoding *decoding, struct object *object)
{
    object->refresh_ms = read_u32(&decoding->in);
}

static void encode_time_values(struct writer *out, const struct object *object)
{
    write_u32(out, object->refresh_ms);
}

static void print_time_values(struct field_sink *sink, const struct object *object)
{
    sink->number(sink, "refresh_ms", object->refresh_ms);
}

const struct object_format time_values_format = {decode_time_values, encode_time_values,
                                                 print_time_values};

/* STYLE: RFC 2205 appendix A.7. All but the sharing and sender selection bits are reserved. */

enum { STYLE_MASK = 0x1f };

static void decode_style(struct decoding *decoding, struct object *object)
{
    object->style = read_u32(&decoding->in) & STYLE_MASK;
}

static void encode_style(struct writer *out, const struct object *object)
{
    write_u32(out, object->style);
}

static void print_style(struct field_sink *sink, const struct object *object)
{
    static const struct keyword styles[] = {
        {"fixed-filter", STYLE_FIXED_FILTER},
        {"wildcard-filter", STYLE_WILDCARD},
        {"shared-explicit", STYLE_SHARED_EXPLICIT},
        {NULL, 0},
    };

    print_keyword(sink, "style", styles, object->style);
}

const struct object_format style_format = {decode_style, encode_style, print_style};

uint8_t traffic_ctype(const struct object *object)
{
    const enum traffic_kind kind = object->spec.traffic.kind;

    return kind == TRAFFIC_SONET ? 4 : kind == TRAFFIC_FLEXI_GRID ? 8 : 2;
}

/* SONET/SDH SENDER_TSPEC and FLOWSPEC: RFC 4606 section 2.1. */

static void decode_sonet(struct decoding *decoding, struct object *object)
{
    struct sonet_traffic *sonet = &object->spec.traffic.sonet;

    object->spec = (struct traffic_spec){.traffic.kind = TRAFFIC_SONET};
    sonet->signal_type = read_u8(&decoding->in);
    sonet->contiguous_flags = read_u8(&decoding->in);
    sonet->contiguous_count = read_u16(&decoding->in);
    sonet->virtual_count = read_u16(&decoding->in);
    sonet->multiplier = read_u16(&decoding->in);
    sonet->transparency = read_u32(&decoding->in);
    sonet->profile = read_u32(&decoding->in);
}

static void encode_sonet(struct writer *out, const struct object *object)
{
    const struct sonet_traffic *sonet = &object->spec.traffic.sonet;

    write_u8(out, sonet->signal_type);
    write_u8(out, sonet->contiguous_flags);
    write_u16(out, sonet->contiguous_count);
    write_u16(out, sonet->virtual_count);
    write_u16(out, sonet->multiplier);
    write_u32(out, sonet->transparency);
    write_u32(out, sonet->profile);
}

static void print_sonet(struct field_sink *sink, const struct object *object)
{
    const struct sonet_traffic *sonet = &object->spec.traffic.sonet;

    sink->text(sink, "signal", traffic_text(&object->spec.traffic).text);
    sink->number(sink, "signal_type", sonet->signal_type);
    sink->number(sink, "rcc", sonet->contiguous_flags);
    sink->number(sink, "ncc", sonet->contiguous_count);
    sink->number(sink, "nvc", sonet->virtual_count);
    sink->number(sink, "multiplier", sonet->multiplier);
    sink->number(sink, "transparency", sonet->transparency);
    sink->number(sink, "profile", sonet->profile);
}

const struct object_format sonet_format = {decode_sonet, encode_sonet, print_sonet};

/* Flexi-grid SENDER_TSPEC and FLOWSPEC: RFC 7792 section 4.1. */

static void decode_flexi_grid(struct decoding *decoding, struct object *object)
{
    object->spec = (struct traffic_spec){.traffic.kind = TRAFFIC_FLEXI_GRID};
    object->spec.traffic.slot_width = read_u16(&decoding->in);
    read_u16(&decoding->in);
}

static void encode_flexi_grid(struct writer *out, const struct object *object)
{
    write_u16(out, object->spec.traffic.slot_width);
    write_u16(out, 0);
}

static void print_flexi_grid(struct field_sink *sink, const struct object *object)
{
    sink->text(sink, "slot_width", traffic_text(&object->spec.traffic).text);
    sink->number(sink, "m", object->spec.traffic.slot_width);
}

const struct object_format flexi_grid_format = {decode_flexi_grid, encode_flexi_grid,
                                                print_flexi_grid};

/* NULL, SCOPE and POLICY_DATA. */

static void decode_opaque(struct decoding *decoding, struct object *object)
{
    object->opaque = read_rest(&decoding->in);
}

static void encode_opaque(struct writer *out, const struct object *object)
{
    write_span(out, object->opaque);
}

static void print_opaque(struct field_sink *sink, const struct object *object)
{
    sink->bytes(sink, "data", object->opaque);
}

const struct object_format opaque_format = {decode_opaque, encode_opaque, print_opaque};
