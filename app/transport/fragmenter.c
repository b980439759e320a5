#include "app/transport/fragmenter.h"

#include <netinet/ip.h>
#include <netinet/ip6.h>

enum { OFFSET_UNIT = 8, IPV6_MORE_FRAGMENTS = 1 };

static void write_ipv4_header(const struct fragmenter *fragmenter, size_t length, bool more,
                              struct writer *writer)
{
    write_span(writer, fragmenter->header);
    rewrite_u16(writer, offsetof(struct ip, ip_len), writer->length + length);
    rewrite_u16(writer, offsetof(struct ip, ip_id), (uint16_t)fragmenter->id);
    rewrite_u16(writer, offsetof(struct ip, ip_off),
                fragmenter->offset / OFFSET_UNIT | (more ? IP_MF : 0));
}

/* Every fragment repeats the hop-by-hop header, and the fragment header follows that. */
static void write_ipv6_headers(const struct fragmenter *fragmenter, size_t length, bool more,
                               struct writer *writer)
{
    const struct span header = fragmenter->header;
    const size_t next_header_at = header.length > sizeof(struct ip6_hdr)
                                      ? sizeof(struct ip6_hdr)
                                      : offsetof(struct ip6_hdr, ip6_nxt);
    struct reader reader = {.rest = header};

    write_span(writer, read_span(&reader, next_header_at));
    const uint8_t protocol = read_u8(&reader);
    write_u8(writer, IPPROTO_FRAGMENT);
    write_span(writer, read_rest(&reader));
    write_u8(writer, protocol);
    write_u8(writer, 0);
    write_u16(writer, (uint16_t)(fragmenter->offset | (more ? IPV6_MORE_FRAGMENTS : 0)));
    write_u32(writer, fragmenter->id);
    rewrite_u16(writer, offsetof(struct ip6_hdr, ip6_plen),
                writer->length - sizeof(struct ip6_hdr) + length);
}

bool next_fragment(struct fragmenter *fragmenter, struct writer *writer)
{
    const bool ipv6 = fragmenter->header.data[0] >> 4 == 6;
    const size_t overhead = fragmenter->header.length + (ipv6 ? sizeof(struct ip6_frag) : 0);
    const size_t left = fragmenter->payload.length - fragmenter->offset;

    if (left == 0 || fragmenter->mtu < overhead + OFFSET_UNIT)
        return false;
    const bool more = overhead + left > fragmenter->mtu;
    const size_t length = more ? (fragmenter->mtu - overhead) / OFFSET_UNIT * OFFSET_UNIT : left;

    (ipv6 ? write_ipv6_headers : write_ipv4_header)(fragmenter, length, more, writer);
    write_span(writer, (struct span){fragmenter->payload.data + fragmenter->offset, length});
    if (!writer->failed)
        fragmenter->offset += length;
    return !writer->failed;
}
