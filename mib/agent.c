#include "mib/agent.h"

#include "mib/notifier.h"
#include "mib/snmp/originator.h"

#include <stdlib.h>

struct agent {
    struct snmp_settings settings;
    struct mib_view view;
    struct notifier notifier;
    struct responder responder;
    struct originator *originator;
    bool engine_logged;
};

static void send_notification(struct notifier *notifier, const struct notification *notification)
{
    originator_send(CONTAINER_OF(notifier, struct agent, notifier)->originator, notification);
}

static bool start_engine(struct agent *agent)
{
    const struct snmp_settings *settings = &agent->settings;

    library_start(LIBRARY_FOR_AGENT);
    usm_become(settings->user_count ? &settings->engine_id : NULL, settings->engine_boots);
    for (size_t i = 0; i < settings->user_count; i++) {
        struct credentials credentials;

        if (!credentials_derive(&credentials, &settings->users[i]) ||
            !credentials_install(&credentials, &settings->engine_id))
            return false;
    }
    if (settings->user_count && !agent->engine_logged)
        node_log(agent->view.node, LEVEL_INFO, "the SNMP engine ID is %s, at boot %u",
                 engine_id_text(&settings->engine_id).text, settings->engine_boots);
    agent->engine_logged = settings->user_count > 0;
    return true;
}

static bool open_sockets(struct agent *agent, struct event_base *base, struct phrase *why)
{
    if (!agent->settings.listen && agent->settings.receiver_count == 0)
        return true;
    if (!start_engine(agent)) {
        *why = phrase("cannot make the keys of the SNMP users: out of memory");
        return false;
    }
    if (agent->settings.listen && !responder_open(&agent->responder, &agent->view, base, why))
        return false;
    agent->originator = originator_new(&agent->view, &agent->responder, base, why);
    return agent->originator != NULL;
}

struct agent *agent_new(struct node *node, struct event_base *base,
                        const struct snmp_settings *settings, struct phrase *why)
{
    struct agent *agent = calloc(1, sizeof(*agent));

    if (!agent) {
        *why = phrase("cannot start the SNMP agent: out of memory");
        return NULL;
    }
    agent->settings = *settings;
    if (settings->engine_boots == 0) {
        agent->settings.engine_id = engine_id_random();
        agent->settings.engine_boots = 1;
    }
    agent->view = (struct mib_view){node, &agent->settings, &agent->notifier};
    notifier_start(&agent->notifier, node, send_notification);
    notifier_set_enabled(&agent->notifier, ABOUT_TUNNELS, settings->receiver_count > 0);
    notifier_set_enabled(&agent->notifier, ABOUT_BUNDLES, settings->receiver_count > 0);
    notifier_set_enabled(&agent->notifier, ABOUT_INTERFACES, settings->receiver_count > 0);
    notifier_set_max_rate(&agent->notifier, settings->max_rate);
    if (open_sockets(agent, base, why))
        return agent;
    agent_free(agent);
    return NULL;
}

static void remove_users(const struct snmp_settings *settings)
{
    for (size_t i = 0; i < settings->user_count; i++)
        usm_remove(&settings->users[i], &settings->engine_id);
}

static bool listens_as_before(const struct agent *agent)
{
    struct snmp_endpoint endpoint;
    struct phrase why;

    return agent->settings.listen && agent->responder.socket &&
           snmp_endpoint_parse(agent->settings.listen, AGENT_PORT, &endpoint, &why) &&
           snmp_endpoint_equal(&endpoint, &agent->responder.endpoint);
}

/* The new sockets open beside the old ones, which close only once all is well. */
static bool change_sockets(struct agent *agent, struct event_base *base, struct phrase *why)
{
    struct responder *responder = &agent->responder;
    struct responder before = *responder;
    struct originator *originator = NULL;
    const bool moves = !listens_as_before(agent);

    if (moves)
        responder->socket = NULL;
    if (!moves || !agent->settings.listen || responder_open(responder, &agent->view, base, why))
        originator = originator_new(&agent->view, responder, base, why);
    if (originator) {
        searches_drop(responder->searches);
        originator_take_over(originator, agent->originator);
        originator_free(agent->originator);
        agent->originator = originator;
    }
    if (moves)
        snmp_socket_close(originator ? before.socket : responder->socket);
    if (!originator) {
        before.registration = responder->registration;
        before.searches = responder->searches;
        *responder = before;
    }
    return originator != NULL;
}

/* What a manager has set stays, unless the file has something new to say of it. */
static void follow_notification_settings(struct agent *agent, const struct snmp_settings *before)
{
    const bool has_receivers = agent->settings.receiver_count > 0;

    if (has_receivers != (before->receiver_count > 0)) {
        notifier_set_enabled(&agent->notifier, ABOUT_TUNNELS, has_receivers);
        notifier_set_enabled(&agent->notifier, ABOUT_BUNDLES, has_receivers);
        notifier_set_enabled(&agent->notifier, ABOUT_INTERFACES, has_receivers);
    }
    if (agent->settings.max_rate != before->max_rate)
        notifier_set_max_rate(&agent->notifier, agent->settings.max_rate);
}

bool agent_reconfigure(struct agent *agent, struct event_base *base,
                       const struct snmp_settings *settings, struct phrase *why)
{
    const struct snmp_settings before = agent->settings;
    const bool speaks = settings->listen || settings->receiver_count > 0;

    if (speaks)
        library_start(LIBRARY_FOR_AGENT);
    agent->settings = *settings;
    agent->settings.engine_id = before.engine_id;
    agent->settings.engine_boots = before.engine_boots;
    if (!change_sockets(agent, base, why)) {
        agent->settings = before;
        return false;
    }
    remove_users(&before);
    if (speaks && !start_engine(agent))
        node_log(agent->view.node, LEVEL_ERROR,
                 "cannot make the keys of the SNMP users: out of memory; restart the daemon");
    follow_notification_settings(agent, &before);
    return true;
}

void agent_free(struct agent *agent)
{
    if (!agent)
        return;
    notifier_stop(&agent->notifier);
    originator_free(agent->originator);
    responder_close(&agent->responder);
    remove_users(&agent->settings);
    free(agent);
}
