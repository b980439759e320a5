#include "rsvp/protection/secondary.h"

bool lsp_is_in_reserve(const struct lsp *lsp)
{
    struct object resv;

    find_object(stored_resv(lsp), CLASS_PROTECTION, &resv);
    return lsp->request->secondary || resv.protection.secondary || !lsp->connected;
}

struct span protection_for_resv(const struct lsp *lsp)
{
    const bool tail = lsp->role == ROLE_TAIL;
    struct object object;

    if (lsp->request->recovery != LSP_PREPLANNED || !lsp->request->protecting)
        return (struct span){0};
    find_object(tail ? stored_path(lsp) : stored_resv(lsp), CLASS_PROTECTION, &object);
    return object.raw;
}
