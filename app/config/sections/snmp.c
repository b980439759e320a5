/* A node's "snmp". */
#include "app/config/sections/sections.h"

#include "mib/endpoint.h"

#include <string.h>

enum { DEFAULT_RETRIES = 5, MOST_RETRIES = 255 };
#define DEFAULT_TIMEOUT SECOND

/* The row's `most` is the default port. The parser's reason would quote the text, near secrets. */
static bool read_endpoint(struct reader *reader, const struct key *key, const struct value *value,
                          void *field)
{
    struct snmp_endpoint endpoint;
    struct phrase why;

    return read_string(reader, key, value, field) &&
           (snmp_endpoint_parse(value->text, (uint16_t)key->most, &endpoint, &why) ||
            complain(reader, &value->at,
                     "this is not a numeric UDP address and port; write it like udp:127.0.0.1:%u "
                     "or \"udp6:[::1]:%u\"",
                     (unsigned)key->most, (unsigned)key->most));
}

static const struct key receiver_keys[] = {
    {"to", read_endpoint, FIELD(trap_receiver, to), .most = TRAP_PORT, .required = true},
    {"community", read_string, FIELD(trap_receiver, community), .least = 1, .secret = true},
    {.name = "user"},
    {"inform", read_bool, FIELD(trap_receiver, inform)},
    {"timeout", read_duration, FIELD(trap_receiver, timeout), .least = 1},
    {"retries", read_number, FIELD(trap_receiver, retries), .most = MOST_RETRIES},
    {0},
};

static const struct snmp_user *find_user(const struct snmp_settings *settings, const char *name)
{
    const struct snmp_user *user = snmp_user_named(settings, name);

    for (size_t i = 0; !user && i < settings->user_count; i++)
        if (strcasecmp(settings->users[i].name, name) == 0)
            user = &settings->users[i];
    return user;
}

static bool read_receiver(struct reader *reader, const struct value *body,
                          const struct snmp_settings *settings, struct trap_receiver *receiver)
{
    const struct value *user = value_get(body, "user");

    *receiver = (struct trap_receiver){.timeout = DEFAULT_TIMEOUT, .retries = DEFAULT_RETRIES};
    if (!read_mapping(reader, "a receiver", receiver_keys, body, receiver) ||
        !at_most_one_of(reader, body, (const char *const[]){"community", "user", NULL}))
        return false;
    if (!user && !receiver->community)
        return complain(reader, &body->at, "a receiver needs \"community\" or \"user\"");
    if (user && !(receiver->user = find_user(settings, user->text)))
        return complain(reader, &user->at, "there is no such user; add it under \"users\"");
    if (!receiver->inform && (value_get(body, "timeout") || value_get(body, "retries")))
        return complain(reader, &body->at, "a trap is sent only once; add \"inform: true\"");
    return true;
}

static bool read_receivers(struct reader *reader, const struct key *key, const struct value *list,
                           void *field)
{
    struct snmp_settings *settings = field;
    bool good = true;

    (void)key;
    settings->receivers = arena_allocate(reader->kept, list->count, sizeof *settings->receivers);
    settings->receiver_count = settings->receivers ? list->count : 0;
    for (size_t i = 0; i < settings->receiver_count; i++)
        good &= read_receiver(reader, list->items[i].value, settings, &settings->receivers[i]);
    return good;
}

static bool read_engine_id(struct reader *reader, const struct key *key, const struct value *value,
                           void *field)
{
    (void)key;
    if (!engine_id_parse(value->text, field))
        return complain(reader, &value->at,
                        "expected %d to %d bytes in hexadecimal, neither all 00 nor all ff, such "
                        "as 0x80001f8801c0000201",
                        ENGINE_ID_LEAST, ENGINE_ID_MOST);
    const char *word = arena_copy(&reader->scratch, engine_id_text(field).text);

    return !word || !dictionary_put(&reader->engine_ids, &reader->scratch, word, value) ||
           complain(reader, &value->at, "another node has this engine ID; give each its own");
}

static const struct key snmp_keys[] = {
    {"listen", read_endpoint, FIELD(snmp_settings, listen), .most = AGENT_PORT},
    {"read-community", read_string, FIELD(snmp_settings, read_community), .least = 1,
     .secret = true},
    {"write-community", read_string, FIELD(snmp_settings, write_community), .least = 1,
     .secret = true},
    {"contact", read_string, FIELD(snmp_settings, contact)},
    {"location", read_string, FIELD(snmp_settings, location)},
    {"max-rate", read_number, FIELD(snmp_settings, max_rate)},
    {"engine-id", read_engine_id, FIELD(snmp_settings, engine_id)},
    {"views", .read = read_views},
    {"users", .read = read_users},
    {"traps", read_receivers, .list = true},
    {0},
};

void read_snmp(struct reader *reader, const struct value *snmp, struct snmp_settings *settings)
{
    read_mapping(reader, "snmp", snmp_keys, snmp, settings);
}
