/* mplsTunnelHopTable, mplsTunnelARHopTable and mplsTunnelCHopTable (RFC 3812). */
#include "mib/writers/hop.h"
#include "mib/tables/conventions.h"
#include "mib/tables/tunnels/hop_rows.h"

enum { DEFAULT_PREFIX_LENGTH = 32 };

static const struct keyword address_types[] = {
    {"unknown", 0}, {"ipv4", 1}, {"ipv6", 2}, {"asnumber", 3}, {"unnum", 4}, {"lspid", 5}, {0},
};
static const struct keyword hop_types[] = {{"strict", HOP_STRICT}, {"loose", HOP_LOOSE}, {0}};
static const struct keyword computations[] = {
    {"dynamic", PATH_DYNAMIC}, {"explicit", PATH_EXPLICIT}, {0}};

static struct mib_value address_type(const struct mib_record *row)
{
    if (row->hop->kind == HOP_PREFIX)
        return mib_number(row->hop->address.family);
    return mib_number(row->hop->kind == HOP_UNNUMBERED ? ADDRESS_TYPE_UNNUMBERED
                                                       : ADDRESS_TYPE_AS_NUMBER);
}

/* A TeHopAddress agrees with its type (RFC 3811), so for an AS it is the number. */
static struct mib_value address(const struct mib_record *row)
{
    return row->hop->kind == HOP_AS_NUMBER ? mib_word(row->hop->number)
                                           : mib_address(&row->hop->address);
}

static struct phrase address_words(const struct mib_record *row)
{
    return row->hop->kind == HOP_AS_NUMBER ? hop_text(row->hop) : (struct phrase){0};
}

static struct mib_value prefix_length(const struct mib_record *row)
{
    return mib_number(row->hop->kind == HOP_PREFIX ? row->hop->prefix_length
                                                   : DEFAULT_PREFIX_LENGTH);
}

/* The variant is the kind of hop whose number the column holds. For others it is empty. */
static struct mib_value number(const struct mib_record *row)
{
    return row->hop->kind == row->variant ? mib_word(row->hop->number) : mib_bytes(NULL, 0);
}

static struct phrase number_words(const struct mib_record *row)
{
    return row->hop->kind == row->variant ? phrase("%u", row->hop->number) : (struct phrase){0};
}

/* Only CR-LDP has hops that are LSPs. */
static enum mib_status allows_hop_type(const struct managed_cell *value)
{
    return value->number != ADDRESS_NONE && value->number != ADDRESS_TYPE_LSP_ID ? MIB_OK
                                                                                 : MIB_WRONG_VALUE;
}

/* Their definitions have an empty string for a hop of another type. */
static enum mib_status allows_number(const struct managed_cell *value)
{
    return value->octets.length % 4 == 0 ? MIB_OK : MIB_WRONG_LENGTH;
}

static struct mib_value no_address(const struct mib_record *row)
{
    (void)row;
    return mib_word(0);
}

static struct mib_value hop_type(const struct mib_record *row)
{
    return mib_number(row->hop->loose ? HOP_LOOSE : HOP_STRICT);
}

static struct mib_value included(const struct mib_record *row)
{
    return mib_truth(!row->excluded);
}

static struct mib_value computation(const struct mib_record *row)
{
    const struct tunnel *tunnel = row->entry->tunnel;

    return mib_number(tunnel && tunnel->config.computation != COMPUTE_NONE ? PATH_DYNAMIC
                                                                           : PATH_EXPLICIT);
}

#define HOP_ADDRESS MIB_ADDRESS(32), .get = address, .words = address_words
#define HOP_NUMBER(kind) MIB_BYTES(4), .get = number, .words = number_words, .variant = (kind)

static const struct mib_column given_columns[] = {
    {4, "mplsTunnelHopAddrType", MIB_ENUM(address_types), .get = address_type, CREATABLE,
     .constant = ADDRESS_IPV4, .allows = allows_hop_type},
    {5, "mplsTunnelHopIpAddr", HOP_ADDRESS, CREATABLE, .idle = no_address},
    {6, "mplsTunnelHopIpPrefixLen", MIB_UNSIGNED_TO(2040), .get = prefix_length, CREATABLE,
     .constant = DEFAULT_PREFIX_LENGTH},
    {7, "mplsTunnelHopAsNumber", HOP_NUMBER(HOP_AS_NUMBER), CREATABLE, .allows = allows_number},
    {8, "mplsTunnelHopAddrUnnum", HOP_NUMBER(HOP_UNNUMBERED), CREATABLE, .allows = allows_number},
    {9, "mplsTunnelHopLspId", MIB_BYTES(6), .get = two_zeros, CREATABLE, .idle = two_zeros,
     .allows = allows_lsp_id},
    {10, "mplsTunnelHopType", MIB_ENUM(hop_types), .get = hop_type, CREATABLE,
     .constant = HOP_STRICT},
    {11, "mplsTunnelHopInclude", MIB_TRUTH, .get = included, CREATABLE, .constant = MIB_TRUE},
    {12, "mplsTunnelHopPathOptionName", MIB_TEXT, .constant = 0, CREATABLE},
    {13, "mplsTunnelHopEntryPathComp", MIB_ENUM(computations), .get = computation, CREATABLE,
     .constant = PATH_DYNAMIC},
    {14, "mplsTunnelHopRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
    {15, "mplsTunnelHopStorageType", MIB_STORAGE, .get = entry_storage, ALWAYS_WRITABLE},
};

static const struct mib_column recorded_columns[] = {
    {3, "mplsTunnelARHopAddrType", MIB_ENUM(address_types), .get = address_type},
    {4, "mplsTunnelARHopIpAddr", HOP_ADDRESS},
    {5, "mplsTunnelARHopAddrUnnum", HOP_NUMBER(HOP_UNNUMBERED)},
    {6, "mplsTunnelARHopLspId", MIB_BYTES(6), .get = two_zeros},
};

static const struct mib_column computed_columns[] = {
    {3, "mplsTunnelCHopAddrType", MIB_ENUM(address_types), .get = address_type},
    {4, "mplsTunnelCHopIpAddr", HOP_ADDRESS},
    {5, "mplsTunnelCHopIpPrefixLen", MIB_UNSIGNED_TO(2040), .get = prefix_length},
    {6, "mplsTunnelCHopAsNumber", HOP_NUMBER(HOP_AS_NUMBER)},
    {7, "mplsTunnelCHopAddrUnnum", HOP_NUMBER(HOP_UNNUMBERED)},
    {8, "mplsTunnelCHopLspId", MIB_BYTES(6), .get = two_zeros},
    {9, "mplsTunnelCHopType", MIB_ENUM(hop_types), .get = hop_type},
};

const struct mib_table mpls_hop_table = {"mplsTunnelHopTable", MIB_ARC(MPLS_TE_MIB, 2, 4, 1),
                                         &given_hop_rows, MIB_COLUMNS(given_columns)};
const struct mib_table mpls_recorded_hop_table = {"mplsTunnelARHopTable",
                                                  MIB_ARC(MPLS_TE_MIB, 2, 7, 1), &recorded_hop_rows,
                                                  MIB_COLUMNS(recorded_columns)};
const struct mib_table mpls_computed_hop_table = {"mplsTunnelCHopTable",
                                                  MIB_ARC(MPLS_TE_MIB, 2, 8, 1), &computed_hop_rows,
                                                  MIB_COLUMNS(computed_columns)};
