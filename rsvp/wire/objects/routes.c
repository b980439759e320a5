/* EXPLICIT_ROUTE, RECORD_ROUTE and EXCLUDE_ROUTE. Their subobjects are judged by the procedures. */
#include "rsvp/wire/objects/format.h"
#include "rsvp/wire/subobject.h"

static void decode_route(struct decoding *decoding, struct object *object)
{
    object->subobjects = read_rest(&decoding->in);
}

static void encode_route(struct writer *out, const struct object *object)
{
    write_span(out, object->subobjects);
}

static void print_place(struct field_sink *sink, enum route_object in, const struct hop *hop)
{
    static const struct keyword recorded_flags[] = {
        {"protection-available", HOP_PROTECTION_AVAILABLE},
        {"protection-in-use", HOP_PROTECTION_IN_USE},
        {NULL, 0},
    };
    static const struct keyword attributes[] = {
        {"interface", EXCLUDE_INTERFACE},
        {"node", EXCLUDE_NODE},
        {"srlgs", EXCLUDE_SRLGS_OF_INTERFACE},
        {NULL, 0},
    };

    sink->text(sink, "hop", hop_text(hop).text);
    if (in == ROUTE_RECORD)
        print_bits(sink, "flags", recorded_flags, hop->flags);
    else if (in == ROUTE_EXCLUDE && hop->kind != HOP_AS_NUMBER)
        print_keyword(sink, "attribute", attributes, hop->flags);
}

static void print_subobject(struct field_sink *sink, enum route_object in,
                            const struct subobject *subobject)
{
    sink->open_record(sink);
    if (subobject->kind == SUBOBJECT_HOP) {
        print_place(sink, in, &subobject->hop);
    } else if (subobject->kind == SUBOBJECT_LABEL) {
        sink->label(sink, "label", &subobject->label);
        sink->flag(sink, "upstream", subobject->upstream);
        if (in == ROUTE_RECORD)
            sink->flag(sink, "global", subobject->global);
    } else if (subobject->kind == SUBOBJECT_SRLG) {
        sink->number(sink, "srlg", subobject->srlg);
    } else {
        sink->flag(sink, "malformed", subobject->kind == SUBOBJECT_MALFORMED);
        sink->bytes(sink, "data", subobject->raw);
    }
    if (in != ROUTE_RECORD)
        sink->flag(sink, in == ROUTE_EXPLICIT ? "loose" : "avoid", subobject->loose);
    sink->close(sink);
}

static void print_exclusions(struct field_sink *sink, struct span exclusions)
{
    struct subobject exclusion;

    sink->open_record(sink);
    sink->open_list(sink, "exclusions");
    while (next_subobject(&exclusions, ROUTE_EXCLUDE, &exclusion))
        print_subobject(sink, ROUTE_EXCLUDE, &exclusion);
    sink->close(sink);
    sink->close(sink);
}

static void print_route(struct field_sink *sink, const struct object *object)
{
    const enum route_object in = object->class_num == CLASS_EXPLICIT_ROUTE ? ROUTE_EXPLICIT
                                 : object->class_num == CLASS_RECORD_ROUTE ? ROUTE_RECORD
                                                                           : ROUTE_EXCLUDE;
    struct span subobjects = object->subobjects;
    struct subobject subobject;

    sink->open_list(sink, "subobjects");
    while (next_subobject(&subobjects, in, &subobject)) {
        if (subobject.kind == SUBOBJECT_EXCLUSIONS)
            print_exclusions(sink, subobject.exclusions);
        else
            print_subobject(sink, in, &subobject);
    }
    sink->close(sink);
}

const struct object_format route_format = {decode_route, encode_route, print_route};
