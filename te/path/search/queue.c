#include "te/path/search/queue.h"

#include <stdlib.h>

static bool precedes(const struct queued *a, const struct queued *b)
{
    const int order = cost_compare(a->cost, b->cost);

    return order != 0 ? order < 0 : a->item > b->item;
}

bool cost_queue_push(struct cost_queue *queue, struct cost cost, size_t item)
{
    const struct queued added = {cost, item};

    if (queue->count == queue->capacity) {
        const size_t capacity = queue->capacity ? 2 * queue->capacity : 32;
        struct queued *heap = reallocarray(queue->heap, capacity, sizeof *heap);
        if (!heap)
            return false;
        queue->heap = heap;
        queue->capacity = capacity;
    }

    size_t at = queue->count++;
    for (; at > 0 && precedes(&added, &queue->heap[(at - 1) / 2]); at = (at - 1) / 2)
        queue->heap[at] = queue->heap[(at - 1) / 2];
    queue->heap[at] = added;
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
