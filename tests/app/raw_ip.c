/* Three network namespaces in a row, joined by veths. The head has no route to the tail. */
#include "app/linux/clock.h"
#include "app/linux/datagram.h"
#include "rsvp/wire/message.h"
#include "tests/app/station.h"
#include "tests/support/needs.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <linux/sockios.h>
#include <sched.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum site { HEAD, TRANSIT, TAIL, SITE_COUNT };

struct family {
    const char *head, *transit_in, *transit_out, *tail;
    const char *foreign; /* on none of them */
    const char *prefix, *forwarding;
};

static const struct family ipv4 = {"198.51.100.1", "198.51.100.2", "198.51.100.5",   "198.51.100.6",
                                   "192.0.2.99",   "/30",          "ipv4/ip_forward"};
static const struct family ipv6 = {"2001:db8:1::1",           "2001:db8:1::2",  "2001:db8:2::1",
                                   "2001:db8:2::2",           "2001:db8:9::99", "/64 nodad",
                                   "ipv6/conf/all/forwarding"};

static struct station stations[SITE_COUNT];
static int namespaces[SITE_COUNT];

static void enter(enum site site)
{
    cr_assert_eq(setns(namespaces[site], CLONE_NEWNET), 0);
}

static void configure(enum site site, const char *commands)
{
    enter(site);
    process_capture(ARGV("ip", "-batch", scratch_file("batch", "%s", commands)));
}

static void set_kernel(enum site site, const char *name, const char *value)
{
    enter(site);
    FILE *setting = fopen(formatted("/proc/sys/net/%s", name), "we");
    cr_assert(setting && fputs(value, setting) >= 0 && fclose(setting) == 0, "%s", name);
}

static const char *raised(const char *interface, const char *address, const struct family *family)
{
    return formatted("link set dev %s up\naddress add dev %s %s%s\n", interface, interface, address,
                     family->prefix);
}

static void wire(const struct family *family, bool forwarding)
{
    need_root();
    for (enum site site = HEAD; site < SITE_COUNT; site++) {
        cr_assert_eq(unshare(CLONE_NEWNET), 0);
        namespaces[site] = open("/proc/thread-self/ns/net", O_RDONLY);
        set_kernel(site, "ipv4/conf/all/rp_filter", "0");
        set_kernel(site, "ipv4/conf/default/rp_filter", "0");
        set_kernel(site, "ipv6/conf/default/accept_dad", "0");
        set_kernel(site, family->forwarding, forwarding && site == TRANSIT ? "1" : "0");
    }
    configure(TRANSIT, formatted("link add name west index 10 type veth peer name east index 11 "
                                 "netns /proc/self/fd/%d\n"
                                 "link add name east index 12 type veth peer name west index 13 "
                                 "netns /proc/self/fd/%d\n%s%s",
                                 namespaces[HEAD], namespaces[TAIL],
                                 raised("west", family->transit_in, family),
                                 raised("east", family->transit_out, family)));
    configure(HEAD, raised("east", family->head, family));
    configure(TAIL, raised("west", family->tail, family));
}

static void open_station(enum site site)
{
    enter(site);
    station_open(&stations[site], NULL, NULL);
}

static void build(const struct family *family, bool forwarding)
{
    wire(family, forwarding);
    for (enum site site = HEAD; site < SITE_COUNT; site++)
        open_station(site);
}

static void close_stations(void)
{
    for (enum site site = HEAD; site < SITE_COUNT; site++)
        if (stations[site].conduit)
            station_close(&stations[site]);
}

TestSuite(raw_ip, .fini = close_stations);

static void send_from(enum site site, const struct packet *packet)
{
    enter(site);
    station_send(&stations[site], packet);
}

static const struct packet *await_packet(enum site site, size_t count)
{
    WAIT_UNTIL(station_poll(&stations[site]) >= count, "packet %zu", count);
    return &stations[site].received[count - 1];
}

