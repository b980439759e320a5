/*
 * Where the fields of each object lie, as the RFCs draw them. Cases address bits rather than the
 * codec's values, since the codec will not write a wrong object and forgives one that it reads.
 */
#pragma once

#include "rsvp/wire/message.h"

enum field_kind { FIELD_NUMBER, FIELD_BITS, FIELD_ADDRESS, FIELD_RATE, FIELD_SIZE };

struct field {
    const char *name;
    uint16_t at; /* in bits from the start of the object's header */
    uint8_t width;
    enum field_kind kind;
};

/* What follows an object's fixed part. */
enum item_kind { ITEMS_WORDS, ITEMS_EXPLICIT, ITEMS_RECORDED, ITEMS_TLVS, ITEMS_NAME };

/* HEADER and IP stand for the message's headers, and OBJECT for an object of any class. */
enum layout_kind { LAYOUT_CLASS, LAYOUT_ANY_CLASS, LAYOUT_HEADER, LAYOUT_IP };

struct object_layout {
    enum layout_kind kind;
    uint8_t class_num, ctype;
    uint8_t size; /* of the fixed part, in bytes, with the header */
    enum item_kind items;
    const struct field *fields; /* up to one with no name; may be NULL */
    const uint32_t *blank;      /* the words after the header, if they do not start as zeros */
};

/* The bytes that the layout of IP describes. */
enum { IP_TTL_AT, IP_ALERT_AT, IP_LAYOUT_SIZE = 4 };

/* NULL if there is none. Layouts compare as their objects are ordered in a message. */
const struct object_layout *layout_named(const char *name);
const char *layout_name(const struct object_layout *layout);
/* Counts through the fields, those of the object header last. NULL after them. */
const struct field *layout_field(const struct object_layout *layout, size_t position);
const struct field *field_named(const struct object_layout *layout, const char *name);

bool field_is_within(const struct field *field, size_t length);
/* The bytes must hold the field. */
uint32_t field_get(const struct field *field, const uint8_t *bytes);
void field_set(const struct field *field, uint8_t *bytes, uint32_t value);
/* As a case would write it. */
struct phrase field_text(const struct field *field, uint32_t value);
/* False, with the reason. */
bool field_parse(const struct field *field, const char *text, uint32_t *value, struct phrase *why);
