#include "rsvp/wire/ip.h"

#include "rsvp/wire/checksum.h"

/* Class selector 6, which routers give to their control traffic. */
enum { NETWORK_CONTROL = 0xc0 };

enum {
    IPV4_HEADER_SIZE = 20,
    IPV4_LENGTH_AT = 2,
    IPV4_CHECKSUM_AT = 10,
    IPV4_MORE_FRAGMENTS = 0x2000,
    IPV4_OFFSET_MASK = 0x1fff,
    IPV4_OPTION_END = 0,
    IPV4_OPTION_NOTHING = 1,
    IPV4_OPTION_ROUTER_ALERT = 0x94, /* RFC 2113 */
};

enum {
    IPV6_HEADER_SIZE = 40,
    IPV6_LENGTH_AT = 4,
    IPV6_NEXT_HOP_BY_HOP = 0,
    IPV6_NEXT_ROUTING = 43,
    IPV6_NEXT_FRAGMENT = 44,
    IPV6_NEXT_DESTINATION = 60,
    IPV6_MORE_FRAGMENTS = 0x0001,
    IPV6_OFFSET_MASK = 0xfff8,
    IPV6_OPTION_PAD_ONE = 0,
    IPV6_OPTION_PAD = 1,
    IPV6_OPTION_ROUTER_ALERT = 5, /* RFC 2711 */
};

static void write_ipv4_header(struct writer *writer, const struct packet *packet)
{
    static const uint8_t alert[] = {IPV4_OPTION_ROUTER_ALERT, 4, 0, 0};
    const size_t start = writer->length;
    const size_t size = IPV4_HEADER_SIZE + (packet->router_alert ? sizeof alert : 0);

    write_u8(writer, (uint8_t)(4 << 4 | size / 4));
    write_u8(writer, NETWORK_CONTROL);
    write_zeros(writer, 6); /* the length, identification and fragment offset */
    write_u8(writer, packet->ttl);
    write_u8(writer, IP_PROTOCOL_RSVP);
    write_u16(writer, 0);
    write_address_as(writer, &packet->source, ADDRESS_IPV4);
    write_address(writer, &packet->destination);
    if (packet->router_alert)
        write_span(writer, (struct span){alert, sizeof alert});
    rewrite_u16(writer, start + IPV4_LENGTH_AT, size + packet->message.length);
    if (!writer->failed)
        rewrite_u16(writer, start + IPV4_CHECKSUM_AT,
                    internet_checksum((struct span){writer->data + start, size}));
}

static void write_ipv6_header(struct writer *writer, const struct packet *packet)
{
    static const uint8_t alert[] = {
        IP_PROTOCOL_RSVP, 0, IPV6_OPTION_ROUTER_ALERT, 2, 0, IPV6_ALERT_RSVP, IPV6_OPTION_PAD, 0};
    const size_t start = writer->length;

    write_u32(writer, 6U << 28 | NETWORK_CONTROL << 20);
    write_u16(writer, 0);
    write_u8(writer, packet->router_alert ? IPV6_NEXT_HOP_BY_HOP : IP_PROTOCOL_RSVP);
    write_u8(writer, packet->ttl);
    write_address_as(writer, &packet->source, ADDRESS_IPV6);
    write_address(writer, &packet->destination);
    if (packet->router_alert)
        write_span(writer, (struct span){alert, sizeof alert});
    rewrite_u16(writer, start + IPV6_LENGTH_AT,
                writer->length - start - IPV6_HEADER_SIZE + packet->message.length);
}

void write_ip_packet(struct writer *writer, const struct packet *packet)
{
    if (packet->destination.family == ADDRESS_IPV6)
        write_ipv6_header(writer, packet);
    else
        write_ipv4_header(writer, packet);
    write_span(writer, packet->message);
}

/* Leaves out the link layer's padding. */
static struct span read_payload(struct reader *reader, size_t length, struct ip_packet *ip)
{
    ip->cut_short = length > reader->rest.length;
    return ip->cut_short ? read_rest(reader) : read_span(reader, length);
}

