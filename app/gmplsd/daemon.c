#include "app/gmplsd/daemon.h"

#include "app/control/server.h"
#include "app/gmplsd/privileges.h"
#include "app/gmplsd/state.h"
#include "app/linux/carrier.h"
#include "app/linux/clock.h"
#include "app/places.h"
#include "app/store/switch_table.h"
#include "app/switch/external.h"
#include "app/transport/conduit.h"
#include "mib/write/provision.h"
#include "rsvp/wire/message.h"

#include <event2/event.h>
#include <inttypes.h>
#include <libgen.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>

#define QUIET_AFTER_SEND_FAILURE (10 * SECOND)

static const char *type_of(const struct packet *packet)
{
    const char *name = packet->message.length > 1
                           ? keyword_name(message_type_names, packet->message.data[1])
                           : NULL;

    return name ? name : "an unknown message";
}

static void note_unsent(void *context, const struct address *target, const char *why)
{
    struct daemon *daemon = context;

    daemon->unsent++;
    if (!daemon->node || monotonic_time() < daemon->quiet_until)
        return;
    daemon->quiet_until = monotonic_time() + QUIET_AFTER_SEND_FAILURE;
    node_log(daemon->node, LEVEL_WARNING, "cannot send to %s: %s (%" PRIu64 " unsent so far)",
             address_text(target).text, why, daemon->unsent);
}

static void send_packet(void *context, const struct packet *packet)
{
    struct daemon *daemon = context;
    struct phrase why;

    if (!daemon->conduit->send(daemon->conduit, packet, &why)) {
        note_unsent(daemon, packet_target(packet), why.text);
        return;
    }
    record(&daemon->recorder, packet);
    node_log(daemon->node, LEVEL_DEBUG, "sent %s to %s, %zu bytes", type_of(packet),
             address_text(packet_target(packet)).text, packet->message.length);
}

static void receive_packet(void *context, const struct packet *packet)
{
    struct daemon *daemon = context;

    record(&daemon->recorder, packet);
    node_log(daemon->node, LEVEL_DEBUG, "received %s from %s, %zu bytes", type_of(packet),
             address_text(&packet->source).text, packet->message.length);
    speaker_receive(daemon->node->speaker, packet);
}

static void refuse_packet(void *context, enum drop_reason reason, const struct address *source,
                          const char *why)
{
    speaker_refuse(((struct daemon *)context)->node->speaker, reason, source, why);
}

static uint64_t reserve_sequence_numbers(void *context)
{
    struct daemon *daemon = context;
    struct phrase why;
    uint64_t first;

    if (!sequence_reserve(&daemon->sequence, time_of_day(), &first, &why))
        node_log(daemon->node, LEVEL_ERROR,
                 "%s; after a restart, INTEGRITY will depend on the clock being right", why.text);
    return first;
}

static bool start_node(struct daemon *daemon, struct phrase *why)
{
    const struct transport transport = {daemon, send_packet, reserve_sequence_numbers};
    struct host host;

    *why = phrase("out of memory or file descriptors");
    if (!loop_host_open(&daemon->loop, &host) || !signals_handle(daemon))
        return false;
    daemon->node = daemon->loop.node =
        node_new(daemon->network->topology, daemon->self, &daemon->config->node, &host, NULL);
    if (!daemon->node)
        return false;
    daemon->node->log_level = daemon->options->log_level;
    return provision_start(daemon->node, PROVISION_MAX_ROWS) &&
           speaker_new(daemon->node, &daemon->config->rsvp, &transport);
}

static bool become_user(struct daemon *daemon, struct phrase *why)
{
    return !daemon->options->user ||
           privileges_become_user(daemon->options, &daemon->loop.logger, why);
}

static bool give_up_privileges(struct daemon *daemon, struct phrase *why)
{
    (void)daemon;
    return privileges_give_up(why);
}

static bool open_state(struct daemon *daemon, struct phrase *why)
{
    const char *folder = daemon->options->state_folder;

    if (!folder) {
        if (daemon->options->log_level >= LEVEL_WARNING)
            logger_write(
                &daemon->loop.logger, LEVEL_WARNING,
                "without --state-dir nothing is kept: added tunnels and the SNMP engine ID "
                "end with this run, and no row can be nonVolatile");
        return true;
    }
    daemon->store = daemon->sequence.store = store_open(folder, daemon->self->name, why);
    return daemon->store != NULL;
}

static bool open_conduit(struct daemon *daemon, struct phrase *why)
{
    const struct conduit_user user = {daemon, receive_packet, refuse_packet, note_unsent};

    daemon->conduit =
        daemon->config->transport.kind == TRANSPORT_UDP
            ? udp_conduit_open(daemon->loop.base, &user, daemon->network, daemon->self, why)
            : raw_conduit_open(daemon->loop.base, &user, why);
    return daemon->conduit != NULL;
}

static bool open_table(struct daemon *daemon, struct phrase *why)
{
    if (!daemon->config->rsvp.graceful_restart)
        return true;
    if (!daemon->store) {
        node_log(daemon->node, LEVEL_WARNING,
                 "without --state-dir the table driver keeps no cross-connects: this node helps "
                 "its neighbours to restart, but cannot do so itself");
        return true;
    }
    daemon->table = switch_table_open(daemon->store, daemon->node, why);
    return daemon->table != NULL;
}

