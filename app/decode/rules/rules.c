/* The table of rules. To add one, give it a row here and a check in the file of its subject. */
#include "app/decode/rules/trial.h"
#include "app/output/output.h"

#include <stdarg.h>

enum level { SHOULD, MUST };

/* clang-format off */
static const struct rule_row {
    const char *name;
    enum level level;
    const char *reference, *demand;
} rules[RULE_COUNT] = {
    [RULE_MALFORMED] = {"malformed", MUST, RFC(2205, "3.1"),
        "The version is 1, lengths fit their contents, and fields are in range"},
    [RULE_CHECKSUM] = {"checksum", MUST, RFC(2205, "3.1.1"),
        "The checksum is right, or zero"},
    [RULE_SEND_TTL] = {"send-ttl", MUST, RFC(2205, "3.1.1"),
        "The IP TTL is not above Send_TTL"},
    [RULE_HELLO_TTL] = {"hello-ttl", SHOULD, RFC(3209, "5.1"),
        "A Hello across one link has a TTL of 1"},
    [RULE_ROUTER_ALERT] = {"router-alert", MUST, RFC(2205, "3.3"),
        "A Path that routers on its way are to pick up has Router Alert"},
    [RULE_NEEDLESS_ROUTER_ALERT] = {"needless-router-alert", SHOULD, RFC(2961, "3.3"),
        "A Bundle or Notify has no Router Alert"},
    [RULE_MISSING_OBJECT] = {"missing-object", MUST, RFC(2205, "3.1"),
        "A message has the objects that its format demands"},
    [RULE_REPEATED_OBJECT] = {"repeated-object", MUST, RFC(2205, "3.1"),
        "An object that the format has once comes once"},
    [RULE_IGNORED_REPEAT] = {"ignored-repeat", SHOULD, RFC(3209, "4.3"),
        "An object of which only the first counts comes once"},
    [RULE_UNEXPECTED_OBJECT] = {"unexpected-object", SHOULD, RFC(2205, "3.1"),
        "A message has no known object that its format lacks"},
    [RULE_INTEGRITY_PLACE] = {"integrity-place", MUST, RFC(2205, "3.1.3"),
        "INTEGRITY follows the header"},
    [RULE_MESSAGE_ID_PLACE] = {"message-id-place", MUST, RFC(2961, "4.1"),
        "Acknowledgements come next, then MESSAGE_ID, which an Ack lacks"},
    [RULE_FLOW_ORDER] = {"flow-order", MUST, RFC(2205, "3.1.4"),
        "STYLE and the flow descriptors end the message, a FLOWSPEC first"},
    [RULE_LABEL_PLACE] = {"label-place", MUST, RFC(3209, "4.1"),
        "In an LSP's Resv, a LABEL follows each FILTER_SPEC"},
    [RULE_MIXED_LABELS] = {"mixed-labels", MUST, RFC(3473, "2.3.1"),
        "A Resv does not mix generalized and plain labels"},
    [RULE_RESERVED_BITS] = {"reserved-bits", MUST, RFC(3209, "4.6"),
        "Bits that must be zero are zero"},
    [RULE_UNASSIGNED_BITS] = {"unassigned-bits", SHOULD, RFC(2205, "3.1.1"),
        "Reserved bits of the header and of STYLE are zero"},
    [RULE_STYLE] = {"style", MUST, "RFC 2205 appendix A.7",
        "The style is FF, SE or WF, and WF has no FILTER_SPEC"},
    [RULE_CONFIRMATION] = {"confirmation", MUST, RFC(2205, "3.1.9"),
        "A ResvConf's error code and value are zero"},
    [RULE_LABEL_RANGE] = {"label-range", MUST, RFC(3209, "4.1"),
        "An MPLS label has 20 bits, unless it was requested for ATM or Frame Relay"},
    [RULE_LABEL_SET] = {"label-set", MUST, RFC(3471, "3.5.1"),
        "A label set has a known action, and a range has two ends"},
    [RULE_PRIORITY_ORDER] = {"priority-order", SHOULD, RFC(3209, "4.7.3"),
        "The setup priority is not higher than the holding priority"},
    [RULE_NAME_LENGTH] = {"name-length", SHOULD, RFC(3209, "4.7.1"),
        "The session name's length leaves out its padding"},
    [RULE_HELLO_INSTANCE] = {"hello-instance", MUST, RFC(3209, "5.2.2"),
        "Src_Instance is not zero"},
    [RULE_PROTECTION_BITS] = {"protection-bits", MUST, RFC(4872, "14.1"),
        "The N and O bits are set only where they apply"},
    [RULE_COMPONENT_TLV] = {"component-tlv", SHOULD, RFC(4201, "2.3"),
        "IF_ID TLVs of types 4 and 5 are not used"},
    [RULE_SUBOBJECT_LENGTH] = {"subobject-length", MUST, RFC(3209, "4.3.3"),
        "A route's subobjects are well formed"},
    [RULE_EMPTY_ROUTE] = {"empty-route", MUST, RFC(3209, "4.4.1"),
        "A recorded or explicit route has a subobject"},
    [RULE_EXPLICIT_LABEL] = {"explicit-label", MUST, RFC(3473, "5.1.1"),
        "An explicit label follows a strict hop, one for each direction of the LSP"},
    [RULE_RECORDED_LABEL] = {"recorded-label", MUST, RFC(3209, "4.4.3"),
        "A recorded label follows an address"},
    [RULE_TEAR_HOP] = {"tear-hop", MUST, RFC(2205, "3.1.5"),
        "A PathTear names the hop that its Path named"},
    [RULE_HANDLE] = {"handle", MUST, "RFC 2205 appendix A.2",
        "A Resv returns the logical interface handle of its Path"},
};
/* clang-format on */

