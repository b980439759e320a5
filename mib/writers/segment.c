#include "mib/writers/segment.h"

#include "mib/index.h"
#include "mib/tables/tables.h"
#include "mib/write/pointer.h"
#include "mib/writers/label.h"
#include "mib/writers/link.h"
#include "mib/writers/resource.h"
#include "mib/writers/static_name.h"
#include "mib/writers/traffic.h"

#include <stdlib.h>

enum { INTERFACE = 2 };
enum { IN_LABEL = 3, IN_LABEL_POINTER, IN_POP_COUNT, IN_TRAFFIC = 9, IN_STATUS, IN_STORAGE };
enum { IN_EXTRA = EXTENDED(2), OUT_EXTRA = EXTENDED(3) };
enum {
    OUT_PUSH = 3,
    OUT_LABEL,
    OUT_NEXT_HOP_TYPE = 6,
    OUT_NEXT_HOP,
    OUT_TRAFFIC = 10,
    OUT_STATUS,
    OUT_STORAGE,
};

/* It has no rows. An active in-segment "needs" its index there, which keeps them in that order. */
static const struct mib_writer map_order = {.table = &in_segment_map_table};

static bool is_incoming(const struct managed_row *row)
{
    return row->writer == &in_segment_writer;
}

static uint32_t label_column(const struct managed_row *row)
{
    return is_incoming(row) ? IN_LABEL : OUT_LABEL;
}

static uint32_t traffic_column(const struct managed_row *row)
{
    return is_incoming(row) ? IN_TRAFFIC : OUT_TRAFFIC;
}

static uint32_t extra_column(const struct managed_row *row)
{
    return is_incoming(row) ? IN_EXTRA : OUT_EXTRA;
}

static bool read_link(const struct managed_row *row, struct link **link,
                      struct mib_refusal *refusal)
{
    const uint32_t if_index = managed_number(row, INTERFACE);
    const struct interface *interface = interface_to_be(row->node, if_index);

    if (if_index == 0 && is_incoming(row))
        return true;
    if (!interface || interface->layer != LAYER_MPLS)
        return REFUSE(refusal, INTERFACE, "ifIndex %u is not in mplsInterfaceTable", if_index);
    *link = interface->link;
    return true;
}

static bool read_in(const struct managed_row *row, struct static_segment_config *config,
                    struct mib_refusal *refusal)
{
    config->pop_count = managed_number(row, IN_POP_COUNT);
    if (config->pop_count > STATIC_MAX_STACK)
        return REFUSE(refusal, IN_POP_COUNT, "a label stack is at most %d deep", STATIC_MAX_STACK);
    if (!label_is_given(row, IN_LABEL))
        return REFUSE(refusal, 0, "it needs mplsInSegmentLabel or mplsInSegmentLabelPtr");
    return managed_label(row, IN_LABEL, &config->label, refusal);
}

static bool read_out(const struct managed_row *row, struct static_segment_config *config,
                     struct mib_refusal *refusal)
{
    if (managed_address(row, OUT_NEXT_HOP).family != managed_number(row, OUT_NEXT_HOP_TYPE))
        return REFUSE(refusal, OUT_NEXT_HOP_TYPE,
                      "the next hop must be an IPv4 or IPv6 address of its type, or none");
    if (managed_number(row, OUT_PUSH) == MIB_FALSE)
        return true;
    config->label = label_from_word(LABEL_GENERALIZED, 0);
    return !label_is_given(row, OUT_LABEL) ||
           managed_label(row, OUT_LABEL, &config->label, refusal);
}

/* Of a label's two columns, the one that gives it. */
static uint32_t label_culprit(const struct managed_row *row)
{
    struct mib_need need;

    return label_column(row) + label_need(row, label_column(row), &need);
}

bool segment_row_read(const struct managed_row *row, struct static_segment_config *config,
                      struct mib_refusal *refusal)
{
    const struct managed_row *resource;

    *config = (struct static_segment_config){.name = static_name_at(&row->index, 0),
                                             .incoming = is_incoming(row)};
    if (!read_link(row, &config->link, refusal) ||
        !(config->incoming ? read_in : read_out)(row, config, refusal) ||
        !pointer_follow(row, traffic_column(row), &resource_writer, &resource, refusal))
        return false;
    if (!static_switching(config->link, &config->label, &config->switching))
        return REFUSE(refusal, label_culprit(row), "it needs a label of link %s, which has %s",
                      config->link->config->name,
                      label_space_text(link_label_space(config->link->config)).text);
    config->traffic = resource_traffic(resource, config->switching, &config->label);
    return extra_traffic(row, extra_column(row), config->switching, &config->traffic, refusal);
}

static struct mib_index map_index(const struct managed_row *row)
{
    const struct mib_value pointer = managed_value(row, IN_LABEL_POINTER);
    struct mib_index index = {
        {managed_number(row, INTERFACE), pointer.identifier ? 0 : managed_number(row, IN_LABEL)},
        2};
    struct mib_oid oid;

    mib_value_oid(&pointer, &oid);
    mib_index_add_oid(&index, &oid);
    return index;
}

const struct managed_row *segment_row_mapped_from(const struct node *node, struct mib_index *index)
{
    struct mib_need need = {&map_order, *index};
    const struct managed_row *row = writer_dependent_from(node, &need);

    *index = need.prefix;
    return row;
}

