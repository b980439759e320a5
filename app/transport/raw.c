/*
 * RSVP as IP protocol 46. Each family has four sockets:
 *
 *   sender    takes our own IP header, and routes by the address given beside the packet. So a Path
 *             that is addressed to the endpoint goes to the next hop, with or without a route.
 *   receiver  gets what the kernel delivers to this host. We take what has no Router Alert.
 *   hellos    the same, for Hellos alone (see hello_filter.h).
 *   tap       a packet socket, which sees a packet before the kernel looks for a route. We take
 *             what has Router Alert, whoever it is addressed to.
 *
 * Every packet is thus taken once, and all but Hellos in the order of arrival, which INTEGRITY
 * needs. The Router Alert socket options serve only to keep the kernel from forwarding those
 * packets as well. The tap is bound to the family's EtherType: libpcap's own "any" device would see
 * a packet on a VLAN, bond or bridge once for each layer.
 */
#include "app/transport/conduit.h"

#include "app/capture/fragments.h"
#include "app/linux/clock.h"
#include "app/linux/listener.h"
#include "app/linux/send_queue.h"
#include "app/transport/fragmenter.h"
#include "app/transport/hello_filter.h"
#include "rsvp/wire/message.h"

#include <bsd/stdlib.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <netinet/in.h>
#include <pcap/pcap.h>
#include <string.h>
#include <unistd.h>

struct family_sockets {
    int sender;
    struct listener *receiver, *hellos, *tap;
};

/* Saves asking the kernel for every packet. */
struct own_address {
    struct address address;
    usec until;
};

struct raw_conduit {
    struct conduit conduit;
    struct family_sockets ipv4, ipv6; /* a sender is -1 on a host without that family */
    struct reassembly reassembly;     /* the kernel does none for a tap */
    struct send_queue *queue;
    struct own_address own[61];
    uint8_t whole[IP_HEADER_MAX_SIZE + MESSAGE_MAX_SIZE];
    uint8_t fragment[IP_HEADER_MAX_SIZE + MESSAGE_MAX_SIZE];
};

static void deliver(const struct raw_conduit *raw, const struct packet *packet)
{
    raw->conduit.user.receive(raw->conduit.user.context, packet);
}

static void receive_ipv4(void *context, const struct datagram *datagram)
{
    struct packet packet;

    if (parse_ip_packet(datagram->bytes, &packet) && !packet.router_alert)
        deliver(context, &packet);
}

static void receive_ipv6(void *context, const struct datagram *datagram)
{
    if (!datagram->router_alert)
        deliver(context, &(struct packet){.source = datagram->remote.address,
                                          .destination = datagram->local,
                                          .ttl = datagram->ttl,
                                          .message = datagram->bytes});
}

static void receive_tapped(void *context, const struct datagram *datagram)
{
    struct raw_conduit *raw = context;
    struct ip_packet ip;

    if (parse_ip_headers(datagram->bytes, &ip) && ip.packet.router_alert && !ip.cut_short &&
        ip.protocol == IP_PROTOCOL_RSVP &&
        (!ip_is_fragment(&ip) || reassemble(&raw->reassembly, &ip, monotonic_time())))
        deliver(raw, &ip.packet);
}

/* RFC 2205 sections 3.1.3 and 3.1.5: these carry the sender's address all the way. */
static bool keeps_foreign_source(const struct packet *packet)
{
    struct reader reader = {.rest = packet->message};
    const uint8_t type = (uint8_t)read_u16(&reader);

    return packet->router_alert && (type == MESSAGE_PATH || type == MESSAGE_PATH_TEAR);
}

static bool send_fragments(struct raw_conduit *raw, int sender, struct datagram datagram,
                           struct span message)
{
    struct host_route route;

    if (!host_route_to(&datagram.remote.address, &route))
        return false;
    struct fragmenter fragmenter = {
        .header = {datagram.bytes.data, datagram.bytes.length - message.length},
        .payload = message,
        .mtu = route.mtu,
        .id = arc4random() | 1};

    for (struct writer writer = WRITER_ON(raw->fragment); next_fragment(&fragmenter, &writer);
         writer = WRITER_ON(raw->fragment)) {
        datagram.bytes = written(&writer);
        if (!datagram_send(sender, &datagram))
            return false;
    }
    errno = EMSGSIZE;
    return fragmenter.offset == message.length;
}

static int sender_for(const struct raw_conduit *raw, const struct address *address)
{
    return (address->family == ADDRESS_IPV6 ? raw->ipv6 : raw->ipv4).sender;
}

static bool send_now(struct raw_conduit *raw, const struct datagram *datagram)
{
    const int sender = sender_for(raw, &datagram->remote.address);
    struct packet packet;

    return datagram_send(sender, datagram) ||
           (errno == EMSGSIZE && parse_ip_packet(datagram->bytes, &packet) &&
            send_fragments(raw, sender, *datagram, packet.message));
}

