#include "rsvp/channel/integrity.h"

#include "rsvp/log.h"
#include "rsvp/state.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define CHALLENGE_INTERVAL (200 * MILLISECOND)

/* What a receiver remembers about one key of one neighbour. */
struct association {
    /* The last sequence numbers accepted, lowest first. They may jump, so a bitmap will not do. */
    uint64_t seen[REPLAY_WINDOW_MAX];
    size_t seen_count;
    bool challenged;
    bool overdue; /* in use past its lifetime, and the log has said so */
    uint64_t cookie;
    usec next_challenge;
};

bool integrity_open(struct neighbor *neighbor)
{
    if (neighbor->settings.key_count == 0)
        return true;
    neighbor->associations = calloc(neighbor->settings.key_count, sizeof *neighbor->associations);
    return neighbor->associations != NULL;
}

bool integrity_make_room(struct neighbor *neighbor, size_t key_count)
{
    if (key_count == 0)
        return true;
    struct association *associations = reallocarray(
        neighbor->associations, neighbor->settings.key_count + key_count, sizeof *associations);

    if (associations)
        neighbor->associations = associations;
    return associations != NULL;
}

static bool same_key(const struct integrity_key *a, const struct integrity_key *b)
{
    return a->id == b->id && a->digest.algorithm == b->digest.algorithm &&
           a->digest.length == b->digest.length &&
           memcmp(a->digest.secret, b->digest.secret, a->digest.length) == 0;
}

void integrity_follow_keys(struct neighbor *neighbor, const struct neighbor_settings *before)
{
    const struct neighbor_settings *after = &neighbor->settings;

    if (after->key_count == 0)
        return;
    struct association *renewed = neighbor->associations + before->key_count;

    for (size_t i = 0; i < after->key_count; i++) {
        renewed[i] = (struct association){0};
        for (size_t k = 0; k < before->key_count; k++)
            if (same_key(&after->keys[i], &before->keys[k]))
                renewed[i] = neighbor->associations[k];
    }
    memmove(neighbor->associations, renewed, after->key_count * sizeof *renewed);
}

static usec time_of_day(const struct speaker *speaker)
{
    return speaker->node->host.wall_clock(speaker->node->host.context);
}

/* With no key in its lifetime, the nearest still signs: never fall back to no protection. */
static const struct integrity_key *current_key(const struct channel *channel)
{
    const struct neighbor_settings *settings = &channel->neighbor->settings;
    const usec now = time_of_day(channel->speaker);
    const struct integrity_key *best = &settings->keys[0];

    for (size_t i = 1; i < settings->key_count; i++) {
        const struct integrity_key *key = &settings->keys[i];
        const int rank = (key->send_from <= now) * 2 + (key->accept_until > now);
        const int best_rank = (best->send_from <= now) * 2 + (best->accept_until > now);
        if (rank != best_rank ? rank > best_rank
                              : (key->send_from <= now) == (key->send_from >= best->send_from))
            best = key;
    }
    return best;
}

/* RFC 2747 section 5.3. */
static void warn_if_expired(const struct channel *channel, const struct integrity_key *key)
{
    struct neighbor *neighbor = channel->neighbor;
    struct association *association = &neighbor->associations[key - neighbor->settings.keys];

    if (association->overdue || key->accept_until > time_of_day(channel->speaker))
        return;
    association->overdue = true;
    node_log(channel->speaker->node, LEVEL_WARNING,
             "the last key for %s, with ID %" PRIu64 ", has expired, and stays in use. Give both "
             "nodes a new key.",
             neighbor->settings.node->name, key->id);
}

const struct integrity_key *write_integrity(struct writer *writer, const struct envelope *envelope)
{
    static const uint8_t zeros[DIGEST_MAX_SIZE];
    const struct channel *channel = envelope->channel;

    if (!channel || channel->neighbor->settings.key_count == 0 ||
        envelope->type == MESSAGE_CHALLENGE)
        return NULL;
    struct speaker *speaker = channel->speaker;
    const struct integrity_key *key = envelope->key ? envelope->key : current_key(channel);

    warn_if_expired(channel, key);
    if (speaker->sequence_numbers_left == 0) {
        speaker->next_sequence_number =
            speaker->transport.reserve_sequence_numbers(speaker->transport.context);
        speaker->sequence_numbers_left = UINT64_C(1) << 32;
    }
    speaker->sequence_numbers_left--;
    WRITE_OBJECT(writer, CLASS_INTEGRITY,
                 .integrity = {.handshake = true,
                               .key_id = key->id,
                               .sequence = speaker->next_sequence_number++,
                               .digest = {zeros, digest_size(key->digest.algorithm)}});
    return key;
}

static const struct integrity_key *key_with_id(const struct channel *channel, uint64_t id)
{
    const struct neighbor_settings *settings = &channel->neighbor->settings;

    for (size_t i = 0; i < settings->key_count; i++)
        if (settings->keys[i].id == id &&
            (settings->keys[i].accept_until > time_of_day(channel->speaker) ||
             &settings->keys[i] == current_key(channel)))
            return &settings->keys[i];
    return NULL;
}

