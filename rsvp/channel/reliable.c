#include "rsvp/channel/reliable.h"

#include "rsvp/log.h"
#include "rsvp/state.h"
#include "rsvp/wire/errors.h"

#include <stdlib.h>
#include <string.h>

/* Rf of RFC 2961 section 6.2, and the retry limit that RFC 8370 section 2.2 recommends. */
#define FIRST_RETRANSMISSION (500 * MILLISECOND)
enum { RETRY_LIMIT = 7 };

struct unacknowledged {
    RB_ENTRY(unacknowledged) tree;
    struct speaker *speaker;
    struct timer timer;
    struct envelope envelope;
    uint32_t number;
    unsigned transmissions;
    size_t length;
    uint8_t objects[];
};

static int by_number(const struct unacknowledged *a, const struct unacknowledged *b)
{
    return COMPARE(a->number, b->number);
}

RB_GENERATE_INTERNAL(unacknowledged_tree, unacknowledged, tree, by_number,
                     __attribute__((unused)) static)

static struct unacknowledged *find(const struct speaker *speaker, uint32_t number)
{
    struct unacknowledged wanted = {.number = number};

    return RB_FIND(unacknowledged_tree, (struct unacknowledged_tree *)&speaker->unacknowledged,
                   &wanted);
}

static void forget(struct unacknowledged *message)
{
    node_stop_timer(message->speaker->node, &message->timer);
    RB_REMOVE(unacknowledged_tree, &message->speaker->unacknowledged, message);
    free(message);
}

static void send_numbered(struct speaker *speaker, const struct envelope *envelope, uint32_t number,
                          struct span objects)
{
    const struct message_id id = {.ack_desired = true, .epoch = speaker->epoch, .number = number};

    send_message(speaker, envelope, &id, objects);
}

static void retransmit(struct timer *timer)
{
    struct unacknowledged *message = CONTAINER_OF(timer, struct unacknowledged, timer);
    struct speaker *speaker = message->speaker;
    struct channel *channel = message->envelope.channel;

    if (channel && channel->refuses_ids) {
        forget(message);
        return;
    }
    speaker->counters.retransmitted++;
    if (channel)
        channel->counters.retransmitted++;
    send_numbered(speaker, &message->envelope, message->number,
                  (struct span){message->objects, message->length});
    node_start_timer(speaker->node, timer, FIRST_RETRANSMISSION << message->transmissions,
                     retransmit);
    if (++message->transmissions == RETRY_LIMIT)
        forget(message);
}

/* Whoever asks for Notify messages acknowledges them (RFC 3473 section 4.3). */
static bool takes_message_ids(const struct envelope *envelope)
{
    if (envelope->type == MESSAGE_NOTIFY)
        return !envelope->channel || !envelope->channel->refuses_ids;
    return channel_uses_message_ids(envelope->channel);
}

uint32_t send_reliably(struct speaker *speaker, const struct envelope *envelope,
                       struct span objects)
{
    if (!takes_message_ids(envelope)) {
        send_message(speaker, envelope, NULL, objects);
        return 0;
    }
    if (++speaker->last_message_number == 0)
        speaker->last_message_number = 1;
    const uint32_t number = speaker->last_message_number;
    struct unacknowledged *message = malloc(sizeof *message + objects.length);

    if (message) {
        *message = (struct unacknowledged){.speaker = speaker,
                                           .envelope = *envelope,
                                           .number = number,
                                           .transmissions = 1,
                                           .length = objects.length};
        memcpy(message->objects, objects.data, objects.length);
        RB_INSERT(unacknowledged_tree, &speaker->unacknowledged, message);
        node_start_timer(speaker->node, &message->timer, FIRST_RETRANSMISSION, retransmit);
    }
    send_numbered(speaker, envelope, number, objects);
    return number;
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
    struct unacknowledged *message;
    struct unacknowledged *next;

    RB_FOREACH_SAFE(message, unacknowledged_tree, &speaker->unacknowledged, next)
        if (is_stale((struct span){message->objects, message->length}, context))
            forget(message);
}

void stop_all_retransmissions(struct speaker *speaker)
{
    struct unacknowledged *message;
    struct unacknowledged *next;

    RB_FOREACH_SAFE(message, unacknowledged_tree, &speaker->unacknowledged, next)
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
            if (message->envelope.channel && message->envelope.type != MESSAGE_NOTIFY)
                message->envelope.channel->acknowledges = true;
            forget(message);
        }
        if (arrival->channel)
            sent_states_answered(arrival->channel, &ack.message_id);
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
