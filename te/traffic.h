/* How much an LSP carries: the contents of a SENDER_TSPEC or FLOWSPEC. */
#pragma once

#include "te/base/text.h"

#define RATE_UNLIMITED UINT64_MAX

enum traffic_kind {
    TRAFFIC_TOKEN_BUCKET, /* RFC 2210 */
    TRAFFIC_SONET,        /* RFC 4606 section 2.1 */
    TRAFFIC_FLEXI_GRID,   /* RFC 7792 section 4.1 */
};

struct token_bucket {
    uint64_t rate;                                     /* bits per second */
    uint64_t peak;                                     /* bits per second, or RATE_UNLIMITED */
    uint32_t burst, min_policed_unit, max_packet_size; /* bytes */
};

/* RFC 4606 section 2.1 and appendix 1, by their SDH names. */
enum signal_type {
    SIGNAL_VC11 = 1,
    SIGNAL_VC12,
    SIGNAL_VT3,
    SIGNAL_VC2,
    SIGNAL_VC3,
    SIGNAL_VC4,
    SIGNAL_STM0,
    SIGNAL_STM1,
    SIGNAL_STM4,
    SIGNAL_STM16,
    SIGNAL_STM64,
    SIGNAL_STM256,
    SIGNAL_VC3_VIA_AU3 = 20,
};

/* The defined bits of RCC and of Transparency. */
enum { SONET_STANDARD_CONCATENATION = 0x1, SONET_TRANSPARENCY_FLAGS = 0x3 };

enum { SLOT_WIDTH_UNIT_MHZ = 12500 };

struct sonet_traffic {
    uint8_t signal_type;       /* enum signal_type */
    uint8_t contiguous_flags;  /* RCC */
    uint16_t contiguous_count; /* NCC */
    uint16_t virtual_count;    /* NVC */
    uint16_t multiplier;       /* MT */
    uint32_t transparency, profile;
};

struct traffic {
    enum traffic_kind kind;
    union {
        struct token_bucket bucket;
        struct sonet_traffic sonet;
        uint16_t slot_width; /* m, in units of 12.5 GHz */
    };
};

/* A token bucket whose mean and peak are both this rate. */
struct traffic traffic_of_rate(uint64_t bits_per_second);
bool traffic_equal(const struct traffic *a, const struct traffic *b);
/* Whether it breaks its RFC, as a multiplier or a slot width of 0 does. */
bool traffic_is_malformed(const struct traffic *traffic);

/* The elementary signals in each component: NCC, or 1 without contiguous concatenation. */
uint32_t sonet_contiguous_count(const struct sonet_traffic *sonet);
/* The components that virtual concatenation and the multiplier make, each with its time slot. */
uint32_t sonet_component_count(const struct sonet_traffic *sonet);

/*
 * The bits per second to reserve. A GMPLS LSP gives them as its peak rate (RFC 3473 section 2.2),
 * and is taken at its mean rate where the peak is zero or unlimited. A flexi-grid slot has none.
 */
uint64_t traffic_bandwidth(const struct traffic *traffic, bool generalized);

/* "100G", "VC-4-4c", "37.5GHz". */
struct phrase traffic_text(const struct traffic *traffic);
/* A SONET/SDH signal by its name, such as "VC-4", "STS-12c", "VC-4-7v" or "3xVC-3". */
bool traffic_parse_signal(const char *text, struct traffic *traffic);
/* A flexi-grid slot width, such as "37.5GHz". */
bool traffic_parse_width(const char *text, struct traffic *traffic);