void violate(const struct trial *trial, enum rule rule, const char *reference, const char *format,
             ...)
{
    struct violations *found = trial->violations;
    struct violation violation = {.rule = rules[rule].name,
                                  .must = rules[rule].level == MUST,
                                  .reference = reference ? reference : rules[rule].reference};
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(violation.text.text, sizeof violation.text.text, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < found->count; i++)
        if (strcmp(found->items[i].text.text, violation.text.text) == 0)
            return;
    if (found->count < MAX_VIOLATIONS)
        found->items[found->count++] = violation;
}

bool trial_has(const struct trial *trial, uint8_t class_num)
{
    struct span rest = trial->objects;
    struct object object;

    return next_object_of(&rest, class_num, &object);
}

void judge_message(const struct shown_message *shown, struct memory *memory,
                   struct violations *violations)
{
    struct object object;
    const struct trial trial = {
        .shown = shown,
        .packet = &shown->captured->packet,
        .objects = shown->objects,
        .type = shown->message.type,
        .is_lsp = find_object(shown->objects, CLASS_SESSION, &object),
        .memory = memory,
        .violations = violations,
    };

    violations->count = 0;
    /* What the snapshot length cut off is not the sender's fault. */
    if (shown->fault && !shown->captured->cut_short)
        violate(&trial, RULE_MALFORMED, NULL, "the message is malformed");
    if (shown->fault)
        return;
    judge_headers(&trial);
    judge_grammar(&trial);
    judge_order(&trial);
    for (struct span rest = shown->objects; next_object(&rest, &object);)
        judge_contents(&trial, &object);
    judge_against_path(&trial);
}

bool violates_a_must(const struct violations *violations)
{
    for (size_t i = 0; i < violations->count; i++)
        if (violations->items[i].must)
            return true;
    return false;
}

struct phrase violation_text(const struct violation *violation)
{
    return phrase("%s (%s, %s)", violation->text.text, violation->must ? "MUST" : "SHOULD",
                  violation->reference);
}

bool print_rules(FILE *stream, bool json)
{
    static const struct column columns[] = {{.heading = "RULE", .key = "rule"},
                                            {.heading = "LEVEL", .key = "level"},
                                            {.heading = "REFERENCE", .key = "reference"},
                                            {.heading = "DEMANDS", .key = "text"},
                                            {0}};
    static const struct view view = {.layout = LAYOUT_TABLE, .columns = columns};
    struct output *output = output_open(stream, &view, json);

    for (const struct rule_row *rule = rules; output && rule < rules + RULE_COUNT; rule++) {
        json_t *record = json_pack("{ss ss ss ss}", "rule", rule->name, "level",
                                   rule->level == MUST ? "must" : "should", "reference",
                                   rule->reference, "text", rule->demand);
        output_record(output, record);
        json_decref(record);
    }
    return output && output_close(output, true);
}
