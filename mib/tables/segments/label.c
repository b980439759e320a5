/* GMPLS-LABEL-STD-MIB (RFC 4803). Columns that are not for a label's type hold their defaults. */
#include "mib/writers/label.h"
#include "mib/tables/conventions.h"
#include "mib/tables/segments/label_rows.h"

enum label_row_type { WAVELENGTH_LABEL = 2, FREEFORM_LABEL = 3, SDH_LABEL = 5, WAVEBAND_LABEL = 6 };

/* Where S, U, K, L and M are in a time slot's label (RFC 4606 section 3). */
enum { S_SHIFT = 16, U_SHIFT = 12, K_SHIFT = 8, L_SHIFT = 4, M_SHIFT = 0 };
/* The words of a waveband label (RFC 3471 section 3.3). */
enum { BAND_ID, BAND_START, BAND_END, BAND_WORDS };

static const struct keyword label_types[] = {
    {"gmplsMplsLabel", 1},
    {"gmplsPortWavelengthLabel", 2},
    {"gmplsFreeformGeneralizedLabel", 3},
    {"gmplsSonetLabel", 4},
    {"gmplsSdhLabel", 5},
    {"gmplsWavebandLabel", 6},
    {0},
};

static enum label_row_type type_of(const struct mib_record *row)
{
    const enum label_kind kind = label_row_kind(row);
    const size_t words = label_word_count(&row->label);

    if (label_row_has_time_slots(row))
        return SDH_LABEL;
    if (words == BAND_WORDS && (kind == LABELS_WAVEBAND || row->label.type == LABEL_WAVEBAND))
        return WAVEBAND_LABEL;
    if (words == 1 && (kind == LABELS_DWDM || kind == LABELS_CWDM || kind == LABELS_PORT))
        return WAVELENGTH_LABEL;
    return FREEFORM_LABEL;
}

static struct mib_value type(const struct mib_record *row)
{
    return mib_number(type_of(row));
}

static struct mib_value wavelength(const struct mib_record *row)
{
    return mib_number(type_of(row) == WAVELENGTH_LABEL ? label_word(&row->label) : 0);
}

static struct mib_value freeform(const struct mib_record *row)
{
    if (type_of(row) != FREEFORM_LABEL)
        return (struct mib_value){.length = 1};
    return mib_bytes(row->label.bytes, row->label.length);
}

/* For the column whose variant is the label's type. */
static struct phrase words(const struct mib_record *row)
{
    return type_of(row) == row->variant ? label_row_text(row) : (struct phrase){0};
}

static struct mib_value slot_part(const struct mib_record *row)
{
    const uint32_t subindex = row->index.parts[2];
    uint32_t part;

    if (type_of(row) != SDH_LABEL)
        return mib_number(0);
    part = label_word_at(&row->label, subindex > 0 ? subindex - 1 : 0) >> row->variant;
    return mib_number(row->variant == S_SHIFT ? part : part & 0xf);
}

static struct mib_value band_part(const struct mib_record *row)
{
    return mib_number(type_of(row) == WAVEBAND_LABEL ? label_word_at(&row->label, row->variant)
                                                     : 0);
}

static const struct mib_column columns[] = {
    {4, "gmplsLabelType", MIB_ENUM(label_types), .get = type, CREATABLE, .required = true},
    {5, "gmplsLabelMplsLabel", MIB_UNSIGNED, .constant = 0, CREATABLE},
    {6, "gmplsLabelPortWavelength", MIB_UNSIGNED, .get = wavelength, .words = words,
     .variant = WAVELENGTH_LABEL, CREATABLE},
    {7, "gmplsLabelFreeform", MIB_BYTES(LABEL_MAX_SIZE), .get = freeform, .words = words,
     .variant = FREEFORM_LABEL, CREATABLE, .idle = one_zero},
    {8, "gmplsLabelSonetSdhSignalIndex", MIB_INTEGER(4095), .get = slot_part, .variant = S_SHIFT,
     CREATABLE},
    {9, "gmplsLabelSdhVc", MIB_INTEGER(15), .get = slot_part, .variant = U_SHIFT, CREATABLE},
    {10, "gmplsLabelSdhVcBranch", MIB_INTEGER(15), .get = slot_part, .variant = K_SHIFT, CREATABLE},
    {11, "gmplsLabelSonetSdhBranch", MIB_INTEGER(15), .get = slot_part, .variant = L_SHIFT,
     CREATABLE},
    {12, "gmplsLabelSonetSdhGroupBranch", MIB_INTEGER(15), .get = slot_part, .variant = M_SHIFT,
     CREATABLE},
    {13, "gmplsLabelWavebandId", MIB_UNSIGNED, .get = band_part, .variant = BAND_ID, CREATABLE},
    {14, "gmplsLabelWavebandStart", MIB_UNSIGNED, .get = band_part, .variant = BAND_START,
     CREATABLE},
    {15, "gmplsLabelWavebandEnd", MIB_UNSIGNED, .get = band_part, .variant = BAND_END, CREATABLE},
    {16, "gmplsLabelStorageType", MIB_STORAGE, .get = entry_storage, ALWAYS_WRITABLE},
    {17, "gmplsLabelRowStatus", MIB_ROW_STATUS, .constant = ROW_ACTIVE, ALWAYS_WRITABLE},
};

static struct mib_value free_index(const struct mib_record *row)
{
    return mib_number(label_free_index(row->view->node));
}

static const struct mib_column next_column[] = {
    {1, "gmplsLabelIndexNext", MIB_UNSIGNED, .get = free_index},
};

const struct mib_table label_next_scalar = {NULL, MIB_ARC(GMPLS_LABEL_MIB, 1), &mib_scalar_row,
                                            MIB_COLUMNS(next_column)};
const struct mib_table label_table = {"gmplsLabelTable", MIB_ARC(GMPLS_LABEL_MIB, 1, 2, 1),
                                      &label_rows, MIB_COLUMNS(columns)};
