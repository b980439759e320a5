/* Which objects each message has, and how many: the BNF of the RFCs, as a table. */
#include "app/decode/rules/trial.h"

/* Each list ends at CLASS_NULL. */
struct grammar {
    const char *reference;
    uint8_t required[6], optional[24], repeatable[20];
};

#define SENDER_DESCRIPTOR                                                                          \
    CLASS_SENDER_TEMPLATE, CLASS_SENDER_TSPEC, CLASS_ADSPEC, CLASS_RECORD_ROUTE,                   \
        CLASS_SUGGESTED_LABEL, CLASS_RECOVERY_LABEL, CLASS_UPSTREAM_LABEL
#define FLOW_DESCRIPTORS CLASS_FLOWSPEC, CLASS_FILTER_SPEC, CLASS_LABEL, CLASS_RECORD_ROUTE
#define PATH_OBJECTS                                                                               \
    {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_TIME_VALUES},                                            \
        {CLASS_EXPLICIT_ROUTE, CLASS_LABEL_REQUEST, CLASS_PROTECTION,    CLASS_SESSION_ATTRIBUTE,  \
         CLASS_NOTIFY_REQUEST, CLASS_ADMIN_STATUS,  CLASS_EXCLUDE_ROUTE, SENDER_DESCRIPTOR},       \
    {                                                                                              \
        CLASS_LABEL_SET, CLASS_POLICY_DATA, CLASS_ASSOCIATION, CLASS_LSP_TUNNEL_INTERFACE_ID       \
    }

/* With the objects that RFC 3209, 3473, 3477, 4872, 4874 and 5063 add. */
static const struct grammar grammars[] = {
    [MESSAGE_PATH] = {RFC(2205, "3.1.3"), PATH_OBJECTS},
    [MESSAGE_RESV] = {RFC(2205, "3.1.4"),
                      {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_TIME_VALUES, CLASS_STYLE},
                      {CLASS_RESV_CONFIRM, CLASS_SCOPE, CLASS_NOTIFY_REQUEST, CLASS_ADMIN_STATUS,
                       CLASS_PROTECTION},
                      {CLASS_POLICY_DATA, CLASS_ASSOCIATION, CLASS_LSP_TUNNEL_INTERFACE_ID,
                       FLOW_DESCRIPTORS}},
    [MESSAGE_PATH_ERR] = {RFC(2205, "3.1.7"),
                          {CLASS_SESSION, CLASS_ERROR_SPEC},
                          {CLASS_EXPLICIT_ROUTE, SENDER_DESCRIPTOR},
                          {CLASS_ACCEPTABLE_LABEL_SET, CLASS_POLICY_DATA}},
    [MESSAGE_RESV_ERR] = {RFC(2205, "3.1.8"),
                          {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_ERROR_SPEC, CLASS_STYLE},
                          {CLASS_SCOPE},
                          {CLASS_ACCEPTABLE_LABEL_SET, CLASS_POLICY_DATA, FLOW_DESCRIPTORS}},
    [MESSAGE_PATH_TEAR] = {RFC(2205, "3.1.5"),
                           {CLASS_SESSION, CLASS_RSVP_HOP},
                           {SENDER_DESCRIPTOR},
                           {0}},
    [MESSAGE_RESV_TEAR] = {RFC(2205, "3.1.6"),
                           {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_STYLE},
                           {CLASS_SCOPE},
                           {FLOW_DESCRIPTORS}},
    [MESSAGE_RESV_CONF] = {RFC(2205, "3.1.9"),
                           {CLASS_SESSION, CLASS_ERROR_SPEC, CLASS_RESV_CONFIRM, CLASS_STYLE},
                           {0},
                           {FLOW_DESCRIPTORS}},
    [MESSAGE_ACK] = {RFC(2961, "4.4"), {CLASS_MESSAGE_ID_ACK}, {0}, {0}},
    [MESSAGE_SREFRESH] = {RFC(2961, "5.2"), {CLASS_MESSAGE_ID_LIST}, {0}, {CLASS_MESSAGE_ID_LIST}},
    [MESSAGE_HELLO] = {RFC(3209, "5.1"), {CLASS_HELLO}, {CLASS_RESTART_CAP, CLASS_CAPABILITY}, {0}},
    [MESSAGE_NOTIFY] = {RFC(3473, "4.3.1"),
                        {CLASS_ERROR_SPEC, CLASS_SESSION},
                        {0},
                        {CLASS_SESSION, CLASS_ADMIN_STATUS, CLASS_POLICY_DATA,
                         CLASS_ACCEPTABLE_LABEL_SET, SENDER_DESCRIPTOR, FLOW_DESCRIPTORS}},
    [MESSAGE_CHALLENGE] = {RFC(2747, "4.3"), {CLASS_CHALLENGE}, {0}, {0}},
    [MESSAGE_RESPONSE] = {RFC(2747, "4.3"), {CLASS_INTEGRITY, CLASS_CHALLENGE}, {0}, {0}},
    [MESSAGE_RECOVERY_PATH] = {RFC(5063, "4.1"), PATH_OBJECTS},
};

