#include "rsvp/log.h"

#include "rsvp/state.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { LOG_BURST = 10, LOG_TEXT_SIZE = 512 };

const struct keyword drop_reason_names[] = {
    {"malformed", DROP_MALFORMED},     {"unauthorised", DROP_UNAUTHORISED},
    {"integrity", DROP_INTEGRITY},     {"out-of-order", DROP_OUT_OF_ORDER},
    {"unsupported", DROP_UNSUPPORTED}, {NULL, 0},
};

static bool may_log(struct speaker *speaker)
{
    struct log_limit *limit = &speaker->log_limit;
    const usec now = node_now(speaker->node);
    const usec seconds = (now - limit->refilled) / SECOND;

    limit->refilled += seconds * SECOND;
    limit->spent = seconds >= limit->spent ? 0 : limit->spent - (unsigned)seconds;
    if (limit->spent == LOG_BURST) {
        limit->suppressed++;
        return false;
    }
    limit->spent++;
    if (limit->suppressed > 0)
        node_log(speaker->node, LEVEL_WARNING,
                 "%" PRIu64 " lines about RSVP messages were not logged", limit->suppressed);
    limit->suppressed = 0;
    return true;
}

void log_limited(struct speaker *speaker, enum log_level level, const char *format, ...)
{
    char text[LOG_TEXT_SIZE];
    va_list arguments;

    if (level > speaker->node->log_level || !may_log(speaker))
        return;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    node_log(speaker->node, level, "%s", text);
}

void drop_message(const struct arrival *arrival, enum drop_reason reason, const char *format, ...)
{
    const char *type = keyword_name(message_type_names, arrival->type);
    char why[LOG_TEXT_SIZE];
    va_list arguments;

    arrival->speaker->counters.dropped[reason]++;
    if (arrival->channel)
        arrival->channel->counters.dropped[reason]++;
    if (reason == DROP_OUT_OF_ORDER || arrival->speaker->node->log_level < LEVEL_WARNING ||
        !may_log(arrival->speaker))
        return;
    va_start(arguments, format);
    vsnprintf(why, sizeof why, format, arguments);
    va_end(arguments);
    node_log(arrival->speaker->node, LEVEL_WARNING, "dropped %s from %s (%s): %s",
             type ? type : "a packet", address_text(&arrival->packet->source).text,
             keyword_name(drop_reason_names, reason), why);
}

void speaker_refuse(struct speaker *speaker, enum drop_reason reason, const struct address *source,
                    const char *why)
{
    const struct packet packet = {.source = *source};

    drop_message(&(struct arrival){.speaker = speaker, .packet = &packet}, reason, "%s", why);
}