static struct packet alert_to_tail(const struct family *family, uint8_t type, size_t length)
{
    struct packet packet = packet_between(family->head, family->tail, type, length);

    packet.next_hop = address_of(family->transit_in);
    packet.router_alert = true;
    return packet;
}

/* Sends a last packet the same way, and checks that only `count` came before it. */
static void expect_only(size_t count, enum site from, const char *source, const char *destination)
{
    const struct packet last = packet_between(source, destination, MESSAGE_ACK, 20);

    send_from(from, &last);
    expect_packet(await_packet(from + 1, count + 1), &last);
    cr_assert_eq(station_poll(&stations[from + 1]), count + 1);
}

static void expect_interception(const struct family *family)
{
    static const uint8_t types[] = {MESSAGE_PATH, MESSAGE_PATH_TEAR, MESSAGE_RESV_CONF};
    static const size_t lengths[] = {200, 20000};
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(types) * COUNT_OF(lengths); i++) {
        const struct packet packet = alert_to_tail(family, types[i / 2], lengths[i % 2]);
        send_from(HEAD, &packet);
        expect_packet(await_packet(TRANSIT, ++count), &packet);
    }
    expect_only(count, HEAD, family->head, family->transit_in);
}

static void intercepts(const struct family *family, bool forwarding)
{
    build(family, forwarding);
    expect_interception(family);
    expect_only(0, TRANSIT, family->transit_out, family->tail);
}

static void intercepts_without_a_route(const struct family *family)
{
    build(family, true);
    configure(TRANSIT, "link delete dev east\n");
    expect_interception(family);
}

/* Shows that `intercepts` has something to prevent. */
static void kernel_alone_forwards(const struct family *family)
{
    struct packet packet = alert_to_tail(family, MESSAGE_PATH, 200);

    wire(family, true);
    open_station(HEAD);
    open_station(TAIL);
    send_from(HEAD, &packet);
    packet.ttl--;
    expect_packet(await_packet(TAIL, 1), &packet);
}

static void delivers_to_a_neighbour(const struct family *family)
{
    static const size_t lengths[] = {8, 1452, 1460, 1476, 1480, 1484, 65000};
    size_t count = 0;

    build(family, false);
    for (size_t i = 0; i < 2 * COUNT_OF(lengths); i++) {
        struct packet packet =
            packet_between(family->head, family->transit_in, MESSAGE_PATH, lengths[i / 2]);
        packet.router_alert = i % 2;
        send_from(HEAD, &packet);
        expect_packet(await_packet(TRANSIT, ++count), &packet);
    }
    expect_only(count, HEAD, family->head, family->transit_in);
}

static void chooses_the_source(const struct family *family)
{
    static const struct {
        uint8_t type;
        bool router_alert, kept;
    } cases[] = {
        {MESSAGE_PATH, true, true},       {MESSAGE_PATH_TEAR, true, true},
        {MESSAGE_RESV_CONF, true, false}, {MESSAGE_PATH, false, false},
        {MESSAGE_NOTIFY, false, false},
    };

    build(family, false);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct packet packet =
            packet_between(family->foreign, family->transit_in, cases[i].type, 3000);
        packet.router_alert = cases[i].router_alert;
        send_from(HEAD, &packet);
        packet.source = address_of(cases[i].kept ? family->foreign : family->head);
        expect_packet(await_packet(TRANSIT, i + 1), &packet);
    }

    /* The kernel would choose the address on the link. */
    const struct packet packet =
        packet_between(family->transit_out, family->head, MESSAGE_NOTIFY, 100);
    send_from(TRANSIT, &packet);
    expect_packet(await_packet(HEAD, 1), &packet);
}

