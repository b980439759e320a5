#include "app/linux/datagram.h"
#include "rsvp/wire/ip.h"
#include "rsvp/wire/message.h"
#include "tests/app/station.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <unistd.h>

static struct network *network;
static struct station a, b;
static uint16_t port_of_b;

/* Every destination is on loopback, so that nothing could leave the machine in either form. */
static void build(const char *shared_settings)
{
    port_of_b = free_udp_port();
    network = network_parse(
        "udp.yaml",
        formatted("defaults: {rsvp: {transport: udp, %s}}\n"
                  "nodes:\n"
                  "  a: {router-id: 127.0.1.1, addresses: [203.0.113.77], rsvp: {udp-port: %u}}\n"
                  "  b: {router-id: 127.0.1.2, addresses: ['::1'], rsvp: {udp-port: %u}}\n"
                  "  c: {router-id: 127.0.1.3, rsvp: {udp-port: %u}}\n",
                  shared_settings, free_udp_port(), port_of_b, free_udp_port()),
        &complain_on_standard_error);
    cr_assert_not_null(network);
    station_open(&a, network, "a");
    station_open(&b, network, "b");
}

static void build_tunnelled(void)
{
    build("udp-address: 127.0.0.1");
}

static void build_plain(void)
{
    build("");
}

static void dismantle(void)
{
    station_close(&a);
    station_close(&b);
    network_free(network);
}

TestSuite(udp_tunnelled, .init = build_tunnelled, .fini = dismantle);
TestSuite(udp_plain, .init = build_plain, .fini = dismantle);

static const struct packet *carried(const struct packet *packet)
{
    const size_t before = b.count;

    station_send(&a, packet);
    WAIT_UNTIL(station_poll(&b) > before, "the packet");
    return &b.received[before];
}

static void send_as_stranger(struct span bytes)
{
    const int descriptor = datagram_socket(AF_INET, SOCK_DGRAM, 0);

    cr_assert(datagram_send(descriptor, &(struct datagram){
                                            .remote = {address_of("127.0.0.1"), port_of_b},
                                            .bytes = bytes,
                                        }));
    close(descriptor);
}

static void expect_no_way_to_strangers(void)
{
    const struct packet packet = packet_between("127.0.1.1", "127.0.1.77", MESSAGE_NOTIFY, 100);
    struct phrase why;

    cr_assert_not(a.conduit->send(a.conduit, &packet, &why));
    cr_assert_str_eq(why.text, "over UDP only the nodes of the network file can be reached");
}

Test(udp_tunnelled, the_receiver_sees_the_addresses_of_the_file)
{
    struct packet packet = packet_between("203.0.113.77", "127.0.1.2", MESSAGE_HELLO, 60000);

    expect_packet(carried(&packet), &packet);
    packet = packet_between("127.0.1.3", "127.0.1.77", MESSAGE_PATH, 100);
    packet.next_hop = address_of("127.0.1.2");
    packet.router_alert = true;
    expect_packet(carried(&packet), &packet);
}

Test(udp_tunnelled, nothing_goes_to_an_address_outside_the_file)
{
    expect_no_way_to_strangers();
}

Test(udp_tunnelled, a_packet_from_the_wrong_endpoint_is_refused)
{
    struct packet packet = packet_between("127.0.1.3", "127.0.1.2", MESSAGE_HELLO, 20);
    uint8_t bytes[100];
    struct writer writer = WRITER_ON(bytes);

    station_send(&a, &packet);
    packet.router_alert = true;
    write_ip_packet(&writer, &packet);
    send_as_stranger(written(&writer));
    send_as_stranger(packet.message);
    WAIT_UNTIL(station_poll(&b) > 0 || b.refused[DROP_MALFORMED] == 1, "the last refusal");
    cr_assert_eq(b.refused[DROP_UNAUTHORISED], 2);
    cr_assert_eq(b.count, 0);
}

Test(udp_plain, the_datagram_is_the_message)
{
    const struct packet packet = packet_between("127.0.0.1", "127.0.0.1", MESSAGE_HELLO, 20);

    send_as_stranger(packet.message);
    WAIT_UNTIL(station_poll(&b) == 1, "the packet");
    cr_assert_eq(b.received[0].message.length, 20);
    cr_assert_arr_eq(b.received[0].message.data, packet.message.data, 20);
}

Test(udp_plain, source_destination_and_ttl_are_those_of_the_datagram)
{
    struct packet packet = packet_between("127.0.1.1", "127.0.1.2", MESSAGE_HELLO, 20);

    expect_packet(carried(&packet), &packet);
    packet = packet_between("::1", "::1", MESSAGE_HELLO, 20);
    expect_packet(carried(&packet), &packet);
}

Test(udp_plain, a_source_that_the_host_lacks_is_replaced)
{
    const struct packet packet = packet_between("203.0.113.77", "127.0.1.2", MESSAGE_HELLO, 20);
    const struct address loopback = address_of("127.0.0.0");

    cr_assert(address_in_prefix(&carried(&packet)->source, &loopback, 8));
}

Test(udp_plain, nothing_goes_to_an_address_outside_the_file)
{
    expect_no_way_to_strangers();
}

Test(udp_tunnelled, a_hello_arrives_though_the_socket_is_full)
{
    expect_hello_through_flood(&a, &b, "127.0.1.1", "127.0.1.2", 30000);
    b.passed_over = 0;
    expect_hello_through_flood(&b, &b, "::1", "::1", 30000);
}

Test(udp_plain, a_hello_arrives_though_the_socket_is_full)
{
    expect_hello_through_flood(&a, &b, "127.0.1.1", "127.0.1.2", 30000);
}
