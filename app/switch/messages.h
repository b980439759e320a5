/* What both sides of the switch protocol share. docs/switch-drivers.md defines the messages. */
#pragma once

#include "te/switch/switch.h"

#include <jansson.h>

enum { SWITCH_PROTOCOL_VERSION = 1 };

/* A table ends with a NULL type. */
struct message_reader {
    const char *type;
    /* False if the message is malformed, with a reason if there is more to say. */
    bool (*read)(void *context, const json_t *message, struct phrase *why);
};

/* A type that the table lacks is ignored, so that a version can gain messages. */
bool dispatch_message(const struct message_reader *readers, void *context, const json_t *message,
                      struct phrase *why);

/* Those that make JSON give NULL when out of memory. Those that read it are false if it is bad. */

json_t *hello_message(void);
bool read_hello(const json_t *message, struct phrase *why);

json_t *numbered_message(const char *type, uint32_t number);
bool read_message_number(const json_t *message, uint32_t *number);

/* With a topology, which may be NULL, each label is also given as people write it. */
json_t *cross_connect_message(const char *type, const struct cross_connect *cross_connect,
                              const struct topology *topology);
bool read_cross_connect(const json_t *message, struct cross_connect *cross_connect);

json_t *counters_json(const struct traffic_counters *counters);
/* NULL, and members that are left out, are read as 0. */
bool read_counters(const json_t *object, struct traffic_counters *counters);
bool read_count(const json_t *object, const char *key, uint64_t *count);

/* The member's text, or "" if it is no string. */
const char *message_text(const json_t *object, const char *key);
/* The same, made safe to log. */
struct phrase message_phrase(const json_t *object, const char *key);