static void send_refused(void *context, const struct datagram *datagram)
{
    struct raw_conduit *raw = context;
    const struct conduit_user *user = &raw->conduit.user;

    if (!send_now(raw, datagram))
        user->unsent(user->context, &datagram->remote.address, strerror(errno));
}

static bool transmit(struct raw_conduit *raw, const struct packet *packet)
{
    const int sender = sender_for(raw, &packet->destination);
    struct writer writer = WRITER_ON(raw->whole);

    write_ip_packet(&writer, packet);
    if (sender < 0 || writer.failed) {
        errno = sender < 0 ? EAFNOSUPPORT : EMSGSIZE;
        return false;
    }
    const struct datagram datagram = {.remote = {.address = *packet_target(packet)},
                                      .bytes = written(&writer)};

    return send_queue_take(raw->queue, sender, &datagram) || send_now(raw, &datagram);
}

static bool is_own_address(struct raw_conduit *raw, const struct address *address)
{
    struct own_address *known = &raw->own[address_id(address) % COUNT_OF(raw->own)];
    const usec now = coarse_time();

    if (now < known->until && address_equal(&known->address, address))
        return true;
    if (!host_can_bind(&(struct endpoint){.address = *address}))
        return false;
    *known = (struct own_address){*address, now + SECOND};
    return true;
}

/* An answer to an address that the host lacks would never come back. */
static bool settle_source(struct raw_conduit *raw, struct packet *packet)
{
    struct host_route route;

    if (packet->source.family == packet->destination.family &&
        (keeps_foreign_source(packet) || is_own_address(raw, &packet->source)))
        return true;
    if (!host_route_to(packet_target(packet), &route))
        return false;
    packet->source = route.source;
    return true;
}

static bool raw_send(struct conduit *conduit, const struct packet *packet, struct phrase *why)
{
    struct raw_conduit *raw = CONTAINER_OF(conduit, struct raw_conduit, conduit);
    struct packet sent = *packet;

    /* The kernel cannot route a packet of one family by an address of the other. */
    if (packet_target(packet)->family != packet->destination.family) {
        sent.destination = packet->next_hop;
        sent.router_alert = false;
    }
    if (settle_source(raw, &sent) && transmit(raw, &sent))
        return true;
    *why = phrase("%s", strerror(errno));
    return false;
}

static bool attach_filter(int descriptor, struct sock_filter *instructions, size_t count)
{
    const struct sock_fprog program = {(unsigned short)count, instructions};

    return setsockopt(descriptor, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof program) == 0;
}

/* Passes frames for this host, and not those that a promiscuous interface overhears. */
static bool filter_packets(int descriptor, const char *expression)
{
    struct sock_filter instructions[64] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (uint32_t)(SKF_AD_OFF + SKF_AD_PKTTYPE)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, PACKET_HOST, 1, 0),
        BPF_STMT(BPF_RET | BPF_K, 0),
    };
    const size_t used = 3;
    pcap_t *compiler = pcap_open_dead(DLT_RAW, INT32_MAX);
    struct bpf_program program = {0};
    bool done = compiler &&
                pcap_compile(compiler, &program, expression, 1, PCAP_NETMASK_UNKNOWN) == 0 &&
                used + program.bf_len <= COUNT_OF(instructions);

    if (done) {
        memcpy(instructions + used, program.bf_insns, program.bf_len * sizeof *instructions);
        done = attach_filter(descriptor, instructions, used + program.bf_len);
    }
    pcap_freecode(&program);
    if (compiler)
        pcap_close(compiler);
    return done;
}

static struct listener *listen_on(struct raw_conduit *raw, struct event_base *base, int descriptor,
                                  void (*receive)(void *context, const struct datagram *datagram))
{
    return descriptor < 0 ? NULL : listener_new(base, descriptor, receive, raw);
}

static bool open_tap(struct raw_conduit *raw, struct event_base *base,
                     struct family_sockets *sockets, uint16_t ether_type, const char *expression)
{
    const struct sockaddr_ll binding = {.sll_family = AF_PACKET, .sll_protocol = htons(ether_type)};

    sockets->tap = listen_on(raw, base, datagram_socket(AF_PACKET, SOCK_DGRAM, 0), receive_tapped);
    return sockets->tap && listener_interleave(sockets->tap, sockets->receiver) &&
           filter_packets(listener_socket(sockets->tap), expression) &&
           bind(listener_socket(sockets->tap), (const struct sockaddr *)&binding, sizeof binding) ==
               0;
}