static bool reach_switch(struct daemon *daemon, struct phrase *why)
{
    const struct switch_settings *settings = &daemon->config->switching;

    if (settings->driver == DRIVER_TABLE)
        return open_table(daemon, why);
    *why = phrase("out of memory");
    daemon->external = external_switch_new(daemon->node, daemon->loop.base, settings);
    return daemon->external != NULL;
}

static bool follow_carrier(struct daemon *daemon, struct phrase *why)
{
    daemon->carrier = carrier_watch_new(daemon->node, daemon->loop.base, why);
    return daemon->carrier != NULL;
}

static bool start_agent(struct daemon *daemon, struct phrase *why)
{
    struct snmp_settings settings = daemon->config->snmp;

    if (!daemon->store && settings.engine_id.length) {
        *why = phrase("an engine-id needs its boots counted, or old SNMPv3 messages could be "
                      "replayed; add --state-dir, or leave the key out");
        return false;
    }
    if (daemon->store &&
        !store_count_boot(daemon->store, &settings.engine_id, &settings.engine_boots, why))
        return false;
    daemon->agent = agent_new(daemon->node, daemon->loop.base, &settings, why);
    return daemon->agent != NULL;
}

static bool open_control_socket(struct daemon *daemon, struct phrase *why)
{
    const char *path = daemon->options->socket;
    char folder[] = DEFAULT_SOCKET;

    if (!path) {
        path = DEFAULT_SOCKET;
        mkdir(dirname(folder), 0755); /* if this fails, the server says what to do */
    }
    daemon->control = control_server_new(daemon->node, daemon->loop.base, path, why);
    if (daemon->control)
        control_server_offer(daemon->control, &daemon->controls);
    return daemon->control != NULL;
}

static bool start_recording(struct daemon *daemon, struct phrase *why)
{
    return !daemon->options->pcap ||
           recorder_open(&daemon->recorder, &daemon->loop, daemon->options->pcap, true, why);
}

static bool add_tunnels(struct daemon *daemon, struct phrase *why)
{
    for (size_t i = 0; i < daemon->config->tunnel_count; i++) {
        const struct tunnel_config *tunnel = &daemon->config->tunnels[i];
        struct phrase cause;
        if (!tunnel_add(daemon->node, tunnel, &cause)) {
            *why = phrase("cannot add tunnel %s: %s", tunnel->name.text, cause.text);
            return false;
        }
    }
    return true;
}

static bool restore_state(struct daemon *daemon, struct phrase *why)
{
    return !daemon->store || store_attach(daemon->store, daemon->node, why);
}

static bool list_table(struct daemon *daemon, struct phrase *why)
{
    return !daemon->table || switch_table_list(daemon->table, why);
}

/* The capture comes after the sockets, so that a second daemon does not wipe that of the first. */
static bool (*const steps[])(struct daemon *daemon, struct phrase *why) = {
    become_user,    open_state,    start_node,          reach_switch,    open_conduit,
    follow_carrier, start_agent,   open_control_socket, start_recording, give_up_privileges,
    add_tunnels,    restore_state, list_table,
};

static bool serve(struct daemon *daemon, struct phrase *why)
{
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (!steps[i](daemon, why))
            return false;
    node_log(daemon->node, LEVEL_INFO, "gmplsd %s is ready: router ID %s, RSVP over %s",
             GMPLS_VERSION, address_text(&daemon->self->router_id).text,
             daemon->conduit->description.text);
    supervisor_ready(&daemon->supervisor, "running");
    *why = phrase("the event loop failed");
    return event_base_dispatch(daemon->loop.base) == 0;
}

static void dismantle(struct daemon *daemon)
{
    if (daemon->control)
        control_server_free(daemon->control);
    if (daemon->agent)
        agent_free(daemon->agent);
    carrier_watch_free(daemon->carrier);
    /* Freeing the LSPs must not darken what the next run will adopt. */
    if (daemon->config->rsvp.graceful_restart) {
        external_switch_free(daemon->external);
        daemon->external = NULL;
    }
    if (daemon->node && daemon->node->speaker)
        speaker_free(daemon->node->speaker);
    if (daemon->node) {
        provision_stop(daemon->node);
        external_switch_free(daemon->external);
        switch_table_close(daemon->table);
        node_free(daemon->node);
        daemon->node = NULL;
    }
    if (daemon->conduit)
        daemon->conduit->close(daemon->conduit);
    store_close(daemon->store);
    recorder_close(&daemon->recorder);
    signals_release(daemon);
    loop_host_close(&daemon->loop);
}

bool daemon_run(const struct options *options, struct network *network,
                const struct topology_node *self)
{
    struct daemon daemon = {
        .options = options,
        .network = network,
        .self = self,
        .config = &network->nodes[self->position],
        .supervisor = supervisor_open(),
        .controls = daemon_controls,
    };
    struct phrase why;

    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    logger_open(&daemon.loop.logger, options->node);
    const bool served = serve(&daemon, &why);

    if (!served)
        logger_write(&daemon.loop.logger, LEVEL_ERROR, why.text);
    dismantle(&daemon);
    logger_close(&daemon.loop.logger);
    supervisor_close(&daemon.supervisor);
    return served;
}
