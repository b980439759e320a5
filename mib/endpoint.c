#include "mib/endpoint.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *after_scheme(const char *text)
{
    static const char *const schemes[] = {"udp:", "udp6:", "udpv6:", "udpipv6:"};

    for (size_t i = 0; i < COUNT_OF(schemes); i++)
        if (strncasecmp(text, schemes[i], strlen(schemes[i])) == 0)
            return text + strlen(schemes[i]);
    return text;
}

/* What follows the address, or NULL if there is none. */
static const char *read_address(const char *text, struct address *address)
{
    bool bracketed = *text == '[';
    const char *start = text + bracketed;
    size_t length = strcspn(start, bracketed ? "]" : ":");

    if (length >= TEXT_SIZE || (bracketed && start[length] != ']') ||
        !address_parse(phrase("%.*s", (int)length, start).text, address))
        return NULL;
    return start + length + bracketed;
}

static bool read_port(const char *text, uint16_t *port)
{
    unsigned long number;

    if (*text == '\0')
        return true;
    if (*text++ != ':' || text[strspn(text, "0123456789")] != '\0')
        return false;
    number = strtoul(text, NULL, 10);
    *port = (uint16_t)number;
    return number >= 1 && number <= UINT16_MAX;
}

bool snmp_endpoint_parse(const char *text, uint16_t default_port, struct snmp_endpoint *endpoint,
                         struct phrase *why)
{
    const char *rest = read_address(after_scheme(text), &endpoint->address);

    endpoint->port = default_port;
    if (rest && read_port(rest, &endpoint->port))
        return true;
    *why = phrase("\"%.80s\" is not a numeric UDP address and port; write it like "
                  "udp:127.0.0.1:%u or udp6:[::1]:%u",
                  printable((struct span){(const uint8_t *)text, strlen(text)}).text, default_port,
                  default_port);
    return false;
}

struct phrase snmp_endpoint_text(const struct snmp_endpoint *endpoint)
{
    struct phrase address = address_text(&endpoint->address);

    if (endpoint->address.family == ADDRESS_IPV6)
        return phrase("udp6:[%s]:%u", address.text, endpoint->port);
    return phrase("udp:%s:%u", address.text, endpoint->port);
}

bool snmp_endpoint_equal(const struct snmp_endpoint *a, const struct snmp_endpoint *b)
{
    return a->port == b->port && address_equal(&a->address, &b->address);
}

bool snmp_endpoint_is_loopback(const struct snmp_endpoint *endpoint)
{
    static const struct address ipv6_loopback = {.bytes[15] = 1, .family = ADDRESS_IPV6};

    if (endpoint->address.family == ADDRESS_IPV4)
        return endpoint->address.bytes[0] == 127;
    return address_equal(&endpoint->address, &ipv6_loopback);
}

bool snmp_endpoint_is_wildcard(const struct snmp_endpoint *endpoint)
{
    const struct address wildcard = {.family = endpoint->address.family};

    return address_equal(&endpoint->address, &wildcard);
}
