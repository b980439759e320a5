/* Rules about the subobjects of explicit, recorded and excluded routes. */
#include "app/decode/rules/trial.h"
#include "rsvp/wire/subobject.h"

static void judge_explicit_labels(const struct trial *trial, struct span subobjects)
{
    struct subobject hop = {.kind = SUBOBJECT_UNKNOWN};
    bool labelled[2] = {false, false};

    for (struct subobject next; next_subobject(&subobjects, ROUTE_EXPLICIT, &next);) {
        if (next.kind != SUBOBJECT_LABEL) {
            hop = next;
            labelled[0] = labelled[1] = false;
            continue;
        }
        const char *fault = hop.kind != SUBOBJECT_HOP || hop.hop.kind == HOP_AS_NUMBER
                                ? "follows no address or interface"
                            : hop.loose               ? "follows a loose hop"
                            : labelled[next.upstream] ? "is the second for its direction"
                            : next.upstream && !trial_has(trial, CLASS_UPSTREAM_LABEL)
                                ? "is upstream, on a unidirectional LSP"
                                : NULL;
        if (fault)
            violate(trial, RULE_EXPLICIT_LABEL, NULL, "an explicit label %s", fault);
        labelled[next.upstream] = true;
    }
}

void judge_route(const struct trial *trial, const struct object *object)
{
    static const char *const formats[] = {[ROUTE_EXPLICIT] = RFC(3209, "4.3.3"),
                                          [ROUTE_RECORD] = RFC(3209, "4.4.1"),
                                          [ROUTE_EXCLUDE] = RFC(4874, "3.1")};
    const char *name = object_class_name(object->class_num);
    const enum route_object in = object->class_num == CLASS_EXPLICIT_ROUTE ? ROUTE_EXPLICIT
                                 : object->class_num == CLASS_RECORD_ROUTE ? ROUTE_RECORD
                                                                           : ROUTE_EXCLUDE;
    struct span rest = object->subobjects;
    struct subobject subobject;

    /* An error quotes the route that it refuses. */
    if (trial->type == MESSAGE_PATH_ERR || trial->type == MESSAGE_RESV_ERR)
        return;
    if (rest.length == 0 && in != ROUTE_EXCLUDE)
        violate(trial, RULE_EMPTY_ROUTE, in == ROUTE_EXPLICIT ? RFC(3209, "4.3.4.1") : NULL,
                "%s is empty", name);
    for (bool first = true; next_subobject(&rest, in, &subobject); first = false)
        if (subobject.kind == SUBOBJECT_MALFORMED)
            violate(trial, RULE_SUBOBJECT_LENGTH, formats[in], "%s has a malformed subobject",
                    name);
        else if (subobject.kind == SUBOBJECT_LABEL && in == ROUTE_RECORD && first)
            violate(trial, RULE_RECORDED_LABEL, NULL, "RECORD_ROUTE starts with a label");
    if (in == ROUTE_EXPLICIT)
        judge_explicit_labels(trial, object->subobjects);
}
