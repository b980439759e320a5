/* Routes: the hops that an LSP is given, computed to take, or recorded as taking. */
#pragma once

#include "te/base/address.h"
#include "te/label/label.h"

/* mplsTunnelMaxHops. A recorded route, with up to three addresses per node, may be longer. */
enum { ROUTE_MAX_HOPS = 128 };

enum hop_kind { HOP_PREFIX, HOP_UNNUMBERED, HOP_AS_NUMBER };

/* The flags of a recorded hop (RFC 3209 section 4.4.1.1). */
enum hop_flag { HOP_PROTECTION_AVAILABLE = 0x01, HOP_PROTECTION_IN_USE = 0x02 };

struct hop {
    enum hop_kind kind;
    uint32_t number;        /* the interface ID or AS number */
    struct address address; /* the prefix, or the router ID of an unnumbered interface */
    uint8_t prefix_length;
    uint8_t flags; /* enum hop_flag bits */
    bool loose;
    bool explicit_labels; /* the labels are demanded in the ERO, and not merely expected */
    bool forward_global, reverse_global;
    /* On the link that the hop names; for a node, on the link that leads to it. */
    struct label forward, reverse;
};

/* Owns its array. Zeroed, it is empty. */
struct route {
    struct hop *hops;
    size_t count;
};

/* The routes that an LSP has. */
enum route_kind { ROUTE_GIVEN, ROUTE_RECORDED, ROUTE_COMPUTED, ROUTE_KINDS };

/* The attribute octet of RFC 4874 section 3.1.1, and the SRLG subobject. */
enum exclusion_kind { EXCLUDE_INTERFACE, EXCLUDE_NODE, EXCLUDE_SRLGS_OF_INTERFACE, EXCLUDE_SRLG };

struct exclusion {
    enum exclusion_kind kind;
    bool only_avoid; /* to be used if nothing else is left */
    uint32_t srlg;   /* for EXCLUDE_SRLG */
    struct hop hop;  /* for the others */
};

/* Owns its array. Zeroed, it is empty. */
struct exclusions {
    struct exclusion *items;
    size_t count;
};

/* mplsTunnelHopInclude cannot say "if possible", and a hop cannot name an SRLG. */
static inline bool exclusion_is_a_hop(const struct exclusion *exclusion)
{
    return !exclusion->only_avoid &&
           (exclusion->kind == EXCLUDE_INTERFACE || exclusion->kind == EXCLUDE_NODE);
}

/* A strict hop that names exactly this address. */
struct hop hop_of_address(const struct address *address);
/* Whether two hops name the same thing, whatever their labels and flags. */
bool hop_same_place(const struct hop *a, const struct hop *b);
/* "192.0.2.1", "10.0.0.0/8", "192.0.2.2 interface 7", "AS 64500". */
struct phrase hop_text(const struct hop *hop);

/* Those that return bool return false when out of memory. A copy's target must be empty. */
bool route_append(struct route *route, const struct hop *hop);
bool route_copy(struct route *copy, const struct route *route);
void route_clear(struct route *route);
/* Whether a hop has a label of more than 32 bits. */
bool route_has_long_label(const struct route *route);
bool route_same_places(const struct route *a, const struct route *b);
/* The same places, with the same labels and looseness. */
bool route_equal(const struct route *a, const struct route *b);

bool exclusions_append(struct exclusions *exclusions, const struct exclusion *exclusion);
void exclusions_clear(struct exclusions *exclusions);
