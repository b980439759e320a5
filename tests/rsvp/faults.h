/* Faults that many stories have. */
#pragma once

#include "tests/support/story/story.h"

/* For story.loses. */
static inline bool loses_path_errs(struct story *story, const struct sent *sent)
{
    (void)story;
    return sent->message.type == MESSAGE_PATH_ERR;
}

/* A switch that leaves its answer to the test. `context` is where it puts the number. */
static inline enum switch_answer connect_later(void *context, const struct cross_connect *wanted)
{
    *(uint32_t *)context = wanted->number;
    return SWITCH_PENDING;
}
