#include "bytes.h"

#include "rsvp/wire/fields.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdio.h>

/* Zeroed, and reachable until the test's process ends. */
static void *keep(size_t size)
{
    static void *blocks[1 << 14];
    static size_t count;

    if (count == COUNT_OF(blocks))
        cr_assert_fail("too many blocks for one test");
    return blocks[count++] = calloc(size ? size : 1, 1);
}

struct span hex(const char *digits)
{
    size_t count = 0;

    for (const char *at = digits; *at; at++)
        count += *at != ' ';
    cr_assert(count % 2 == 0 && !digits[strspn(digits, "0123456789abcdef ")], "in %s", digits);

    uint8_t *bytes = keep(count / 2);
    for (size_t i = 0; *digits; digits++)
        if (*digits != ' ') {
            bytes[i / 2] =
                bytes[i / 2] << 4 | (*digits >= 'a' ? *digits - 'a' + 10 : *digits - '0');
            i++;
        }
    return (struct span){bytes, count / 2};
}

const char *hex_text(struct span bytes)
{
    char *text = keep(3 * bytes.length + 1);
    char *end = text;

    for (size_t i = 0; i < bytes.length; i++)
        end += sprintf(end, "%s%02x", i > 0 && i % 4 == 0 ? " " : "", bytes.data[i]);
    return text;
}

struct address ip(const char *text)
{
    struct address address;

    cr_assert(address_parse(text, &address), "%s", text);
    return address;
}

struct span message_of(uint8_t type, const char *objects)
{
    return hex(formatted("10%02x0000 ff00%04zx %s", type, 8 + hex(objects).length, objects));
}

struct object decoded(const char *digits)
{
    struct message message;
    struct phrase why = {""};
    struct object object;

    cr_assert(rsvp_parse(message_of(MESSAGE_PATH, digits), &message, &why), "%s: %s", digits,
              why.text);
    cr_assert(next_object(&message.body, &object));
    return object;
}

struct span encoded(const struct object *object)
{
    struct writer writer = {.data = keep(512), .capacity = 512};

    write_object(&writer, object);
    cr_assert_not(writer.failed);
    return written(&writer);
}

struct text_sink {
    struct field_sink sink;
    const char *only; /* the name of the fields to collect, or NULL for all */
    const char *list; /* the name of the innermost list */
    char closers[8];
    size_t depth, length;
    char text[1 << 14];
};

static void append(struct text_sink *self, const char *text)
{
    for (; *text && self->length + 1 < sizeof self->text; text++)
        self->text[self->length++] = *text;
    self->text[self->length] = '\0';
}

static void put_text(struct field_sink *sink, const char *name, const char *value)
{
    struct text_sink *self = CONTAINER_OF(sink, struct text_sink, sink);

    if (self->only) {
        if (strcmp(name ? name : self->list, self->only) == 0) {
            append(self, value);
            append(self, ",");
        }
        return;
    }
    if (self->length > 0 && !strchr("[{", self->text[self->length - 1]))
        append(self, " ");
    if (name) {
        append(self, name);
        append(self, "=");
    }
    append(self, value);
}

static void put_rate(struct field_sink *sink, const char *name, uint64_t value)
{
    put_text(sink, name, value == RATE_UNLIMITED ? "inf" : phrase("%" PRIu64, value).text);
}

static void put_number(struct field_sink *sink, const char *name, uint32_t value)
{
    put_rate(sink, name, value);
}

static void put_flag(struct field_sink *sink, const char *name, bool value)
{
    put_rate(sink, name, value);
}

static void put_bytes(struct field_sink *sink, const char *name, struct span value)
{
    struct phrase text = {"0x"};

    for (size_t i = 0; i < value.length && 2 * i + 4 < sizeof text.text; i++)
        sprintf(text.text + 2 + 2 * i, "%02x", value.data[i]);
    put_text(sink, name, text.text);
}

static void put_label(struct field_sink *sink, const char *name, const struct label *value)
{
    put_bytes(sink, name, (struct span){value->bytes, value->length});
}

static void open_with(struct field_sink *sink, const char *name, const char *brackets)
{
    struct text_sink *self = CONTAINER_OF(sink, struct text_sink, sink);

    if (!self->only)
        put_text(sink, name, (const char[]){brackets[0], '\0'});
    if (name)
        self->list = name;
    self->closers[self->depth++] = brackets[1];
}

static void open_list(struct field_sink *sink, const char *name)
{
    open_with(sink, name, "[]");
}

static void open_record(struct field_sink *sink)
{
    open_with(sink, NULL, "{}");
}

static void close_last(struct field_sink *sink)
{
    struct text_sink *self = CONTAINER_OF(sink, struct text_sink, sink);

    self->depth--;
    if (!self->only)
        append(self, (const char[]){self->closers[self->depth], '\0'});
}

const char *field_values(const struct object *object, const char *name)
{
    static struct text_sink self = {
        .sink = {put_text, put_number, put_flag, put_rate, put_bytes, put_label, open_list,
                 open_record, close_last, .label_size = 4},
    };

    self.only = name;
    self.length = 0;
    self.text[0] = '\0';
    print_object(&self.sink, object);
    if (self.depth != 0)
        cr_assert_fail("a list was left open in %s", self.text);
    return self.text;
}

const char *fields_text(const struct object *object)
{
    return field_values(object, NULL);
}