static bool open_hellos(struct raw_conduit *raw, struct event_base *base, int family)
{
    const bool ipv6 = family == AF_INET6;
    struct family_sockets *sockets = ipv6 ? &raw->ipv6 : &raw->ipv4;

    sockets->hellos = listen_on(raw, base, datagram_socket(family, SOCK_RAW, IP_PROTOCOL_RSVP),
                                ipv6 ? receive_ipv6 : receive_ipv4);
    return sockets->hellos && filter_hellos(listener_socket(sockets->hellos),
                                            ipv6 ? FRAMING_MESSAGE : FRAMING_IP_PACKET, true);
}

/* But for Hellos, type 20, the filters only save reading what would be passed over. Option 148 is
 * Router Alert. */
static bool open_ipv4(struct raw_conduit *raw, struct event_base *base)
{
    struct family_sockets *sockets = &raw->ipv4;

    sockets->sender = datagram_socket(AF_INET, SOCK_RAW, IPPROTO_RAW);
    if (sockets->sender < 0)
        return false;
    sockets->receiver =
        listen_on(raw, base, datagram_socket(AF_INET, SOCK_RAW, IP_PROTOCOL_RSVP), receive_ipv4);
    return sockets->receiver &&
           datagram_option(listener_socket(sockets->receiver), IPPROTO_IP, IP_ROUTER_ALERT, 1) &&
           filter_packets(
               listener_socket(sockets->receiver),
               "(ip[0] & 0xf = 5 and ip[21] != 20) or (ip[0] & 0xf > 5 and ip[20] != 148)") &&
           open_hellos(raw, base, AF_INET) &&
           open_tap(raw, base, sockets, ETH_P_IP, "ip proto 46 and ip[0] & 0xf > 5");
}

/*
 * Linux allows IPV6_ROUTER_ALERT only on a socket like the sender, which we never read. Without
 * ISOLATE it would also swallow the packets that other network namespaces forward.
 */
static bool open_ipv6(struct raw_conduit *raw, struct event_base *base)
{
    struct family_sockets *sockets = &raw->ipv6;
    struct sock_filter nothing = BPF_STMT(BPF_RET | BPF_K, 0);

    sockets->sender = datagram_socket(AF_INET6, SOCK_RAW, IPPROTO_RAW);
    if (sockets->sender < 0)
        return errno == EAFNOSUPPORT;
    sockets->receiver =
        listen_on(raw, base, datagram_socket(AF_INET6, SOCK_RAW, IP_PROTOCOL_RSVP), receive_ipv6);
    return sockets->receiver &&
           filter_hellos(listener_socket(sockets->receiver), FRAMING_MESSAGE, false) &&
           open_hellos(raw, base, AF_INET6) && attach_filter(sockets->sender, &nothing, 1) &&
           datagram_option(sockets->sender, IPPROTO_IPV6, IPV6_ROUTER_ALERT_ISOLATE, 1) &&
           datagram_option(sockets->sender, IPPROTO_IPV6, IPV6_ROUTER_ALERT, IPV6_ALERT_RSVP) &&
           open_tap(raw, base, sockets, ETH_P_IPV6,
                    "ip6[6] = 0 and (ip6[40] = 46 or ip6[40] = 44 or ip6[40] = 60)");
}

static void close_family(const struct family_sockets *sockets)
{
    if (sockets->sender >= 0)
        close(sockets->sender);
    listener_free(sockets->receiver);
    listener_free(sockets->hellos);
    listener_free(sockets->tap);
}

static void raw_close(struct conduit *conduit)
{
    struct raw_conduit *raw = CONTAINER_OF(conduit, struct raw_conduit, conduit);

    send_queue_free(raw->queue);
    close_family(&raw->ipv4);
    close_family(&raw->ipv6);
    reassembly_clear(&raw->reassembly);
    free(raw);
}

struct conduit *raw_conduit_open(struct event_base *base, const struct conduit_user *user,
                                 struct phrase *why)
{
    struct raw_conduit *raw = calloc(1, sizeof *raw);

    if (!raw) {
        *why = phrase("out of memory");
        return NULL;
    }
    raw->conduit = (struct conduit){raw_send, raw_close, *user, {"raw IP"}};
    raw->ipv4.sender = raw->ipv6.sender = -1;
    raw->queue = user->unsent ? send_queue_new(base, send_refused, raw) : NULL;
    if (open_ipv4(raw, base) && open_ipv6(raw, base))
        return &raw->conduit;
    if (errno == EPERM || errno == EACCES)
        *why =
            phrase("RSVP over raw IP needs the CAP_NET_RAW privilege; run as root, grant it with "
                   "`setcap cap_net_raw+ep %s`, or set `rsvp: {transport: udp}`",
                   program_invocation_short_name);
    else
        *why = phrase("cannot open the sockets for RSVP over raw IP: %s", strerror(errno));
    raw_close(&raw->conduit);
    return NULL;
}
