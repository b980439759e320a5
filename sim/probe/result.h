/* What happened in one run of a case. A result owns its messages, and borrows its script. */
#pragma once

#include "rsvp/wire/packet.h"
#include "sim/probe/language/library.h"

enum verdict { VERDICT_PASS, VERDICT_FAIL, VERDICT_NOT_SUPPORTED, VERDICT_INTERRUPTED, VERDICTS };

extern const struct keyword verdict_names[];

/* The memory for one case's messages. Beyond it only those that its steps send are kept. */
enum { RESULT_MAX_SIZE = 4 << 20 };

enum message_part {
    PART_STEP,     /* sent by a step, or received */
    PART_REPEAT,   /* sent again while an answer was awaited */
    PART_ROUTINE,  /* a Hello or an Ack that any neighbour would answer with, or such a Hello */
    PART_CLEAN_UP, /* sent or received after the last step */
};

struct traced_message {
    usec time; /* since the case began */
    enum probe_side side;
    bool sent;
    bool bundled; /* it is within the Bundle before it */
    enum message_part part;
    const struct check *check; /* the one that it met or failed, or NULL */
    struct packet packet;
};

/* One expectation, and how it went. */
struct check {
    const struct step *step;
    bool met;
    usec time; /* when it was decided */
    size_t messages_before;
    struct phrase expected, came;
};

struct probe_result {
    const struct script *script;
    enum verdict verdict;
    bool silenced_router; /* it gave no sign of life afterwards */
    struct phrase reason; /* why it did not pass */
    /* The run of a feature, if that kept the case from running. */
    const struct probe_result *evidence;
    bool has_bench;
    struct bench bench;
    usec duration;
    struct check *checks; /* with room for one for each step */
    size_t check_count;
    struct traced_message *messages;
    size_t message_count, message_capacity, size;
    bool incomplete; /* a message was left out, so no silence can be trusted */
};

/* NULL when out of memory. */
struct probe_result *result_new(const struct script *script);
void result_free(struct probe_result *result);
/* Copies the message's bytes too. One that there is no room for is left out. */
void result_trace(struct probe_result *result, const struct traced_message *message);

/* Of any bytes. 0 if there are too few. */
uint8_t message_type_of(struct span message);
