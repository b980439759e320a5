/*
 * A message leaves at once, unless it is part of a burst to a neighbour that takes Bundle messages
 * (RFC 2961 section 3). Bundles and acknowledgements wait no longer than this turn of the loop,
 * except that a slow neighbour, for which every message counts, gets its acknowledgements in lots.
 */
#include "rsvp/channel/outbox.h"

#include "rsvp/channel/integrity.h"
#include "rsvp/log.h"
#include "rsvp/state.h"

#include <stdlib.h>
#include <string.h>

#define SLOW_ACK_DELAY (50 * MILLISECOND)

enum { USUAL_TTL = 255, ACK_SIZE = 12, BURST = 8, SLOW_RATE = 2000 };

struct envelope envelope_on(struct channel *channel, enum message_type type)
{
    return envelope_to(channel, &channel->remote, type);
}

struct envelope envelope_to(struct channel *channel, const struct address *destination,
                            enum message_type type)
{
    const bool same_family = destination->family == channel->local.family;

    return (struct envelope){
        .type = (uint8_t)type,
        .channel = channel,
        .source =
            same_family ? channel->local : *speaker_address(channel->speaker, destination->family),
        .destination = *destination};
}

struct envelope envelope_back(const struct arrival *arrival, enum message_type type)
{
    /* Whoever sent a Notify expects its Ack from the address that it wrote to. */
    if (!arrival->channel || arrival->type == MESSAGE_NOTIFY)
        return (struct envelope){.type = (uint8_t)type,
                                 .channel = arrival->channel,
                                 .source = arrival->packet->destination,
                                 .destination = arrival->generator};
    return envelope_to(arrival->channel, &arrival->generator, type);
}

bool envelope_is_direct(const struct envelope *envelope)
{
    const struct channel *channel = envelope->channel;

    return channel && !envelope->router_alert &&
           address_equal(&envelope->source, &channel->local) &&
           address_equal(&envelope->destination, &channel->remote);
}

/* RFC 3209 section 5.1, where the neighbour is known to be one IP hop away. */
static uint8_t ttl_of(const struct envelope *envelope)
{
    if (envelope->type != MESSAGE_HELLO)
        return USUAL_TTL;
    const struct hop hop = hop_of_address(&envelope->destination);
    return topology_end_at(envelope->channel->speaker->node->topology, &hop) ? 1 : USUAL_TTL;
}

static uint8_t header_flags(const struct speaker *speaker, const struct channel *channel)
{
    const struct neighbor_settings *settings =
        channel ? &channel->neighbor->settings : &speaker->settings.any_neighbor;

    return settings->refresh_reduction ? MESSAGE_REFRESH_REDUCTION : 0;
}

static void count_sent(struct speaker *speaker, const struct envelope *envelope)
{
    speaker->counters.sent[envelope->type]++;
    if (envelope->channel)
        envelope->channel->counters.sent[envelope->type]++;
}

static void emit(struct speaker *speaker, const struct envelope *envelope, struct span message)
{
    struct packet packet = {.source = envelope->source,
                            .destination = envelope->destination,
                            .router_alert = envelope->router_alert,
                            .ttl = ttl_of(envelope),
                            .message = message};

    if (envelope->router_alert)
        packet.next_hop = envelope->channel->remote;
    speaker->transport.send(speaker->transport.context, &packet);
}

static void flush_bundle(struct channel *channel)
{
    struct outbox *outbox = &channel->outbox;
    const struct envelope envelope = envelope_on(channel, MESSAGE_BUNDLE);
    const struct span messages = {outbox->bundle, outbox->bundle_length};
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    if (!outbox->bundle)
        return;
    if (outbox->bundle_count == 1) {
        emit(channel->speaker, &envelope, messages);
    } else if (outbox->bundle_count > 1) {
        write_header(&writer, MESSAGE_BUNDLE, MESSAGE_REFRESH_REDUCTION, USUAL_TTL);
        write_span(&writer, messages);
        finish_message(&writer);
        count_sent(channel->speaker, &envelope);
        emit(channel->speaker, &envelope, written(&writer));
    }
    outbox->bundle_length = outbox->bundle_count = 0;
}

static void flush_acks(struct channel *channel)
{
    const struct envelope envelope = envelope_on(channel, MESSAGE_ACK);

    while (channel->outbox.ack_count > 0)
        send_message(channel->speaker, &envelope, NULL, (struct span){0});
}

static void end_turn(struct timer *timer)
{
    struct channel *channel = CONTAINER_OF(timer, struct channel, outbox.flush);

    flush_acks(channel);
    flush_bundle(channel);
    channel->outbox.sent_this_turn = 0;
    node_stop_timer(channel->speaker->node, timer);
}

static bool is_slow(const struct channel *channel)
{
    const uint32_t rate = pacer_rate(channel);

    return rate != 0 && rate < SLOW_RATE;
}

static void await_end_of_turn(struct channel *channel)
{
    if (!timer_is_running(&channel->outbox.flush))
        node_start_timer(channel->speaker->node, &channel->outbox.flush,
                         is_slow(channel) ? SLOW_ACK_DELAY : 0, end_turn);
}

