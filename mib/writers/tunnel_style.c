/*
 * The rows of one tunnel ID are the LSPs of one RSVP session. Those that point at one resource row
 * share it by the shared explicit style (RFC 3209 section 2.5), which a head entry needs anyway for
 * make-before-break. But a session has one style (RFC 2205 section 1.2), so its first LSP settles
 * it.
 */
#include "mib/write/pointer.h"
#include "mib/writers/resource.h"
#include "mib/writers/tunnel.h"

/* Manual tunnels from other heads have tunnel IDs of their own. */
static bool same_head(const struct managed_row *a, const struct managed_row *b)
{
    return a->index.parts[2] == b->index.parts[2] ||
           (tunnel_row_starts_here(a) && tunnel_row_starts_here(b));
}

static const struct managed_row *next_instance(const struct managed_row *row,
                                               const struct managed_row *previous)
{
    const struct mib_index id = {{row->index.parts[0]}, 1};

    do
        previous = managed_next_under(row->node, &tunnel_writer, &id, previous);
    while (previous && !same_head(previous, row));
    return previous;
}

/* 0 for best effort. */
static uint32_t resource_of(const struct managed_row *row)
{
    struct mib_need need;

    return pointer_need(row, COLUMN_RESOURCE, &resource_writer, &need) ? need.prefix.parts[0] : 0;
}

bool tunnel_row_shares(const struct managed_row *row)
{
    bool has_head_entry = false;
    bool one_resource = resource_of(row) != 0;

    for (const struct managed_row *other = NULL; (other = next_instance(row, other));) {
        const struct tunnel *running = managed_is_active(other) ? tunnel_of_row(other) : NULL;

        if (running)
            return running->config.request.session_flags & SESSION_SHARED_EXPLICIT;
        has_head_entry |= other->index.parts[1] == 0;
        one_resource &= resource_of(other) == resource_of(row);
    }
    return has_head_entry || one_resource;
}

static bool is_same_kind(const struct managed_row *a, const struct managed_row *b)
{
    static const uint32_t columns[] = {COLUMN_PROTOCOL, COLUMN_ENCODING, COLUMN_SWITCHING};

    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (managed_number(a, columns[i]) != managed_number(b, columns[i]))
            return false;
    return a->index.parts[2] == b->index.parts[2] && a->index.parts[3] == b->index.parts[3];
}

bool tunnel_row_fits_session(const struct managed_row *row, struct mib_refusal *refusal)
{
    const bool shares = tunnel_row_shares(row);

    for (const struct managed_row *other = NULL; (other = next_instance(row, other));) {
        const uint32_t instance = other->index.parts[1];
        const bool same_resource = resource_of(other) == resource_of(row);

        if (other == row || !managed_is_active(other))
            continue;
        if (!is_same_kind(row, other))
            return REFUSE(refusal, 0,
                          "instance %u of its tunnel ID has another egress, signalling protocol, "
                          "encoding or switching type",
                          instance);
        if (!tunnel_row_is_signalled(row))
            continue;
        if (shares && !same_resource)
            return REFUSE(refusal, COLUMN_RESOURCE,
                          "instance %u shares its reservation, so this one needs the same "
                          "mplsTunnelResourcePointer; or make both rows before activating either",
                          instance);
        if (!shares && (row->index.parts[1] == 0 || (same_resource && resource_of(row) != 0)))
            return REFUSE(refusal, COLUMN_RESOURCE,
                          "the instances of its tunnel ID have a reservation each, so it cannot "
                          "share one with instance %u; give it a tunnel ID of its own",
                          instance);
    }
    return true;
}
