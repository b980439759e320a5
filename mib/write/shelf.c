#include "mib/write/shelf.h"

#include "mib/index.h"

#include <stdlib.h>
#include <string.h>

int managed_order(const struct mib_writer *a_writer, const struct mib_index *a,
                  const struct mib_writer *b_writer, const struct mib_index *b)
{
    if (a_writer->rank != b_writer->rank)
        return COMPARE(a_writer->rank, b_writer->rank);
    if (a_writer != b_writer)
        return strcmp(a_writer->table->name, b_writer->table->name);
    return mib_index_compare(a, b);
}

static int by_index(const struct managed_row *a, const struct managed_row *b)
{
    return managed_order(a->writer, &a->index, b->writer, &b->index);
}

static int need_order(const struct mib_need *a, const struct mib_need *b)
{
    return managed_order(a->writer, &a->prefix, b->writer, &b->prefix);
}

/* A key has no row, and comes before all that share its need. */
static int by_need(const struct dependency *a, const struct dependency *b)
{
    const int order = need_order(&a->need, &b->need);

    if (order != 0 || !a->row || !b->row)
        return order != 0 ? order : COMPARE(a->row != NULL, b->row != NULL);
    return a->row != b->row ? by_index(a->row, b->row) : COMPARE(a, b);
}

static int by_column(const struct listing *a, const struct listing *b)
{
    return a->having != b->having ? COMPARE(a->having, b->having) : by_index(a->row, b->row);
}

RB_GENERATE_INTERNAL(listings, listing, tree, by_column, __attribute__((unused)) static)
RB_GENERATE_INTERNAL(managed_rows, managed_row, tree, by_index, __attribute__((unused)) static)
RB_GENERATE_INTERNAL(dependencies, dependency, tree, by_need, __attribute__((unused)) static)

const struct managed_row *managed_find(const struct node *node, const struct mib_writer *writer,
                                       const struct mib_index *index)
{
    struct managed_row wanted = {.writer = writer, .index = *index};

    return node->provision ? RB_FIND(managed_rows, &node->provision->rows, &wanted) : NULL;
}

const struct managed_row *managed_from(const struct node *node, const struct mib_writer *writer,
                                       const uint32_t *index, size_t length)
{
    struct managed_row wanted = {.writer = writer};
    const struct managed_row *row;

    if (!node->provision)
        return NULL;
    for (; wanted.index.length < length && wanted.index.length < MIB_MAX_INDEX; index++)
        wanted.index.parts[wanted.index.length++] = *index;
    row = RB_NFIND(managed_rows, &node->provision->rows, &wanted);
    return row && row->writer == writer ? row : NULL;
}

const struct managed_row *managed_after(const struct node *node, const struct mib_writer *writer,
                                        uint32_t having, struct mib_arc index)
{
    struct managed_row wanted = {.writer = writer};

    if (!node->provision)
        return NULL;
    /* Nothing lies between an index and itself with a zero added. No row's is as long as can be. */
    for (size_t i = 0; i < index.length; i++)
        mib_index_add_number(&wanted.index, index.parts[i]);
    mib_index_add_number(&wanted.index, 0);
    if (having == 0)
        return managed_from(node, writer, wanted.index.parts, wanted.index.length);
    struct listing key = {.row = &wanted, .having = having};
    const struct listing *found = RB_NFIND(listings, &node->provision->listings, &key);

    return found && found->having == having && found->row->writer == writer ? found->row : NULL;
}

const struct managed_row *managed_before(const struct node *node, const struct mib_writer *writer,
                                         uint32_t first)
{
    struct managed_row wanted = {.writer = writer, .index = {{first}, 1}};

    if (!node->provision)
        return NULL;
    struct managed_row *row = RB_NFIND(managed_rows, &node->provision->rows, &wanted);

    row = row ? RB_PREV(managed_rows, NULL, row) : RB_MAX(managed_rows, &node->provision->rows);
    return row && row->writer == writer ? row : NULL;
}

const struct managed_row *managed_next(const struct managed_row *row)
{
    const struct managed_row *next = shelf_next(row);

    return next && next->writer == row->writer ? next : NULL;
}

const struct managed_row *managed_next_under(const struct node *node,
                                             const struct mib_writer *writer,
                                             const struct mib_index *prefix,
                                             const struct managed_row *previous)
{
    const struct managed_row *row = previous
                                        ? managed_next(previous)
                                        : managed_from(node, writer, prefix->parts, prefix->length);

    if (!row || row->index.length < prefix->length ||
        memcmp(row->index.parts, prefix->parts, prefix->length * sizeof(uint32_t)) != 0)
        return NULL;
    return row;
}

