/* A node's "snmp". */
#include "app/config/sections.h"

static const struct key receiver_keys[] = {
    {"to", read_string, FIELD(trap_receiver, to), .least = 1, .required = true},
    {"community", read_string, FIELD(trap_receiver, community), .least = 1, .required = true,
     .secret = true},
    {0},
};

static bool read_receivers(struct reader *reader, const struct key *key, const struct value *list,
                           void *field)
{
    struct snmp_settings *settings = field;

    settings->receivers = arena_allocate(reader->kept, list->count, key->size);
    settings->receiver_count = list->count;
    return read_items(reader, key, list, read_nested, settings->receivers);
}

static const struct key snmp_keys[] = {
    {"listen", read_string, FIELD(snmp_settings, listen), .least = 1},
    {"read-community", read_string, FIELD(snmp_settings, read_community), .least = 1,
     .secret = true},
    {"write-community", read_string, FIELD(snmp_settings, write_community), .least = 1,
     .secret = true},
    {"contact", read_string, FIELD(snmp_settings, contact)},
    {"location", read_string, FIELD(snmp_settings, location)},
    {"max-rate", read_number, FIELD(snmp_settings, max_rate)},
    {"traps", read_receivers, .size = sizeof(struct trap_receiver), .keys = receiver_keys,
     .list = true},
    {0},
};

void read_snmp(struct reader *reader, const struct value *snmp, struct snmp_settings *settings)
{
    read_mapping(reader, "snmp", snmp_keys, snmp, settings);
}
