/* gmplsTunnelTable (RFC 4802). */
#include "mib/tables/conventions.h"
#include "mib/tables/iana.h"
#include "mib/tables/tables.h"
#include "mib/writers/admin_status.h"
#include "mib/writers/traffic.h"

enum recipient_variant { UPSTREAM, SENT_IN_RESV, DOWNSTREAM, SENT_IN_PATH };

static const struct keyword attribute_bits[] = {{"labelRecordingDesired", 0}, {0}};
static const struct keyword protection_bits[] = {
    {"extraTraffic", 0},        {"unprotected", 1}, {"shared", 2}, {"dedicatedOneToOne", 3},
    {"dedicatedOnePlusOne", 4}, {"enhanced", 5},    {0},
};
static const struct keyword directions[] = {{"forward", 0}, {"bidirectional", 1}, {0}};
static const struct keyword computations[] = {
    {"dynamicFull", 1},
    {"explicit", 2},
    {"dynamicPartial", 3},
    {0},
};

static struct mib_value unnumbered(const struct mib_record *row)
{
    return mib_truth(entry_request(row->entry)->unnumbered);
}

/* The wire has values that the enumerations lack, such as an Ethertype for a G-PID. */
static struct mib_value listed_or_zero(const struct keyword *names, uint32_t value)
{
    return mib_number(keyword_name(names, value) ? value : 0);
}

static struct mib_value attributes(const struct mib_record *row)
{
    const struct lsp_request *request = entry_request(row->entry);

    return mib_number(request->record_route && (request->session_flags & SESSION_RECORD_LABELS));
}

static struct mib_value encoding(const struct mib_record *row)
{
    return listed_or_zero(iana_encodings, entry_request(row->entry)->encoding);
}

static struct mib_value switching(const struct mib_record *row)
{
    return listed_or_zero(iana_switching_types, entry_request(row->entry)->switching);
}

/* The link flags of RFC 3471 count from the same end as these bits. */
static struct mib_value protection(const struct mib_record *row)
{
    return mib_number(entry_request(row->entry)->protection);
}

static struct mib_value payload(const struct mib_record *row)
{
    return listed_or_zero(iana_payloads, entry_request(row->entry)->payload);
}

static struct mib_value secondary(const struct mib_record *row)
{
    const struct lsp *lsp = row->entry->lsp;

    return mib_truth((lsp ? lsp->request : entry_request(row->entry))->secondary);
}

static struct mib_value direction(const struct mib_record *row)
{
    return mib_number(entry_request(row->entry)->bidirectional);
}

/* Past the head, a node follows the route that it was given, unless it had to fill some in. */
static struct mib_value computation(const struct mib_record *row)
{
    if (row->entry->tunnel)
        return mib_number(row->entry->tunnel->config.computation);
    return mib_number(row->entry->lsp->computed->route.count ? COMPUTE_PARTIAL : COMPUTE_NONE);
}

static const struct address nobody;

/* Whom the next Path of a tunnel without an LSP will name. */
static const struct address *configured_recipient(const struct tunnel *tunnel)
{
    const struct recipient_choice *choice = &tunnel->config.notify;

    if (choice->kind == RECIPIENT_DEFAULT)
        return &tunnel->default_recipient;
    if (choice->kind == RECIPIENT_NOBODY)
        return &nobody;
    return choice->kind == RECIPIENT_ADDRESS ? &choice->address : &tunnel->sender;
}

static const struct address *recipient_of(const struct mib_record *row)
{
    const struct lsp *lsp = row->entry->lsp;

    if (!lsp)
        return row->variant == SENT_IN_PATH ? configured_recipient(row->entry->tunnel) : &nobody;
    switch (row->variant) {
    case UPSTREAM:
        return &lsp->recipients->upstream;
    case SENT_IN_RESV:
        return &lsp->recipients->in_resv;
    case DOWNSTREAM:
        return &lsp->recipients->downstream;
    default:
        return &lsp->recipients->in_path;
    }
}

