#include "app/decode/recording.h"

#include "te/base/array.h"

#include <stdlib.h>

static bool make_room(struct recording *recording, size_t length)
{
    if (recording->count == RECORDING_MAX_MESSAGES ||
        recording->bytes + length > RECORDING_MAX_BYTES)
        return false;

    struct recorded **messages = array_with_room(recording->messages, recording->count,
                                                 &recording->capacity, sizeof(struct recorded *));
    if (messages)
        recording->messages = messages;
    return messages != NULL;
}

struct recorded *recording_add(struct recording *recording, const struct shown_message *shown)
{
    const struct span bytes =
        shown->bundled ? shown->message.whole : shown->captured->packet.message;
    struct recorded *message =
        make_room(recording, bytes.length) ? calloc(1, sizeof *message + bytes.length) : NULL;

    if (!message)
        return NULL;
    if (bytes.length > 0)
        memcpy(message->bytes, bytes.data, bytes.length);
    message->captured = *shown->captured;
    message->captured.packet.message = (struct span){message->bytes, bytes.length};
    message->position = recording->count;

    struct message_walk walk = walk_packet(&message->captured);
    walk_next(&walk);
    message->shown = walk.shown;
    message->shown.bundled = shown->bundled;
    message->shown.fault = shown->fault ? "malformed" : NULL;
    recording->messages[recording->count++] = message;
    recording->bytes += bytes.length;
    return message;
}

static int compare_times(const void *first, const void *second)
{
    const struct recorded *a = *(struct recorded *const *)first;
    const struct recorded *b = *(struct recorded *const *)second;
    const int order = COMPARE(a->captured.time, b->captured.time);

    return order != 0 ? order : COMPARE(a->position, b->position);
}

void recording_sort(struct recording *recording)
{
    if (recording->count > 0)
        qsort(recording->messages, recording->count, sizeof(struct recorded *), compare_times);
}

void recording_clear(struct recording *recording)
{
    for (size_t i = 0; i < recording->count; i++) {
        free(recording->messages[i]->remark);
        free(recording->messages[i]);
    }
    free(recording->messages);
    *recording = (struct recording){0};
}

bool recorded_is(const struct recorded *message, enum message_type type)
{
    return !message->shown.fault && message->shown.message.type == type;
}
