#include "te/path/search/queue.h"

#include "te/base/array.h"

#include <stdlib.h>

static bool precedes(const struct queued *a, const struct queued *b)
{
    const int order = cost_compare(a->cost, b->cost);

    return order != 0 ? order < 0 : a->item > b->item;
}

bool cost_queue_push(struct cost_queue *queue, struct cost cost, size_t item)
{
    const struct queued added = {cost, item};
    struct queued *heap =
        array_with_room(queue->heap, queue->count, &queue->capacity, sizeof *heap);

    if (!heap)
        return false;
    queue->heap = heap;

    size_t at = queue->count++;
    for (; at > 0 && precedes(&added, &heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = added;
    return true;
}

bool cost_queue_pop(struct cost_queue *queue, struct queued *first)
{
    struct queued *heap = queue->heap;
    size_t at = 0;

    if (queue->count == 0)
        return false;
    *first = heap[0];

    const struct queued last = heap[--queue->count];
    for (size_t child = 1; child < queue->count; child = 2 * at + 1) {
        if (child + 1 < queue->count && precedes(&heap[child + 1], &heap[child]))
            child++;
        if (!precedes(&heap[child], &last))
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return true;
}

void cost_queue_clear(struct cost_queue *queue)
{
    free(queue->heap);
    *queue = (struct cost_queue){0};
}
