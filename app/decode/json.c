/* A message for programs: one line of JSON. */
#include "app/decode/printer.h"
#include "rsvp/wire/fields.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

/* The deepest is a message, its objects, one, its subobjects, one, its exclusions, one. */
enum { MAX_DEPTH = 8 };

struct json_sink {
    struct field_sink sink;
    const struct label_context *labels;
    json_t *open[MAX_DEPTH]; /* borrowed from the tree; NULL where memory ran out */
    size_t depth;
    bool failed;
};

static struct json_sink *json_sink_of(struct field_sink *sink)
{
    return CONTAINER_OF(sink, struct json_sink, sink);
}

/* Takes over the value. Returns it, or NULL if it could not be added. */
static json_t *add(struct field_sink *sink, const char *name, json_t *value)
{
    struct json_sink *self = json_sink_of(sink);
    json_t *parent = self->open[self->depth];

    if ((name ? json_object_set_new(parent, name, value) : json_array_append_new(parent, value)) ==
        0)
        return value;
    self->failed = true;
    return NULL;
}

static json_t *hexadecimal(struct span bytes)
{
    char *digits = calloc(2 * bytes.length + 1, 1);

    for (size_t i = 0; digits && i < bytes.length; i++)
        snprintf(digits + 2 * i, 3, "%02x", bytes.data[i]);

    json_t *string = json_string(digits);
    free(digits);
    return string;
}

static void add_text(struct field_sink *sink, const char *name, const char *value)
{
    add(sink, name, json_string(value));
}

static void add_number(struct field_sink *sink, const char *name, uint32_t value)
{
    add(sink, name, json_integer(value));
}

static void add_flag(struct field_sink *sink, const char *name, bool value)
{
    add(sink, name, json_boolean(value));
}

static void add_rate(struct field_sink *sink, const char *name, uint64_t value)
{
    add(sink, name, value == RATE_UNLIMITED ? json_null() : json_integer((json_int_t)value));
}

static void add_bytes(struct field_sink *sink, const char *name, struct span value)
{
    add(sink, name, hexadecimal(value));
}

static void add_label(struct field_sink *sink, const char *name, const struct label *value)
{
    add(sink, name,
        json_pack("{ss si so}", "text", labels_text(json_sink_of(sink)->labels, value).text, "type",
                  value->type, "data", hexadecimal((struct span){value->bytes, value->length})));
}

static void enter(struct field_sink *sink, const char *name, json_t *container)
{
    struct json_sink *self = json_sink_of(sink);

    container = add(sink, name, container);
    self->open[++self->depth] = container;
}

static void open_list(struct field_sink *sink, const char *name)
{
    enter(sink, name, json_array());
}

static void open_record(struct field_sink *sink)
{
    enter(sink, NULL, json_object());
}

static void close_last(struct field_sink *sink)
{
    json_sink_of(sink)->depth--;
}

/* Null for one that has no name. */
static void add_name(struct field_sink *sink, const char *name)
{
    add(sink, "name", name ? json_string(name) : json_null());
}

static void add_heading(struct field_sink *sink, const struct shown_message *shown)
{
    const struct packet *packet = &shown->captured->packet;
    const struct message *message = &shown->message;

    add(sink, "frame", json_integer((json_int_t)shown->captured->frame));
    add(sink, "time_us", json_integer(shown->captured->time));
    print_address(sink, "source", &packet->source);
    print_address(sink, "destination", &packet->destination);
    add_flag(sink, "router_alert", packet->router_alert);
    add_number(sink, "ttl", packet->ttl);
    add_number(sink, "type", message->type);
    add_name(sink, keyword_name(message_type_names, message->type));
    add_number(sink, "flags", message->flags);
    add_number(sink, "send_ttl", message->send_ttl);
    add_flag(sink, "bundled", shown->bundled);
    add_flag(sink, "bad_checksum", message->bad_checksum);
    add_flag(sink, "cut_short", shown->captured->cut_short);
    if (shown->fault)
        add_text(sink, "malformed", shown->fault);
}

static void add_object(struct field_sink *sink, const struct object *object)
{
    open_record(sink);
    add_number(sink, "class", object->class_num);
    add_number(sink, "ctype", object->ctype);
    add_name(sink, object_class_name(object->class_num));
    print_object(sink, object);
    close_last(sink);
}

static void add_violations(struct field_sink *sink, const struct violations *violations)
{
    open_list(sink, "violations");
    for (size_t i = 0; i < violations->count; i++) {
        const struct violation *violation = &violations->items[i];
        add(sink, NULL,
            json_pack("{ss ss ss ss}", "rule", violation->rule, "level",
                      violation->must ? "must" : "should", "reference", violation->reference,
                      "text", violation->text.text));
    }
    close_last(sink);
}

bool print_message_json(FILE *stream, const struct shown_message *shown,
                        const struct violations *violations, struct label_context *labels)
{
    struct json_sink self = {
        .sink = {add_text, add_number, add_flag, add_rate, add_bytes, add_label, open_list,
                 open_record, close_last, .label_size = 0},
        .labels = labels,
        .open = {json_object()},
    };
    struct object object;

    labels_start_message(labels, shown->objects);
    add_heading(&self.sink, shown);
    add_violations(&self.sink, violations);
    open_list(&self.sink, "objects");
    for (struct span objects = shown->objects; next_object(&objects, &object);) {
        labels_note_object(labels, &object);
        self.sink.label_size = labels_size(labels);
        add_object(&self.sink, &object);
    }

    char *line = self.failed ? NULL : json_dumps(self.open[0], 0);
    json_decref(self.open[0]);
    if (!line)
        return false;
    fprintf(stream, "%s\n", line);
    free(line);
    return true;
}
