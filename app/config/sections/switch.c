/* A node's "switch". */
#include "app/config/sections/sections.h"

#include "app/places.h"

#include <string.h>
#include <sys/un.h>

#define DEFAULT_TIMEOUT (10 * SECOND)

static const struct keyword driver_names[] = {
    {"table", DRIVER_TABLE},
    {"external", DRIVER_EXTERNAL},
    {"fabric", DRIVER_FABRIC},
    {NULL, 0},
};

static bool read_socket(struct reader *reader, const struct key *key, const struct value *value,
                        void *field)
{
    const size_t longest = sizeof((struct sockaddr_un){0}).sun_path - 1;

    return expect_printable(reader, value) && read_string(reader, key, value, field) &&
           ((*value->text == '/' && strlen(value->text) <= longest) ||
            complain(reader, &value->at, "expected an absolute path of at most %zu bytes",
                     longest));
}

static const struct key switch_keys[] = {
    {"driver", read_keyword, FIELD(switch_settings, driver), .keywords = driver_names},
    {"socket", read_socket, FIELD(switch_settings, socket)},
    {"timeout", read_duration, FIELD(switch_settings, timeout), .least = MILLISECOND},
    {0},
};

void read_switch(struct reader *reader, const struct value *body, struct switch_settings *settings)
{
    settings->timeout = DEFAULT_TIMEOUT;
    if (!read_mapping(reader, "a switch", switch_keys, body, settings) || settings->socket)
        return;
    if (settings->driver == DRIVER_EXTERNAL)
        complain(reader, &body->at,
                 "the external driver needs \"socket\": where its program listens");
    settings->socket = DEFAULT_FABRIC_SOCKET;
}
