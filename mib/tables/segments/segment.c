/* The segment tables of MPLS-LSR-STD-MIB (RFC 3813) and GMPLS-LSR-STD-MIB (RFC 4803). */
#include "mib/tables/conventions.h"
#include "mib/tables/iana.h"
#include "mib/tables/segments/label_rows.h"
#include "mib/tables/segments/segment_rows.h"
#include "mib/writers/cross_connect.h"
#include "mib/writers/label.h"
#include "mib/writers/resource.h"
#include "mib/writers/static_name.h"
#include "mib/writers/traffic.h"

enum { SEGMENT_FORWARD = 1, SEGMENT_REVERSE = 2 };
enum counter_variant { OCTETS, PACKETS, ERRORS };

static const struct keyword directions[] = {
    {"forward", SEGMENT_FORWARD},
    {"reverse", SEGMENT_REVERSE},
    {0},
};

static bool is_packet(const struct mib_record *row)
{
    return switching_is_packet(entry_request(row->entry)->switching);
}

static struct mib_value interface(const struct mib_record *row)
{
    return mib_number(link_mpls_index(row->claim->fibre->link));
}

static struct mib_value label(const struct mib_record *row)
{
    return mib_number(is_packet(row) ? label_word(&row->label) : 0);
}

/* RFC 3032 section 2.1: the implicit null is never put on a packet. */
static bool pushes(const struct mib_record *row)
{
    return !is_packet(row) || label_word(&row->label) != LABEL_IMPLICIT_NULL;
}

static struct mib_value push_top_label(const struct mib_record *row)
{
    return mib_truth(pushes(row));
}

static struct mib_value top_label(const struct mib_record *row)
{
    return pushes(row) ? label(row) : mib_number(0);
}

static struct mib_value address_family(const struct mib_record *row)
{
    const uint16_t payload = entry_request(row->entry)->payload;

    return mib_number(payload == PAYLOAD_IPV4   ? ADDRESS_IPV4
                      : payload == PAYLOAD_IPV6 ? ADDRESS_IPV6
                                                : ADDRESS_NONE);
}

/* None on an unnumbered link, which is point-to-point. */
static const struct address *next_hop(const struct mib_record *row)
{
    return &link_root(row->claim->fibre->link)->remote->address;
}

static struct mib_value next_hop_type(const struct mib_record *row)
{
    return mib_number(next_hop(row)->family);
}

static struct mib_value next_hop_address(const struct mib_record *row)
{
    return mib_address(next_hop(row));
}

static struct mib_value direction(const struct mib_record *row)
{
    return mib_number(row->slot < REVERSE_IN ? SEGMENT_FORWARD : SEGMENT_REVERSE);
}

static struct mib_value ttl_decrement(const struct mib_record *row)
{
    return mib_number(is_packet(row));
}

static struct mib_value pick(const struct mib_record *row, const struct traffic_counters *counted)
{
    return mib_number(row->variant == OCTETS    ? counted->bytes
                      : row->variant == PACKETS ? counted->packets
                                                : counted->errors);
}

static struct mib_value counter(const struct mib_record *row)
{
    const struct two_way_counters counted = lsp_counters(row->entry->lsp);

    return pick(row, row->slot < REVERSE_IN ? &counted.forward : &counted.reverse);
}

static struct mib_value static_counter(const struct mib_record *row, bool incoming)
{
    const struct static_name name = static_name_at(&row->managed->index, 0);
    const struct static_segment *segment = static_segment_find(row->view->node, &name, incoming);

    return segment ? pick(row, &segment->counted) : mib_number(0);
}

static struct mib_value static_in_counter(const struct mib_record *row)
{
    return static_counter(row, true);
}

static struct mib_value static_out_counter(const struct mib_record *row)
{
    return static_counter(row, false);
}

static struct mib_value static_cross_connect(const struct mib_record *row)
{
    const struct static_name name = cross_connect_of_segment(row->managed);

    return static_name_value(&name);
}

static struct mib_value mapped_segment(const struct mib_record *row)
{
    if (!row->managed)
        return segment_index(row);
    const struct static_name name = static_name_at(&row->managed->index, 0);

    return static_name_value(&name);
}

