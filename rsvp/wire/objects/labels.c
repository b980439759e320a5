/* The objects that ask for labels, offer them and carry them. */
#include "rsvp/wire/objects/format.h"
#include "rsvp/wire/subobject.h"

/* LABEL and its kin: RFC 3209 section 4.1 and RFC 3473 sections 2.3 to 2.5, 3 and 9.5.1. */

uint8_t label_ctype(const struct object *object)
{
    return object->label.type ? object->label.type : LABEL_GENERALIZED;
}

static void decode_label(struct decoding *decoding, struct object *object)
{
    /* RFC 3473 section 2.5: errors in a suggested label are ignored. */
    if (!label_from_wire(object->ctype, read_rest(&decoding->in), &object->label) &&
        object->class_num != CLASS_SUGGESTED_LABEL)
        decoding->fault = "has a label of a length that its type cannot have";
}

static void encode_label(struct writer *out, const struct object *object)
{
    write_span(out, (struct span){object->label.bytes, object->label.length});
}

static void print_label(struct field_sink *sink, const struct object *object)
{
    if (label_is_set(&object->label))
        sink->label(sink, "label", &object->label);
    else
        sink->flag(sink, "malformed", true);
}

const struct object_format label_format = {decode_label, encode_label, print_label};

/* LABEL_REQUEST: RFC 3209 section 4.2.1 and RFC 3473 section 2.1. */

enum { CTYPE_WITHOUT_RANGE = 1, CTYPE_GENERALIZED = 4 };

uint8_t label_request_ctype(const struct object *object)
{
    return object->label_request.generalized ? CTYPE_GENERALIZED : CTYPE_WITHOUT_RANGE;
}

static void decode_label_request(struct decoding *decoding, struct object *object)
{
    struct label_request *request = &object->label_request;

    request->generalized = object->ctype == CTYPE_GENERALIZED;
    request->encoding = read_u8(&decoding->in);
    request->switching = read_u8(&decoding->in);
    request->payload = read_u16(&decoding->in);
    if (!request->generalized)
        request->encoding = request->switching = 0;
}

static void encode_label_request(struct writer *out, const struct object *object)
{
    const struct label_request *request = &object->label_request;

    write_u8(out, request->generalized ? request->encoding : 0);
    write_u8(out, request->generalized ? request->switching : 0);
    write_u16(out, request->payload);
}

static void print_label_request(struct field_sink *sink, const struct object *object)
{
    const struct label_request *request = &object->label_request;

    if (request->generalized) {
        print_keyword(sink, "encoding", encoding_names, request->encoding);
        print_keyword(sink, "switching", switching_names, request->switching);
    }
    print_keyword(sink, "payload", payload_names, request->payload);
}

const struct object_format label_request_format = {decode_label_request, encode_label_request,
                                                   print_label_request};

/* LABEL_SET and ACCEPTABLE_LABEL_SET: RFC 3473 sections 2.6 and 4.1. */

static void decode_label_set(struct decoding *decoding, struct object *object)
{
    object->label_set.action = read_u8(&decoding->in);
    read_u16(&decoding->in);
    object->label_set.label_type = read_u8(&decoding->in);
    object->label_set.labels = read_rest(&decoding->in);
}

static void encode_label_set(struct writer *out, const struct object *object)
{
    write_u8(out, object->label_set.action);
    write_u16(out, 0);
    write_u8(out, object->label_set.label_type);
    write_span(out, object->label_set.labels);
}

static void print_label_set(struct field_sink *sink, const struct object *object)
{
    static const struct keyword actions[] = {
        {"include", LABEL_SET_INCLUDE},
        {"exclude", LABEL_SET_EXCLUDE},
        {"include-range", LABEL_SET_INCLUDE_RANGE},
        {"exclude-range", LABEL_SET_EXCLUDE_RANGE},
        {NULL, 0},
    };
    const struct label_set_part *part = &object->label_set;
    const size_t size = part->label_type == LABEL_GENERALIZED ? sink->label_size
                        : part->label_type == LABEL_WAVEBAND  ? WAVEBAND_LABEL_SIZE
                                                              : sizeof(uint32_t);
    struct reader labels = {.rest = part->labels};
    struct label label;

    print_keyword(sink, "action", actions, part->action);
    sink->number(sink, "label_type", part->label_type);
    sink->open_list(sink, "labels");
    while (labels.rest.length >= size &&
           label_from_wire(part->label_type, read_span(&labels, size), &label))
        sink->label(sink, NULL, &label);
    sink->close(sink);
    if (labels.rest.length > 0)
        sink->bytes(sink, "data", labels.rest);
}

const struct object_format label_set_format = {decode_label_set, encode_label_set, print_label_set};
