#include "sim/probe/result.h"

#include "te/base/array.h"

#include <stdlib.h>

const struct keyword verdict_names[] = {
    {"pass", VERDICT_PASS},
    {"fail", VERDICT_FAIL},
    {"not supported", VERDICT_NOT_SUPPORTED},
    {"interrupted", VERDICT_INTERRUPTED},
    {NULL, 0},
};

struct probe_result *result_new(const struct script *script)
{
    struct probe_result *result = calloc(1, sizeof *result);

    if (!result)
        return NULL;
    result->script = script;
    result->checks = calloc(script->step_count, sizeof *result->checks);
    if (result->checks)
        return result;
    free(result);
    return NULL;
}

void result_free(struct probe_result *result)
{
    for (size_t i = 0; i < result->message_count; i++)
        free((void *)result->messages[i].packet.message.data);
    free(result->messages);
    free(result->checks);
    free(result);
}

static bool make_room(struct probe_result *result)
{
    struct traced_message *messages = array_with_room(result->messages, result->message_count,
                                                      &result->message_capacity, sizeof *messages);

    if (messages)
        result->messages = messages;
    return messages;
}

void result_trace(struct probe_result *result, const struct traced_message *message)
{
    const struct span bytes = message->packet.message;
    const bool fits =
        result->size < RESULT_MAX_SIZE || (message->sent && message->part == PART_STEP);

    if (bytes.length == 0)
        return;
    uint8_t *copy = fits && make_room(result) ? malloc(bytes.length) : NULL;

    if (!copy) {
        result->incomplete = true;
        return;
    }
    result->size += sizeof *message + bytes.length;
    result->messages[result->message_count] = *message;
    result->messages[result->message_count++].packet.message.data =
        memcpy(copy, bytes.data, bytes.length);
}

uint8_t message_type_of(struct span message)
{
    return (uint8_t)read_u16(&(struct reader){.rest = message});
}
