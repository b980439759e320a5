/*
 * The names come from RFC 2205 appendix B, 2750 appendix A, 3209 section 7.3, 3473 section 13,
 * 3477, 4783, 4872, 4874, 4920, 5420 and 5710.
 */
#include "rsvp/wire/errors.h"

#include "rsvp/wire/alarms.h"
#include "rsvp/wire/object.h"

enum { SCOPE_SHIFT = 14, SCOPE_MASK = 0xc000, MAY_UPDATE_STATE = 0x2000, SUB_CODE_MASK = 0x0fff };
/* RFC 2750 appendix A and RFC 5710 section 4 leave values from here on to sites and vendors. */
enum { FIRST_PRIVATE_VALUE = 0x8000 };

static const struct keyword admission_values[] = {
    {"Delay bound cannot be met", 1},
    {"Requested bandwidth unavailable", ADMISSION_NO_BANDWIDTH},
    {"MTU in flowspec larger than interface MTU", 3},
    {"LSP Admission Failure", 4},
    {"Bad Association Type", ADMISSION_BAD_ASSOCIATION},
    {NULL, 0},
};

static const struct keyword policy_values[] = {
    {"Information reporting", 0},
    {"Warning", 1},
    {"Reason unknown", 2},
    {"Generic Policy Rejection", 3},
    {"Quota or Accounting violation", 4},
    {"Flow was preempted", POLICY_PREEMPTED},
    {"Previously installed policy expired", 6},
    {"Previous policy data was replaced & caused rejection", 7},
    {"Policies could not be merged", 8},
    {"PDP down or non functioning", 9},
    {"Third Party Server unavailable", 10},
    {"POLICY_DATA object has bad syntax", 11},
    {"POLICY_DATA object failed Integrity Check", 12},
    {"POLICY_ELEMENT object has bad syntax", 13},
    {"Mandatory PE Missing", 14},
    {"PEP Out of resources to handle policies", 15},
    {"PDP encountered bad RSVP objects or syntax", 16},
    {"Service type was rejected", 17},
    {"Reservation Style was rejected", 18},
    {"FlowSpec was rejected", 19},
    {"Hard Pre-empted", 20},
    {NULL, 0},
};

static const struct keyword style_values[] = {
    {"Fixed Filter", STYLE_FIXED_FILTER},
    {"Wildcard Filter", STYLE_WILDCARD},
    {"Shared Explicit", STYLE_SHARED_EXPLICIT},
    {NULL, 0},
};

static const struct keyword traffic_values[] = {
    {"Service conflict", 1},
    {"Service unsupported", TRAFFIC_SERVICE_UNSUPPORTED},
    {"Bad Flowspec value", TRAFFIC_BAD_FLOWSPEC},
    {"Bad Tspec value", TRAFFIC_BAD_TSPEC},
    {"Bad Adspec value", 5},
    {NULL, 0},
};

static const struct keyword traffic_system_values[] = {
    {"Switch refused the cross-connect", TRAFFIC_SYSTEM_SWITCH_REFUSED},
    {"Switch did not answer in time", TRAFFIC_SYSTEM_SWITCH_SILENT},
    {NULL, 0},
};

static const struct keyword system_values[] = {
    {"Out of resources", SYSTEM_NO_RESOURCES},
    {"LSP now arrives by another route", SYSTEM_OTHER_ROUTE},
    {NULL, 0},
};

static const struct keyword routing_values[] = {
    {"Bad EXPLICIT_ROUTE object", ROUTING_BAD_EXPLICIT_ROUTE},
    {"Bad strict node", ROUTING_BAD_STRICT_NODE},
    {"Bad loose node", ROUTING_BAD_LOOSE_NODE},
    {"Bad initial subobject", ROUTING_BAD_INITIAL_SUBOBJECT},
    {"No route available toward destination", ROUTING_NO_ROUTE},
    {"Unacceptable label value", ROUTING_UNACCEPTABLE_LABEL},
    {"RRO indicated routing loops", ROUTING_LOOP},
    {"MPLS being negotiated, but a non-RSVP-capable router stands in the path", 8},
    {"MPLS label allocation failure", ROUTING_LABEL_ALLOCATION},
    {"Unsupported L3PID", ROUTING_UNSUPPORTED_PAYLOAD},
    {"Label Set", ROUTING_LABEL_SET},
    {"Switching Type", ROUTING_SWITCHING_TYPE},
    {"Unsupported Encoding", ROUTING_UNSUPPORTED_ENCODING},
    {"Unsupported Link Protection", ROUTING_UNSUPPORTED_PROTECTION},
    {"Unknown Interface Index", ROUTING_UNKNOWN_INTERFACE},
    {"Unsupported LSP Protection", ROUTING_UNSUPPORTED_RECOVERY},
    {"PROTECTION object not applicable", ROUTING_PROTECTION_NOT_APPLICABLE},
    {"Bad PRIMARY_PATH_ROUTE object", 19},
    {"PRIMARY_PATH_ROUTE object not applicable", 20},
    {"Re-routing limit exceeded", 22},
    {"Unsupported Exclude Route Subobject Type", 64},
    {"Inconsistent Subobject", ROUTING_INCONSISTENT_SUBOBJECT},
    {"Local Node in Exclude Route", ROUTING_LOCAL_NODE_EXCLUDED},
    {"Route Blocked by Exclude Route", ROUTING_BLOCKED_BY_EXCLUSION},
    {"XRO Too Complex", ROUTING_XRO_TOO_COMPLEX},
    {"EXRS Too Complex", ROUTING_EXRS_TOO_COMPLEX},
    {NULL, 0},
};

