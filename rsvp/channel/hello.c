/*
 * Silence says that the control channel is gone, and nothing about the data links: their LSPs
 * stand for as long as their soft state lasts. The exception is a packet link that carries the
 * Hellos itself, which has failed when they stop. With graceful restart, all that waits until
 * the neighbour's Restart Time is over.
 */
#include "rsvp/channel/hello.h"

#include "rsvp/channel/scaling.h"
#include "rsvp/head/head.h"
#include "rsvp/log.h"
#include "rsvp/restart/neighbor.h"
#include "rsvp/restart/recovery.h"
#include "rsvp/state.h"

#define SHORTEST_HURRIED_PERIOD (100 * MILLISECOND)

/* HELLO, RESTART_CAP and CAPABILITY. */
enum { HELLO_MAX_SIZE = 12 + 12 + 8 };
/* As many as 3.5 intervals hold. */
enum { REQUESTS_BEFORE_SILENCE = 3 };

const struct keyword hello_state_names[] = {
    {"off", HELLO_OFF},   {"unanswered", HELLO_UNANSWERED},
    {"up", HELLO_UP},     {"degraded", HELLO_DEGRADED},
    {"lost", HELLO_LOST}, {NULL, 0},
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
    uint8_t buffer[HELLO_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    if (channel->hello.instance == 0)
        choose_instance(channel);
    WRITE_OBJECT(&writer, CLASS_HELLO, .hello = {ack, channel->hello.instance, reflected});
    const uint32_t capabilities =
        write_restart_offer(&writer, channel->speaker) | scaling_capabilities(channel);

    if (capabilities != 0)
        WRITE_OBJECT(&writer, CLASS_CAPABILITY, .capabilities = capabilities);
    send_message(channel->speaker, &envelope, NULL, written(&writer));
}

static void set_state(struct channel *channel, enum hello_state state)
{
    channel->hello.state = state;
    channel->hello.since = node_now(channel->speaker->node);
}

static bool has_backlog(const struct speaker *speaker, const struct neighbor *neighbor)
{
    for (size_t i = 0; i < speaker->channel_count; i++)
        if (speaker->channels[i]->neighbor == neighbor && speaker->channels[i]->pacer.waiting > 0)
            return true;
    return false;
}

/* A neighbour that is sent all it can take drops Hellos too, and three in a row are silence. */
static usec request_interval(const struct channel *channel)
{
    const usec hurried = channel->hello.period / 3;

    return hurried >= SHORTEST_HURRIED_PERIOD && has_backlog(channel->speaker, channel->neighbor)
               ? hurried
               : channel->hello.period;
}

static void request_due(struct timer *timer)
{
    struct channel *channel = CONTAINER_OF(timer, struct channel, hello.request);

    if (!recovery_awaits_switch(channel->speaker))
        send_hello(channel, false, channel->hello.neighbor_instance);
    channel->hello.requests++;
    node_start_timer(channel->speaker->node, timer, request_interval(channel), request_due);
}

void hello_start(struct channel *channel)
{
    if (channel->hello.period == 0)
        return;
    if (channel->hello.state == HELLO_OFF)
        set_state(channel, channel->hello.neighbor_instance != 0 ? HELLO_UP : HELLO_UNANSWERED);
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
            link_set_fault(link, FAULT_HELLO, lost && channel->hello.awaited_instance == 0);
    }
}

static void stop_awaiting(struct channel *channel)
{
    if (channel->hello.awaited_instance != 0)
        channel->hello.excused_until = node_now(channel->speaker->node);
    channel->hello.awaited_instance = 0;
}

static void lose(struct channel *channel, const char *why)
{
    log_limited(channel->speaker, LEVEL_WARNING, "lost the control channel to %s at %s: %s",
                channel->neighbor->settings.node->name, address_text(&channel->remote).text, why);
    if (channel->hello.state != HELLO_OFF)
        set_state(channel, HELLO_LOST);
    node_stop_timer(channel->speaker->node, &channel->hello.silence);
    stop_awaiting(channel);
    channel->hello.neighbor_instance = 0;
    channel->hello.lost = true;
    channel->refuses_ids = false;
    choose_instance(channel);
    scaling_session_lost(channel);
    tell_links(channel, true);
}

static void give_up(struct timer *timer)
{
    lose(CONTAINER_OF(timer, struct channel, hello.silence),
         "it has not come back within its restart time");
}

/* RFC 3473 section 9.3: our instance stays, by which the neighbour knows that we have our state. */
static void await_return(struct channel *channel)
{
    struct hello_session *session = &channel->hello;
    const usec patience = neighbor_restart_time(channel->neighbor);

    if (session->state != HELLO_OFF)
        set_state(channel, HELLO_DEGRADED);
    session->awaited_instance = session->neighbor_instance;
    session->neighbor_instance = 0;
    node_stop_timer(channel->speaker->node, &session->silence);
    if (patience != NEVER)
        node_start_timer(channel->speaker->node, &session->silence, patience, give_up);
    tell_links(channel, true);
    assist_awaiting(channel);
}

