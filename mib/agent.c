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
};

static void send_notification(struct notifier *notifier, const struct notification *notification)
{
    originator_send(CONTAINER_OF(notifier, struct agent, notifier)->originator, notification);
}

static bool open_sockets(struct agent *agent, struct event_base *base, struct phrase *why)
{
    if (!agent->settings.listen && agent->settings.receiver_count == 0)
        return true;
    library_start(LIBRARY_FOR_AGENT);
    if (agent->settings.listen && !responder_open(&agent->responder, &agent->view, base, why))
        return false;
    agent->originator = originator_new(&agent->view, &agent->responder, why);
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
    agent->view = (struct mib_view){node, &agent->settings, &agent->notifier};
    notifier_start(&agent->notifier, node, send_notification);
    notifier_set_enabled(&agent->notifier, settings->receiver_count > 0);
    notifier_set_max_rate(&agent->notifier, settings->max_rate);
    if (open_sockets(agent, base, why))
        return agent;
    agent_free(agent);
    return NULL;
}

void agent_free(struct agent *agent)
{
    if (!agent)
        return;
    notifier_stop(&agent->notifier);
    originator_free(agent->originator);
    responder_close(&agent->responder);
    free(agent);
}
