#include "mib/tables/segments/segment_rows.h"

#include "mib/index.h"
#include "mib/tables/conventions.h"
#include "mib/tables/segments/label_rows.h"
#include "mib/writers/cross_connect.h"
#include "mib/writers/segment.h"

enum { CROSS_CONNECT_OCTET = 0, FORWARD_OCTET = 1, REVERSE_OCTET = 2 };

static struct mib_value signalled_index(uint32_t cross_connect, uint8_t last_octet)
{
    struct mib_value value = mib_word(cross_connect);

    value.own[value.length++] = last_octet;
    return value;
}

static struct mib_value index_of_slot(uint32_t cross_connect, enum segment_slot slot)
{
    return signalled_index(cross_connect, slot < REVERSE_IN ? FORWARD_OCTET : REVERSE_OCTET);
}

static void add_value(struct mib_index *index, struct mib_value value)
{
    mib_index_add_octets(index, mib_value_octets(&value));
}

struct mib_value cross_connect_index(const struct mib_record *row)
{
    return signalled_index(row->entry->lsp->cross_connect.number, CROSS_CONNECT_OCTET);
}

struct mib_value segment_index(const struct mib_record *row)
{
    return index_of_slot(row->entry->lsp->cross_connect.number, row->slot);
}

struct cross_connect_key cross_connect_key(const struct lsp *lsp)
{
    return (struct cross_connect_key){lsp->cross_connect.number, lsp->listed_slots};
}

/* Of the row that joins this incoming slot to the one after it. False if both are empty. */
static bool row_index(struct cross_connect_key key, enum segment_slot in, struct mib_index *index)
{
    index->length = 0;
    add_value(index, signalled_index(key.number, CROSS_CONNECT_OCTET));
    for (enum segment_slot slot = in; slot <= in + 1; slot++)
        add_value(index, key.slots >> slot & 1 ? index_of_slot(key.number, slot) : mib_no_index());
    return (key.slots >> in & 0x3) != 0;
}

size_t cross_connect_indexes(struct cross_connect_key key, struct mib_index indexes[2])
{
    /* A row without an in-segment sorts first. */
    const bool reverse_first = key.slots >> FORWARD_IN & 1 && !(key.slots >> REVERSE_IN & 1);
    size_t count = row_index(key, reverse_first ? REVERSE_IN : FORWARD_IN, &indexes[0]);

    return count + row_index(key, reverse_first ? FORWARD_IN : REVERSE_IN, &indexes[count]);
}

struct mib_value cross_connect_pointer(const struct lsp *lsp)
{
    struct mib_value pointer = {0};

    if (lsp && lsp->cross_connect.number != 0 &&
        row_index(cross_connect_key(lsp), FORWARD_IN, &pointer.index))
        pointer.table = &cross_connect_table;
    return pointer;
}

/* No cross-connect below this number has a row at or after the index. */
static uint32_t lowest_number(const struct mib_index *index)
{
    const uint32_t size = index->length > 0 ? index->parts[0] : 0;
    uint32_t number = 0;
    bool beyond = false; /* a sub-identifier was too large for an octet */

    if (size != SIGNALLED_INDEX_SIZE)
        return size < SIGNALLED_INDEX_SIZE ? 0 : UINT32_MAX;
    for (size_t i = 1; i < SIGNALLED_INDEX_SIZE; i++) {
        const uint32_t part = i < index->length ? index->parts[i] : 0;

        beyond |= part > UINT8_MAX;
        number = number << 8 | (beyond ? UINT8_MAX : part);
    }
    return number;
}

static bool seek_cross_connect(struct mib_record *row)
{
    const struct node *node = row->view->node;
    struct mib_index indexes[2];

    for (const struct lsp *lsp = cross_connect_from(node, lowest_number(&row->index)); lsp;
         lsp = cross_connect_from(node, lsp->cross_connect.number + 1)) {
        const size_t count = cross_connect_indexes(cross_connect_key(lsp), indexes);

        row->entry = &lsp->entry;
        for (size_t i = 0; i < count; i++)
            if (mib_index_reach(row, &indexes[i]))
                return true;
    }
    return false;
}

