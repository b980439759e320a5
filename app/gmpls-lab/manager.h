/* The demo's SNMP manager: it asks a node's agent over UDP, as any other would. */
#pragma once

#include "mib/value.h"

struct manager;

struct reading {
    uint64_t number;
    struct address address; /* if the value is one */
    struct phrase words;
};

/* NULL, with the reason. */
struct manager *manager_open(const char *agent, const char *community, struct phrase *why);
void manager_close(struct manager *manager);

/* One cell, by its column's name in the MIB. False, with the reason, if it has none. */
bool manager_get(struct manager *manager, const char *column, const struct mib_index *index,
                 struct reading *reading, struct phrase *why);
