/* Where SNMP is sent or received: a numeric address and a UDP port, so that no name is resolved. */
#pragma once

#include "te/base/address.h"

enum { AGENT_PORT = 161, TRAP_PORT = 162 };

struct snmp_endpoint {
    struct address address;
    uint16_t port;
};

/* "udp:192.0.2.1:161" or "udp6:[::1]:161"; the scheme and port may be left out. False, with why. */
bool snmp_endpoint_parse(const char *text, uint16_t default_port, struct snmp_endpoint *endpoint,
                         struct phrase *why);
/* In full, as net-snmp's tools take it. */
struct phrase snmp_endpoint_text(const struct snmp_endpoint *endpoint);

bool snmp_endpoint_equal(const struct snmp_endpoint *a, const struct snmp_endpoint *b);
bool snmp_endpoint_is_loopback(const struct snmp_endpoint *endpoint);
/* 0.0.0.0 or ::, on which a socket takes every address of the host. */
bool snmp_endpoint_is_wildcard(const struct snmp_endpoint *endpoint);
