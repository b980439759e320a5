#include "rsvp/channel/state/refresh.h"

#include "rsvp/lsp_state.h"
#include "rsvp/restart/neighbor.h"
#include "rsvp/state.h"

/* Copies of one packet come closer together than this, and retries further apart. */
#define SHORTEST_RETRY (100 * MILLISECOND)

/* One shared-explicit Resv gives its number to several states, which then go by their address. */
struct origin {
    uint32_t number;
    const struct address *generator;
    const struct received_state *state;
};

static struct origin origin_of(const struct received_state *state)
{
    return (struct origin){state->number, &state->generator, state};
}

static int by_origin(const void *key, const struct branch *member)
{
    const struct origin *origin = key;
    const struct received_state *state = CONTAINER_OF(member, struct received_state, by_number);

    if (origin->number != state->number)
        return COMPARE(origin->number, state->number);
    const int order = address_compare(origin->generator, &state->generator);
    return order != 0 ? order : COMPARE((uintptr_t)origin->state, (uintptr_t)state);
}

/* Walks the states that the arrival's sender has given that number. Start with NULL. */
static struct received_state *next_numbered(const struct arrival *arrival, uint32_t number,
                                            const struct received_state *previous)
{
    const struct branch *next =
        treap_after(&arrival->channel->neighbor->received_states, by_origin,
                    &(struct origin){number, &arrival->generator, previous});
    struct received_state *state =
        next ? CONTAINER_OF(next, struct received_state, by_number) : NULL;

    return state && state->number == number && address_equal(&state->generator, &arrival->generator)
               ? state
               : NULL;
}

static bool is_same_epoch(const struct received_state *state, const struct arrival *arrival)
{
    return state->has_id && arrival->has_id && state->epoch == arrival->id.epoch &&
           address_equal(&state->generator, &arrival->generator);
}

enum novelty state_novelty(const struct received_state *state, const struct arrival *arrival,
                           struct span objects)
{
    if (!state->channel || state->incomplete || !span_equal(bytes_span(&state->objects), objects))
        return STATE_CHANGED;
    if (!state->has_id || (is_same_epoch(state, arrival) && state->number == arrival->id.number))
        return STATE_REFRESHED;
    return STATE_REPEATED;
}

bool state_is_newer(const struct received_state *state, const struct arrival *arrival)
{
    return is_same_epoch(state, arrival) && (int32_t)(state->number - arrival->id.number) > 0;
}

/* RFC 2205 section 3.7: L = (K + 0.5) * 1.5 * R, with K = 3. */
usec state_lifetime(const struct received_state *state)
{
    return state->period_ms * MILLISECOND * 21 / 4;
}

/* No refresh comes sooner than half a period after the last, and a lifetime is 5.25 periods. */
bool state_is_being_retried(const struct received_state *state)
{
    const usec lifetime = state_lifetime(state);
    const usec age = node_now(state->channel->speaker->node) - (state->expires - lifetime);

    return age >= SHORTEST_RETRY && age < lifetime / 13;
}

/* A refresh only moves `expires`, and the appointment catches up when it is due. */
void received_state_due(struct appointment *appointment)
{
    struct received_state *state = CONTAINER_OF(appointment, struct received_state, appointment);
    struct speaker *speaker = state->channel->speaker;
    const usec now = node_now(speaker->node);
    const usec due = state->expires > now ? state->expires : now + neighbor_grace(state);

    if (due > now && !state->orphaned)
        agenda_book(&speaker->lifetimes, appointment, due);
    else
        lsp_state_expired(state);
}

void state_prolong(struct received_state *state)
{
    state->expires = node_now(state->channel->speaker->node) + state_lifetime(state);
}

static void unlist(struct received_state *state)
{
    if (state->has_id)
        treap_remove(&state->channel->neighbor->received_states, by_origin,
                     (struct origin[]){origin_of(state)});
}

void state_received(struct received_state *state, const struct arrival *arrival)
{
    struct neighbor *neighbor = arrival->channel->neighbor;
    struct object time;

    if (!is_same_epoch(state, arrival) || state->number != arrival->id.number ||
        state->channel->neighbor != neighbor) {
        unlist(state);
        state->generator = arrival->generator;
        state->has_id = arrival->has_id;
        state->epoch = arrival->id.epoch;
        state->number = arrival->id.number;
        if (state->has_id)
            treap_insert(&neighbor->received_states, by_origin, (struct origin[]){origin_of(state)},
                         &state->by_number);
    }
    state->channel = arrival->channel;
    state->orphaned = state->incomplete = false;
    find_object(arrival->objects, CLASS_TIME_VALUES, &time);
    state->period_ms = time.refresh_ms;
    state_prolong(state);
    if (!appointment_is_pending(&state->appointment) || state->appointment.due > state->expires)
        agenda_book(&arrival->speaker->lifetimes, &state->appointment, state->expires);
}

void state_forget(struct received_state *state)
{
    if (state->channel) {
        unlist(state);
        agenda_cancel(&state->channel->speaker->lifetimes, &state->appointment);
    }
    bytes_clear(&state->objects);
    *state = (struct received_state){.type = state->type};
}

void state_doubt(struct received_state *state)
{
    unlist(state);
    state->has_id = false;
    state->incomplete = state->channel != NULL;
}

void state_orphan(struct received_state *state)
{
    struct speaker *speaker = state->channel->speaker;

    state->orphaned = true;
    agenda_book(&speaker->lifetimes, &state->appointment, node_now(speaker->node));
}

static bool refresh_by_number(const struct arrival *arrival, uint32_t epoch, uint32_t number,
                              usec now)
{
    bool found = false;

    for (struct received_state *state = NULL; (state = next_numbered(arrival, number, state));) {
        if (state->epoch == epoch) {
            state->expires = now + state_lifetime(state);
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