const struct managed_row *writer_next_dependent(const struct node *node,
                                                const struct mib_need *need,
                                                const struct dependency **cursor)
{
    struct dependency wanted = {.need = *need};

    *cursor = *cursor ? RB_NEXT(dependencies, NULL, (struct dependency *)*cursor)
                      : RB_NFIND(dependencies, &node->provision->dependencies, &wanted);
    return *cursor && need_order(&(*cursor)->need, need) == 0 ? (*cursor)->row : NULL;
}

const struct managed_row *writer_dependent_from(const struct node *node, struct mib_need *need)
{
    struct dependency wanted = {.need = *need};
    const struct dependency *found =
        node->provision ? RB_NFIND(dependencies, &node->provision->dependencies, &wanted) : NULL;

    if (!found || found->need.writer != need->writer)
        return NULL;
    *need = found->need;
    return found->row;
}

bool writer_has_room(const struct node *node)
{
    return node->provision && node->provision->row_count < node->provision->max_rows;
}

uint32_t writer_scatter(const struct node *node, uint32_t attempt)
{
    /* 2^32 over the golden ratio, which is odd, so that every number has its turn. */
    return ((uint32_t)node->provision->row_count + attempt) * UINT32_C(2654435769);
}

/* The one after the highest. If that is too high, the start of some gap: rows are far fewer. */
uint32_t writer_free_number(const struct node *node, const struct mib_writer *writer, uint32_t last)
{
    const struct managed_row *row = managed_before(node, writer, UINT32_MAX);

    if (!writer_has_room(node))
        return 0;
    for (uint32_t attempt = 0; row && row->index.parts[0] >= last; attempt++) {
        const uint32_t number = writer_scatter(node, attempt) % last + 1;

        if (!managed_next_under(node, writer, &(struct mib_index){{number}, 1}, NULL))
            row = managed_before(node, writer, number);
    }
    return row ? row->index.parts[0] + 1 : 1;
}

static bool add_listing(struct managed_row *row, uint32_t having)
{
    struct listing *listings =
        reallocarray(row->listings, row->listing_count + 1, sizeof *listings);

    if (!listings)
        return false;
    row->listings = listings;
    listings[row->listing_count++] = (struct listing){.row = row, .having = having};
    return true;
}

static bool prepare_listings(struct managed_row *row)
{
    for (size_t i = 0; i < row->cell_count; i++)
        if (writer_column(row->writer, row->cells[i].column)->required &&
            !add_listing(row, row->cells[i].column))
            return false;
    return !managed_is_extended(row) || add_listing(row, EXTENDED(0));
}

static bool prepare_dependencies(struct managed_row *row)
{
    struct mib_need needs[MIB_MAX_NEEDS];
    const size_t count =
        row->status == ROW_ACTIVE && row->writer->needs ? row->writer->needs(row, needs) : 0;

    if (count == 0)
        return true;
    row->dependencies = calloc(count, sizeof(*row->dependencies));
    if (!row->dependencies)
        return false;
    row->dependency_count = count;
    for (size_t i = 0; i < count; i++)
        row->dependencies[i] = (struct dependency){.need = needs[i], .row = row};
    return true;
}

bool shelf_prepare(struct managed_row *row)
{
    return prepare_listings(row) && prepare_dependencies(row);
}

static void take_off(struct provision *provision, struct managed_row *row)
{
    for (size_t i = 0; i < row->dependency_count; i++)
        RB_REMOVE(dependencies, &provision->dependencies, &row->dependencies[i]);
    for (size_t i = 0; i < row->listing_count; i++)
        RB_REMOVE(listings, &provision->listings, &row->listings[i]);
    RB_REMOVE(managed_rows, &provision->rows, row);
    provision->row_count--;
}

static void put_on(struct provision *provision, struct managed_row *row)
{
    for (size_t i = 0; i < row->dependency_count; i++)
        RB_INSERT(dependencies, &provision->dependencies, &row->dependencies[i]);
    for (size_t i = 0; i < row->listing_count; i++)
        RB_INSERT(listings, &provision->listings, &row->listings[i]);
    RB_INSERT(managed_rows, &provision->rows, row);
    provision->row_count++;
}

void shelf_replace(struct managed_row *out, struct managed_row *in)
{
    const struct managed_row *either = in ? in : out;

    if (out)
        take_off(out->node->provision, out);
    if (in)
        put_on(in->node->provision, in);
    if (either && either->writer->shelved)
        either->writer->shelved(either->node, &either->index);
}

struct managed_row *shelf_first(const struct node *node)
{
    return RB_MIN(managed_rows, &node->provision->rows);
}

struct managed_row *shelf_next(const struct managed_row *row)
{
    return RB_NEXT(managed_rows, NULL, (struct managed_row *)row);
}
