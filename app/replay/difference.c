#include "app/replay/difference.h"

#include "app/decode/printer.h"
#include "rsvp/bytes.h"

#include <stdlib.h>

bool is_delivery_class(uint8_t class_num)
{
    return class_num == CLASS_INTEGRITY || class_num == CLASS_MESSAGE_ID ||
           class_num == CLASS_MESSAGE_ID_ACK;
}

/* The lines of the decoder's text, without their indentation and the class's name. */
static void append_fields(FILE *stream, const char *lines, const char *name)
{
    lines += strspn(lines, " ");
    lines += strlen(name);
    for (size_t length; *(lines += strspn(lines, " \n")); lines += length) {
        length = strcspn(lines, "\n");
        fprintf(stream, "%s%.*s", ftell(stream) > 0 ? "; " : "", (int)length, lines);
    }
}

static void append_object(FILE *stream, const struct object *object,
                          const struct label_context *labels)
{
    char *lines = NULL;
    size_t length;
    FILE *scratch = open_memstream(&lines, &length);

    if (!scratch)
        return;
    print_object_line(scratch, object, labels);
    if (fclose(scratch) == 0)
        append_fields(stream, lines, object_title(object->class_num).text);
    free(lines);
}

/* All of the message's objects of a class, or null if it has none. */
static json_t *class_text(const struct recorded *message, uint8_t class_num,
                          struct label_context *labels)
{
    struct span rest = message ? message->shown.objects : (struct span){0};
    struct object object;
    char *text = NULL;
    size_t length;

    labels_start_message(labels, rest);
    if (!next_object_of(&rest, class_num, &object))
        return json_null();

    FILE *stream = open_memstream(&text, &length);
    if (!stream)
        return NULL;
    do
        append_object(stream, &object, labels);
    while (next_object_of(&rest, class_num, &object));
    fclose(stream);

    json_t *string = json_string(text && !*text ? "empty" : text);
    free(text);
    return string;
}

/* Upstream, a handle is returned as it came. */
static bool differ_in_own_handle(const struct recorded *captured, const struct recorded *ours)
{
    struct object theirs;
    struct object own;

    return !recorded_is(ours, MESSAGE_RESV) && !recorded_is(ours, MESSAGE_RESV_TEAR) &&
           find_object(captured->shown.objects, CLASS_RSVP_HOP, &theirs) &&
           find_object(ours->shown.objects, CLASS_RSVP_HOP, &own) &&
           address_equal(&theirs.hop.address, &own.hop.address) &&
           span_equal(theirs.hop.tlvs, own.hop.tlvs);
}

/* The rest of an ADSPEC is what the router knows of its link. Only a Path's has any meaning. */
static bool count_the_same_hops(const struct recorded *captured, const struct recorded *ours)
{
    struct object theirs;
    struct object own;

    return find_object(captured->shown.objects, CLASS_ADSPEC, &theirs) &&
           find_object(ours->shown.objects, CLASS_ADSPEC, &own) &&
           theirs.adspec.hops == own.adspec.hops;
}

static bool is_own_choice(const struct recorded *captured, const struct recorded *ours,
                          uint8_t class_num, bool at_head)
{
    switch (class_num) {
    case CLASS_LABEL:
    case CLASS_UPSTREAM_LABEL:
    case CLASS_SUGGESTED_LABEL:
    case CLASS_LABEL_SET:
    case CLASS_TIME_VALUES:
    case CLASS_HELLO:
    case CLASS_RESTART_CAP:
        return true;
    case CLASS_SESSION:
    case CLASS_SENDER_TEMPLATE:
        return at_head;
    case CLASS_ADSPEC:
        return !recorded_is(ours, MESSAGE_PATH) || count_the_same_hops(captured, ours);
    default:
        return class_num == CLASS_RSVP_HOP && differ_in_own_handle(captured, ours);
    }
}

json_t *compare_objects(const struct recorded *captured, const struct recorded *ours, bool at_head,
                        struct label_context *labels, bool *differs)
{
    const struct recorded *both[] = {captured, ours};
    bool seen[UINT8_MAX + 1] = {false};
    json_t *objects = json_array();
    struct object object;

    for (size_t side = 0; side < COUNT_OF(both); side++)
        for (struct span rest = both[side] ? both[side]->shown.objects : (struct span){0};
             next_object(&rest, &object);) {
            const uint8_t class = object.class_num;
            if (seen[class] || is_delivery_class(class))
                continue;
            seen[class] = true;

            json_t *theirs = class_text(captured, class, labels);
            json_t *own = class_text(ours, class, labels);
            const bool in_both = captured && ours && json_is_string(theirs) && json_is_string(own);
            const bool same = json_equal(theirs, own);
            const bool chosen = in_both && is_own_choice(captured, ours, class, at_head);
            *differs |= !same && !chosen;
            json_array_append_new(objects, json_pack("{si ss ss so so}", "class", class, "name",
                                                     object_title(class).text, "verdict",
                                                     same     ? "same"
                                                     : chosen ? "own-choice"
                                                              : "differs",
                                                     "captured", theirs, "ours", own));
        }
    return objects;
}
