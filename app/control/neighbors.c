/* "show neighbors" and "show counters": what the speaker has seen. */
#include "app/control/describe.h"
#include "app/control/exchange.h"
#include "rsvp/speaker.h"
#include "rsvp/wire/message.h"

static json_t *describe_total(const uint64_t *counts, size_t length)
{
    uint64_t total = 0;

    for (size_t i = 0; i < length; i++)
        total += counts[i];
    return describe_count(total);
}

enum progress show_neighbors(struct exchange *exchange)
{
    const struct node *node = exchange->node;

    if (exchange->steps >= speaker_channel_count(node->speaker))
        return PROGRESS_DONE;
    const struct channel_status channel = speaker_channel(node->speaker, exchange->steps);
    const struct message_counters *counters = channel.counters;
    json_t *record = json_object();
    record_set(record, "neighbor", channel.neighbor ? json_string(channel.neighbor->name) : NULL);
    record_set(record, "local", describe_address(&channel.local));
    record_set(record, "remote", describe_address(&channel.remote));
    record_set(record, "hello", describe_keyword(hello_state_names, channel.hello));
    if (channel.hello != HELLO_OFF && channel.hello != HELLO_UNANSWERED)
        record_set(record, "hello_seconds", describe_seconds(node_now(node) - channel.hello_since));
    record_set(record, "message_ids", json_boolean(channel.message_ids));
    record_set(record, "refresh_reduction", json_boolean(channel.refresh_reduction));
    record_set(record, "authenticated", json_boolean(channel.authenticated));
    record_set(record, "graceful_restart", json_boolean(channel.graceful_restart));
    record_set(record, "ri_rsvp", json_boolean(channel.ri_rsvp));
    if (channel.rate_limit != 0)
        record_set(record, "rate_limit", describe_count(channel.rate_limit));
    record_set(record, "waiting", describe_count(channel.waiting));
    record_set(record, "sent", describe_total(counters->sent, COUNTED_MESSAGE_TYPES));
    record_set(record, "received", describe_total(counters->received, COUNTED_MESSAGE_TYPES));
    record_set(record, "retransmitted", describe_count(counters->retransmitted));
    record_set(record, "dropped", describe_total(counters->dropped, DROP_REASON_COUNT));
    exchange_record(exchange, record);
    return PROGRESS_MORE;
}

static json_t *describe_type(const char *name, uint64_t sent, uint64_t received)
{
    return json_pack("{ss so so}", "type", name, "sent", describe_count(sent), "received",
                     describe_count(received));
}

enum progress show_counters(struct exchange *exchange)
{
    const struct message_counters *counters = speaker_counters(exchange->node->speaker);
    json_t *messages = json_array();
    json_t *dropped = json_array();
    uint64_t others_sent = 0;
    uint64_t others_received = 0;

    for (uint32_t type = 0; type < COUNTED_MESSAGE_TYPES; type++) {
        const char *name = keyword_name(message_type_names, type);
        if (name) {
            json_array_append_new(
                messages, describe_type(name, counters->sent[type], counters->received[type]));
        } else {
            others_sent += counters->sent[type];
            others_received += counters->received[type];
        }
    }
    json_array_append_new(messages, describe_type("other", others_sent, others_received));
    for (uint32_t reason = 0; reason < DROP_REASON_COUNT; reason++)
        json_array_append_new(
            dropped, json_pack("{so so}", "reason", describe_keyword(drop_reason_names, reason),
                               "count", describe_count(counters->dropped[reason])));
    exchange_record(exchange,
                    json_pack("{so so so}", "messages", messages, "retransmitted",
                              describe_count(counters->retransmitted), "dropped", dropped));
    return PROGRESS_DONE;
}
