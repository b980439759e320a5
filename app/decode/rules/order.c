/* The few places where the order of objects is demanded. Any other order is allowed. */
#include "app/decode/rules/trial.h"

/* RFC 2205 section 3.1.2: a NULL object may appear anywhere. */
static bool next_real_object(struct span *objects, struct object *object)
{
    while (next_object(objects, object))
        if (object->class_num != CLASS_NULL)
            return true;
    return false;
}

static void judge_front(const struct trial *trial)
{
    static const uint8_t front[] = {CLASS_INTEGRITY, CLASS_MESSAGE_ID_ACK, CLASS_MESSAGE_ID};
    size_t reached = 0;
    struct object object;

    for (struct span rest = trial->objects; next_real_object(&rest, &object);) {
        size_t place = 0;
        while (place < COUNT_OF(front) && front[place] != object.class_num)
            place++;
        if (place < reached)
            violate(trial, place == 0 ? RULE_INTEGRITY_PLACE : RULE_MESSAGE_ID_PLACE, NULL,
                    "%s comes too late", object_class_name(object.class_num));
        else
            reached = place;
    }
    if (trial->type == MESSAGE_ACK && trial_has(trial, CLASS_MESSAGE_ID))
        violate(trial, RULE_MESSAGE_ID_PLACE, RFC(2961, "4.4"), "an Ack has a MESSAGE_ID");
}

/* Later RFCs let their own objects stand anywhere, so only those of RFC 2205 are held to this. */
static void judge_flow_list(const struct trial *trial)
{
    bool styled = false;
    bool has_flowspec = false;
    struct object object;

    for (struct span rest = trial->objects; next_real_object(&rest, &object);) {
        const uint8_t class = object.class_num;
        const char *name = object_class_name(class);
        const bool of_a_flow = class == CLASS_FLOWSPEC || class == CLASS_FILTER_SPEC;

        if (name && class <= CLASS_RESV_CONFIRM && class != CLASS_STYLE &&
            class != CLASS_INTEGRITY && of_a_flow != styled)
            violate(trial, RULE_FLOW_ORDER, NULL, "%s comes %s STYLE", name,
                    styled ? "after" : "before");
        if (class == CLASS_FILTER_SPEC && !has_flowspec && trial->type == MESSAGE_RESV &&
            trial_has(trial, CLASS_FLOWSPEC))
            violate(trial, RULE_FLOW_ORDER, NULL, "FILTER_SPEC comes before the first FLOWSPEC");
        styled |= class == CLASS_STYLE;
        has_flowspec |= class == CLASS_FLOWSPEC;
    }
}

static void judge_labels(const struct trial *trial)
{
    bool after_filter = false;
    bool plain = false;
    bool generalized = false;
    struct object object;

    for (struct span rest = trial->objects; next_real_object(&rest, &object);) {
        const bool is_label = object.class_num == CLASS_LABEL;

        if (is_label != after_filter)
            violate(trial, RULE_LABEL_PLACE, NULL,
                    is_label ? "a LABEL does not follow a FILTER_SPEC"
                             : "no LABEL follows a FILTER_SPEC");
        after_filter = object.class_num == CLASS_FILTER_SPEC;
        plain |= is_label && object.ctype == LABEL_MPLS;
        generalized |= is_label && object.ctype == LABEL_GENERALIZED;
    }
    if (after_filter)
        violate(trial, RULE_LABEL_PLACE, NULL, "no LABEL follows a FILTER_SPEC");
    if (plain && generalized)
        violate(trial, RULE_MIXED_LABELS, NULL, "there are both generalized and plain labels");
}

void judge_order(const struct trial *trial)
{
    const uint8_t type = trial->type;

    judge_front(trial);
    if ((type == MESSAGE_RESV || type == MESSAGE_RESV_ERR || type == MESSAGE_RESV_TEAR ||
         type == MESSAGE_RESV_CONF) &&
        trial_has(trial, CLASS_STYLE))
        judge_flow_list(trial);
    if (type == MESSAGE_RESV && trial->is_lsp)
        judge_labels(trial);
}