static void send_challenge_object(const struct arrival *arrival, enum message_type type,
                                  const struct integrity_key *key, uint64_t cookie)
{
    struct envelope envelope = envelope_back(arrival, type);
    uint8_t buffer[20];
    struct writer writer = WRITER_ON(buffer);

    envelope.key = key;
    WRITE_OBJECT(&writer, CLASS_CHALLENGE, .challenge = {key->id, cookie});
    send_message(arrival->speaker, &envelope, NULL, written(&writer));
}

/* RFC 2747 section 4.3. Keys still to come are included, so that a rollover loses no message. */
static void challenge(const struct arrival *arrival)
{
    const struct neighbor *neighbor = arrival->channel->neighbor;
    const usec now = node_now(arrival->speaker->node);

    for (size_t i = 0; i < neighbor->settings.key_count; i++) {
        struct association *association = &neighbor->associations[i];
        const struct integrity_key *key = &neighbor->settings.keys[i];
        if (association->seen_count > 0 || !key_with_id(arrival->channel, key->id) ||
            (association->challenged && now < association->next_challenge))
            continue;
        if (!association->challenged)
            association->cookie = speaker_random(arrival->speaker);
        association->challenged = true;
        association->next_challenge = now + CHALLENGE_INTERVAL;
        send_challenge_object(arrival, MESSAGE_CHALLENGE, key, association->cookie);
    }
}

static void receive_challenge(const struct arrival *arrival)
{
    struct object object;
    const struct integrity_key *key = find_object(arrival->objects, CLASS_CHALLENGE, &object)
                                          ? key_with_id(arrival->channel, object.challenge.key_id)
                                          : NULL;

    if (key)
        send_challenge_object(arrival, MESSAGE_RESPONSE, key, object.challenge.cookie);
    else
        drop_message(arrival, DROP_INTEGRITY, "it names no key that we have for this neighbour");
}

static void receive_response(const struct arrival *arrival, struct association *association,
                             const struct integrity *integrity)
{
    struct object object;

    if (association->seen_count > 0)
        return;
    if (!association->challenged || !find_object(arrival->objects, CLASS_CHALLENGE, &object) ||
        object.challenge.key_id != integrity->key_id ||
        object.challenge.cookie != association->cookie) {
        drop_message(arrival, DROP_INTEGRITY, "it does not answer our challenge");
        return;
    }
    association->seen[association->seen_count++] = integrity->sequence;
}

/* RFC 2747 section 4.2, modulo 2^64. */
static bool accept_sequence_number(struct association *association, uint64_t number, size_t window)
{
    uint64_t *seen = association->seen;
    size_t at = association->seen_count;

    while (at > 0 && (int64_t)(seen[at - 1] - number) > 0)
        at--;
    if (association->seen_count > 0 && (at == 0 || seen[at - 1] == number))
        return false;
    if (at > 0 &&
        (association->seen_count >= window || association->seen_count == REPLAY_WINDOW_MAX))
        memmove(seen, seen + 1, --at * sizeof *seen);
    else
        memmove(seen + at + 1, seen + at, (association->seen_count++ - at) * sizeof *seen);
    seen[at] = number;
    return true;
}

static bool admit_signed(const struct arrival *arrival, const struct integrity_key *key,
                         const struct integrity *integrity)
{
    const struct neighbor *neighbor = arrival->channel->neighbor;
    struct association *association = &neighbor->associations[key - neighbor->settings.keys];

    if (arrival->type == MESSAGE_RESPONSE) {
        receive_response(arrival, association, integrity);
    } else if (association->seen_count == 0 && integrity->handshake &&
               neighbor->settings.handshake) {
        drop_message(arrival, DROP_INTEGRITY,
                     "the handshake must come first, and has been started");
        challenge(arrival);
    } else if (!accept_sequence_number(association, integrity->sequence,
                                       neighbor->settings.replay_window)) {
        drop_message(arrival, DROP_INTEGRITY, "sequence number %" PRIu64 " is a replay, or too old",
                     integrity->sequence);
    } else {
        return true;
    }
    return false;
}

bool integrity_admits(const struct arrival *arrival, const struct message *message)
{
    struct object object;

    if (arrival->type == MESSAGE_CHALLENGE) {
        receive_challenge(arrival);
        return false;
    }
    if (arrival->channel->neighbor->settings.key_count == 0)
        return true;
    if (!find_object(message->body, CLASS_INTEGRITY, &object)) {
        drop_message(arrival, DROP_INTEGRITY, "it is not signed, and this neighbour has keys");
        return false;
    }
    const struct integrity_key *key = key_with_id(arrival->channel, object.integrity.key_id);
    if (!key)
        drop_message(arrival, DROP_INTEGRITY, "key ID %" PRIu64 " is unknown or has expired",
                     object.integrity.key_id);
    else if (!digest_verify(message->whole, &key->digest))
        drop_message(arrival, DROP_INTEGRITY,
                     "the digest is wrong; compare the secret and algorithm of key %" PRIu64,
                     key->id);
    else
        return admit_signed(arrival, key, &object.integrity);
    return false;
}
