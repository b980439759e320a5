#include "mib/tables/label_rows.h"

/*
 * gmplsLabelInterface and gmplsLabelIndex together are a key of 64 bits. Above FIRST_KEY, from the
 * top: the kind of route, its list (31 bits), option (5), hop (16), and the direction (1).
 */
#define FIRST_KEY (UINT64_C(1) << 62)
enum { HOP_SHIFT = 1, OPTION_SHIFT = 17, LIST_SHIFT = 22, KIND_SHIFT = 53 };

static uint64_t key_of(enum route_kind kind, const struct hop_place *place, unsigned direction)
{
    return FIRST_KEY + ((uint64_t)kind << KIND_SHIFT) + ((uint64_t)place->list << LIST_SHIFT) +
           ((uint64_t)place->option << OPTION_SHIFT) + ((uint64_t)place->hop << HOP_SHIFT) +
           direction;
}

static uint32_t field(uint64_t key, unsigned from, unsigned below)
{
    return (uint32_t)((key & ((UINT64_C(1) << below) - 1)) >> from);
}

static struct mib_index index_of(uint64_t key, uint32_t subindex)
{
    return (struct mib_index){{(uint32_t)(key >> 32), (uint32_t)key, subindex}, 3};
}

/* A packet label is always 32 bits, so a packet router's routes need never be searched. */
static bool switches_circuits(const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (node->links[i]->config->labels.kind > LABELS_PACKET)
            return true;
    return false;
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
    return label->length > 4 && !is_packet_lsp(entry) && switches_circuits(entry->node);
}

bool labels_are_concatenated(const struct entry *entry)
{
    return entry_request(entry)->traffic.kind == TRAFFIC_SONET;
}

struct mib_value label_row_pointer(const struct mib_record *row, enum direction_variant direction)
{
    struct hop_place place = hop_row_place(row);

    return (struct mib_value){
        .table = &label_table,
        .index = index_of(key_of(row->route_kind, &place, direction),
                          labels_are_concatenated(row->entry) ? 1 : 0),
    };
}

struct phrase hop_label_text(const struct mib_record *row, const struct label *label)
{
    const struct link_end *end = topology_end_at(row->view->node->topology, row->hop);
    const struct topology_link *link = end ? end->link : NULL;

    if (row->entry->lsp)
        return label_text(lsp_label_kind(row->entry->lsp, link), label);
    return label_text(link ? link->labels.kind : LABELS_NONE, label);
}

/* The first row of the record's hop at or after the key and subindex. */
static bool seek_in_hop(struct mib_record *row, uint64_t hop_key, uint64_t from, uint32_t subindex)
{
    for (enum direction_variant direction = FORWARD; direction <= REVERSE; direction++) {
        uint64_t key = hop_key + direction;
        uint32_t first = 0, last = 0;

        row->label = hop_label(row, direction);
        if (key < from || !label_has_row(row->entry, row->label))
            continue;
        if (labels_are_concatenated(row->entry)) {
            first = 1;
            last = row->label->length / 4U;
        }
        if (key == from && subindex > first)
            first = subindex;
        if (first <= last) {
            row->index = index_of(key, first);
            return true;
        }
    }
    return false;
}

static bool seek(struct mib_record *row)
{
    uint64_t from = (uint64_t)row->index.parts[0] << 32 | row->index.parts[1];
    uint64_t offset = from > FIRST_KEY ? from - FIRST_KEY : 0;
    struct hop_place place = {field(offset, LIST_SHIFT, KIND_SHIFT),
                              field(offset, OPTION_SHIFT, LIST_SHIFT),
                              field(offset, HOP_SHIFT, OPTION_SHIFT)};

    if (!switches_circuits(row->view->node) ||
        !entry_from(row->view->node, &(struct entry_index){0}, true))
        return false;
    for (uint64_t number = offset >> KIND_SHIFT; number < ROUTE_KINDS; number++) {
        enum route_kind kind = (enum route_kind)number;

        while (hop_seek(row, kind, &place)) {
            if (is_packet_lsp(row->entry))
                place = (struct hop_place){.list = place.list + 1};
            else if (seek_in_hop(row, key_of(kind, &place, FORWARD), from, row->index.parts[2]))
                return true;
            else
                place.hop++;
        }
        place = (struct hop_place){0};
    }
    return false;
}

static const struct mib_column label_index[] = {
    {.number = 1, "gmplsLabelInterface", MIB_INTEGER(INT32_MAX)},
    {.number = 2, "gmplsLabelIndex", MIB_UNSIGNED},
    {.number = 3, "gmplsLabelSubindex", MIB_UNSIGNED},
};

const struct mib_rows label_rows = {MIB_COLUMNS(label_index), .seek = seek};
