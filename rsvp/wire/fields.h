/*
 * An object as named fields, for whoever shows it. The caller's sink does the formatting and I/O.
 */
#pragma once

#include "rsvp/wire/object.h"

/* Names are lower case with underscores. Text is printable. Members of a list have no name. */
struct field_sink {
    void (*text)(struct field_sink *sink, const char *name, const char *value);
    void (*number)(struct field_sink *sink, const char *name, uint32_t value);
    void (*flag)(struct field_sink *sink, const char *name, bool value);
    /* Bits per second, or RATE_UNLIMITED. */
    void (*rate)(struct field_sink *sink, const char *name, uint64_t value);
    void (*bytes)(struct field_sink *sink, const char *name, struct span value);
    void (*label)(struct field_sink *sink, const char *name, const struct label *value);
    void (*open_list)(struct field_sink *sink, const char *name);
    /* A member of a list that has fields of its own. */
    void (*open_record)(struct field_sink *sink);
    void (*close)(struct field_sink *sink);

    /* How long the generalized labels of a label set are, which the object does not say. */
    size_t label_size;
};

/* Gives the sink the fields of a decoded object; of an unknown one, its contents as `data`. */
void print_object(struct field_sink *sink, const struct object *object);

/* For the printers of objects. */

void print_address(struct field_sink *sink, const char *name, const struct address *address);
/* As text, since readers of JSON round numbers of more than 53 bits. */
void print_hexadecimal(struct field_sink *sink, const char *name, uint64_t value);
/* The value's name, or else its number, as text. */
void print_keyword(struct field_sink *sink, const char *name, const struct keyword *table,
                   uint32_t value);
/* A list of the names of the bits that are set, and then any others as one number. */
void print_bits(struct field_sink *sink, const char *name, const struct keyword *table,
                uint32_t bits);
