#include "tests/mib/write/manager.h"

#include "mib/notifier.h"
#include "mib/tables/tables.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TEXT = 4096 };

struct story *managed;

void manage(const char *network)
{
    managed = story_of("defaults rsvp: {hello: 0s}; %s", network);
    for (size_t i = 0; i < managed->network->topology->node_count; i++)
        cr_assert(provision_start(at(managed->network->topology->nodes[i]->name), 1000));
}

void stop_managing(void)
{
    for (size_t i = 0; managed && i < managed->network->topology->node_count; i++)
        provision_stop(at(managed->network->topology->nodes[i]->name));
    if (managed)
        story_end(managed);
    managed = NULL;
}

struct node *at(const char *node)
{
    return node_in(managed, node);
}

static struct mib_view view_of(const char *node)
{
    static struct notifier silent;

    return (struct mib_view){.node = at(node), .notifier = &silent};
}

static void append_dotted(struct mib_oid *oid, const char *text)
{
    for (char *end; *text; text = end)
        oid->parts[oid->length++] = (uint32_t)strtoul(text + (*text == '.'), &end, 10);
}

/* Of a name, with or without an index. */
static const struct mib_column *resolve(const char *text, struct mib_oid *oid)
{
    const size_t length = strcspn(text, ".=");

    for (const struct mib_table *const *table = mib_tables; *table; table++) {
        for (size_t i = 0; i < (*table)->columns.count; i++) {
            const struct mib_column *column = &(*table)->columns.items[i];

            if (strlen(column->name) != length || strncmp(column->name, text, length) != 0)
                continue;
            mib_instance_oid(*table, column->number, &(struct mib_index){0}, oid);
            append_dotted(oid, text[length] == '.' ? text + length : "");
            return column;
        }
    }
    cr_assert_fail("there is no object %s", text);
    return NULL;
}

static uint32_t number_of(const struct keyword *names, const char *text)
{
    uint32_t number;
    char *end;

    if (names && keyword_value(names, text, &number))
        return number;
    number = (uint32_t)strtoul(text, &end, 0);
    cr_assert(*text && !*end, "%s is neither a name nor a number", text);
    return number;
}

static struct span octets_of(const struct mib_syntax *syntax, char *text, uint8_t *octets)
{
    struct address address;
    size_t length = 0;

    if (strncmp(text, "0x", 2) == 0) {
        for (text += 2; *text; text += 2)
            octets[length++] = (uint8_t)strtoul((char[]){text[0], text[1], 0}, NULL, 16);
    } else if (syntax->form == FORM_BITS) {
        for (char *rest, *name = strtok_r(text, ",", &rest); name;
             name = strtok_r(NULL, ",", &rest)) {
            const uint32_t bit = number_of(syntax->names, name);

            octets[bit / 8] |= 0x80 >> bit % 8;
            length = bit / 8 + 1 > length ? bit / 8 + 1 : length;
        }
    } else if (syntax->form == FORM_ADDRESS && address_parse(text, &address)) {
        memcpy(octets, address.bytes, length = address_size(&address));
    } else {
        length = (size_t)snprintf((char *)octets, MOST_OCTETS, "%s", text);
    }
    return (struct span){octets, length};
}

static void add(struct request *request, char *word, const char *index)
{
    struct mib_assignment *assignment = &request->assignments[request->count];
    struct mib_oid *pointer = &request->pointers[request->count];
    const struct mib_syntax *syntax = &resolve(word, &assignment->name)->syntax;
    char *value = strchr(word, '=') + 1;

    append_dotted(&assignment->name, index);
    assignment->tag = (uint8_t)syntax->tag;
    if (syntax->tag == TAG_OCTETS) {
        assignment->octets = octets_of(syntax, value, request->octets[request->count]);
    } else if (syntax->tag == TAG_OID) {
        if (*value > '9')
            resolve(value, pointer);
        else
            append_dotted(pointer, value);
        assignment->pointer = (struct mib_arc){pointer->parts, pointer->length};
    } else {
        assignment->number = number_of(syntax->names, value);
    }
    cr_assert_lt(++request->count, MOST_ASSIGNMENTS);
}

