/*
 * RSVP in UDP, which needs no privileges, in one of two forms.
 *
 * Plain (RFC 2205 appendix C): the datagram is the message, between the file's own addresses.
 *
 * Tunnelled, when the node has a udp-address: that one endpoint stands for all of its addresses,
 * so the datagram is a whole IP packet, whose header tells the receiver which were meant.
 *
 * Neither sends to anyone who is not in the network file.
 */
#include "app/transport/conduit.h"

#include "app/linux/listener.h"
#include "app/linux/send_queue.h"
#include "app/transport/hello_filter.h"
#include "rsvp/wire/ip.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct udp_conduit {
    struct conduit conduit;
    const struct network *network;
    struct listener *ipv4, *ipv6;
    struct listener *ipv4_hellos, *ipv6_hellos; /* on the same ports */
    struct send_queue *queue;
    uint8_t bytes[UINT16_MAX];
};

static struct endpoint endpoint_of(const struct network *network, const struct topology_node *node)
{
    const struct transport_settings *settings = &network->nodes[node->position].transport;

    return (struct endpoint){settings->udp_address, settings->udp_port};
}

static struct listener **listener_for(struct udp_conduit *udp, const struct address *address)
{
    return address->family == ADDRESS_IPV6 ? &udp->ipv6 : &udp->ipv4;
}

static bool send_now(struct udp_conduit *udp, struct datagram datagram, struct phrase *why)
{
    const struct listener *listener = *listener_for(udp, &datagram.remote.address);

    errno = EAFNOSUPPORT;
    if (listener && datagram_send(listener_socket(listener), &datagram))
        return true;
    /* The kernel refuses a source that the host lacks. */
    if (listener && address_is_set(&datagram.local)) {
        datagram.local = (struct address){0};
        return send_now(udp, datagram, why);
    }
    *why = phrase("UDP to %s: %s", endpoint_text(&datagram.remote).text, strerror(errno));
    return false;
}

static void send_refused(void *context, const struct datagram *datagram)
{
    struct udp_conduit *udp = context;
    const struct conduit_user *user = &udp->conduit.user;
    struct phrase why;

    if (!send_now(udp, *datagram, &why))
        user->unsent(user->context, &datagram->remote.address, why.text);
}

static bool transmit(struct udp_conduit *udp, struct datagram datagram, struct phrase *why)
{
    const struct listener *listener = *listener_for(udp, &datagram.remote.address);

    return (listener && send_queue_take(udp->queue, listener_socket(listener), &datagram)) ||
           send_now(udp, datagram, why);
}

/* The UDP settings of the packet's target, who must use the same form as we do. */
static bool find_peer(const struct udp_conduit *udp, const struct packet *packet, bool tunnelled,
                      struct endpoint *endpoint, struct phrase *why)
{
    const struct topology_node *peer =
        topology_node_at(udp->network->topology, packet_target(packet));

    if (!peer) {
        *why = phrase("over UDP only the nodes of the network file can be reached");
        return false;
    }
    *endpoint = endpoint_of(udp->network, peer);
    if (address_is_set(&endpoint->address) == tunnelled)
        return true;
    *why = phrase("only one of this node and %s has a udp-address; give one to both or to neither",
                  peer->name);
    return false;
}

static bool send_plain(struct conduit *conduit, const struct packet *packet, struct phrase *why)
{
    struct udp_conduit *udp = CONTAINER_OF(conduit, struct udp_conduit, conduit);
    struct datagram datagram = {.ttl = packet->ttl, .bytes = packet->message};

    if (!find_peer(udp, packet, false, &datagram.remote, why))
        return false;
    datagram.remote.address = *packet_target(packet);
    if (packet->source.family == datagram.remote.address.family)
        datagram.local = packet->source;
    return transmit(udp, datagram, why);
}

static bool send_tunnelled(struct conduit *conduit, const struct packet *packet, struct phrase *why)
{
    struct udp_conduit *udp = CONTAINER_OF(conduit, struct udp_conduit, conduit);
    struct writer writer = WRITER_ON(udp->bytes);
    struct datagram datagram = {0};

    if (!find_peer(udp, packet, true, &datagram.remote, why))
        return false;
    write_ip_packet(&writer, packet);
    if (writer.failed) {
        *why = phrase("%s", strerror(EMSGSIZE));
        return false;
    }
    datagram.bytes = written(&writer);
    return transmit(udp, datagram, why);
}

static void receive_plain(void *context, const struct datagram *datagram)
{
    const struct conduit_user *user = &((struct udp_conduit *)context)->conduit.user;

    user->receive(user->context, &(struct packet){.source = datagram->remote.address,
                                                  .destination = datagram->local,
                                                  .ttl = datagram->ttl,
                                                  .message = datagram->bytes});
}

static bool listens_at(const struct network *network, const struct topology_node *node,
                       const struct endpoint *endpoint)
{
    const struct endpoint own = endpoint_of(network, node);

    return own.port == endpoint->port && address_equal(&own.address, &endpoint->address);
}

