/*
 * The subobjects of EXPLICIT_ROUTE, RECORD_ROUTE and EXCLUDE_ROUTE, and the TLVs of IF_ID objects.
 */
#pragma once

#include "rsvp/wire/cursor.h"
#include "te/route.h"

enum route_object { ROUTE_EXPLICIT, ROUTE_RECORD, ROUTE_EXCLUDE };

enum subobject_kind {
    SUBOBJECT_HOP, /* a prefix, an unnumbered interface or an AS */
    SUBOBJECT_LABEL,
    SUBOBJECT_SRLG,
    SUBOBJECT_EXCLUSIONS, /* EXRS (RFC 4874 section 4.1) */
    SUBOBJECT_UNKNOWN,
    SUBOBJECT_MALFORMED, /* nothing follows it */
};

struct subobject {
    enum subobject_kind kind;
    struct span raw; /* set by decoding */
    bool loose;      /* the L bit, which a RECORD_ROUTE does not have */
    struct hop hop;  /* without labels; its `flags` are also the attribute of an exclusion */
    struct label label;
    bool upstream, global;
    uint32_t srlg;
    struct span exclusions; /* subobjects as in an EXCLUDE_ROUTE */
};

/* Decodes the first of `subobjects` and takes it off. Takes any bytes. False at the end. */
bool next_subobject(struct span *subobjects, enum route_object in, struct subobject *subobject);
/* The L bit comes from `loose`, not from the hop. An unknown subobject is written from `raw`. */
void write_subobject(struct writer *writer, enum route_object in,
                     const struct subobject *subobject);

enum { WAVEBAND_LABEL_SIZE = 12 };

/* A label from its C-Type and bytes. False, giving no label, if it cannot have that length. */
bool label_from_wire(uint8_t type, struct span bytes, struct label *label);

/* RFC 3471 section 9.1.1 and RFC 4920 section 6.2. */
enum tlv_type {
    TLV_IPV4 = 1,
    TLV_IPV6 = 2,
    TLV_IF_INDEX = 3,
    TLV_COMPONENT_DOWNSTREAM = 4,
    TLV_COMPONENT_UPSTREAM = 5,
    TLV_NODE_ID = 8,
    TLV_INCOMING_IPV4 = 16,
    TLV_INCOMING_IPV6 = 17,
    TLV_INCOMING_IF_INDEX = 18,
};

struct tlv {
    uint16_t type;
    struct span value;
    bool names_interface; /* one of the types above, other than TLV_NODE_ID, and well formed */
    struct hop interface;
};

/*
 * Decodes the first of `tlvs` and takes it off. Takes any bytes. False at the end or a bad length.
 */
bool next_tlv(struct span *tlvs, struct tlv *tlv);
/* Whether the TLVs' lengths add up. */
bool tlvs_are_whole(struct span tlvs);
/* A TLV of type 1, 2 or 3 for a numbered or unnumbered interface. */
void write_interface_tlv(struct writer *writer, const struct hop *interface);
