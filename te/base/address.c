#include "te/base/address.h"

#include <arpa/inet.h>
#include <string.h>

struct address address_from_ipv4(uint32_t host_order)
{
    const uint32_t word = htonl(host_order);

    return address_from_bytes((const uint8_t *)&word, sizeof word);
}

bool address_parse(const char *text, struct address *address)
{
    uint8_t bytes[16];

    if (inet_pton(AF_INET, text, bytes) == 1)
        *address = address_from_bytes(bytes, 4);
    else if (inet_pton(AF_INET6, text, bytes) == 1)
        *address = address_from_bytes(bytes, 16);
    else
        return false;
    return true;
}

struct phrase address_text(const struct address *address)
{
    struct phrase result = {"none"};

    if (address_is_set(address))
        inet_ntop(address->family == ADDRESS_IPV4 ? AF_INET : AF_INET6, address->bytes, result.text,
                  sizeof result.text);
    return result;
}

size_t address_size(const struct address *address)
{
    return address->family == ADDRESS_IPV4 ? 4 : address->family == ADDRESS_IPV6 ? 16 : 0;
}

int address_compare(const struct address *a, const struct address *b)
{
    if (a->family != b->family)
        return COMPARE(a->family, b->family);
    if (a->family == ADDRESS_IPV4)
        return COMPARE(address_id(a), address_id(b));
    return memcmp(a->bytes, b->bytes, sizeof a->bytes);
}

bool address_equal(const struct address *a, const struct address *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

bool address_in_prefix(const struct address *address, const struct address *prefix, unsigned bits)
{
    const size_t whole = bits / 8;

    if (bits == 8 * address_size(prefix))
        return address_is_set(address) && address_equal(address, prefix);
    if (!address_is_set(address) || address->family != prefix->family ||
        bits > 8 * address_size(address) || memcmp(address->bytes, prefix->bytes, whole) != 0)
        return false;
    return bits % 8 == 0 || (address->bytes[whole] ^ prefix->bytes[whole]) >> (8 - bits % 8) == 0;
}

uint32_t address_id(const struct address *address)
{
    uint32_t words[4];

    memcpy(words, address->bytes, sizeof words);
    return ntohl(words[0] ^ words[1] ^ words[2] ^ words[3]);
}