static const struct mib_column in_columns[] = {
    {2, "mplsInSegmentInterface", MIB_IF_INDEX, .get = interface, CREATABLE, .required = true},
    {3, "mplsInSegmentLabel", MIB_UNSIGNED, .get = label, .words = label_row_text, CREATABLE},
    {4, "mplsInSegmentLabelPtr", MIB_POINTER, .get = segment_label_pointer, CREATABLE,
     .allows = allows_label_pointer},
    {5, "mplsInSegmentNPop", MIB_INTEGER(INT32_MAX), .constant = 1, CREATABLE, .least = 1},
    {6, "mplsInSegmentAddrFamily", MIB_ENUM(iana_address_families), .get = address_family,
     CREATABLE},
    {7, "mplsInSegmentXCIndex", MIB_MPLS_INDEX, .get = cross_connect_index,
     .idle = static_cross_connect},
    {8, "mplsInSegmentOwner", MIB_OWNER, .constant = OWNER_RSVP_TE, .idle = owned_by_snmp},
    {9, "mplsInSegmentTrafficParamPtr", MIB_POINTER, .get = resource_pointer, CREATABLE,
     .allows = allows_resource_pointer},
    {10, "mplsInSegmentRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
    {11, "mplsInSegmentStorageType", MIB_STORAGE, .constant = STORAGE_VOLATILE, ALWAYS_WRITABLE},
};

static const struct mib_column out_columns[] = {
    {2, "mplsOutSegmentInterface", MIB_IF_INDEX, .get = interface, CREATABLE, .required = true},
    {3, "mplsOutSegmentPushTopLabel", MIB_TRUTH, .get = push_top_label, CREATABLE,
     .constant = MIB_TRUE},
    {4, "mplsOutSegmentTopLabel", MIB_UNSIGNED, .get = top_label, .words = label_row_text,
     CREATABLE},
    {5, "mplsOutSegmentTopLabelPtr", MIB_POINTER, .get = segment_label_pointer, CREATABLE,
     .allows = allows_label_pointer},
    {6, "mplsOutSegmentNextHopAddrType", MIB_ADDRESS_TYPE, .get = next_hop_type, CREATABLE},
    {7, "mplsOutSegmentNextHopAddr", MIB_ADDRESS(255), .get = next_hop_address, CREATABLE,
     .allows = allows_address},
    {8, "mplsOutSegmentXCIndex", MIB_MPLS_INDEX, .get = cross_connect_index,
     .idle = static_cross_connect},
    {9, "mplsOutSegmentOwner", MIB_OWNER, .constant = OWNER_RSVP_TE, .idle = owned_by_snmp},
    {10, "mplsOutSegmentTrafficParamPtr", MIB_POINTER, .get = resource_pointer, CREATABLE,
     .allows = allows_resource_pointer},
    {11, "mplsOutSegmentRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
    {12, "mplsOutSegmentStorageType", MIB_STORAGE, .constant = STORAGE_VOLATILE, ALWAYS_WRITABLE},
};

/* A switch driver counts no discards apart from its errors. */
/* clang-format off */
#define COUNTED(which, of_static) .get = counter, .idle = (of_static), .variant = (which)
#define PERFORMANCE_COLUMNS(prefix, of_static) \
    {1, prefix "Octets", MIB_COUNTER32, COUNTED(OCTETS, of_static)}, \
    {2, prefix "Packets", MIB_COUNTER32, COUNTED(PACKETS, of_static)}, \
    {3, prefix "Errors", MIB_COUNTER32, COUNTED(ERRORS, of_static)}, \
    {4, prefix "Discards", MIB_COUNTER32, .constant = 0}, \
    {5, prefix "HCOctets", MIB_COUNTER64, COUNTED(OCTETS, of_static)}, \
    {6, prefix "DiscontinuityTime", MIB_TICKS, .constant = 0}
/* clang-format on */

static const struct mib_column in_performance[] = {
    PERFORMANCE_COLUMNS("mplsInSegmentPerf", static_in_counter)};
static const struct mib_column out_performance[] = {
    PERFORMANCE_COLUMNS("mplsOutSegmentPerf", static_out_counter)};

static const struct mib_column map_columns[] = {
    {4, "mplsInSegmentMapIndex", MIB_MPLS_INDEX, .get = mapped_segment},
};

static const struct mib_column gmpls_in_columns[] = {
    {1, "gmplsInSegmentDirection", MIB_ENUM(directions), .get = direction, CREATABLE,
     .constant = SEGMENT_FORWARD},
    {2, "gmplsInSegmentExtraParamsPtr", MIB_POINTER, .constant = 0, CREATABLE,
     .allows = allows_traffic_pointer},
};

static const struct mib_column gmpls_out_columns[] = {
    {1, "gmplsOutSegmentDirection", MIB_ENUM(directions), .get = direction, CREATABLE,
     .constant = SEGMENT_FORWARD},
    {2, "gmplsOutSegmentTTLDecrement", MIB_UNSIGNED, .get = ttl_decrement, CREATABLE},
    {3, "gmplsOutSegmentExtraParamsPtr", MIB_POINTER, .constant = 0, CREATABLE,
     .allows = allows_traffic_pointer},
};

const struct mib_table in_segment_table = {"mplsInSegmentTable", MIB_ARC(MPLS_LSR_MIB, 1, 4, 1),
                                           &in_segment_rows, MIB_COLUMNS(in_columns)};
const struct mib_table in_segment_performance_table = {
    "mplsInSegmentPerfTable", MIB_ARC(MPLS_LSR_MIB, 1, 5, 1), &in_segment_rows,
    MIB_COLUMNS(in_performance)};
const struct mib_table out_segment_table = {"mplsOutSegmentTable", MIB_ARC(MPLS_LSR_MIB, 1, 7, 1),
                                            &out_segment_rows, MIB_COLUMNS(out_columns)};
const struct mib_table out_segment_performance_table = {
    "mplsOutSegmentPerfTable", MIB_ARC(MPLS_LSR_MIB, 1, 8, 1), &out_segment_rows,
    MIB_COLUMNS(out_performance)};
const struct mib_table in_segment_map_table = {"mplsInSegmentMapTable",
                                               MIB_ARC(MPLS_LSR_MIB, 1, 14, 1),
                                               &in_segment_map_rows, MIB_COLUMNS(map_columns)};
const struct mib_table gmpls_in_segment_table = {"gmplsInSegmentTable",
                                                 MIB_ARC(GMPLS_LSR_MIB, 1, 2, 1), &in_segment_rows,
                                                 MIB_COLUMNS(gmpls_in_columns)};
const struct mib_table gmpls_out_segment_table = {
    "gmplsOutSegmentTable", MIB_ARC(GMPLS_LSR_MIB, 1, 3, 1), &out_segment_rows,
    MIB_COLUMNS(gmpls_out_columns)};
