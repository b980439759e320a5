/* IP addresses of either family, held by value. A zeroed one is "no address". */
#pragma once

#include "te/base/text.h"

#include <string.h>

/* The values of InetAddressType (RFC 4001). */
enum address_family { ADDRESS_NONE, ADDRESS_IPV4, ADDRESS_IPV6 };

struct address {
    uint8_t bytes[16]; /* network order; unused ones are zero */
    uint8_t family;    /* enum address_family */
};

/* From 4 or 16 bytes. Any other length gives no address. */
static inline struct address address_from_bytes(const uint8_t *bytes, size_t length)
{
    uint32_t words[4] = {0};
    struct address address;

    /* Whole words stay in registers, where single bytes would stall the copy that follows. */
    if (length == sizeof *words)
        memcpy(words, bytes, sizeof *words);
    else if (length == sizeof words)
        memcpy(words, bytes, sizeof words);
    memcpy(address.bytes, words, sizeof words);
    address.family = length == sizeof *words  ? ADDRESS_IPV4
                     : length == sizeof words ? ADDRESS_IPV6
                                              : ADDRESS_NONE;
    return address;
}

struct address address_from_ipv4(uint32_t host_order);
bool address_parse(const char *text, struct address *address);
/* "none" for no address. */
struct phrase address_text(const struct address *address);

static inline bool address_is_set(const struct address *address)
{
    return address->family != ADDRESS_NONE;
}

/* 0, 4 or 16. */
size_t address_size(const struct address *address);
int address_compare(const struct address *a, const struct address *b);
bool address_equal(const struct address *a, const struct address *b);
bool address_in_prefix(const struct address *address, const struct address *prefix, unsigned bits);

/* An IPv4 address as a number, or the exclusive-or of the four words of an IPv6 address. */
uint32_t address_id(const struct address *address);