/* Linux starts to stamp a moment after it is first asked to. Until then it stamps on reading. */
static bool kernel_stamps_arrivals(void)
{
    const struct endpoint self = {address_of("127.0.0.1"), RSVP_UDP_PORT};
    const int probe = datagram_socket(AF_INET, SOCK_DGRAM, 0);
    struct timeval stamp;
    char byte;

    ioctl(probe, SIOCGSTAMP, &stamp); /* the first call asks for stamps */
    cr_assert(datagram_bind(probe, &self) &&
              datagram_send(probe, &(struct datagram){.remote = self}));
    const usec sent = time_of_day();

    WAIT_UNTIL(time_of_day() > sent && recv(probe, &byte, 1, 0) == 0, "the probe");
    cr_assert_eq(ioctl(probe, SIOCGSTAMP, &stamp), 0);
    close(probe);
    return stamp.tv_sec * SECOND + stamp.tv_usec <= sent;
}

/* A neighbour's INTEGRITY replay window allows little reordering. */
static void keeps_the_order(const struct family *family)
{
    enum { COUNT = 30, SHORTEST = 8 };

    build(family, false);
    configure(HEAD, "link set dev lo up\n");
    WAIT_UNTIL(kernel_stamps_arrivals(), "the kernel to stamp packets");
    expect_only(0, HEAD, family->head, family->transit_in);
    for (size_t i = 0; i < COUNT; i++) {
        struct packet packet =
            packet_between(family->head, family->transit_in, MESSAGE_PATH, SHORTEST + i);
        packet.router_alert = i % 3 == 0;
        send_from(HEAD, &packet);
    }
    for (size_t i = 0; i < COUNT; i++)
        cr_assert_eq(await_packet(TRANSIT, i + 2)->message.length, SHORTEST + i);
}

static void lets_hellos_through(const struct family *family)
{
    build(family, false);
    expect_only(0, HEAD, family->head, family->transit_in);
    expect_hello_through_flood(&stations[HEAD], &stations[TRANSIT], family->head,
                               family->transit_in, 1400);
}

#define IN_BOTH_FAMILIES(name, ...)                                                                \
    Test(raw_ip, ipv4_##name)                                                                      \
    {                                                                                              \
        const struct family *family = &ipv4;                                                       \
        __VA_ARGS__;                                                                               \
    }                                                                                              \
    Test(raw_ip, ipv6_##name)                                                                      \
    {                                                                                              \
        const struct family *family = &ipv6;                                                       \
        __VA_ARGS__;                                                                               \
    }

IN_BOTH_FAMILIES(router_alert_is_taken_once_with_forwarding_off, intercepts(family, false))
IN_BOTH_FAMILIES(router_alert_is_taken_once_and_not_forwarded, intercepts(family, true))
IN_BOTH_FAMILIES(router_alert_is_taken_once_with_no_route, intercepts_without_a_route(family))
IN_BOTH_FAMILIES(router_alert_is_forwarded_where_nobody_takes_it, kernel_alone_forwards(family))
IN_BOTH_FAMILIES(a_message_of_any_size_reaches_a_neighbour_once, delivers_to_a_neighbour(family))
IN_BOTH_FAMILIES(a_hello_arrives_though_the_socket_is_full, lets_hellos_through(family))
IN_BOTH_FAMILIES(packets_keep_their_order_with_or_without_router_alert, keeps_the_order(family))
IN_BOTH_FAMILIES(only_a_router_alert_path_keeps_a_foreign_source, chooses_the_source(family))

Test(raw_ip, a_packet_with_no_route_is_reported)
{
    const struct packet packet = packet_between(ipv4.head, ipv4.tail, MESSAGE_NOTIFY, 100);
    struct phrase why;

    build(&ipv4, false);
    enter(HEAD);
    cr_assert_not(stations[HEAD].conduit->send(stations[HEAD].conduit, &packet, &why));
    cr_assert_str_eq(why.text, "Network is unreachable");
}

Test(raw_ip, router_alert_is_taken_once_through_a_bridge)
{
    build(&ipv4, false);
    configure(TRANSIT, formatted("address flush dev west\nlink add name upper type bridge\n"
                                 "link set dev west master upper\n%s",
                                 raised("upper", ipv4.transit_in, &ipv4)));
    expect_interception(&ipv4);
}