static bool add_to_bundle(const struct envelope *envelope, struct span message)
{
    struct channel *channel = envelope->channel;
    struct outbox *outbox = &channel->outbox;
    const size_t room = channel_room(channel);

    if (!channel->neighbor->settings.bundle || !channel_reduces_refresh(channel) ||
        !envelope_is_direct(envelope) || envelope->type == MESSAGE_HELLO ||
        envelope->type >= MESSAGE_CHALLENGE || message.length > room || is_slow(channel))
        return false;
    await_end_of_turn(channel);
    if (++outbox->sent_this_turn <= BURST)
        return false;
    if (!outbox->bundle)
        outbox->bundle = malloc(USUAL_MTU); /* a reload may give the channel more room */
    if (!outbox->bundle)
        return false;
    if (outbox->bundle_length + message.length > room)
        flush_bundle(channel);
    memcpy(outbox->bundle + outbox->bundle_length, message.data, message.length);
    outbox->bundle_length += message.length;
    outbox->bundle_count++;
    return true;
}

/* RFC 2961 section 4.6. */
static void write_waiting_acks(struct writer *writer, const struct envelope *envelope, size_t taken)
{
    if (!envelope_is_direct(envelope) || envelope->type == MESSAGE_HELLO ||
        envelope->type >= MESSAGE_CHALLENGE)
        return;
    struct outbox *outbox = &envelope->channel->outbox;
    const size_t room = channel_room(envelope->channel);

    /* A neighbour that sends MESSAGE_ID but is not capable may not expect them anywhere else. */
    if (envelope->type != MESSAGE_ACK && !envelope->channel->acknowledges)
        return;
    for (; outbox->ack_count > 0 && taken + ACK_SIZE <= room; taken += ACK_SIZE)
        WRITE_OBJECT(writer, CLASS_MESSAGE_ID_ACK, .message_id = outbox->acks[--outbox->ack_count]);
}

static void write_objects(struct writer *writer, const struct speaker *speaker, struct span objects,
                          uint32_t period_ms)
{
    struct span rest = objects;
    struct object time;

    if (period_ms != 0 && period_ms != speaker->settings.refresh / MILLISECOND &&
        next_object_of(&rest, CLASS_TIME_VALUES, &time)) {
        write_span(writer, (struct span){objects.data, (size_t)(time.raw.data - objects.data)});
        WRITE_OBJECT(writer, CLASS_TIME_VALUES, .refresh_ms = period_ms);
        objects = rest;
    }
    write_span(writer, objects);
}

void send_message(struct speaker *speaker, const struct envelope *envelope,
                  const struct message_id *id, struct span objects)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    write_header(&writer, envelope->type, header_flags(speaker, envelope->channel),
                 ttl_of(envelope));
    const struct integrity_key *key = write_integrity(&writer, envelope);
    write_waiting_acks(&writer, envelope, objects.length);
    if (envelope->answers.ack_desired)
        WRITE_OBJECT(
            &writer, CLASS_MESSAGE_ID_ACK,
            .message_id = {.epoch = envelope->answers.epoch, .number = envelope->answers.number});
    if (id)
        WRITE_OBJECT(&writer, CLASS_MESSAGE_ID, .message_id = *id);
    write_objects(&writer, speaker, objects, envelope->period_ms);
    finish_message(&writer);
    if (writer.failed || (key && !digest_sign(buffer, writer.length, &key->digest))) {
        log_limited(speaker, LEVEL_ERROR, "cannot send %s to %s: %s",
                    keyword_name(message_type_names, envelope->type),
                    address_text(&envelope->destination).text,
                    writer.failed ? "it is too long" : "the crypto library refuses its digest");
        return;
    }
    count_sent(speaker, envelope);
    if (envelope->channel)
        pacer_count(envelope->channel);
    if (envelope->channel && add_to_bundle(envelope, written(&writer)))
        return;
    if (envelope->channel && envelope->channel->outbox.bundle_count > 0)
        flush_bundle(envelope->channel);
    emit(speaker, envelope, written(&writer));
}

void send_ack(const struct arrival *arrival, const struct message_id *id)
{
    const struct envelope envelope = envelope_back(arrival, MESSAGE_ACK);
    const struct message_id ack = {.nack = id->nack, .epoch = id->epoch, .number = id->number};

    if (envelope_is_direct(&envelope)) {
        struct outbox *outbox = &envelope.channel->outbox;
        if (outbox->ack_count == OUTBOX_MAX_ACKS)
            flush_acks(envelope.channel);
        outbox->acks[outbox->ack_count++] = ack;
        await_end_of_turn(envelope.channel);
        return;
    }
    uint8_t buffer[ACK_SIZE];
    struct writer writer = WRITER_ON(buffer);

    WRITE_OBJECT(&writer, CLASS_MESSAGE_ID_ACK, .message_id = ack);
    send_message(arrival->speaker, &envelope, NULL, written(&writer));
}