static bool has_ipv4_alert(struct span options)
{
    struct reader reader = {.rest = options};

    for (uint8_t type = read_u8(&reader); type != IPV4_OPTION_END; type = read_u8(&reader)) {
        if (type == IPV4_OPTION_ROUTER_ALERT)
            return true;
        /* A length below 2 wraps round, and so ends the search. */
        if (type != IPV4_OPTION_NOTHING)
            read_span(&reader, (size_t)read_u8(&reader) - 2);
    }
    return false;
}

static bool parse_ipv4(struct reader *reader, struct ip_packet *ip)
{
    const size_t header_size = 4 * (size_t)(read_u8(reader) & 0x0f);

    read_u8(reader);
    const size_t length = read_u16(reader);
    ip->identification = read_u16(reader);
    const uint16_t fragment = read_u16(reader);
    ip->more_fragments = fragment & IPV4_MORE_FRAGMENTS;
    ip->fragment_offset = (uint16_t)(8 * (fragment & IPV4_OFFSET_MASK));
    ip->packet.ttl = read_u8(reader);
    ip->protocol = read_u8(reader);
    read_u16(reader);
    ip->packet.source = read_address(reader, ADDRESS_IPV4);
    ip->packet.destination = read_address(reader, ADDRESS_IPV4);
    if (header_size < IPV4_HEADER_SIZE || length < header_size)
        return false;
    ip->packet.router_alert = has_ipv4_alert(read_span(reader, header_size - IPV4_HEADER_SIZE));
    ip->packet.message = read_payload(reader, length - header_size, ip);
    return !reader->failed;
}

static bool has_ipv6_alert(struct span options)
{
    struct reader reader = {.rest = options};

    while (reader.rest.length > 0) {
        const uint8_t type = read_u8(&reader);
        if (type == IPV6_OPTION_ROUTER_ALERT)
            return true;
        if (type != IPV6_OPTION_PAD_ONE)
            read_span(&reader, read_u8(&reader));
    }
    return false;
}

/* Takes off one extension header. False if none comes next. */
static bool read_extension(struct reader *payload, struct ip_packet *ip)
{
    const uint8_t type = ip->protocol;

    if (type != IPV6_NEXT_HOP_BY_HOP && type != IPV6_NEXT_ROUTING && type != IPV6_NEXT_FRAGMENT &&
        type != IPV6_NEXT_DESTINATION)
        return false;
    ip->protocol = read_u8(payload);
    const size_t size = 8 * ((size_t)read_u8(payload) + 1);
    if (type == IPV6_NEXT_FRAGMENT) {
        const uint16_t fragment = read_u16(payload);
        ip->more_fragments = fragment & IPV6_MORE_FRAGMENTS;
        ip->fragment_offset = fragment & IPV6_OFFSET_MASK;
        ip->identification = read_u32(payload);
    } else {
        const struct span options = read_span(payload, size - 2);
        ip->packet.router_alert |= type == IPV6_NEXT_HOP_BY_HOP && has_ipv6_alert(options);
    }
    return !payload->failed;
}

static bool parse_ipv6(struct reader *reader, struct ip_packet *ip)
{
    read_u32(reader);
    const size_t length = read_u16(reader);
    ip->protocol = read_u8(reader);
    ip->packet.ttl = read_u8(reader);
    ip->packet.source = read_address(reader, ADDRESS_IPV6);
    ip->packet.destination = read_address(reader, ADDRESS_IPV6);

    struct reader payload = {.rest = read_payload(reader, length, ip)};
    while (!ip_is_fragment(ip) && read_extension(&payload, ip))
        continue;
    ip->packet.message = payload.rest;
    return !reader->failed && !payload.failed;
}

bool parse_ip_headers(struct span bytes, struct ip_packet *ip)
{
    struct reader reader = {.rest = bytes};
    const int version = bytes.length > 0 ? bytes.data[0] >> 4 : 0;

    *ip = (struct ip_packet){0};
    return version == 4 ? parse_ipv4(&reader, ip) : version == 6 && parse_ipv6(&reader, ip);
}

bool parse_ip_packet(struct span bytes, struct packet *packet)
{
    struct ip_packet ip;

    if (!parse_ip_headers(bytes, &ip) || ip.protocol != IP_PROTOCOL_RSVP || ip.cut_short ||
        ip_is_fragment(&ip))
        return false;
    *packet = ip.packet;
    return true;
}