static const struct keyword notify_values[] = {
    {"RRO too large for MTU", NOTIFY_RRO_TOO_LARGE},
    {"RRO Notification", NOTIFY_RRO_NOTIFICATION},
    {"Tunnel locally repaired", 3},
    {"Control Channel Active State", NOTIFY_CHANNEL_ACTIVE},
    {"Control Channel Degraded State", NOTIFY_CHANNEL_DEGRADED},
    {"Local link maintenance required", NOTIFY_LINK_MAINTENANCE},
    {"Local node maintenance required", NOTIFY_NODE_MAINTENANCE},
    {"LSP Failure", NOTIFY_LSP_FAILURE},
    {"LSP Recovered", NOTIFY_LSP_RECOVERED},
    {"LSP Locally Failed", NOTIFY_LSP_LOCALLY_FAILED},
    {NULL, 0},
};

static const struct keyword reroute_values[] = {
    {"Generic LSP reroute request", 0},
    {NULL, 0},
};

static const struct code_row {
    const char *name;
    const struct keyword *values;
    const char *number_is; /* what the value is, where it is not a sub-code */
} codes[] = {
    [CODE_CONFIRMATION] = {.name = "Confirmation"},
    [CODE_ADMISSION] = {"Admission Control failure", .values = admission_values},
    [CODE_POLICY] = {"Policy Control failure", .values = policy_values},
    [CODE_NO_PATH] = {.name = "No path information for this Resv message"},
    [CODE_NO_SENDER] = {.name = "No sender information for this Resv message"},
    [CODE_CONFLICTING_STYLE] = {"Conflicting reservation style", .values = style_values},
    [CODE_UNKNOWN_STYLE] = {.name = "Unknown reservation style"},
    [7] = {.name = "Conflicting dest ports"},
    [8] = {.name = "Conflicting sender ports"},
    [CODE_PREEMPTED] = {.name = "Service preempted"},
    [CODE_UNKNOWN_CLASS] = {.name = "Unknown object class"},
    [CODE_UNKNOWN_CTYPE] = {.name = "Unknown object C-Type"},
    [20] = {.name = "Reserved for API"},
    [CODE_TRAFFIC_CONTROL] = {"Traffic Control Error", .values = traffic_values},
    [CODE_TRAFFIC_SYSTEM] = {"Traffic Control System error", .values = traffic_system_values},
    [CODE_SYSTEM] = {"RSVP System error", .values = system_values},
    [CODE_ROUTING] = {"Routing Problem", .values = routing_values},
    [CODE_NOTIFY] = {"Notify Error", .values = notify_values},
    [29] = {"Unknown Attributes TLV", .number_is = "type"},
    [30] = {"Unknown Attributes Bit", .number_is = "bit"},
    [31] = {"Alarms", .values = probable_cause_names, .number_is = "probable cause"},
    [CODE_REROUTE] = {"Reroute", .values = reroute_values},
};

static struct phrase object_text(const char *error, uint8_t class_num, uint8_t ctype)
{
    const char *name = object_class_name(class_num);

    if (name)
        return phrase("%s / %s (class %u), C-Type %u", error, name, class_num, ctype);
    return phrase("%s / class %u, C-Type %u", error, class_num, ctype);
}

/* RFC 2205 appendix B: these values are "ssur cccc cccc cccc", and only c is the sub-code. */
static struct phrase flagged_text(const struct code_row *row, uint16_t value)
{
    static const char *const scopes[] = {"", "reserved ", "organization-specific ",
                                         "service-specific "};
    const unsigned scope = value >> SCOPE_SHIFT;
    const unsigned sub_code = value & SUB_CODE_MASK;
    const char *name = scope == 0 && row->values ? keyword_name(row->values, sub_code) : NULL;

    return phrase("%s / %s%s", row->name,
                  name ? name : phrase("%ssub-code %u", scopes[scope], sub_code).text,
                  value & MAY_UPDATE_STATE ? " (state may be updated)" : "");
}

struct phrase error_text(uint8_t code, uint16_t value)
{
    if (code >= COUNT_OF(codes) || !codes[code].name)
        return phrase("Error code %u / value %u", code, value);

    const struct code_row *row = &codes[code];
    if (code == CODE_UNKNOWN_CLASS || code == CODE_UNKNOWN_CTYPE)
        return object_text(row->name, (uint8_t)(value >> 8), (uint8_t)value);

    if (value > SUB_CODE_MASK &&
        (code == CODE_ADMISSION || code == CODE_PREEMPTED || code == CODE_TRAFFIC_CONTROL))
        return flagged_text(row, value);
    /* RFC 3209 section 4.5 gives Notify Error the same scope bits, but no others. */
    if (code == CODE_NOTIFY && value >> SCOPE_SHIFT && (value & ~SCOPE_MASK) <= SUB_CODE_MASK)
        return flagged_text(row, value);
    if (value >= FIRST_PRIVATE_VALUE && (code == CODE_POLICY || code == CODE_REROUTE))
        return phrase("%s / private value %u", row->name, value);

    const char *name = row->values ? keyword_name(row->values, value) : NULL;
    if (name)
        return phrase("%s / %s", row->name, name);
    if (value == 0 && !row->number_is)
        return phrase("%s", row->name);
    return phrase("%s / %s %u", row->name, row->number_is ? row->number_is : "value", value);
}
