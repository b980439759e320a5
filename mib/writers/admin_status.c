#include "mib/writers/admin_status.h"

uint32_t mirror_admin_flags(uint32_t bits)
{
    uint32_t mirrored = 0;

    for (unsigned bit = 0; bit < 32; bit++)
        mirrored |= (bits >> (31 - bit) & 1) << bit;
    return mirrored;
}

void take_admin_bits(uint32_t bits, enum admin_status *status, uint32_t *flags)
{
    *flags = mirror_admin_flags(bits);
    if (*flags & ADMIN_DELETING) {
        *status = ADMIN_STATUS_DOWN;
        *flags &= ~(ADMIN_DELETING | ADMIN_REFLECT);
    }
}

static uint32_t flags_for(uint32_t status)
{
    if (status == ADMIN_STATUS_UP)
        return 0;
    return status == ADMIN_STATUS_DOWN ? ADMIN_DOWN : ADMIN_TESTING;
}

static bool may_change(const struct entry *entry, uint32_t flags, struct phrase *why)
{
    if (!entry->tunnel)
        return lsp_may_request_admin_flags(entry->lsp, flags, why);
    *why = phrase("tunnel %s is being deleted", entry_shown_name(entry).text);
    return !entry->tunnel->deleting;
}

bool check_admin_status(const struct mib_record *row, uint32_t status, struct phrase *why)
{
    return may_change(row->entry, flags_for(status), why);
}

bool check_admin_flags(const struct mib_record *row, uint32_t bits, struct phrase *why)
{
    return may_change(row->entry, mirror_admin_flags(bits), why);
}

void foresee_admin_status(struct tunnel_future *future, uint32_t status)
{
    future->config.admin_status = (enum admin_status)status;
}

void foresee_admin_flags(struct tunnel_future *future, uint32_t bits)
{
    take_admin_bits(bits, &future->config.admin_status, &future->config.admin_flags);
}

void set_admin_status(const struct mib_record *row, uint32_t status)
{
    struct tunnel *tunnel = row->entry->tunnel;
    struct phrase why;

    if (tunnel)
        tunnel_administer(tunnel, (enum admin_status)status, tunnel->config.admin_flags);
    else
        lsp_request_admin_flags(row->entry->lsp, flags_for(status), &why);
}

void set_admin_flags(const struct mib_record *row, uint32_t bits)
{
    struct tunnel *tunnel = row->entry->tunnel;
    struct phrase why;
    uint32_t flags;

    if (!tunnel) {
        lsp_request_admin_flags(row->entry->lsp, mirror_admin_flags(bits) & ~ADMIN_REFLECT, &why);
        return;
    }
    enum admin_status status = tunnel->config.admin_status;

    take_admin_bits(bits, &status, &flags);
    tunnel_administer(tunnel, status, flags);
}

bool check_row_status(const struct mib_record *row, uint32_t status, struct phrase *why)
{
    if (status == ROW_ACTIVE)
        return true;
    if (!entry_is_head_entry(row->entry))
        *why = phrase("the row is in use by signalling");
    else if (row->entry->tunnel->config.origin == ORIGIN_FILE)
        *why = phrase("the row is in use by the network file");
    else if (status != ROW_DESTROY)
        *why =
            phrase("a tunnel of gmplsctl can be destroyed, or set down by mplsTunnelAdminStatus");
    else
        return true;
    return false;
}

void foresee_row_status(struct tunnel_future *future, uint32_t status)
{
    future->goes = status == ROW_DESTROY;
}

void set_row_status(const struct mib_record *row, uint32_t status)
{
    if (status != ROW_DESTROY)
        return;
    row->entry->tunnel->kept = false;
    tunnel_delete(row->entry->tunnel);
}
