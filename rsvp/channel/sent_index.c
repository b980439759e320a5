#include "rsvp/channel/sent_index.h"

/* One shared-explicit Resv gives its number to several states. */
static int by_number(const struct sent_state *a, const struct sent_state *b)
{
    return a->number != b->number ? COMPARE(a->number, b->number)
                                  : COMPARE((uintptr_t)a, (uintptr_t)b);
}

RB_GENERATE_INTERNAL(sent_tree, sent_state, by_number, by_number, __attribute__((unused)) static)

void sent_index_add(struct sent_state *state)
{
    RB_INSERT(sent_tree, &state->channel->sent_states, state);
}

void sent_index_remove(struct sent_state *state)
{
    RB_REMOVE(sent_tree, &state->channel->sent_states, state);
}

struct sent_state *sent_index_from(const struct channel *channel, uint32_t number)
{
    struct sent_state *found = NULL;

    for (struct sent_state *at = RB_ROOT(&channel->sent_states); at;) {
        if (at->number >= number)
            found = at;
        at = at->number < number ? RB_RIGHT(at, by_number) : RB_LEFT(at, by_number);
    }
    return found;
}

struct sent_state *sent_index_next(struct sent_state *state)
{
    return RB_NEXT(sent_tree, NULL, state);
}
