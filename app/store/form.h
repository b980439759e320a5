/* Structures to JSON and back, by tables with a row per member. A zero value is left out. */
#pragma once

#include "te/base/text.h"

#include <jansson.h>

enum field_type {
    FIELD_NUMBER,  /* unsigned; one of 64 bits is written as if it were signed */
    FIELD_KEYWORD, /* an enum, which is never left out */
    FIELD_TRUTH,
    FIELD_TEXT, /* a struct phrase */
    FIELD_ADDRESS,
    FIELD_LABEL,
    FIELD_RECORD, /* never left out */
    FIELD_LIST,   /* a pointer to records, which their owner frees, and their count */
};

/* A table ends with a NULL name. */
struct form_field {
    const char *name;
    enum field_type type;
    size_t offset, size; /* a list's size is that of an item */
    size_t count_offset;
    const struct keyword *keywords;
    const struct form_field *fields;
    bool (*applies)(const void *record); /* by the rows above it. NULL if it always does */
};

#define MEMBER(type, member)                                                                       \
    .offset = offsetof(struct type, member), .size = sizeof(((struct type *)0)->member)
#define LIST_MEMBER(type, items, count)                                                            \
    FIELD_LIST, .offset = offsetof(struct type, items),                                            \
                .size = sizeof(*((struct type *)0)->items),                                        \
                .count_offset = offsetof(struct type, count)

/* NULL when out of memory. */
json_t *form_write(const struct form_field *fields, const void *record);
/* Into a zeroed record. False for NULL, an unknown key, or a value that does not fit. */
bool form_read(const struct form_field *fields, const json_t *form, void *record);
