#include "te/label/label.h"

#include "te/base/array.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

void label_append(struct label *label, uint32_t word)
{
    if (label->length + sizeof word > LABEL_MAX_SIZE)
        return;
    word = htonl(word);
    memcpy(label->bytes + label->length, &word, sizeof word);
    label->length += sizeof word;
}

struct label label_from_word(enum label_type type, uint32_t word)
{
    return (struct label){
        .type = (uint8_t)type,
        .length = sizeof word,
        .bytes = {(uint8_t)(word >> 24), (uint8_t)(word >> 16), (uint8_t)(word >> 8),
                  (uint8_t)word},
    };
}

uint32_t label_word_at(const struct label *label, size_t index)
{
    uint32_t word = 0;

    if (index < label_word_count(label))
        memcpy(&word, label->bytes + index * sizeof word, sizeof word);
    return ntohl(word);
}

uint32_t label_word(const struct label *label)
{
    return label_word_at(label, 0);
}

bool label_is_for_packets(const struct label *label)
{
    const uint32_t value = label_word(label);

    return label->length == 4 && value <= LABEL_LAST_PACKET &&
           (value >= LABEL_FIRST_UNRESERVED || value == LABEL_IPV4_EXPLICIT_NULL ||
            value == LABEL_IPV6_EXPLICIT_NULL || value == LABEL_IMPLICIT_NULL);
}

int label_compare(const struct label *a, const struct label *b)
{
    if (a->length != b->length)
        return COMPARE(a->length, b->length);
    return memcmp(a->bytes, b->bytes, a->length);
}

bool label_equal(const struct label *a, const struct label *b)
{
    return label_word(a) == label_word(b) && label_compare(a, b) == 0;
}

static uint8_t *bytes_of(const struct packed_label *packed)
{
    uint8_t *bytes = (uint8_t *)packed->room;

    if (packed->length > sizeof packed->room)
        memcpy(&bytes, packed->room, sizeof bytes);
    return bytes;
}

bool label_pack(struct packed_label *packed, const struct label *label)
{
    if (packed->length > sizeof packed->room)
        free(bytes_of(packed));
    *packed = (struct packed_label){0};
    if (label->length > sizeof packed->room) {
        const uint8_t *bytes = malloc(label->length);
        if (!bytes)
            return false;
        memcpy(packed->room, &bytes, sizeof bytes);
    }
    packed->type = label->type;
    packed->length = label->length;
    memcpy(bytes_of(packed), label->bytes, label->length);
    return true;
}

const struct label *label_unpack(const struct packed_label *packed, struct label *label)
{
    *label = (struct label){.type = packed->type, .length = packed->length};
    memcpy(label->bytes, bytes_of(packed), packed->length);
    return label;
}

bool label_list_add(struct label_list *list, const struct label *label)
{
    struct label *labels =
        array_with_room(list->labels, list->count, &list->capacity, sizeof *labels);

    if (!labels)
        return false;
    list->labels = labels;
    list->labels[list->count++] = *label;
    return true;
}

bool label_list_has(const struct label_list *list, const struct label *label)
{
    for (size_t i = 0; i < list->count; i++)
        if (label_equal(&list->labels[i], label))
            return true;
    return false;
}

void label_list_clear(struct label_list *list)
{
    free(list->labels);
    *list = (struct label_list){0};
}
