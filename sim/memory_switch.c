#include "sim/memory_switch.h"

#include <stdlib.h>

struct kept {
    struct indexed listed;
    struct cross_connect cross_connect;
};

static struct kept *kept_of(struct indexed *listed)
{
    return listed ? CONTAINER_OF(listed, struct kept, listed) : NULL;
}

static enum switch_answer keep(void *context, const struct cross_connect *cross_connect)
{
    struct memory_switch *memory = context;
    struct kept *kept = kept_of(index_find(&memory->kept, cross_connect->number));

    if (!kept) {
        kept = calloc(1, sizeof *kept);
        if (!kept || !index_insert(&memory->kept, &kept->listed, cross_connect->number)) {
            free(kept);
            return SWITCH_REFUSED;
        }
        memory->count++;
    }
    kept->cross_connect = *cross_connect;
    return SWITCH_CONNECTED;
}

static void forget(void *context, uint32_t number)
{
    struct memory_switch *memory = context;
    struct kept *kept = kept_of(index_find(&memory->kept, number));

    if (!kept)
        return;
    index_remove(&memory->kept, &kept->listed);
    memory->count--;
    free(kept);
}

static void choose(void *context, uint32_t number)
{
    struct memory_switch *memory = context;
    const struct lsp *lsp;

    LIST_FOREACH(lsp, &cross_connect_from(memory->node, number)->session->lsps, in_session) {
        struct kept *kept = kept_of(index_find(&memory->kept, lsp->cross_connect.number));
        if (kept)
            kept->cross_connect.selected = kept->listed.number == number;
    }
}

struct switch_driver memory_switch_driver(struct memory_switch *memory)
{
    return (struct switch_driver){
        .context = memory, .connect = keep, .disconnect = forget, .select = choose, .lists = true};
}

bool memory_switch_list(struct memory_switch *memory, struct node *node)
{
    struct cross_connect *listed = calloc(memory->count + 1, sizeof *listed);
    size_t count = 0;

    if (!listed)
        return false;
    for (const struct kept *kept = kept_of(index_from(&memory->kept, 0)); kept;
         kept = kept_of(index_from(&memory->kept, kept->listed.number + 1)))
        listed[count++] = kept->cross_connect;
    memory->node = node;
    switch_listed(node, listed, count);
    free(listed);
    return true;
}

void memory_switch_clear(struct memory_switch *memory)
{
    for (const struct indexed *first; (first = index_from(&memory->kept, 0));)
        forget(memory, first->number);
}
