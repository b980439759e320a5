/* RSVP objects, decoded. Spans point into the bytes that they were decoded from. */
#pragma once

#include "te/tunnel/lsp.h"

enum object_class {
    CLASS_NULL = 0,
    CLASS_SESSION = 1,
    CLASS_RSVP_HOP = 3,
    CLASS_INTEGRITY = 4,
    CLASS_TIME_VALUES = 5,
    CLASS_ERROR_SPEC = 6,
    CLASS_SCOPE = 7,
    CLASS_STYLE = 8,
    CLASS_FLOWSPEC = 9,
    CLASS_FILTER_SPEC = 10,
    CLASS_SENDER_TEMPLATE = 11,
    CLASS_SENDER_TSPEC = 12,
    CLASS_ADSPEC = 13,
    CLASS_POLICY_DATA = 14,
    CLASS_RESV_CONFIRM = 15,
    CLASS_LABEL = 16,
    CLASS_LABEL_REQUEST = 19,
    CLASS_EXPLICIT_ROUTE = 20,
    CLASS_RECORD_ROUTE = 21,
    CLASS_HELLO = 22,
    CLASS_MESSAGE_ID = 23,
    CLASS_MESSAGE_ID_ACK = 24,
    CLASS_MESSAGE_ID_LIST = 25,
    CLASS_RECOVERY_LABEL = 34,
    CLASS_UPSTREAM_LABEL = 35,
    CLASS_LABEL_SET = 36,
    CLASS_PROTECTION = 37,
    CLASS_CHALLENGE = 64,
    CLASS_SUGGESTED_LABEL = 129,
    CLASS_ACCEPTABLE_LABEL_SET = 130,
    CLASS_RESTART_CAP = 131,
    CLASS_CAPABILITY = 134,
    CLASS_LSP_TUNNEL_INTERFACE_ID = 193,
    CLASS_NOTIFY_REQUEST = 195,
    CLASS_ADMIN_STATUS = 196,
    CLASS_ASSOCIATION = 199,
    CLASS_SESSION_ATTRIBUTE = 207,
    CLASS_EXCLUDE_ROUTE = 232,
};

struct rsvp_hop {
    struct address address;
    uint32_t handle;
    struct span tlvs; /* with any, it is an IF_ID RSVP_HOP */
};

enum error_flag { ERROR_IN_PLACE = 0x01, ERROR_NOT_GUILTY = 0x02, ERROR_PATH_STATE_REMOVED = 0x04 };

struct error_spec {
    struct address node;
    uint8_t flags, code;
    uint16_t value;
    struct span tlvs; /* with any, it is an IF_ID ERROR_SPEC */
};

/* The option vector of STYLE. */
enum style { STYLE_FIXED_FILTER = 0x0a, STYLE_WILDCARD = 0x11, STYLE_SHARED_EXPLICIT = 0x12 };

/* RFC 2210 section 3. */
enum service {
    SERVICE_GENERAL = 1,
    SERVICE_GUARANTEED = 2,
    SERVICE_CONTROLLED_LOAD = 5,
    SERVICE_NULL = 6
};

struct traffic_spec {
    /* Of a token bucket. 0 encodes as general or, in a FLOWSPEC, controlled load. */
    uint8_t service;
    uint32_t slack; /* of guaranteed service, in microseconds */
    /* A rate that makes no sense, or that an unknown service leaves out, is RATE_UNLIMITED. */
    struct traffic traffic;
    uint64_t guaranteed_rate; /* bits per second; 0 encodes as the bucket's rate */
};

/* The general parameters of RFC 2210 section 3.3.2. A missing one decodes as setting no limit. */
struct adspec {
    bool has_general; /* false if they are missing or empty: then only `rest` counts */
    bool broken;
    uint32_t hops;
    uint64_t bandwidth; /* bits per second */
    uint32_t latency, mtu;
    struct span rest; /* the other services' fragments */
};

struct label_request {
    bool generalized;
    uint8_t encoding, switching;
    uint16_t payload;
};

