/*
 * Silence says that the control channel is gone, and nothing about the data links: their LSPs
 * stand for as long as their soft state lasts. The exception is a packet link that carries the
 * Hellos itself, which has failed when they stop.
 */
#include "rsvp/channel/hello.h"

#include "rsvp/head/head.h"
#include "rsvp/log.h"
#include "rsvp/state.h"

const struct keyword hello_state_names[] = {
    {"off", HELLO_OFF}, {"unanswered", HELLO_UNANSWERED}, {"up", HELLO_UP}, {"lost", HELLO_LOST},
    {NULL, 0},
};

static void choose_instance(struct channel *channel)
{
    const uint32_t old = channel->hello.instance;

    channel->hello.former_instance = old;
    while (channel->hello.instance == old || channel->hello.instance == 0)
        channel->hello.instance = (uint32_t)speaker_random(channel->speaker);
}

static void send_hello(struct channel *channel, bool ack, uint32_t reflected)
{
    const struct envelope envelope = envelope_on(channel, MESSAGE_HELLO);
    uint8_t buffer[12];
    struct writer writer = WRITER_ON(buffer);

    if (channel->hello.instance == 0)
        choose_instance(channel);
    WRITE_OBJECT(&writer, CLASS_HELLO, .hello = {ack, channel->hello.instance, reflected});
    send_message(channel->speaker, &envelope, NULL, written(&writer));
}

static void set_state(struct channel *channel, enum hello_state state)
{
    channel->hello.state = state;
    channel->hello.since = node_now(channel->speaker->node);
}

static void request_due(struct timer *timer)
{
    struct channel *channel = CONTAINER_OF(timer, struct channel, hello.request);

    send_hello(channel, false, channel->hello.neighbor_instance);
    node_start_timer(channel->speaker->node, timer, channel->hello.period, request_due);
}

void hello_start(struct channel *channel)
{
    if (channel->hello.period == 0)
        return;
    if (channel->hello.state == HELLO_OFF)
        set_state(channel, HELLO_UNANSWERED);
    node_start_timer(channel->speaker->node, &channel->hello.request, 0, request_due);
}

static bool shares_fate_with_hellos(const struct link *link)
{
    for (size_t i = 0; i < link->config->descriptor_count; i++)
        if (!switching_is_packet(link->config->descriptors[i].switching))
            return false;
    return !link->parent && link_is_in_band(link);
}

static void tell_links(const struct channel *channel, bool lost)
{
    const struct node *node = channel->speaker->node;

    for (size_t i = 0; i < node->link_count; i++) {
        struct link *link = node->links[i];
        if (channel_of_link(link) != channel)
            continue;
        link->control_lost = lost;
        if (shares_fate_with_hellos(link))
            link_set_fault(link, FAULT_HELLO, lost);
    }
}

static void lose(struct channel *channel, const char *why)
{
    log_limited(channel->speaker, LEVEL_WARNING, "lost the control channel to %s at %s: %s",
                channel->neighbor->settings.node->name, address_text(&channel->remote).text, why);
    if (channel->hello.state != HELLO_OFF)
        set_state(channel, HELLO_LOST);
    node_stop_timer(channel->speaker->node, &channel->hello.silence);
    channel->hello.neighbor_instance = 0;
    channel->hello.lost = true;
    channel->refuses_ids = false;
    choose_instance(channel);
    tell_links(channel, true);
}

static void fall_silent(struct timer *timer)
{
    lose(CONTAINER_OF(timer, struct channel, hello.silence), "it has stopped answering Hellos");
}

usec hello_period(const struct link *link)
{
    return channel_of_link(link)->hello.period;
}

/* The wait for an answer starts anew, since the neighbour owed none at the new pace. */
void hello_set_period(struct link *link, usec period)
{
    struct channel *channel = channel_of_link(link);
    struct node *node = link->node;

    channel->hello.period = period;
    if (period == 0) {
        node_stop_timer(node, &channel->hello.request);
        node_stop_timer(node, &channel->hello.silence);
        set_state(channel, HELLO_OFF);
        tell_links(channel, false);
        return;
    }
    if (channel->hello.state == HELLO_OFF && channel->hello.neighbor_instance != 0)
        set_state(channel, HELLO_UP);
    if (channel->hello.state == HELLO_UP)
        node_start_timer(node, &channel->hello.silence, period * 7 / 2, fall_silent);
    hello_start(channel);
}

static void establish(struct channel *channel, uint32_t instance)
{
    log_limited(channel->speaker, LEVEL_INFO, "the control channel to %s at %s is up",
                channel->neighbor->settings.node->name, address_text(&channel->remote).text);
    if (channel->hello.state != HELLO_OFF)
        set_state(channel, HELLO_UP);
    channel->hello.neighbor_instance = instance;
    tell_links(channel, false);
    resend_states(channel, channel->hello.lost ? RESEND_PATHS : RESEND_UNANSWERED);
    if (channel->hello.lost)
        heads_retry_now(channel->speaker);
    channel->hello.lost = false;
}

/* RFC 3209 section 5.3. A request that keeps reflecting a wrong instance ends as silence. */
static void check_instances(struct channel *channel, const struct hello *hello)
{
    struct hello_session *session = &channel->hello;
    const bool reflects_us = hello->destination_instance == session->instance ||
                             (hello->destination_instance == 0 && !hello->ack);

    /* It crossed our change of instance. Were that a new loss, both sides could go on for ever. */
    if (hello->destination_instance != 0 && hello->destination_instance == session->former_instance)
        return;
    if (session->neighbor_instance != 0 && hello->source_instance != session->neighbor_instance)
        lose(channel, "it has restarted, or has lost our Hellos");
    else if (session->neighbor_instance != 0 && hello->ack && !reflects_us)
        lose(channel, "it answers Hellos with the wrong instance");
    if (hello->source_instance == 0 || !reflects_us ||
        (hello->ack && hello->destination_instance != session->instance))
        return;
    if (session->neighbor_instance == 0)
        establish(channel, hello->source_instance);
    if (session->state == HELLO_UP)
        node_start_timer(channel->speaker->node, &session->silence, channel->hello.period * 7 / 2,
                         fall_silent);
}

/* Each pair of addresses is a session of its own, answered from the address that it came to. */
void receive_hello(const struct arrival *arrival)
{
    const struct packet *packet = arrival->packet;
    struct channel *channel = arrival->channel;
    struct object object;

    if (node_has_address(arrival->speaker->node, &packet->destination))
        channel = channel_open(arrival->speaker, channel->neighbor, &packet->destination,
                               &packet->source);
    if (!channel || !find_object(arrival->objects, CLASS_HELLO, &object))
        return;
    check_instances(channel, &object.hello);
    if (!object.hello.ack)
        send_hello(channel, true, object.hello.source_instance);
}
