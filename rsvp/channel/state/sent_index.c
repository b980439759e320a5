#include "rsvp/channel/state/sent_index.h"

/* One shared-explicit Resv gives its number to several states, which then go by their address. */
struct key {
    uint32_t number;
    const struct sent_state *state;
};

static struct sent_state *state_of(const struct branch *branch)
{
    return branch ? CONTAINER_OF(branch, struct sent_state, by_number) : NULL;
}

static int by_number(const void *sought, const struct branch *member)
{
    const struct key *key = sought;
    const struct sent_state *state = state_of(member);

    return key->number != state->number ? COMPARE(key->number, state->number)
                                        : COMPARE((uintptr_t)key->state, (uintptr_t)state);
}

void sent_index_add(struct sent_state *state)
{
    treap_insert(&state->channel->sent_states, by_number, &(struct key){state->number, state},
                 &state->by_number);
}

void sent_index_remove(struct sent_state *state)
{
    treap_remove(&state->channel->sent_states, by_number, &(struct key){state->number, state});
}

struct sent_state *sent_index_from(const struct channel *channel, uint32_t number)
{
    return state_of(treap_from(&channel->sent_states, by_number, &(struct key){number, NULL}));
}

struct sent_state *sent_index_next(struct sent_state *state)
{
    return state_of(
        treap_after(&state->channel->sent_states, by_number, &(struct key){state->number, state}));
}
