#include "mib/writers/label.h"

#include "mib/tables/segments/label_rows.h"
#include "mib/write/pointer.h"

#include <string.h>

enum {
    TYPE = 4,
    MPLS_VALUE,
    PORT_VALUE,
    FREEFORM_VALUE,
    SLOT_S,
    SLOT_U,
    SLOT_K,
    SLOT_L,
    SLOT_M,
    BAND_ID,
    BAND_START,
    BAND_END,
    LABEL_STORAGE,
    LABEL_STATUS,
};

/* GmplsLabelTypeTC. */
enum { TYPE_MPLS = 1, TYPE_PORT, TYPE_FREEFORM, TYPE_SONET, TYPE_SDH, TYPE_WAVEBAND };

enum mib_status allows_label_pointer(const struct managed_cell *value)
{
    return allows_pointer_into(value, &label_table);
}

static enum mib_status admits(const struct node *node, const struct mib_index *index,
                              struct phrase *why)
{
    (void)node;
    *why = phrase("gmplsLabelInterface must be 0 or an ifIndex, and gmplsLabelIndex below 2^31");
    return index->parts[0] < FIRST_HOP_LABEL_INTERFACE &&
                   index->parts[1] < FIRST_SEGMENT_LABEL_INDEX
               ? MIB_OK
               : MIB_NO_CREATION;
}

/* RFC 4606 section 3. */
static uint32_t time_slot(const struct managed_row *row)
{
    uint32_t word = managed_number(row, SLOT_S);

    for (uint32_t column = SLOT_U; column <= SLOT_M; column++)
        word = word << 4 | managed_number(row, column);
    return word;
}

/* An RSVP object is a whole number of words, so a freeform label is filled with zeros. */
static struct label freeform(const struct managed_row *row)
{
    const struct mib_value value = managed_value(row, FREEFORM_VALUE);
    const struct span octets = mib_value_octets(&value);
    struct label label = {.type = LABEL_GENERALIZED,
                          .length = (uint8_t)((octets.length + 3) & ~3U)};

    memcpy(label.bytes, octets.data, octets.length);
    return label;
}

static struct label waveband(const struct managed_row *row)
{
    struct label label = label_from_word(LABEL_WAVEBAND, managed_number(row, BAND_ID));

    label_append(&label, managed_number(row, BAND_START));
    label_append(&label, managed_number(row, BAND_END));
    return label;
}

static struct label label_in(const struct managed_row *row)
{
    switch (managed_number(row, TYPE)) {
    case TYPE_MPLS:
        return label_from_word(LABEL_GENERALIZED, managed_number(row, MPLS_VALUE));
    case TYPE_PORT:
        return label_from_word(LABEL_GENERALIZED, managed_number(row, PORT_VALUE));
    case TYPE_FREEFORM:
        return freeform(row);
    case TYPE_WAVEBAND:
        return waveband(row);
    default:
        return label_from_word(LABEL_GENERALIZED, time_slot(row));
    }
}

bool label_need(const struct managed_row *row, uint32_t column, struct mib_need *need)
{
    if (!pointer_need(row, column + 1, &label_writer, need))
        return false;
    need->prefix.length--;
    return true;
}

bool label_is_given(const struct managed_row *row, uint32_t column)
{
    struct mib_need need;

    return managed_cell(row, column) || label_need(row, column, &need);
}

bool managed_label(const struct managed_row *row, uint32_t column, struct label *label,
                   struct mib_refusal *refusal)
{
    const struct managed_row *part;
    struct mib_need need;

    *label = (struct label){0};
    if (!label_need(row, column, &need)) {
        if (managed_cell(row, column))
            *label = label_from_word(LABEL_GENERALIZED, managed_number(row, column));
        return true;
    }
    if (!pointer_follow(row, column + 1, &label_writer, &part, refusal))
        return false;
    label->type = label_in(part).type;
    for (part = NULL; (part = managed_next_under(row->node, &label_writer, &need.prefix, part));) {
        if (!managed_is_active(part))
            return REFUSE(refusal, column + 1, "part %u of its label is not active",
                          part->index.parts[2]);
        const struct label piece = label_in(part);

        if (label->length + piece.length > LABEL_MAX_SIZE)
            return REFUSE(refusal, column + 1, "its label is longer than %d octets",
                          LABEL_MAX_SIZE);
        for (size_t i = 0; i < label_word_count(&piece); i++)
            label_append(label, label_word_at(&piece, i));
    }
    return true;
}

/* One above the highest, which the last row of each interface has. */
uint32_t label_free_index(const struct node *node)
{
    uint32_t interface = FIRST_HOP_LABEL_INTERFACE;
    uint32_t highest = 0;
    const struct managed_row *row;

    while ((row = managed_before(node, &label_writer, interface))) {
        interface = row->index.parts[0];
        if (row->index.parts[1] > highest)
            highest = row->index.parts[1];
    }
    return writer_has_room(node) && highest + 1 < FIRST_SEGMENT_LABEL_INDEX ? highest + 1 : 0;
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    return !managed_is_active(change->after) || label_in(change->after).length > 0 ||
           REFUSE(refusal, FREEFORM_VALUE, "the label is empty");
}

const struct mib_writer label_writer = {
    .table = &label_table,
    .status_column = LABEL_STATUS,
    .storage_column = LABEL_STORAGE,
    .rank = RANK_LABEL,
    .admits = admits,
    .check = check,
};
