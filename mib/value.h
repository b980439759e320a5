/* The names, syntaxes and values of MIB objects (RFC 2578, RFC 2579), free of any encoding. */
#pragma once

#include "te/base/address.h"
#include "te/base/timer.h"

/* Every index is shorter than MIB_MAX_INDEX. The longest is three strings of 24 octets. */
enum { MIB_MAX_OID = 128, MIB_MAX_INDEX = 76 };

struct mib_oid {
    uint32_t parts[MIB_MAX_OID];
    size_t length;
};

#define MIB_OID(...)                                                                               \
    {                                                                                              \
        {__VA_ARGS__}, COUNT_OF(((const uint32_t[]){__VA_ARGS__}))                                 \
    }

/* The sub-identifiers that follow a column's OID. Zeroed, it comes before every row. */
struct mib_index {
    uint32_t parts[MIB_MAX_INDEX];
    size_t length;
};

/* Sub-identifiers that are borrowed, or part of the program: `MIB_ARC(1, 3, 6, 1)`. */
struct mib_arc {
    const uint32_t *parts;
    size_t length;
};

#define MIB_ARC(...)                                                                               \
    {                                                                                              \
        (const uint32_t[]){__VA_ARGS__}, COUNT_OF(((const uint32_t[]){__VA_ARGS__}))               \
    }

/* Of a pointer to an OID or an index. */
#define ARC_OF(whole) ((struct mib_arc){(whole)->parts, (whole)->length})

/* The tags of RFC 3416 section 3. */
enum mib_tag {
    TAG_INTEGER = 0x02,
    TAG_OCTETS = 0x04,
    TAG_OID = 0x06,
    TAG_COUNTER32 = 0x41,
    TAG_UNSIGNED = 0x42,
    TAG_TICKS = 0x43,
    TAG_COUNTER64 = 0x46,
};

/* The error-status values of RFC 3416 section 3, and its exceptions. */
enum mib_status {
    MIB_OK = 0,
    MIB_WRONG_TYPE = 7,
    MIB_WRONG_LENGTH = 8,
    MIB_WRONG_VALUE = 10,
    MIB_NO_CREATION = 11,
    MIB_INCONSISTENT_VALUE = 12,
    MIB_RESOURCE_UNAVAILABLE = 13,
    MIB_COMMIT_FAILED = 14,
    MIB_UNDO_FAILED = 15,
    MIB_NOT_WRITABLE = 17,
    MIB_INCONSISTENT_NAME = 18,
    MIB_NO_SUCH_OBJECT = 0x80,
    MIB_NO_SUCH_INSTANCE = 0x81,
    MIB_END_OF_VIEW = 0x82,
};

/* What a value means to a person. */
enum mib_form {
    FORM_NUMBER,
    FORM_ENUM,
    FORM_BITS,
    FORM_TEXT,
    FORM_ADDRESS,
    FORM_BYTES,
    FORM_OID,
    FORM_BANDWIDTH
};

struct mib_syntax {
    enum mib_tag tag;
    enum mib_form form;
    uint64_t max;                /* the greatest value, or the most octets */
    const struct keyword *names; /* of an enumeration's values, or of the bits in rising order */
};

#define MIB_SYNTAX(tag, form, max, names)                                                          \
    {                                                                                              \
        tag, form, max, names                                                                      \
    }