static void fall_silent(struct timer *timer)
{
    struct channel *channel = CONTAINER_OF(timer, struct channel, hello.silence);

    /* If it is we who were held up, the neighbour has not been asked, or has not been heard. */
    if (channel->hello.requests < REQUESTS_BEFORE_SILENCE) {
        node_start_timer(channel->speaker->node, timer, channel->hello.period, fall_silent);
        return;
    }
    if (neighbor_restart_time(channel->neighbor) == 0) {
        lose(channel, "it has stopped answering Hellos");
        return;
    }
    log_limited(channel->speaker, LEVEL_WARNING,
                "the control channel to %s at %s is degraded: it has stopped answering Hellos, and "
                "its LSPs are kept for its restart time",
                channel->neighbor->settings.node->name, address_text(&channel->remote).text);
    await_return(channel);
}

void hello_stop(struct channel *channel)
{
    node_stop_timer(channel->speaker->node, &channel->hello.request);
    node_stop_timer(channel->speaker->node, &channel->hello.silence);
    stop_awaiting(channel);
    set_state(channel, HELLO_OFF);
}

usec hello_period(const struct link *link)
{
    return channel_of_link(link)->hello.period;
}

usec hello_configured_period(const struct speaker *speaker, const struct link *link)
{
    return link ? channel_of_link(link)->neighbor->settings.hello
                : speaker->settings.any_neighbor.hello;
}

void hello_set_period(struct link *link, usec period)
{
    hello_set_channel_period(channel_of_link(link), period);
}

/* The wait for an answer starts anew, since the neighbour owed none at the new pace. */
void hello_set_channel_period(struct channel *channel, usec period)
{
    channel->hello.period = period;
    if (period == 0) {
        hello_stop(channel);
        tell_links(channel, false);
    }
    hello_start(channel);
    if (channel->hello.state == HELLO_UP)
        node_start_timer(channel->speaker->node, &channel->hello.silence, period * 7 / 2,
                         fall_silent);
}

static void establish(struct channel *channel, uint32_t instance)
{
    struct hello_session *session = &channel->hello;
    const uint32_t awaited = session->awaited_instance;
    const bool restarted = awaited != 0 && awaited != instance;

    log_limited(channel->speaker, LEVEL_INFO, "the control channel to %s at %s is up%s",
                channel->neighbor->settings.node->name, address_text(&channel->remote).text,
                restarted ? ": it has restarted, and is recovering its LSPs" : "");
    if (session->state != HELLO_OFF)
        set_state(channel, HELLO_UP);
    node_stop_timer(channel->speaker->node, &session->silence);
    stop_awaiting(channel);
    session->neighbor_instance = instance;
    session->met = true;
    pacer_forget(channel);
    scaling_session_up(channel);
    tell_links(channel, false);
    if (awaited == 0)
        resend_states(channel, session->lost ? RESEND_PATHS : RESEND_UNANSWERED);
    /* After a longer loss too, it may have kept what is still here. */
    if (restarted || (session->lost && neighbor_recovery_time(channel->neighbor) > 0))
        assist_restarted(channel);
    else if (awaited != 0 || (session->lost && channel->speaker->settings.graceful_restart))
        assist_resumed(channel);
    if (session->lost || awaited != 0)
        heads_retry_now(channel->speaker);
    session->lost = false;
}

/* A gap too short to count as silence may still have cost refreshes. */
static void keep_alive(struct channel *channel)
{
    struct hello_session *session = &channel->hello;
    const usec interval = session->period;
    const usec now = node_now(channel->speaker->node);

    if (channel->neighbor->offer.session && now - session->heard > interval * 3 / 2 &&
        session->excused_until < now)
        session->excused_until = now;
    session->heard = now;
    session->requests = 0;
    node_start_timer(channel->speaker->node, &session->silence, interval * 7 / 2, fall_silent);
}

static void notice_new_instance(struct channel *channel)
{
    if (neighbor_recovery_time(channel->neighbor) == 0)
        lose(channel, "it has restarted, or has lost our Hellos");
    else if (channel->hello.awaited_instance == 0)
        await_return(channel);
}

/* RFC 3209 section 5.3. A request that keeps reflecting a wrong instance ends as silence. */
static void check_instances(struct channel *channel, const struct hello *hello)
{
    struct hello_session *session = &channel->hello;
    const bool reflects_us = hello->destination_instance == session->instance ||
                             (hello->destination_instance == 0 && !hello->ack);
    const uint32_t known =
        session->neighbor_instance != 0 ? session->neighbor_instance : session->awaited_instance;

    /* It crossed our change of instance. Were that a new loss, both sides could go on for ever. */
    if (hello->destination_instance != 0 && hello->destination_instance == session->former_instance)
        return;
    if (known != 0 && hello->source_instance != known)
        notice_new_instance(channel);
    else if (session->neighbor_instance != 0 && hello->ack && !reflects_us)
        lose(channel, "it answers Hellos with the wrong instance");
    if (hello->source_instance == 0 || !reflects_us ||
        (hello->ack && hello->destination_instance != session->instance))
        return;
    if (session->neighbor_instance == 0)
        establish(channel, hello->source_instance);
    if (session->state == HELLO_UP)
        keep_alive(channel);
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
    read_restart_offer(channel, arrival->objects);
    scaling_read_offer(channel, arrival);
    check_instances(channel, &object.hello);
    scaling_follow_offer(channel);
    if (!object.hello.ack)
        send_hello(channel, true, object.hello.source_instance);
}