static struct mib_value recipient_type(const struct mib_record *row)
{
    return mib_number(recipient_of(row)->family);
}

static struct mib_value recipient(const struct mib_record *row)
{
    return mib_address(recipient_of(row));
}

static struct mib_value admin_flags(const struct mib_record *row)
{
    const struct entry *entry = row->entry;

    return mib_number(mirror_admin_flags(entry->lsp ? entry->lsp->admin_flags
                                                    : entry->tunnel->config.admin_flags));
}

#define RECIPIENT_TYPE(which)                                                                      \
    MIB_ADDRESS_TYPE, .get = recipient_type, .variant = (which), CREATABLE,                        \
                      .allows = allows_address_type
#define RECIPIENT(which)                                                                           \
    MIB_ADDRESS(255), .get = recipient, .variant = (which), CREATABLE, .allows = allows_address

static const struct mib_column columns[] = {
    {1, "gmplsTunnelUnnumIf", MIB_TRUTH, .get = unnumbered, .constant = MIB_FALSE, CREATABLE},
    {2, "gmplsTunnelAttributes", MIB_BITS(attribute_bits), .get = attributes, CREATABLE},
    {3, "gmplsTunnelLSPEncoding", MIB_ENUM(iana_encodings), .get = encoding, CREATABLE},
    {4, "gmplsTunnelSwitchingType", MIB_ENUM(iana_switching_types), .get = switching, CREATABLE},
    {5, "gmplsTunnelLinkProtection", MIB_BITS(protection_bits), .get = protection, CREATABLE},
    {6, "gmplsTunnelGPid", MIB_ENUM(iana_payloads), .get = payload, CREATABLE},
    {7, "gmplsTunnelSecondary", MIB_TRUTH, .get = secondary, CREATABLE, .follows_live = true,
     .constant = MIB_FALSE},
    {8, "gmplsTunnelDirection", MIB_ENUM(directions), .get = direction, CREATABLE},
    {9, "gmplsTunnelPathComp", MIB_ENUM(computations), .get = computation, CREATABLE,
     .constant = COMPUTE_FULL},
    {10, "gmplsTunnelUpstreamNotifyRecipientType", RECIPIENT_TYPE(UPSTREAM)},
    {11, "gmplsTunnelUpstreamNotifyRecipient", RECIPIENT(UPSTREAM)},
    {12, "gmplsTunnelSendResvNotifyRecipientType", RECIPIENT_TYPE(SENT_IN_RESV)},
    {13, "gmplsTunnelSendResvNotifyRecipient", RECIPIENT(SENT_IN_RESV)},
    {14, "gmplsTunnelDownstreamNotifyRecipientType", RECIPIENT_TYPE(DOWNSTREAM),
     .follows_live = true},
    {15, "gmplsTunnelDownstreamNotifyRecipient", RECIPIENT(DOWNSTREAM), .follows_live = true},
    {16, "gmplsTunnelSendPathNotifyRecipientType", RECIPIENT_TYPE(SENT_IN_PATH)},
    {17, "gmplsTunnelSendPathNotifyRecipient", RECIPIENT(SENT_IN_PATH)},
    {18, "gmplsTunnelAdminStatusFlags", MIB_BITS(iana_admin_status_bits), .get = admin_flags,
     ALWAYS_WRITABLE, .follows_live = true, .set = set_admin_flags, .foresee = foresee_admin_flags,
     .check = check_admin_flags},
    {19, "gmplsTunnelExtraParamsPtr", MIB_POINTER, .constant = 0, CREATABLE,
     .allows = allows_traffic_pointer},
};

const struct mib_table gmpls_tunnel_table = {"gmplsTunnelTable", MIB_ARC(GMPLS_TE_MIB, 2, 1, 1),
                                             &generalized_entry_rows, MIB_COLUMNS(columns)};