#define MIB_INTEGER(max) MIB_SYNTAX(TAG_INTEGER, FORM_NUMBER, max, NULL)
#define MIB_ENUM(names) MIB_SYNTAX(TAG_INTEGER, FORM_ENUM, INT32_MAX, names)
#define MIB_UNSIGNED_TO(max) MIB_SYNTAX(TAG_UNSIGNED, FORM_NUMBER, max, NULL)
#define MIB_UNSIGNED MIB_UNSIGNED_TO(UINT32_MAX)
#define MIB_LSR_ID MIB_SYNTAX(TAG_UNSIGNED, FORM_ADDRESS, UINT32_MAX, NULL)
#define MIB_COUNTER32 MIB_SYNTAX(TAG_COUNTER32, FORM_NUMBER, UINT32_MAX, NULL)
#define MIB_COUNTER64 MIB_SYNTAX(TAG_COUNTER64, FORM_NUMBER, UINT64_MAX, NULL)
#define MIB_TICKS MIB_SYNTAX(TAG_TICKS, FORM_NUMBER, UINT32_MAX, NULL)
#define MIB_BITS(names) MIB_SYNTAX(TAG_OCTETS, FORM_BITS, 4, names)
#define MIB_TEXT MIB_SYNTAX(TAG_OCTETS, FORM_TEXT, 255, NULL)
#define MIB_ADDRESS(max) MIB_SYNTAX(TAG_OCTETS, FORM_ADDRESS, max, NULL)
#define MIB_BYTES(max) MIB_SYNTAX(TAG_OCTETS, FORM_BYTES, max, NULL)
#define MIB_POINTER MIB_SYNTAX(TAG_OID, FORM_OID, MIB_MAX_OID, NULL)
#define MIB_TRUTH MIB_ENUM(mib_truth_names)
#define MIB_ROW_STATUS MIB_ENUM(mib_row_status_names)
#define MIB_STORAGE MIB_ENUM(mib_storage_names)
#define MIB_ADDRESS_TYPE MIB_ENUM(mib_address_type_names)

enum { MIB_TRUE = 1, MIB_FALSE = 2 };
enum row_status {
    ROW_ACTIVE = 1,
    ROW_NOT_IN_SERVICE,
    ROW_NOT_READY,
    ROW_CREATE_AND_GO,
    ROW_CREATE_AND_WAIT,
    ROW_DESTROY,
};
enum mib_storage {
    STORAGE_VOLATILE = 2,
    STORAGE_NON_VOLATILE,
    STORAGE_PERMANENT,
    STORAGE_READ_ONLY,
};

extern const struct keyword mib_truth_names[], mib_row_status_names[], mib_storage_names[],
    mib_address_type_names[];

struct mib_table;

/* It borrows from the node, so it lasts until that changes. Zeroed, it is 0, "" or zeroDotZero. */
struct mib_value {
    uint64_t number; /* for BITS, bit n of the definition is 1 << n */

    const uint8_t *borrowed; /* NULL if the octets are in `own` */
    uint8_t own[TEXT_SIZE];
    size_t length;

    const struct mib_arc *identifier; /* an OID is this one, or else a RowPointer to */
    const struct mib_table *table;    /* the row of this table */
    struct mib_index index;           /* with this index */
};

struct mib_value mib_number(uint64_t number);
struct mib_value mib_truth(bool truth);
/* TimeTicks: hundredths of a second. */
struct mib_value mib_ticks(usec duration);
struct mib_value mib_bytes(const uint8_t *bytes, size_t length);
/* NULL is the empty text. */
struct mib_value mib_text(const char *text);
/* These two keep their own copy, of at most 255 octets. */
struct mib_value mib_copy(struct span octets);
struct mib_value mib_phrase(struct phrase text);
/* Four octets in network order. */
struct mib_value mib_word(uint32_t word);
struct mib_value mib_address(const struct address *address);
/* TeLinkBandwidth (RFC 4220): bits per second as an IEEE 754 single. False if it is no rate. */
struct mib_value mib_bandwidth(uint64_t bits_per_second);
bool mib_bandwidth_read(struct span octets, uint64_t *bits_per_second);

/* Makes a getter's value one of the syntax: counters wrap, other numbers stop at the greatest. */
void mib_value_fit(struct mib_value *value, const struct mib_syntax *syntax);
struct span mib_value_octets(const struct mib_value *value);

/* Parts that do not fit are left off. */
void mib_oid_append(struct mib_oid *oid, const uint32_t *parts, size_t count);
bool mib_oid_is_below(const struct mib_oid *oid, const struct mib_arc *arc);
/* In the order of OIDs. */
int mib_arc_compare(struct mib_arc a, struct mib_arc b);
bool mib_index_equal(const struct mib_index *a, const struct mib_index *b);
/* "1.3.6.1" or ".1.3.6.1". Given `any`, a star reads as 0 and is marked there. */
bool mib_oid_parse(const char *text, struct mib_oid *oid, bool *any);
/* "1.3.6.1". */
struct phrase mib_dotted(const uint32_t *parts, size_t count);