struct request *request_of(const char *words)
{
    static struct request request;
    char text[MOST_TEXT];
    const char *index = "";

    memset(&request, 0, sizeof(request));
    snprintf(text, sizeof(text), "%s", words);
    for (char *rest, *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (*word == '@')
            index = word + 1;
        else
            add(&request, word, index);
    }
    return &request;
}

struct mib_outcome send_request(const char *node, const struct request *request)
{
    const struct mib_view view = view_of(node);

    return mib_set(&view, request->assignments, request->count);
}

static struct mib_outcome PRINTF_LIKE(2, 0)
    send_words(const char *node, const char *format, va_list arguments)
{
    char words[MOST_TEXT];

    vsnprintf(words, sizeof(words), format, arguments);
    return send_request(node, request_of(words));
}

struct mib_outcome try_set(const char *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct mib_outcome outcome = send_words(node, format, arguments);
    va_end(arguments);
    return outcome;
}

void set(const char *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct mib_outcome outcome = send_words(node, format, arguments);
    va_end(arguments);
    cr_assert_eq(outcome.status, MIB_OK, "%s: error %d at %zu: %s", format, outcome.status,
                 outcome.index, outcome.why.text);
    settle(managed);
}

void expect_refusal(const char *node, const char *words, enum mib_status status, const char *name,
                    const char *reason)
{
    const uint64_t digest = configuration_digest(node);
    const size_t sent = managed->sent_count;
    const size_t noticed = managed->noticed_count;
    const struct request *request = request_of(words);
    const struct mib_outcome outcome = send_request(node, request);
    const struct mib_table *table;

    cr_assert_eq(outcome.status, status, "%s: error %d, not %d: %s", words, outcome.status, status,
                 outcome.why.text);
    cr_assert(outcome.index >= 1 && outcome.index <= request->count);
    cr_expect_str_eq(mib_column_at(&request->assignments[outcome.index - 1].name, &table)->name,
                     name, "%s: variable %zu is blamed, not %s", words, outcome.index, name);
    cr_expect(strstr(outcome.why.text, reason), "%s: %s", words, outcome.why.text);
    settle(managed);
    cr_expect_eq(configuration_digest(node), digest, "%s has changed a row", words);
    cr_expect_eq(managed->sent_count, sent, "%s has sent a message", words);
    cr_expect_eq(managed->noticed_count, noticed, "%s has announced something", words);
}

struct phrase get(const char *node, const char *instance)
{
    const struct mib_view view = view_of(node);
    struct mib_binding binding;

    resolve(instance, &binding.name);
    if (mib_get(&view, &binding) != MIB_OK)
        return phrase("noSuchInstance");
    return mib_value_words(&binding.column->syntax, &binding.value);
}

static uint64_t stir(uint64_t digest, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const uint8_t *)data)[i]) * UINT64_C(0x100000001b3);
    return digest;
}

uint64_t configuration_digest(const char *node)
{
    const struct mib_view view = view_of(node);
    const struct mib_arc transmission = MIB_ARC(MIB_2, 10);
    struct mib_binding binding = {.name = MIB_OID(MIB_2, 10)};
    uint64_t digest = 0;

    while (mib_get_next(&view, &binding) == MIB_OK &&
           mib_oid_is_below(&binding.name, &transmission)) {
        if (!mib_column_is_writable(binding.column))
            continue;
        const struct phrase words = mib_value_words(&binding.column->syntax, &binding.value);

        digest = stir(digest, binding.name.parts, binding.name.length * sizeof(uint32_t));
        digest = stir(digest, words.text, strlen(words.text));
    }
    return digest;
}