static void enter_slot(struct mib_record *row, const struct lsp *lsp, enum segment_slot slot)
{
    row->entry = &lsp->entry;
    row->slot = slot;
    row->claim = lsp_segment(lsp, slot);
    row->label = *LABEL_OF(row->claim);
}

void segment_enter(struct mib_record *row, const struct segment_listing *listing)
{
    enter_slot(row, cross_connect_from(row->view->node, listing->cross_connect), listing->slot);
}

static bool seek_segment(struct mib_record *row, bool incoming)
{
    const struct node *node = row->view->node;

    for (const struct lsp *lsp =
             cross_connect_with_segment(node, incoming, lowest_number(&row->index));
         lsp; lsp = cross_connect_with_segment(node, incoming, lsp->cross_connect.number + 1)) {
        for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
            struct mib_index index = {0};

            if (slot_is_incoming(slot) != incoming || !(lsp->listed_slots >> slot & 1))
                continue;
            add_value(&index, index_of_slot(lsp->cross_connect.number, slot));
            if (mib_index_reach(row, &index)) {
                enter_slot(row, lsp, slot);
                return true;
            }
        }
    }
    return false;
}

static bool seek_in(struct mib_record *row)
{
    return seek_segment(row, true);
}

static bool seek_out(struct mib_record *row)
{
    return seek_segment(row, false);
}

static struct mib_index map_index(const struct node *node, const struct segment_listing *listing)
{
    struct mib_index index = {{listing->interface, listing->packet_label}, 2};
    struct mib_record segment = {.view = &(struct mib_view){.node = node}};
    struct mib_value pointer = {0};
    struct mib_oid oid;

    if (listing->circuit) {
        segment_enter(&segment, listing);
        pointer = segment_label_pointer(&segment);
    }
    mib_value_oid(&pointer, &oid);
    mib_index_add_oid(&index, &oid);
    return index;
}

static bool map_reaches(const struct segment_listing *listing, const void *goal)
{
    const struct mib_record *row = goal;
    const struct mib_index index = map_index(row->view->node, listing);

    return mib_index_compare(&index, &row->index) >= 0;
}

/* Of the segments that share a packet label, such as the implicit null, the first has the row. */
static bool seek_map(struct mib_record *row)
{
    const struct segment_listing *listing =
        segment_first(row->view->node, IN_SEGMENTS_BY_LABEL, map_reaches, row);
    struct mib_index made = row->index;

    row->managed = segment_row_mapped_from(row->view->node, &made);
    if (listing) {
        row->index = map_index(row->view->node, listing);
        segment_enter(row, listing);
    }
    if (row->managed && (!listing || mib_index_compare(&made, &row->index) < 0))
        row->index = made;
    else
        row->managed = NULL;
    return listing || row->managed;
}

static const struct mib_column in_index[] = {{.number = 1, "mplsInSegmentIndex", MIB_MPLS_INDEX}};
static const struct mib_column out_index[] = {{.number = 1, "mplsOutSegmentIndex", MIB_MPLS_INDEX}};

static const struct mib_column cross_connect_objects[] = {
    {.number = 1, "mplsXCIndex", MIB_MPLS_INDEX},
    {.number = 2, "mplsXCInSegmentIndex", MIB_MPLS_INDEX},
    {.number = 3, "mplsXCOutSegmentIndex", MIB_MPLS_INDEX},
};

static const struct mib_column map_objects[] = {
    {.number = 1, "mplsInSegmentMapInterface", MIB_IF_INDEX},
    {.number = 2, "mplsInSegmentMapLabel", MIB_UNSIGNED},
    {.number = 3, "mplsInSegmentMapLabelPtrIndex", MIB_POINTER},
};

const struct mib_rows in_segment_rows = {MIB_COLUMNS(in_index), .seek = seek_in,
                                         .writer = &in_segment_writer};
const struct mib_rows out_segment_rows = {MIB_COLUMNS(out_index), .seek = seek_out,
                                          .writer = &out_segment_writer};
const struct mib_rows cross_connect_rows = {MIB_COLUMNS(cross_connect_objects),
                                            .seek = seek_cross_connect,
                                            .writer = &cross_connect_writer};
const struct mib_rows in_segment_map_rows = {MIB_COLUMNS(map_objects), .seek = seek_map};