static size_t needs(const struct managed_row *row, struct mib_need *rows)
{
    size_t count = label_need(row, label_column(row), rows);

    count += pointer_need(row, traffic_column(row), &resource_writer, &rows[count]);
    count += pointer_need(row, extra_column(row), &traffic_writer, &rows[count]);
    if (is_incoming(row))
        rows[count++] = (struct mib_need){&map_order, map_index(row)};
    return count;
}

static struct static_segment *segment_of(const struct managed_row *row)
{
    const struct static_name name = static_name_at(&row->index, 0);

    return static_segment_find(row->node, &name, is_incoming(row));
}

const struct managed_row *segment_row(const struct static_segment *segment)
{
    struct mib_index index = {0};

    static_name_append(&index, &segment->config.name);
    return managed_find(
        segment->node, segment->config.incoming ? &in_segment_writer : &out_segment_writer, &index);
}

static bool is_active_segment(const struct managed_row *row)
{
    return managed_is_active(row) && row->writer->rank == RANK_SEGMENT;
}

/* The first change, from this one on, that adds a segment. NULL if none does. */
static const struct mib_change *next_coming(const struct mib_change *change)
{
    while (change && !(is_active_segment(change->after) && !segment_of(change->after)))
        change = change->next;
    return change;
}

/* For all that the SET adds, without all that it takes away. */
static bool has_room(const struct mib_change *first, struct static_segment_config *coming,
                     struct static_segment **going, struct mib_refusal *refusal)
{
    size_t coming_count = 0;
    size_t going_count = 0;

    for (const struct mib_change *other = first; other; other = other->next)
        if (is_active_segment(other->before) && !managed_is_active(other->after) &&
            segment_of(other->before))
            going[going_count++] = segment_of(other->before);
    for (const struct mib_change *other = first; (other = next_coming(other)); other = other->next)
        if (!segment_row_read(other->after, &coming[coming_count++], refusal))
            return false;
    size_t fitting =
        static_segments_fit(first->node, coming, coming_count, going, going_count, &refusal->why);

    if (fitting == coming_count)
        return true;
    for (refusal->culprit = next_coming(first); fitting > 0; fitting--)
        refusal->culprit = next_coming(refusal->culprit->next);
    return false;
}

static bool check_room(const struct mib_change *first, struct mib_refusal *refusal)
{
    size_t count = 1;

    for (const struct mib_change *other = first->next; other; other = other->next)
        count++;
    struct static_segment_config *coming = calloc(count, sizeof(*coming));
    struct static_segment **going = calloc(count, sizeof(struct static_segment *));
    const bool fits =
        coming && going ? has_room(first, coming, going, refusal) : refuse_for_memory(refusal);

    free(coming);
    free(going);
    return fits;
}

static bool has_volatile_row(const struct node *node, const struct link *top)
{
    for (const struct link *leaf = NULL; (leaf = link_next_leaf(top, leaf));)
        for (const struct link *link = leaf; link; link = link->parent)
            for (size_t layer = LAYER_COMPONENT; layer <= LAYER_TE_LINK; layer++) {
                const struct managed_row *row =
                    link_row_at(node, link->interfaces[layer].listed.number);

                if (row && row->storage == STORAGE_VOLATILE)
                    return true;
            }
    return false;
}

/* A manager's link must last as long as the segment. */
static bool link_lasts(const struct mib_change *change, struct mib_refusal *refusal)
{
    const struct managed_row *row = change->after;
    struct link *link = NULL;

    if (!read_link(row, &link, refusal))
        return false;
    if (!link || !link->config->plan)
        return true;
    return row->storage == STORAGE_VOLATILE || !has_volatile_row(row->node, link) ||
           REFUSE(refusal, row->writer->storage_column,
                  "it cannot be nonVolatile while a row of link %s is volatile",
                  link->config->name);
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    struct static_segment_config config;

    if (!managed_is_active(change->after))
        return true;
    if (!link_lasts(change, refusal) || !segment_row_read(change->after, &config, refusal))
        return false;
    /* The new segments are tried together, once the last of them has been read. */
    if (!segment_of(change->after))
        return next_coming(change->next) || check_room(change->first, refusal);
    return label_equal(&config.label, &segment_of(change->after)->config.label) ||
           REFUSE(refusal, 0, "its label cannot gain a part while it is active");
}

static void withdraw(const struct mib_change *change)
{
    struct static_segment *segment = segment_of(change->before);

    if (segment)
        static_segment_remove(segment);
}

static bool install(const struct mib_change *change, struct phrase *why)
{
    struct static_segment_config config;
    struct mib_refusal refusal;

    if (segment_of(change->after))
        return true;
    if (segment_row_read(change->after, &config, &refusal))
        return static_segment_add(change->node, &config, why);
    *why = refusal.why;
    return false;
}

#define SEGMENT_WRITER(own, extending, status, kept)                                               \
    {                                                                                              \
        .table = (own), .extensions = {(extending)}, .status_column = (status),                    \
        .storage_column = (kept), .rank = RANK_SEGMENT, .admits = admits_static_name,              \
        .needs = needs, .check = check, .withdraw = withdraw, .install = install                   \
    }

const struct mib_writer in_segment_writer =
    SEGMENT_WRITER(&in_segment_table, &gmpls_in_segment_table, IN_STATUS, IN_STORAGE);
const struct mib_writer out_segment_writer =
    SEGMENT_WRITER(&out_segment_table, &gmpls_out_segment_table, OUT_STATUS, OUT_STORAGE);
