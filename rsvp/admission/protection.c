/* Whether a Path's end-to-end recovery can be given (RFC 4872 sections 14 and 16.2). */
#include "rsvp/admission/admission.h"

static bool check_association(struct admission *admission)
{
    struct span rest = directory_from(admission->path, CLASS_ASSOCIATION);
    bool any = false;

    for (struct object object; next_object_of(&rest, CLASS_ASSOCIATION, &object); any = true)
        if (object.status == OBJECT_KNOWN && object.association.type == ASSOCIATION_RECOVERY)
            return true;
    if (any)
        return refuse(admission, (struct error){CODE_ADMISSION, ADMISSION_BAD_ASSOCIATION}, NULL,
                      "no ASSOCIATION is for recovery");
    return refuse(admission, ROUTING_PROBLEM(ROUTING_PROTECTION_NOT_APPLICABLE), NULL,
                  "the Path has no ASSOCIATION");
}

/* Section 4.2.2: a transit node goes by the S and P bits alone, whatever the kind of recovery. */
bool check_protection(struct admission *admission)
{
    const struct lsp_request *request = admission->lsp->request;
    struct object object;

    directory_find(admission->path, CLASS_PROTECTION, &object);
    if (object.protection.end_to_end && request->secondary && !request->protecting)
        return refuse(admission, ROUTING_PROBLEM(ROUTING_PROTECTION_NOT_APPLICABLE), NULL,
                      "a working LSP cannot be secondary");
    if (admission->lsp->role != ROLE_TAIL || request->recovery == LSP_UNPROTECTED ||
        request->recovery == LSP_REROUTING)
        return true;
    if (request->recovery == LSP_PREPLANNED ||
        request->recovery == LSP_ONE_PLUS_ONE_UNIDIRECTIONAL ||
        (request->recovery == LSP_ONE_PLUS_ONE_BIDIRECTIONAL && request->bidirectional))
        return check_association(admission);
    return refuse(admission, ROUTING_PROBLEM(ROUTING_UNSUPPORTED_RECOVERY), NULL,
                  "LSP flags 0x%02x on a %s LSP", request->recovery,
                  request->bidirectional ? "bidirectional" : "unidirectional");
}
