#include "mib/tables/segments/label_rows.h"

#include "mib/index.h"
#include "mib/tables/conventions.h"
#include "mib/tables/segments/segment_rows.h"
#include "mib/writers/label.h"

/*
 * For a hop, gmplsLabelInterface and gmplsLabelIndex together are a key of 64 bits. Above
 * FIRST_KEY, from the top: the kind of route, its list (31 bits), option (5), hop (16), and the
 * direction (1).
 */
#define FIRST_KEY ((uint64_t)FIRST_HOP_LABEL_INTERFACE << 32)
enum { HOP_SHIFT = 1, OPTION_SHIFT = 17, LIST_SHIFT = 22, KIND_SHIFT = 53 };

static uint64_t hop_key(enum route_kind kind, const struct hop_place *place, unsigned direction)
{
    return FIRST_KEY + ((uint64_t)kind << KIND_SHIFT) + ((uint64_t)place->list << LIST_SHIFT) +
           ((uint64_t)place->option << OPTION_SHIFT) + ((uint64_t)place->hop << HOP_SHIFT) +
           direction;
}

static uint64_t segment_key(uint32_t interface, uint32_t cross_connect, enum segment_slot slot)
{
    return (uint64_t)interface << 32 |
           (FIRST_SEGMENT_LABEL_INDEX + cross_connect * SEGMENT_SLOTS + slot);
}

static uint64_t listed_key(const struct segment_listing *listing)
{
    return segment_key(listing->interface, listing->cross_connect, listing->slot);
}

static uint64_t key_sought(const struct mib_record *row)
{
    return (uint64_t)row->index.parts[0] << 32 | row->index.parts[1];
}

static uint32_t field(uint64_t key, unsigned from, unsigned below)
{
    return (uint32_t)((key & ((UINT64_C(1) << below) - 1)) >> from);
}

static struct mib_index index_of(uint64_t key, uint32_t subindex)
{
    return (struct mib_index){{(uint32_t)(key >> 32), (uint32_t)key, subindex}, 3};
}

const struct label *hop_label(const struct mib_record *row, enum direction_variant direction)
{
    return direction == FORWARD ? &row->hop->forward : &row->hop->reverse;
}

static bool is_packet_lsp(const struct entry *entry)
{
    return switching_is_packet(entry_request(entry)->switching);
}

bool label_has_row(const struct entry *entry, const struct label *label)
{
    return label->length > 4 && !is_packet_lsp(entry);
}

enum label_kind label_row_kind(const struct mib_record *row)
{
    const struct link_end *end = row->claim ? row->claim->fibre->link->local
                                            : topology_end_at(row->view->node->topology, row->hop);
    const struct topology_link *link = end ? end->link : NULL;

    if (row->entry->lsp)
        return lsp_label_kind(row->entry->lsp, link);
    return link ? link_label_space(link)->kind : LABELS_NONE;
}

bool label_row_has_time_slots(const struct mib_record *row)
{
    return entry_request(row->entry)->traffic.kind == TRAFFIC_SONET &&
           label_row_kind(row) != LABELS_FREEFORM;
}

struct phrase label_row_text(const struct mib_record *row)
{
    return label_text(label_row_kind(row), &row->label);
}

/* A concatenation of time slots has a row for each, from 1. Any other label has the one row 0. */
static uint32_t last_subindex(const struct mib_record *row, const struct label *label)
{
    return label->length > 4 && label_row_has_time_slots(row) ? label->length / 4U : 0;
}

static struct mib_value pointer_to(uint64_t key, uint32_t last)
{
    return (struct mib_value){.table = &label_table, .index = index_of(key, last > 0)};
}

struct mib_value label_row_pointer(const struct mib_record *row, enum direction_variant direction)
{
    const struct hop_place place = hop_row_place(row);

    return pointer_to(hop_key(row->route_kind, &place, direction),
                      last_subindex(row, hop_label(row, direction)));
}

struct mib_value segment_label_pointer(const struct mib_record *row)
{
    if (is_packet_lsp(row->entry))
        return (struct mib_value){0};
    return pointer_to(segment_key(link_mpls_index(row->claim->fibre->link),
                                  row->entry->lsp->cross_connect.number, row->slot),
                      last_subindex(row, &row->label));
}

/* Moves the record to the first row of its label that is not before its index. */
static bool seek_in_label(struct mib_record *row, uint64_t key)
{
    const uint32_t last = last_subindex(row, &row->label);
    uint32_t first = last > 0;

    if (key == key_sought(row) && row->index.parts[2] > first)
        first = row->index.parts[2];
    return first <= last && mib_index_reach(row, (struct mib_index[]){index_of(key, first)});
}

static bool listing_reaches(const struct segment_listing *listing, const void *goal)
{
    return listed_key(listing) >= key_sought(goal);
}

static bool seek_among_segments(struct mib_record *row)
{
    const struct segment_listing *listing =
        segment_first(row->view->node, CIRCUITS_BY_INTERFACE, listing_reaches, row);

    for (; listing; listing = segment_next(row->view->node, listing)) {
        segment_enter(row, listing);
        if (seek_in_label(row, listed_key(listing)))
            return true;
    }
    row->claim = NULL;
    return false;
}

static bool seek_in_route(struct mib_record *row, enum route_kind kind, struct hop_place place)
{
    const uint32_t list = place.list;

    for (; hop_seek(row, kind, &place) && place.list == list; place.hop++)
        for (enum direction_variant direction = FORWARD; direction <= REVERSE; direction++) {
            row->label = *hop_label(row, direction);
            if (label_has_row(row->entry, &row->label) &&
                seek_in_label(row, hop_key(kind, &place, direction)))
                return true;
        }
    return false;
}

static bool seek_among_hops(struct mib_record *row)
{
    const uint64_t offset = key_sought(row) > FIRST_KEY ? key_sought(row) - FIRST_KEY : 0;
    struct hop_place from = {field(offset, LIST_SHIFT, KIND_SHIFT),
                             field(offset, OPTION_SHIFT, LIST_SHIFT),
                             field(offset, HOP_SHIFT, OPTION_SHIFT)};

    for (uint64_t kind = offset >> KIND_SHIFT; kind < ROUTE_KINDS; kind++) {
        const struct index *marks = &row->view->node->long_labels[kind];

        for (const struct indexed *mark = index_from(marks, from.list); mark;
             mark = index_from(marks, mark->number + 1))
            if (seek_in_route(row, (enum route_kind)kind,
                              mark->number == from.list ? from
                                                        : (struct hop_place){mark->number, 1, 1}))
                return true;
        from = (struct hop_place){0};
    }
    return false;
}

static bool seek(struct mib_record *row)
{
    return seek_among_segments(row) || seek_among_hops(row);
}

static const struct mib_column label_index[] = {
    {.number = 1, "gmplsLabelInterface", MIB_IF_INDEX},
    {.number = 2, "gmplsLabelIndex", MIB_UNSIGNED},
    {.number = 3, "gmplsLabelSubindex", MIB_UNSIGNED},
};

const struct mib_rows label_rows = {MIB_COLUMNS(label_index), .seek = seek,
                                    .writer = &label_writer};