static bool is_known_endpoint(const struct network *network, const struct endpoint *endpoint)
{
    for (size_t i = 0; i < network->topology->node_count; i++)
        if (listens_at(network, network->topology->nodes[i], endpoint))
            return true;
    return false;
}

/* A Router Alert Path bears its head's address, so any node of the file may pass one on. */
static bool may_send(const struct network *network, const struct endpoint *sender,
                     const struct packet *packet)
{
    const struct topology_node *owner = topology_node_at(network->topology, &packet->source);

    return (owner && listens_at(network, owner, sender)) ||
           (packet->router_alert && is_known_endpoint(network, sender));
}

static void receive_tunnelled(void *context, const struct datagram *datagram)
{
    const struct udp_conduit *udp = context;
    const struct conduit_user *user = &udp->conduit.user;
    const struct endpoint *sender = &datagram->remote;
    struct packet packet;

    if (!parse_ip_packet(datagram->bytes, &packet))
        user->refuse(
            user->context, DROP_MALFORMED, &sender->address,
            phrase("the datagram from port %u holds no IP packet of protocol 46", sender->port)
                .text);
    else if (!may_send(udp->network, sender, &packet))
        user->refuse(
            user->context, DROP_UNAUTHORISED, &packet.source,
            phrase("it came from %s, which the network file does not give for that address",
                   endpoint_text(sender).text)
                .text);
    else
        user->receive(user->context, &packet);
}

static const char *remedy(int error)
{
    switch (error) {
    case EADDRINUSE:
        return "; stop the program that has the port (`ss -ulpn` names it), or change udp-port";
    case EACCES:
        return "; run with CAP_NET_BIND_SERVICE, or choose a udp-port above 1023";
    case EADDRNOTAVAIL:
        return "; udp-address must be an address of this host";
    default:
        return "";
    }
}

static bool listen_for_hellos(struct udp_conduit *udp, struct event_base *base, int bound,
                              int family,
                              void (*receive)(void *context, const struct datagram *datagram))
{
    const int descriptor = datagram_socket(family, SOCK_DGRAM, 0);
    struct listener **listener = family == AF_INET6 ? &udp->ipv6_hellos : &udp->ipv4_hellos;

    *listener = descriptor < 0 ? NULL : listener_new(base, descriptor, receive, udp);
    return *listener &&
           steer_hellos(bound, descriptor,
                        receive == receive_plain ? FRAMING_MESSAGE : FRAMING_IP_PACKET);
}

static bool listen_at(struct udp_conduit *udp, struct event_base *base,
                      const struct endpoint *endpoint,
                      void (*receive)(void *context, const struct datagram *datagram),
                      struct phrase *why)
{
    const int descriptor = datagram_socket(socket_family(&endpoint->address), SOCK_DGRAM, 0);
    struct listener **listener = listener_for(udp, &endpoint->address);

    *listener = descriptor < 0 ? NULL : listener_new(base, descriptor, receive, udp);
    if (*listener && datagram_bind(descriptor, endpoint) &&
        listen_for_hellos(udp, base, descriptor, socket_family(&endpoint->address), receive))
        return true;
    const int error = errno;

    *why = phrase("cannot listen for RSVP on UDP %s: %s%s", endpoint_text(endpoint).text,
                  strerror(error), remedy(error));
    errno = error;
    return false;
}

static bool listen_everywhere(struct udp_conduit *udp, struct event_base *base, uint16_t port,
                              struct phrase *why)
{
    const struct endpoint any_ipv4 = {{.family = ADDRESS_IPV4}, port};
    const struct endpoint any_ipv6 = {{.family = ADDRESS_IPV6}, port};

    return listen_at(udp, base, &any_ipv4, receive_plain, why) &&
           (listen_at(udp, base, &any_ipv6, receive_plain, why) || errno == EAFNOSUPPORT);
}

static void udp_close(struct conduit *conduit)
{
    struct udp_conduit *udp = CONTAINER_OF(conduit, struct udp_conduit, conduit);

    send_queue_free(udp->queue);
    listener_free(udp->ipv4);
    listener_free(udp->ipv6);
    listener_free(udp->ipv4_hellos);
    listener_free(udp->ipv6_hellos);
    free(udp);
}

struct conduit *udp_conduit_open(struct event_base *base, const struct conduit_user *user,
                                 const struct network *network, const struct topology_node *self,
                                 struct phrase *why)
{
    const struct endpoint own = endpoint_of(network, self);
    const bool tunnelled = address_is_set(&own.address);
    struct udp_conduit *udp = calloc(1, sizeof *udp);

    if (!udp) {
        *why = phrase("out of memory");
        return NULL;
    }
    udp->network = network;
    udp->queue = user->unsent ? send_queue_new(base, send_refused, udp) : NULL;
    udp->conduit = (struct conduit){tunnelled ? send_tunnelled : send_plain, udp_close, *user,
                                    tunnelled ? phrase("UDP at %s", endpoint_text(&own).text)
                                              : phrase("UDP port %u", own.port)};
    if (tunnelled ? listen_at(udp, base, &own, receive_tunnelled, why)
                  : listen_everywhere(udp, base, own.port, why))
        return &udp->conduit;
    udp_close(&udp->conduit);
    return NULL;
}
