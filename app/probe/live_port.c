#include "app/probe/live_port.h"

#include "app/linux/clock.h"
#include "app/linux/datagram.h"

#include <event2/event.h>
#include <signal.h>
#include <unistd.h>

static usec live_now(void *context)
{
    (void)context;
    return monotonic_time();
}

static bool live_send(void *context, enum probe_side side, const struct packet *packet,
                      struct phrase *why)
{
    const struct live_port *live = context;
    struct conduit *conduit = live->conduits[live->conduits[side] ? side : SIDE_UP];

    if (!conduit->send(conduit, packet, why))
        return false;
    if (live->capture)
        capture_write(live->capture, packet, time_of_day());
    return true;
}

static bool live_wait(void *context, usec until)
{
    struct live_port *live = context;
    const usec now = monotonic_time();
    const usec left = until > now ? until - now : 0;

    evtimer_add(live->alarm, (&(struct timeval){left / SECOND, left % SECOND}));
    event_base_loop(live->base, EVLOOP_ONCE);
    const bool interrupted = live->interrupted;

    live->interrupted = false;
    return !interrupted;
}

static void receive(void *context, const struct packet *packet)
{
    struct live_port *live = context;

    if (!probe_is_addressed(live->probe, packet))
        return;
    live->received++;
    if (live->capture)
        capture_write(live->capture, packet, time_of_day());
    probe_receive(live->probe, packet);
}

/* What the transport refuses has not come from the router. */
static void ignore(void *context, enum drop_reason reason, const struct address *source,
                   const char *why)
{
    (void)context;
    (void)reason;
    (void)source;
    (void)why;
}

static void wake(evutil_socket_t signal_number, short what, void *context)
{
    (void)signal_number;
    ((struct live_port *)context)->interrupted |= (what & EV_SIGNAL) != 0;
}

static bool open_loop(struct live_port *live)
{
    static const int numbers[LIVE_PORT_SIGNALS] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

    live->base = event_base_new();
    live->alarm = live->base ? evtimer_new(live->base, wake, live) : NULL;
    for (size_t i = 0; live->alarm && i < LIVE_PORT_SIGNALS; i++) {
        live->signals[i] = evsignal_new(live->base, numbers[i], wake, live);
        if (!live->signals[i] || evsignal_add(live->signals[i], NULL) != 0)
            return false;
    }
    return live->alarm;
}

/* Otherwise the router's answers would go elsewhere, and every case fail for it. */
static bool has_addresses(const struct probe_target *target, struct phrase *why)
{
    for (size_t i = 0; i < target->router->end_count; i++) {
        const struct link_end *end = far_end(target->router->ends[i]);
        const struct endpoint own = {.address = *end_control_address(end)};
        if ((end->node != target->neighbors[SIDE_UP] &&
             end->node != target->neighbors[SIDE_DOWN]) ||
            own.address.family != ADDRESS_IPV4 || host_can_bind(&own))
            continue;
        *why = phrase("this host lacks %s, where %s takes the messages of link %s; add it with `ip "
                      "address add`, or correct the network file",
                      address_text(&own.address).text, end->node->name, end->link->name);
        return false;
    }
    return true;
}

bool live_port_open(struct live_port *live, const struct network *network,
                    const struct probe_target *target, struct phrase *why)
{
    const struct transport_settings *settings = &network->nodes[target->router->position].transport;
    const bool udp = settings->kind == TRANSPORT_UDP;
    const bool tunnelled = udp && address_is_set(&settings->udp_address);
    const struct conduit_user user = {live, receive, ignore, NULL};

    live->port = (struct probe_port){live, live_now, live_send, live_wait, NULL};
    *why = phrase("out of memory or descriptors");
    if (!open_loop(live) || (!tunnelled && !has_addresses(target, why)))
        return false;
    for (enum probe_side side = SIDE_UP; side < (tunnelled ? SIDES : SIDE_DOWN); side++) {
        if (!target->neighbors[side])
            continue;
        live->conduits[side] =
            udp ? udp_conduit_open(live->base, &user, network, target->neighbors[side], why)
                : raw_conduit_open(live->base, &user, why);
        if (!live->conduits[side] && !udp && geteuid() != 0)
            *why = phrase("the probe speaks raw IP, which needs root or CAP_NET_RAW; use sudo");
        if (!live->conduits[side])
            return false;
    }
    return true;
}

void live_port_close(struct live_port *live)
{
    for (enum probe_side side = SIDE_UP; side < SIDES; side++)
        if (live->conduits[side])
            live->conduits[side]->close(live->conduits[side]);
    for (size_t i = 0; i < LIVE_PORT_SIGNALS; i++)
        if (live->signals[i])
            event_free(live->signals[i]);
    if (live->alarm)
        event_free(live->alarm);
    if (live->base)
        event_base_free(live->base);
    *live = (struct live_port){0};
}
