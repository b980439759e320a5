/* gmplsTunnelHopTable, gmplsTunnelARHopTable and gmplsTunnelCHopTable (RFC 4802): hops' labels. */
#include "mib/tables/segments/label_rows.h"
#include "mib/writers/hop.h"
#include "mib/writers/label.h"

enum { FORWARD_PRESENT, REVERSE_PRESENT, FORWARD_GLOBAL, REVERSE_GLOBAL };

static const struct keyword presence_bits[] = {
    {"forwardPresent", FORWARD_PRESENT},
    {"reversePresent", REVERSE_PRESENT},
    {0},
};
static const struct keyword recorded_bits[] = {
    {"forwardPresent", FORWARD_PRESENT},
    {"reversePresent", REVERSE_PRESENT},
    {"forwardGlobal", FORWARD_GLOBAL},
    {"reverseGlobal", REVERSE_GLOBAL},
    {0},
};
static const struct keyword protection_bits[] = {{"localAvailable", 0}, {"localInUse", 1}, {0}};

/* A syntax without the global bits leaves them out. */
static struct mib_value statuses(const struct mib_record *row)
{
    const struct hop *hop = row->hop;
    unsigned bits = 0;

    if (label_is_set(&hop->forward))
        bits |= 1U << FORWARD_PRESENT | (unsigned)hop->forward_global << FORWARD_GLOBAL;
    if (label_is_set(&hop->reverse))
        bits |= 1U << REVERSE_PRESENT | (unsigned)hop->reverse_global << REVERSE_GLOBAL;
    return mib_number(bits);
}

static struct mib_value given_statuses(const struct mib_record *row)
{
    return mib_number((unsigned)label_is_given(row->managed, HOP_FORWARD_LABEL) << FORWARD_PRESENT |
                      (unsigned)label_is_given(row->managed, HOP_REVERSE_LABEL) << REVERSE_PRESENT);
}

static struct mib_value label_value(const struct mib_record *row)
{
    const struct label *label = hop_label(row, row->variant);

    return mib_number(label_has_row(row->entry, label) ? 0 : label_word(label));
}

static struct phrase label_words(const struct mib_record *row)
{
    const struct label *label = hop_label(row, row->variant);

    return label_is_set(label) ? label_text(label_row_kind(row), label) : phrase("none");
}

static struct mib_value label_pointer(const struct mib_record *row)
{
    if (!label_has_row(row->entry, hop_label(row, row->variant)))
        return (struct mib_value){0};
    return label_row_pointer(row, row->variant);
}

/* The flags of an RRO subobject count from the same end as these bits. */
static struct mib_value protection(const struct mib_record *row)
{
    return mib_number(row->hop->flags);
}

#define LABEL(direction)                                                                           \
    MIB_UNSIGNED, .get = label_value, .words = label_words, .variant = (direction)
#define LABEL_POINTER(direction) MIB_POINTER, .get = label_pointer, .variant = (direction)

static const struct mib_column given_columns[] = {
    {1, "gmplsTunnelHopLabelStatuses", MIB_BITS(presence_bits), .get = statuses,
     .idle = given_statuses},
    {2, "gmplsTunnelHopExplicitForwardLabel", LABEL(FORWARD), CREATABLE},
    {3, "gmplsTunnelHopExplicitForwardLabelPtr", LABEL_POINTER(FORWARD), CREATABLE,
     .allows = allows_label_pointer},
    {4, "gmplsTunnelHopExplicitReverseLabel", LABEL(REVERSE), CREATABLE},
    {5, "gmplsTunnelHopExplicitReverseLabelPtr", LABEL_POINTER(REVERSE), CREATABLE,
     .allows = allows_label_pointer},
};

static const struct mib_column recorded_columns[] = {
    {1, "gmplsTunnelARHopLabelStatuses", MIB_BITS(recorded_bits), .get = statuses},
    {2, "gmplsTunnelARHopExplicitForwardLabel", LABEL(FORWARD)},
    {3, "gmplsTunnelARHopExplicitForwardLabelPtr", LABEL_POINTER(FORWARD)},
    {4, "gmplsTunnelARHopExplicitReverseLabel", LABEL(REVERSE)},
    {5, "gmplsTunnelARHopExplicitReverseLabelPtr", LABEL_POINTER(REVERSE)},
    {6, "gmplsTunnelARHopProtection", MIB_BITS(protection_bits), .get = protection},
};

static const struct mib_column computed_columns[] = {
    {1, "gmplsTunnelCHopLabelStatuses", MIB_BITS(presence_bits), .get = statuses},
    {2, "gmplsTunnelCHopExplicitForwardLabel", LABEL(FORWARD)},
    {3, "gmplsTunnelCHopExplicitForwardLabelPtr", LABEL_POINTER(FORWARD)},
    {4, "gmplsTunnelCHopExplicitReverseLabel", LABEL(REVERSE)},
    {5, "gmplsTunnelCHopExplicitReverseLabelPtr", LABEL_POINTER(REVERSE)},
};

const struct mib_table gmpls_hop_table = {"gmplsTunnelHopTable", MIB_ARC(GMPLS_TE_MIB, 2, 2, 1),
                                          &given_hop_rows, MIB_COLUMNS(given_columns)};
const struct mib_table gmpls_recorded_hop_table = {
    "gmplsTunnelARHopTable", MIB_ARC(GMPLS_TE_MIB, 2, 3, 1), &recorded_hop_rows,
    MIB_COLUMNS(recorded_columns)};
const struct mib_table gmpls_computed_hop_table = {
    "gmplsTunnelCHopTable", MIB_ARC(GMPLS_TE_MIB, 2, 4, 1), &computed_hop_rows,
    MIB_COLUMNS(computed_columns)};