/* Receivers are told to use the first of these. */
static const struct keyword first_counts[] = {
    {RFC(3209, "4.3"), CLASS_EXPLICIT_ROUTE},
    {RFC(3209, "4.4"), CLASS_RECORD_ROUTE},
    {RFC(3209, "4.7.4"), CLASS_SESSION_ATTRIBUTE},
    {RFC(3473, "4.2.1"), CLASS_NOTIFY_REQUEST},
    {0},
};

static bool is_listed(const uint8_t *classes, uint8_t class_num)
{
    return strchr((const char *)classes, class_num) != NULL;
}

static void demand(const struct trial *trial, uint8_t class_num, const char *reference)
{
    if (!trial_has(trial, class_num))
        violate(trial, RULE_MISSING_OBJECT, reference, "there is no %s",
                object_class_name(class_num));
}

static void demand_descriptors(const struct trial *trial)
{
    const bool has_sender = trial_has(trial, CLASS_SENDER_TEMPLATE);
    struct object style;

    if (trial->type == MESSAGE_PATH && trial->is_lsp) {
        demand(trial, CLASS_LABEL_REQUEST, RFC(3209, "3.1"));
        demand(trial, CLASS_SENDER_TEMPLATE, RFC(3209, "3.1"));
    }
    /* A PathTear may leave out the SENDER_TSPEC, and a ResvTear the FLOWSPEC. */
    if (has_sender && (trial->type == MESSAGE_PATH || trial->type == MESSAGE_PATH_ERR))
        demand(trial, CLASS_SENDER_TSPEC, grammars[trial->type].reference);
    if (trial->type == MESSAGE_RESV && find_object(trial->objects, CLASS_STYLE, &style)) {
        demand(trial, CLASS_FLOWSPEC, RFC(2205, "3.1.4"));
        if (style.style == STYLE_FIXED_FILTER || style.style == STYLE_SHARED_EXPLICIT)
            demand(trial, CLASS_FILTER_SPEC, RFC(2205, "3.1.4"));
    }
}

static void judge_presence(const struct trial *trial, const struct grammar *grammar,
                           uint8_t class_num, bool again)
{
    const char *name = object_class_name(class_num);
    const char *first_only = keyword_name(first_counts, class_num);

    if (!name || class_num == CLASS_NULL || class_num == CLASS_MESSAGE_ID_ACK ||
        is_listed(grammar->repeatable, class_num))
        return;
    if (class_num != CLASS_INTEGRITY && class_num != CLASS_MESSAGE_ID &&
        !is_listed(grammar->required, class_num) && !is_listed(grammar->optional, class_num))
        violate(trial, RULE_UNEXPECTED_OBJECT, grammar->reference, "%s is not part of a %s", name,
                message_type_text(trial->type).text);
    else if (again && first_only)
        violate(trial, RULE_IGNORED_REPEAT, first_only, "only the first %s counts", name);
    else if (again)
        violate(trial, RULE_REPEATED_OBJECT,
                class_num == CLASS_MESSAGE_ID ? RFC(2961, "4.1") : grammar->reference,
                "there is more than one %s", name);
}

void judge_grammar(const struct trial *trial)
{
    bool seen[UINT8_MAX + 1] = {false};
    struct object object;

    if (trial->type >= COUNT_OF(grammars) || !grammars[trial->type].reference)
        return;

    const struct grammar *grammar = &grammars[trial->type];
    for (const uint8_t *required = grammar->required; *required != CLASS_NULL; required++)
        demand(trial, *required, grammar->reference);
    demand_descriptors(trial);
    for (struct span rest = trial->objects; next_object(&rest, &object);) {
        judge_presence(trial, grammar, object.class_num, seen[object.class_num]);
        seen[object.class_num] = true;
    }
}
