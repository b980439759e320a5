#include "tests/app/station.h"

#include "rsvp/wire/message.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <event2/event.h>
#include <stdlib.h>

static void keep_packet(void *context, const struct packet *packet)
{
    struct station *station = context;

    if (station->keeps_only_hellos && packet->message.data[1] != MESSAGE_HELLO) {
        station->passed_over++;
        return;
    }
    uint8_t *copy = malloc(packet->message.length + 1);

    cr_assert(copy && station->count < STATION_MOST_PACKETS);
    memcpy(copy, packet->message.data, packet->message.length);
    station->received[station->count] = *packet;
    station->received[station->count++].message.data = copy;
}

static void count_refusal(void *context, enum drop_reason reason, const struct address *source,
                          const char *why)
{
    (void)source;
    (void)why;
    ((struct station *)context)->refused[reason]++;
}

void station_open(struct station *station, const struct network *network, const char *node)
{
    const struct conduit_user user = {station, keep_packet, count_refusal, NULL};
    struct phrase why;

    *station = (struct station){.base = event_base_new()};
    station->conduit = network
                           ? udp_conduit_open(station->base, &user, network,
                                              topology_node_named(network->topology, node), &why)
                           : raw_conduit_open(station->base, &user, &why);
    cr_assert_not_null(station->conduit, "%s", why.text);
}

void station_close(struct station *station)
{
    station->conduit->close(station->conduit);
    event_base_free(station->base);
    for (size_t i = 0; i < station->count; i++)
        free((void *)station->received[i].message.data);
}

size_t station_poll(struct station *station)
{
    event_base_loop(station->base, EVLOOP_NONBLOCK);
    return station->count;
}

void station_send(struct station *station, const struct packet *packet)
{
    struct phrase why;

    cr_assert(station->conduit->send(station->conduit, packet, &why), "%s", why.text);
}

struct address address_of(const char *text)
{
    struct address address;

    cr_assert(address_parse(text, &address), "%s", text);
    return address;
}

struct packet packet_between(const char *source, const char *destination, uint8_t type,
                             size_t length)
{
    static uint8_t bytes[MESSAGE_MAX_SIZE];

    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)(i % 251);
    bytes[1] = type;
    return (struct packet){.source = address_of(source),
                           .destination = address_of(destination),
                           .ttl = 9,
                           .message = {bytes, length}};
}

static void expect_address(const struct address *actual, const struct address *expected)
{
    cr_assert(address_equal(actual, expected), "%s is not %s", address_text(actual).text,
              address_text(expected).text);
}

void expect_packet(const struct packet *received, const struct packet *sent)
{
    expect_address(&received->source, &sent->source);
    expect_address(&received->destination, &sent->destination);
    cr_assert_eq(received->ttl, sent->ttl);
    cr_assert_eq(received->router_alert, sent->router_alert);
    cr_assert_eq(received->message.length, sent->message.length);
    cr_assert_arr_eq(received->message.data, sent->message.data, sent->message.length);
}

void expect_hello_through_flood(struct station *from, struct station *to, const char *source,
                                const char *destination, size_t length)
{
    enum { FLOOD_BYTES = 20 << 20 };
    const size_t before = to->count;
    const struct packet filler = packet_between(source, destination, MESSAGE_ACK, length);

    to->keeps_only_hellos = true;
    for (size_t i = 0; i < FLOOD_BYTES / length; i++)
        station_send(from, &filler);
    const struct packet hello = packet_between(source, destination, MESSAGE_HELLO, length);

    station_send(from, &hello);
    WAIT_UNTIL(station_poll(to) > before, "the Hello");
    expect_packet(&to->received[before], &hello);
    cr_assert_eq(to->count, before + 1);
    cr_assert_lt(to->passed_over, FLOOD_BYTES / length);
}
