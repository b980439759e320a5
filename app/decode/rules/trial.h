/* One message while it is judged. Private to app/decode/rules. */
#pragma once

#include "app/decode/rules/rules.h"

enum rule {
    RULE_MALFORMED,
    RULE_CHECKSUM,
    RULE_SEND_TTL,
    RULE_HELLO_TTL,
    RULE_ROUTER_ALERT,
    RULE_NEEDLESS_ROUTER_ALERT,
    RULE_MISSING_OBJECT,
    RULE_REPEATED_OBJECT,
    RULE_IGNORED_REPEAT,
    RULE_UNEXPECTED_OBJECT,
    RULE_INTEGRITY_PLACE,
    RULE_MESSAGE_ID_PLACE,
    RULE_FLOW_ORDER,
    RULE_LABEL_PLACE,
    RULE_MIXED_LABELS,
    RULE_RESERVED_BITS,
    RULE_UNASSIGNED_BITS,
    RULE_STYLE,
    RULE_CONFIRMATION,
    RULE_LABEL_RANGE,
    RULE_LABEL_SET,
    RULE_PRIORITY_ORDER,
    RULE_NAME_LENGTH,
    RULE_HELLO_INSTANCE,
    RULE_PROTECTION_BITS,
    RULE_COMPONENT_TLV,
    RULE_SUBOBJECT_LENGTH,
    RULE_EMPTY_ROUTE,
    RULE_EXPLICIT_LABEL,
    RULE_RECORDED_LABEL,
    RULE_TEAR_HOP,
    RULE_HANDLE,
    RULE_COUNT,
};

struct trial {
    const struct shown_message *shown;
    const struct packet *packet;
    struct span objects;
    uint8_t type;
    bool is_lsp; /* its session is an LSP tunnel */
    struct memory *memory;
    struct violations *violations;
};

#define RFC(number, section) "RFC " #number " section " section

/* A NULL reference stands for the rule's own. The same finding is kept once. */
void violate(const struct trial *trial, enum rule rule, const char *reference, const char *format,
             ...) PRINTF_LIKE(4, 5);
bool trial_has(const struct trial *trial, uint8_t class_num);

void judge_headers(const struct trial *trial);
void judge_against_path(const struct trial *trial);
void judge_grammar(const struct trial *trial);
void judge_order(const struct trial *trial);
void judge_contents(const struct trial *trial, const struct object *object);
/* Of a known C-Type. */
void judge_route(const struct trial *trial, const struct object *object);
