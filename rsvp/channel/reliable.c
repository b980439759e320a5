#include "rsvp/channel/reliable.h"

#include "rsvp/channel/scaling.h"
#include "rsvp/log.h"
#include "rsvp/state.h"
#include "rsvp/wire/errors.h"

#include <stdlib.h>
#include <string.h>

/* A copy that waits for its turn, or for its acknowledgement. */
struct unacknowledged {
    struct branch branch;
    struct speaker *speaker;
    struct timer timer;
    struct appointment place; /* in a lane of the pacer */
    struct envelope envelope;
    uint32_t number;
    uint8_t transmissions;
    bool numbered; /* on the wire too */
    bool awaited;  /* the pacer's */
    size_t length;
    uint8_t objects[];
};

static struct unacknowledged *message_of(const struct branch *branch)
{
    return branch ? CONTAINER_OF(branch, struct unacknowledged, branch) : NULL;
}

static int by_number(const void *number, const struct branch *member)
{
    return COMPARE(*(const uint32_t *)number, message_of(member)->number);
}

static struct unacknowledged *find(const struct speaker *speaker, uint32_t number)
{
    return message_of(treap_find(&speaker->unacknowledged, by_number, &number));
}

/* No message has the number 0. */
static struct unacknowledged *first_after(const struct speaker *speaker, uint32_t number)
{
    return message_of(treap_after(&speaker->unacknowledged, by_number, &number));
}

static void conclude(struct unacknowledged *message, enum conclusion conclusion)
{
    if (message->envelope.channel)
        pacer_conclude(message->envelope.channel, &message->awaited, conclusion);
}

static void forget(struct unacknowledged *message)
{
    struct speaker *speaker = message->speaker;

    if (appointment_is_pending(&message->place))
        pacer_release(message->envelope.channel, &message->place);
    conclude(message, ANSWER_IS_MOOT);
    node_stop_timer(speaker->node, &message->timer);
    treap_remove(&speaker->unacknowledged, by_number, &message->number);
    speaker->copied_bytes -= sizeof *message + message->length;
    free(message);
}

uint32_t next_message_number(struct speaker *speaker)
{
    if (++speaker->last_message_number == 0)
        speaker->last_message_number = 1;
    return speaker->last_message_number;
}

void count_retransmission(struct speaker *speaker, struct channel *channel)
{
    speaker->counters.retransmitted++;
    if (channel)
        channel->counters.retransmitted++;
}

static void send_numbered(struct speaker *speaker, const struct envelope *envelope, uint32_t number,
                          struct span objects)
{
    const struct message_id id = {.ack_desired = true, .epoch = speaker->epoch, .number = number};

    send_message(speaker, envelope, number != 0 ? &id : NULL, objects);
}

static void retransmit(struct timer *timer);

static void transmit(struct unacknowledged *message)
{
    struct speaker *speaker = message->speaker;
    struct channel *channel = message->envelope.channel;

    if (message->transmissions > 0)
        count_retransmission(speaker, channel);
    send_numbered(speaker, &message->envelope, message->numbered ? message->number : 0,
                  (struct span){message->objects, message->length});
    if (!message->numbered || ++message->transmissions == RETRY_LIMIT) {
        forget(message);
        return;
    }
    if (channel && channel_expects_ack(channel, message->envelope.type))
        pacer_await(channel, &message->awaited);
    node_start_timer(speaker->node, &message->timer, retransmission_delay(message->transmissions),
                     retransmit);
}

void send_waiting_copy(struct appointment *place)
{
    transmit(CONTAINER_OF(place, struct unacknowledged, place));
}

static enum lane lane_of(const struct envelope *envelope)
{
    const uint8_t type = envelope->type;

    return type == MESSAGE_NOTIFY || type == MESSAGE_PATH_ERR || type == MESSAGE_RESV_ERR
               ? LANE_NEWS
               : LANE_TEARS;
}

static void offer(struct unacknowledged *message)
{
    struct channel *channel = message->envelope.channel;

    if (!channel || pacer_admits(channel, lane_of(&message->envelope), &message->place))
        transmit(message);
    else
        pacer_hold(channel, lane_of(&message->envelope), &message->place);
}

static void retransmit(struct timer *timer)
{
    struct unacknowledged *message = CONTAINER_OF(timer, struct unacknowledged, timer);

    conclude(message, ANSWER_IS_OVERDUE);
    if (message->envelope.channel && message->envelope.channel->refuses_ids)
        forget(message);
    else
        offer(message);
}

