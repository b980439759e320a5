/* A label as it stands on the wire, held by value. Its meaning comes from a link's label space. */
#pragma once

#include "te/base/language.h"

enum { LABEL_MAX_SIZE = 64 };

/* The C-Types of the LABEL object. */
enum label_type { LABEL_MPLS = 1, LABEL_GENERALIZED = 2, LABEL_WAVEBAND = 3 };

/* RFC 3032 section 2.1. */
enum {
    LABEL_IPV4_EXPLICIT_NULL = 0,
    LABEL_IPV6_EXPLICIT_NULL = 2,
    LABEL_IMPLICIT_NULL = 3,
    LABEL_FIRST_UNRESERVED = 16,
    LABEL_LAST_PACKET = 0xfffff,
};

/* Zeroed, it is "no label". */
struct label {
    uint8_t type;   /* enum label_type */
    uint8_t length; /* a multiple of 4 */
    uint8_t bytes[LABEL_MAX_SIZE];
};

static inline bool label_is_set(const struct label *label)
{
    return label->length != 0;
}

struct label label_from_word(enum label_type type, uint32_t word);
/* The first 32 bits, or 0 for no label. */
uint32_t label_word(const struct label *label);
/* 0 for no label, and for one whose length is impossible. */
static inline size_t label_word_count(const struct label *label)
{
    return label->length % 4 == 0 && label->length <= LABEL_MAX_SIZE ? label->length / 4U : 0;
}
/* 0 beyond the label's end. */
uint32_t label_word_at(const struct label *label, size_t index);
/* Does nothing to a label that is full. */
void label_append(struct label *label, uint32_t word);
/* Whether it is one word, with an unreserved packet label or one of the nulls. */
bool label_is_for_packets(const struct label *label);
/* By length, then bytes. The type is left out: peers disagree on it for packet labels. */
int label_compare(const struct label *a, const struct label *b);
bool label_equal(const struct label *a, const struct label *b);

/* A label for keeping, in the room that nearly all need. It owns the bytes of a longer one. */
struct packed_label {
    uint8_t type, length;
    uint8_t room[12]; /* the bytes, or a pointer to them */
};

/* False, leaving no label, when out of memory. Packing no label frees what it had. */
bool label_pack(struct packed_label *packed, const struct label *label);
/* Returns `label`. */
const struct label *label_unpack(const struct packed_label *packed, struct label *label);

/* A growing list that owns its array. Zeroed, it is empty. */
struct label_list {
    struct label *labels;
    size_t count, capacity;
};

/* False when out of memory. */
bool label_list_add(struct label_list *list, const struct label *label);
bool label_list_has(const struct label_list *list, const struct label *label);
void label_list_clear(struct label_list *list);
