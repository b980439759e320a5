/* Reading mappings by tables with a row per key. Whatever returns false has complained. */
#pragma once

#include "app/config/value.h"

struct key;

/* Stores the value in `field`: the row's member of the target, or the target itself. */
typedef bool key_reader(struct reader *reader, const struct key *key, const struct value *value,
                        void *field);

/*
 * Rows are read in the table's order, so one may depend on those above it. The last row has no
 * name; if it has `keys`, the table goes on there, with that row's member as the target.
 */
struct key {
    const char *name;
    key_reader *read; /* NULL if the table's user reads the key itself */
    size_t offset, size;
    uint64_t least, most; /* of a number, rate, duration or length; no `most` means the type's */
    const struct keyword *keywords;
    const struct key *keys;
    bool required;
    bool list;   /* `read` gets a list, even where one item was written without brackets */
    bool secret; /* no complaint about this mapping quotes it */
};

#define FIELD(type, member)                                                                        \
    .offset = offsetof(struct type, member), .size = sizeof(((struct type *)0)->member)

/* `what` names the mapping in complaints: "a link". An empty value is an empty mapping. */
bool read_mapping(struct reader *reader, const char *what, const struct key *keys,
                  const struct value *mapping, void *target);
/* NULL if the table has no such row. */
const struct key *key_named(const struct key *keys, const char *name);
/* The value if it is a list, else a list of it alone, or of nothing. NULL after complaining. */
const struct value *as_list(struct reader *reader, const struct value *value);
/* Reads a list's items into an array with room for them all. */
bool read_items(struct reader *reader, const struct key *key, const struct value *list,
                key_reader *read, void *array);
/* Complains if the mapping has more than one of these keys, which end with NULL. */
bool at_most_one_of(struct reader *reader, const struct value *mapping, const char *const *names);

bool expect_text(struct reader *reader, const struct value *value);
/* Text that can be printed as it is, of at most TEXT_SIZE - 1 bytes. */
bool expect_printable(struct reader *reader, const struct value *value);
bool expect_name(struct reader *reader, const struct value *value);

/* Into an unsigned integer or enum of the row's size. With `most`, a keyword may be a number. */
key_reader read_number, read_keyword;
/* From a list of keywords, whose values are bits. */
key_reader read_flags;
key_reader read_bool, read_duration, read_rate, read_ip_address, read_utc_time;
/* Into a struct phrase. */
key_reader read_name, read_phrase;
/* Into a string that the network keeps. */
key_reader read_string;
/* A mapping, by the row's `keys`. */
key_reader read_nested;

#define RATE_MAX UINT64_C(1000000000000000)
