/* What an LSP asks of every link and node that it crosses. */
#pragma once

#include "te/traffic.h"

/* RFC 3471 section 3.1.1. Plain RFC 3209 LSPs have neither a switching type nor an encoding. */
enum switching {
    SWITCHING_MPLS = 0,
    SWITCHING_PSC1 = 1,
    SWITCHING_PSC2 = 2,
    SWITCHING_PSC3 = 3,
    SWITCHING_PSC4 = 4,
    SWITCHING_L2SC = 51,
    SWITCHING_TDM = 100,
    SWITCHING_LSC = 150,
    SWITCHING_FSC = 200,
};

enum encoding {
    ENCODING_NONE = 0,
    ENCODING_PACKET = 1,
    ENCODING_ETHERNET = 2,
    ENCODING_PDH = 3,
    ENCODING_SDH = 5,
    ENCODING_DIGITAL_WRAPPER = 7,
    ENCODING_LAMBDA = 8,
    ENCODING_FIBER = 9,
    ENCODING_FIBER_CHANNEL = 11,
};

/* G-PIDs and Ethertypes. */
enum payload {
    PAYLOAD_UNKNOWN = 0,
    PAYLOAD_ETHERNET = 33,
    PAYLOAD_SDH = 34,
    PAYLOAD_DIGITAL_WRAPPER = 36,
    PAYLOAD_LAMBDA = 37,
    PAYLOAD_IPV4 = 0x0800,
    PAYLOAD_IPV6 = 0x86dd,
    PAYLOAD_MPLS = 0x8847,
};

/* The link flags of RFC 3471 section 7.1. */
enum link_protection {
    PROTECTION_EXTRA_TRAFFIC = 0x01,
    PROTECTION_UNPROTECTED = 0x02,
    PROTECTION_SHARED = 0x04,
    PROTECTION_ONE_TO_ONE = 0x08,
    PROTECTION_ONE_PLUS_ONE = 0x10,
    PROTECTION_ENHANCED = 0x20,
};

/* The LSP flags of RFC 4872 section 14.1: how the ends recover from the LSP's failure. */
enum lsp_recovery {
    LSP_UNPROTECTED = 0x00,
    LSP_REROUTING = 0x01,
    LSP_PREPLANNED = 0x02,
    LSP_ONE_TO_N = 0x04,
    LSP_ONE_PLUS_ONE_UNIDIRECTIONAL = 0x08,
    LSP_ONE_PLUS_ONE_BIDIRECTIONAL = 0x10,
};

/* The flags of SESSION_ATTRIBUTE (RFC 3209 section 4.7.1). */
enum session_flag {
    SESSION_LOCAL_PROTECTION = 0x01,
    SESSION_RECORD_LABELS = 0x02,
    SESSION_SHARED_EXPLICIT = 0x04,
};

/* The bits of ADMIN_STATUS (RFC 3471 section 8.1). */
enum admin_flag { ADMIN_DELETING = 0x1, ADMIN_DOWN = 0x2, ADMIN_TESTING = 0x4 };
#define ADMIN_REFLECT UINT32_C(0x80000000)

/* 0 is the highest priority. */
enum { PRIORITY_COUNT = 8, PRIORITY_LOWEST = 7 };

struct affinities {
    uint32_t exclude_any, include_any, include_all;
};

struct lsp_request {
    bool generalized;
    bool bidirectional;
    bool secondary;   /* to be reserved, and not cross-connected */
    bool protecting;  /* it backs up a working LSP, and shares nothing with it */
    bool operational; /* a protecting LSP of a 1+1 pair that carries the traffic */
    uint8_t recovery; /* enum lsp_recovery, or whatever a peer sent */
    bool record_route;
    bool is_interface; /* at the head; no Path says so */
    bool unnumbered;   /* its Path names that interface (RFC 3477 section 3) */
    uint8_t switching; /* enum switching, or whatever a peer sent */
    uint8_t encoding;  /* enum encoding, likewise */
    uint16_t payload;
    uint8_t protection;    /* acceptable enum link_protection bits; 0 for any */
    uint8_t session_flags; /* enum session_flag bits */
    uint8_t setup_priority, holding_priority;
    struct affinities affinities;
    struct traffic traffic;
};

extern const struct keyword switching_names[], encoding_names[], payload_names[],
    protection_names[], lsp_recovery_names[];

bool switching_is_packet(uint8_t switching);
/* What a switching type carries unless told otherwise. */
enum encoding switching_default_encoding(uint8_t switching);
enum payload switching_default_payload(uint8_t switching);

uint64_t request_bandwidth(const struct lsp_request *request);
bool request_is_one_plus_one(const struct lsp_request *request);
/* Whether two LSPs of one session may share bandwidth and labels (RFC 3209 section 2.5). */
bool requests_share(const struct lsp_request *a, const struct lsp_request *b);
bool request_equal(const struct lsp_request *a, const struct lsp_request *b);
