/* A capture's messages held in memory, for what needs all of them before it can show the first. */
#pragma once

#include "app/decode/walk.h"

enum { RECORDING_MAX_MESSAGES = 50000, RECORDING_MAX_BYTES = 256 << 20 };

struct recorded {
    struct captured captured; /* of this message alone, also if it came in a Bundle */
    struct shown_message shown;
    size_t position;         /* in the order of adding */
    size_t file;             /* from 1, if the recording is of several files */
    struct address from, to; /* the routers at the two ends of its hop; set by routers_find */
    bool breaks_a_must;
    char *remark; /* what it breaks, or NULL; the recording frees it */
    uint8_t bytes[];
};

/* Zeroed, it is empty. It owns its messages, which never move. */
struct recording {
    struct recorded **messages;
    size_t count, capacity, bytes;
};

/* Copies the message. NULL if the recording is full or memory has run out. */
struct recorded *recording_add(struct recording *recording, const struct shown_message *shown);
/* By time. Messages of one instant stay in the order of adding. */
void recording_sort(struct recording *recording);
void recording_clear(struct recording *recording);

/* Whether it is a sound message of that type. */
bool recorded_is(const struct recorded *message, enum message_type type);
