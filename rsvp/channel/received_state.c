#include "rsvp/channel/refresh.h"

#include "rsvp/restart/neighbor.h"
#include "rsvp/state.h"

/* Copies of one packet come closer together than this, and retries further apart. */
#define SHORTEST_RETRY (100 * MILLISECOND)

static int by_origin(const struct received_state *a, const struct received_state *b)
{
    if (a->number != b->number)
        return COMPARE(a->number, b->number);
    const int order = address_compare(&a->generator, &b->generator);
    return order != 0 ? order : COMPARE((uintptr_t)a, (uintptr_t)b);
}

RB_GENERATE_INTERNAL(received_tree, received_state, by_number, by_origin,
                     __attribute__((unused)) static)

/* One shared-explicit Resv gives its number to several states. */
static struct received_state *first_numbered(const struct arrival *arrival, uint32_t number)
{
    struct received_state *found = NULL;

    for (struct received_state *at = RB_ROOT(&arrival->speaker->received_states); at;) {
        const int order = at->number != number
                              ? COMPARE(at->number, number)
                              : address_compare(&at->generator, &arrival->generator);
        if (order == 0)
            found = at;
        at = order < 0 ? RB_RIGHT(at, by_number) : RB_LEFT(at, by_number);
    }
    return found;
}

static bool is_same_epoch(const struct received_state *state, const struct arrival *arrival)
{
    return state->has_id && arrival->has_id && state->epoch == arrival->id.epoch &&
           address_equal(&state->generator, &arrival->generator);
}

enum novelty state_novelty(const struct received_state *state, const struct arrival *arrival,
                           struct span objects)
{
    if (!state->channel || !span_equal(bytes_span(&state->objects), objects))
        return STATE_CHANGED;
    if (!state->has_id || (is_same_epoch(state, arrival) && state->number == arrival->id.number))
        return STATE_REFRESHED;
    return STATE_REPEATED;
}

bool state_is_newer(const struct received_state *state, const struct arrival *arrival)
{
    return is_same_epoch(state, arrival) && (int32_t)(state->number - arrival->id.number) > 0;
}

/* No refresh comes sooner than half a period after the last, and a lifetime is 5.25 periods. */
bool state_is_being_retried(const struct received_state *state)
{
    const usec age = node_now(state->channel->speaker->node) - (state->expires - state->lifetime);

    return age >= SHORTEST_RETRY && age < state->lifetime / 13;
}

/* A refresh only moves `expires`, and the timer catches up when it runs. */
static void check_lifetime(struct timer *timer)
{
    struct received_state *state = CONTAINER_OF(timer, struct received_state, timer);
    struct node *node = state->channel->speaker->node;
    usec left = state->expires - node_now(node);

    if (left <= 0)
        left = neighbor_grace(state);
    if (left > 0)
        node_start_timer(node, timer, left, check_lifetime);
    else
        state->expire(state);
}

void state_prolong(struct received_state *state)
{
    state->expires = node_now(state->channel->speaker->node) + state->lifetime;
}

void state_received(struct received_state *state, const struct arrival *arrival)
{
    struct speaker *speaker = arrival->speaker;
    struct object time;

    if (!is_same_epoch(state, arrival) || state->number != arrival->id.number) {
        if (state->has_id)
            RB_REMOVE(received_tree, &speaker->received_states, state);
        state->generator = arrival->generator;
        state->has_id = arrival->has_id;
        state->epoch = arrival->id.epoch;
        state->number = arrival->id.number;
        if (state->has_id)
            RB_INSERT(received_tree, &speaker->received_states, state);
    }
    state->channel = arrival->channel;
    /* RFC 2205 section 3.7: L = (K + 0.5) * 1.5 * R, with K = 3. */
    find_object(arrival->objects, CLASS_TIME_VALUES, &time);
    state->lifetime = time.refresh_ms * MILLISECOND * 21 / 4;
    state_prolong(state);
    if (!timer_is_running(&state->timer) || state->timer.due > state->expires)
        node_start_timer(speaker->node, &state->timer, state->lifetime, check_lifetime);
}

void state_forget(struct received_state *state)
{
    if (state->channel) {
        struct speaker *speaker = state->channel->speaker;
        if (state->has_id)
            RB_REMOVE(received_tree, &speaker->received_states, state);
        node_stop_timer(speaker->node, &state->timer);
    }
    bytes_clear(&state->objects);
    *state = (struct received_state){.expire = state->expire};
}

static bool refresh_by_number(const struct arrival *arrival, uint32_t epoch, uint32_t number,
                              usec now)
{
    struct received_state *state = first_numbered(arrival, number);
    bool found = false;

    for (;
         state && state->number == number && address_equal(&state->generator, &arrival->generator);
         state = RB_NEXT(received_tree, NULL, state)) {
        if (state->epoch == epoch) {
            state->expires = now + state->lifetime;
            found = true;
        }
    }
    return found;
}

/* RFC 2961 sections 5.3 and 5.4. */
void receive_srefresh(const struct arrival *arrival)
{
    const usec now = node_now(arrival->speaker->node);
    struct span objects = arrival->objects;
    struct object list;

    while (next_object_of(&objects, CLASS_MESSAGE_ID_LIST, &list)) {
        struct reader numbers = {.rest = list.id_list.numbers};
        while (numbers.rest.length >= sizeof(uint32_t)) {
            const struct message_id nack = {
                .nack = true, .epoch = list.id_list.epoch, .number = read_u32(&numbers)};
            if (!refresh_by_number(arrival, nack.epoch, nack.number, now))
                send_ack(arrival, &nack);
        }
    }
}
