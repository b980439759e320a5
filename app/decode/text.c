/*
 * A message for people: a heading, then a line per object, then a line per subobject or TLV. A flag
 * shows as its name when it is set, and an empty list not at all.
 */
#include "app/decode/printer.h"
#include "rsvp/wire/fields.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

enum { FIELDS_COLUMN = 23 };

struct text_sink {
    struct field_sink sink;
    FILE *stream;
    const struct label_context *labels;
    const char *separator;    /* what goes before the next field */
    const char *unnamed_list; /* a list that was opened and has no member yet */
    int depth;
};

static struct text_sink *text_sink_of(struct field_sink *sink)
{
    return CONTAINER_OF(sink, struct text_sink, sink);
}

static void put_name(struct text_sink *self, const char *name)
{
    fputs(self->separator, self->stream);
    for (; *name; name++)
        putc(*name == '_' ? ' ' : *name, self->stream);
    self->separator = ", ";
}

static void put_text(struct field_sink *sink, const char *name, const char *value)
{
    struct text_sink *self = text_sink_of(sink);

    if (name || self->unnamed_list)
        put_name(self, name ? name : self->unnamed_list);
    self->unnamed_list = NULL;
    fprintf(self->stream, " %s", value);
}

/* A name that ends in a unit of time gives it to the value: "refresh 30000ms". */
static void put_number(struct field_sink *sink, const char *name, uint32_t value)
{
    const char *unit = name ? strrchr(name, '_') : NULL;

    if (unit && (strcmp(unit, "_ms") == 0 || strcmp(unit, "_us") == 0))
        put_text(sink, phrase("%.*s", (int)(unit - name), name).text,
                 phrase("%u%s", value, unit + 1).text);
    else
        put_text(sink, name, phrase("%u", value).text);
}

static void put_flag(struct field_sink *sink, const char *name, bool value)
{
    if (value)
        put_name(text_sink_of(sink), name);
}

static void put_rate(struct field_sink *sink, const char *name, uint64_t value)
{
    put_text(sink, name, value == RATE_UNLIMITED ? "unlimited" : rate_text(value).text);
}

static void put_bytes(struct field_sink *sink, const char *name, struct span value)
{
    put_text(sink, name, value.length > 0 ? "0x" : "none");
    for (size_t i = 0; i < value.length; i++)
        fprintf(text_sink_of(sink)->stream, "%02x", value.data[i]);
}

static void put_label(struct field_sink *sink, const char *name, const struct label *value)
{
    put_text(sink, name, labels_text(text_sink_of(sink)->labels, value).text);
}

static void open_list(struct field_sink *sink, const char *name)
{
    text_sink_of(sink)->unnamed_list = name;
    text_sink_of(sink)->depth++;
}

static void open_record(struct field_sink *sink)
{
    struct text_sink *self = text_sink_of(sink);

    /* A list within a record is headed by its name. */
    if (self->unnamed_list && self->depth > 1)
        put_name(self, self->unnamed_list);
    self->unnamed_list = NULL;
    fprintf(self->stream, "\n%*s", FIELDS_COLUMN + self->depth++, "");
    self->separator = " ";
}

static void close_last(struct field_sink *sink)
{
    text_sink_of(sink)->unnamed_list = NULL;
    text_sink_of(sink)->depth--;
}

static void print_frame(FILE *stream, const struct captured *captured)
{
    const time_t seconds = captured->time / SECOND;
    char date[sizeof "2000-01-01 00:00:00"];
    struct tm parts;

    strftime(date, sizeof date, "%F %T", gmtime_r(&seconds, &parts));
    fprintf(stream, "frame %" PRIu64 "  %s.%06" PRId64 "  ", captured->frame, date,
            captured->time % SECOND);
}

static void print_heading(FILE *stream, const struct shown_message *shown)
{
    const struct packet *packet = &shown->captured->packet;
    const struct message *message = &shown->message;

    fprintf(stream, "%s > %s  %s, send TTL %u%s%s%s%s\n", address_text(&packet->source).text,
            address_text(&packet->destination).text, message_type_text(message->type).text,
            message->send_ttl, shown->bundled ? ", bundled" : "",
            packet->router_alert ? ", router alert" : "",
            message->flags & MESSAGE_REFRESH_REDUCTION ? ", refresh reduction" : "",
            message->bad_checksum ? ", WRONG CHECKSUM" : "");
}

struct phrase object_title(uint8_t class_num)
{
    const char *name = object_class_name(class_num);

    return name ? phrase("%s", name) : phrase("class %u", class_num);
}

void print_object_line(FILE *stream, const struct object *object,
                       const struct label_context *labels)
{
    const struct phrase title = object_title(object->class_num);
    const struct phrase gap = phrase("%*s", FIELDS_COLUMN - 2 - (int)strlen(title.text), "");
    struct text_sink self = {
        .sink = {put_text, put_number, put_flag, put_rate, put_bytes, put_label, open_list,
                 open_record, close_last, .label_size = labels_size(labels)},
        .stream = stream,
        .labels = labels,
        .separator = gap.text,
    };

    fprintf(stream, "  %s", title.text);
    if (object->status != OBJECT_KNOWN)
        put_number(&self.sink, "unknown C-Type", object->ctype);
    print_object(&self.sink, object);
    putc('\n', stream);
}

void print_message_body(FILE *stream, const struct shown_message *shown,
                        struct label_context *labels)
{
    struct object object;

    labels_start_message(labels, shown->objects);
    print_heading(stream, shown);
    for (struct span objects = shown->objects; next_object(&objects, &object);) {
        labels_note_object(labels, &object);
        print_object_line(stream, &object, labels);
    }
    if (shown->fault)
        fprintf(stream, "  %s: %s\n",
                shown->captured->cut_short ? "CUT SHORT BY THE CAPTURE" : "MALFORMED",
                shown->fault);
}

bool print_message_text(FILE *stream, const struct shown_message *shown,
                        const struct violations *violations, struct label_context *labels)
{
    print_frame(stream, shown->captured);
    print_message_body(stream, shown, labels);
    for (size_t i = 0; i < violations->count; i++)
        fprintf(stream, "  BREAKS %s: %s\n", violations->items[i].rule,
                violation_text(&violations->items[i]).text);
    putc('\n', stream);
    return true;
}
