#include "tests/mib/write/request.h"

#include "mib/browse.h"
#include "mib/tables/tables.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void give_up(const char *why, const char *word)
{
    fprintf(stderr, "%s %s\n", word, why);
    abort();
}

static void append_dotted(struct mib_oid *oid, const char *text)
{
    for (char *end; *text; text = end)
        oid->parts[oid->length++] = (uint32_t)strtoul(text + (*text == '.'), &end, 10);
}

const struct mib_column *instance_named(const char *text, struct mib_oid *oid)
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
    give_up("is no object", text);
}

static uint32_t number_of(const struct keyword *names, const char *text)
{
    uint32_t number;
    char *end;

    if (names && keyword_value(names, text, &number))
        return number;
    number = (uint32_t)strtoul(text, &end, 0);
    if (!*text || *end)
        give_up("is neither a name nor a number", text);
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
    const struct mib_syntax *syntax = &instance_named(word, &assignment->name)->syntax;
    char *value = strchr(word, '=') + 1;

    append_dotted(&assignment->name, index);
    assignment->tag = (uint8_t)syntax->tag;
    if (syntax->tag == TAG_OCTETS) {
        assignment->octets = octets_of(syntax, value, request->octets[request->count]);
    } else if (syntax->tag == TAG_OID) {
        if (*value > '9')
            instance_named(value, pointer);
        else
            append_dotted(pointer, value);
        assignment->pointer = (struct mib_arc){pointer->parts, pointer->length};
    } else {
        assignment->number = number_of(syntax->names, value);
    }
    if (++request->count == MOST_ASSIGNMENTS)
        give_up("is one assignment too many", word);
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

static uint64_t stir(uint64_t digest, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const uint8_t *)data)[i]) * UINT64_C(0x100000001b3);
    return digest;
}

uint64_t writable_digest(const struct mib_view *view)
{
    const struct mib_arc transmission = MIB_ARC(MIB_2, 10);
    struct mib_binding binding = {.name = MIB_OID(MIB_2, 10)};
    uint64_t digest = 0;

    while (mib_get_next(view, &binding) == MIB_OK &&
           mib_oid_is_below(&binding.name, &transmission)) {
        if (!mib_column_is_writable(binding.column))
            continue;
        const struct phrase words = mib_value_words(&binding.column->syntax, &binding.value);

        digest = stir(digest, binding.name.parts, binding.name.length * sizeof(uint32_t));
        digest = stir(digest, words.text, strlen(words.text));
    }
    return digest;
}
