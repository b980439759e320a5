#include "te/base/index.h"

#include <stdlib.h>

static int by_number(const struct indexed *a, const struct indexed *b)
{
    return COMPARE(a->number, b->number);
}

RB_GENERATE_INTERNAL(index_tree, indexed, tree, by_number, __attribute__((unused)) static)

struct indexed *index_from(const struct index *index, uint32_t number)
{
    struct indexed wanted = {.number = number};

    return RB_NFIND(index_tree, (struct index_tree *)&index->tree, &wanted);
}

struct indexed *index_find(const struct index *index, uint32_t number)
{
    struct indexed *item = index_from(index, number);

    return item && item->number == number ? item : NULL;
}

uint32_t index_next_free(const struct index *index)
{
    const uint32_t greatest = index->greatest ? index->greatest : INDEX_MAX;
    uint32_t number = index->last_given;

    do
        number = (number < index->reserved || number == greatest ? index->reserved : number) + 1;
    while (index_find(index, number));
    return number;
}

void index_add(struct index *index, struct indexed *item)
{
    if (item->number != 0)
        return;
    item->number = index->last_given = index_next_free(index);
    RB_INSERT(index_tree, &index->tree, item);
}

bool index_insert(struct index *index, struct indexed *item, uint32_t number)
{
    if (index_find(index, number))
        return false;
    item->number = number;
    RB_INSERT(index_tree, &index->tree, item);
    return true;
}

void index_remove(struct index *index, struct indexed *item)
{
    if (item->number != 0)
        RB_REMOVE(index_tree, &index->tree, item);
    item->number = 0;
}

void index_mark(struct index *index, uint32_t number, bool marked)
{
    struct indexed *mark = index_find(index, number);

    if (mark && !marked) {
        index_remove(index, mark);
        free(mark);
    } else if (!mark && marked && (mark = calloc(1, sizeof *mark))) {
        mark->number = number;
        if (RB_INSERT(index_tree, &index->tree, mark))
            free(mark);
    }
}