/* Whoever asks for Notify messages acknowledges them (RFC 3473 section 4.3). */
static bool takes_message_ids(const struct envelope *envelope)
{
    if (envelope->type == MESSAGE_NOTIFY)
        return !envelope->channel || !envelope->channel->refuses_ids;
    return channel_uses_message_ids(envelope->channel);
}

static struct unacknowledged *allocate_copy(struct speaker *speaker, size_t length)
{
    const size_t size = sizeof(struct unacknowledged) + length;

    if (speaker->copied_bytes + size > COPIES_MAX_BYTES) {
        log_limited(speaker, LEVEL_WARNING,
                    "%d MiB of errors and teardowns wait for neighbours, so further ones are sent "
                    "only once; `gmplsctl show neighbors` tells which is behind",
                    COPIES_MAX_BYTES >> 20);
        return NULL;
    }
    struct unacknowledged *message = malloc(size);

    if (message)
        speaker->copied_bytes += size;
    return message;
}

uint32_t send_reliably(struct speaker *speaker, const struct envelope *envelope,
                       struct span objects)
{
    const bool numbered = takes_message_ids(envelope);
    const uint32_t number = next_message_number(speaker);
    struct unacknowledged *message = allocate_copy(speaker, objects.length);

    if (message) {
        *message = (struct unacknowledged){.speaker = speaker,
                                           .envelope = *envelope,
                                           .number = number,
                                           .numbered = numbered,
                                           .length = objects.length};
        memcpy(message->objects, objects.data, objects.length);
        treap_insert(&speaker->unacknowledged, by_number, &message->number, &message->branch);
        offer(message);
    } else {
        send_numbered(speaker, envelope, numbered ? number : 0, objects);
    }
    return numbered ? number : 0;
}

bool is_being_retransmitted(const struct speaker *speaker, uint32_t number)
{
    return find(speaker, number) != NULL;
}

void stop_retransmitting(struct speaker *speaker, uint32_t number)
{
    struct unacknowledged *message = find(speaker, number);

    if (message)
        forget(message);
}

void stop_retransmitting_those(struct speaker *speaker,
                               bool (*is_stale)(struct span objects, const void *context),
                               const void *context)
{
    uint32_t number = 0;

    for (struct unacknowledged *message; (message = first_after(speaker, number));) {
        number = message->number;
        if (is_stale((struct span){message->objects, message->length}, context))
            forget(message);
    }
}

void stop_all_retransmissions(struct speaker *speaker)
{
    for (struct unacknowledged *message; (message = first_after(speaker, 0));)
        forget(message);
}

static bool was_sent_to(const struct unacknowledged *message, const struct arrival *arrival)
{
    const struct topology *topology = arrival->speaker->node->topology;
    const struct envelope *envelope = &message->envelope;

    if (envelope->channel)
        return arrival->channel && arrival->channel->neighbor == envelope->channel->neighbor;
    const struct topology_node *addressee = topology_node_at(topology, &envelope->destination);
    return addressee ? addressee == topology_node_at(topology, &arrival->generator)
                     : address_equal(&envelope->destination, &arrival->generator);
}

bool receive_acks(const struct arrival *arrival, struct span objects)
{
    struct speaker *speaker = arrival->speaker;
    struct object ack;
    bool expected = false;

    while (next_object_of(&objects, CLASS_MESSAGE_ID_ACK, &ack)) {
        if (ack.status != OBJECT_KNOWN || ack.message_id.epoch != speaker->epoch)
            continue;
        struct unacknowledged *message = find(speaker, ack.message_id.number);
        if (message && was_sent_to(message, arrival) && !ack.message_id.nack) {
            expected = true;
            if (message->envelope.channel)
                channel_note_ack(message->envelope.channel, message->envelope.type);
            conclude(message, ANSWER_HAS_COME);
            forget(message);
        } else if (arrival->channel) {
            sent_states_answered(arrival->channel, &ack.message_id);
        }
    }
    return expected;
}

bool receive_message_id_refusal(const struct arrival *arrival, const struct error_spec *error)
{
    struct channel *channel = arrival->channel;

    if (error->code != CODE_UNKNOWN_CLASS || error->value >> 8 != CLASS_MESSAGE_ID)
        return false;
    if (!channel->refuses_ids) {
        log_limited(arrival->speaker, LEVEL_INFO,
                    "neighbour %s does not know MESSAGE_ID; sending none",
                    channel->neighbor->settings.node->name);
        channel->refuses_ids = true;
        resend_states(channel, RESEND_ALL);
    }
    return true;
}