struct session_attribute {
    bool has_affinities;
    struct affinities affinities;
    uint8_t setup_priority, holding_priority, flags;
    struct span name; /* as long as the length field says, and not to be trusted */
};

enum label_set_action {
    LABEL_SET_INCLUDE,
    LABEL_SET_EXCLUDE,
    LABEL_SET_INCLUDE_RANGE,
    LABEL_SET_EXCLUDE_RANGE,
};

/* How long each label is depends on the link, so the codec does not split them. */
struct label_set_part {
    uint8_t action, label_type;
    struct span labels;
};

struct protection {
    bool secondary;
    uint8_t link_flags;
    /* The rest is in C-Type 2 only (RFC 4872 section 14.1). */
    bool end_to_end;
    bool protecting, notification_only, operational;
    uint8_t lsp_flags;      /* enum lsp_recovery */
    uint32_t segment_flags; /* the word that RFC 4873 defines */
};

enum { ASSOCIATION_RECOVERY = 1 };

struct lsp_association {
    uint16_t type, id;
    struct address source;
};

struct tunnel_interface_id {
    uint32_t router_id, interface_id;
};

struct hello {
    bool ack;
    uint32_t source_instance, destination_instance;
};

struct restart_cap {
    uint32_t restart_ms, recovery_ms;
};

/* The T, R and S bits of RFC 5063 section 4.2. */
enum capability {
    CAPABLE_FLOW_CONTROL = 0x10, /* RFC 8370 */
    CAPABLE_RI_RSVP = 0x8,
    CAPABLE_SENDS_RECOVERY_PATH = 0x4,
    CAPABLE_WANTS_RECOVERY_PATH = 0x2,
    CAPABLE_RECOVERY_SREFRESH = 0x1,
};

enum { EPOCH_MASK = 0xffffff };

/* MESSAGE_ID, MESSAGE_ID_ACK and MESSAGE_ID_NACK. */
struct message_id {
    bool ack_desired, nack;
    uint32_t epoch, number;
};

/* MESSAGE_ID_LIST for unicast sessions. */
struct message_id_list {
    uint32_t epoch;
    struct span numbers; /* 32 bits each */
};

struct integrity {
    bool handshake;
    uint64_t key_id, sequence;
    struct span digest; /* a length with no data encodes as zeros, for digest_sign to fill in */
};

struct challenge {
    uint64_t key_id, cookie;
};

enum { OBJECT_HEADER_SIZE = 4 };

enum object_status { OBJECT_KNOWN, OBJECT_UNKNOWN_CLASS, OBJECT_UNKNOWN_CTYPE };

struct object {
    uint8_t class_num;
    /* Set by decoding. Encoding takes the C-Type from the value, unless that is opaque. */
    uint8_t ctype;
    enum object_status status;
    struct span raw; /* the whole object, with its header */

    union {
        struct session_key session;
        struct rsvp_hop hop;
        struct integrity integrity;
        uint32_t refresh_ms;
        struct error_spec error;
        uint32_t style;
        struct traffic_spec spec; /* SENDER_TSPEC, FLOWSPEC */
        struct sender sender;     /* SENDER_TEMPLATE, FILTER_SPEC */
        struct adspec adspec;
        struct address address; /* RESV_CONFIRM, NOTIFY_REQUEST */
        struct label label;     /* LABEL and the upstream, suggested and recovery labels */
        struct label_request label_request;
        struct span subobjects; /* EXPLICIT_ROUTE, RECORD_ROUTE, EXCLUDE_ROUTE */
        struct hello hello;
        struct message_id message_id;
        struct message_id_list id_list;
        struct label_set_part label_set; /* LABEL_SET, ACCEPTABLE_LABEL_SET */
        struct protection protection;
        struct lsp_association association;
        struct challenge challenge;
        struct restart_cap restart_cap;
        uint32_t capabilities; /* enum capability bits */
        uint32_t admin_flags;
        struct tunnel_interface_id tunnel_interface;
        struct session_attribute attribute;
        struct span opaque; /* NULL, SCOPE, POLICY_DATA */
    };
};

/* "SESSION", or NULL for a class that we do not know. */
const char *object_class_name(uint8_t class_num);
