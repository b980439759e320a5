#include "app/gmplsd/reload/reload.h"

#include "app/linux/carrier.h"
#include "app/switch/external.h"
#include "mib/writers/link.h"
#include "mib/writers/setting.h"
#include "rsvp/reconfigure.h"
#include "te/link/renewal.h"

#include <malloc.h>

static void complain(void *context, const char *text)
{
    report_fault(context, "%s", text);
}

static bool read_files(struct reload *reload)
{
    const struct options *options = reload->daemon->options;

    reload->fresh =
        network_load(options->files, options->file_count, &(struct complaints){reload, complain});
    if (!reload->fresh)
        return false;
    const struct topology_node *self = topology_node_named(reload->fresh->topology, options->node);

    if (!self) {
        report_fault(reload, "%s no longer has this node, %s; put it back, or stop the daemon",
                     options->files[0], options->node);
        return false;
    }
    reload->config = &reload->fresh->nodes[self->position];
    return true;
}

static void check_if_indexes(struct reload *reload)
{
    const struct node *node = reload->daemon->node;
    const struct topology_node *self =
        topology_node_named(reload->fresh->topology, node->self->name);

    for (size_t i = 0; i < self->end_count; i++) {
        const uint32_t wanted = self->ends[i]->if_index;
        const struct interface *holder = wanted ? interface_find(node, wanted) : NULL;

        if (holder ? holder->link->config->plan != NULL : wanted && link_row_at(node, wanted))
            report_fault(reload, "link %s: an SNMP manager has taken if-index %u; choose another",
                         self->ends[i]->link->name, wanted);
    }
}

/* The agent comes last: it may be refused a socket, but if it is not, it has changed. */
static bool prepare(struct reload *reload, struct renewal *renewal)
{
    struct daemon *daemon = reload->daemon;
    struct phrase why;

    check_settings(reload);
    check_if_indexes(reload);
    if (!renewal_begin(renewal, daemon->node, reload->fresh->topology, &why)) {
        report_fault(reload, "%s", why.text);
        return false;
    }
    network_repoint(reload->fresh, renewal->transplant.nodes);
    plan_tunnels(reload);
    if (!speaker_prepare(daemon->node->speaker, &reload->config->rsvp))
        report_fault(reload, "out of memory");
    if (reload->faults == 0 &&
        !agent_reconfigure(daemon->agent, daemon->loop.base, &reload->config->snmp, &why))
        report_fault(reload, "snmp: %s", why.text);
    return reload->faults == 0;
}

static void follow_carrier(struct reload *reload)
{
    struct daemon *daemon = reload->daemon;
    struct phrase why;

    carrier_watch_free(daemon->carrier);
    daemon->carrier = carrier_watch_new(daemon->node, daemon->loop.base, &why);
    if (!daemon->carrier)
        report_fault(reload, "%s", why.text);
}

static void apply(struct reload *reload, struct renewal *renewal)
{
    struct daemon *daemon = reload->daemon;
    const usec former_refresh = daemon->config->rsvp.refresh,
               refresh = reload->config->rsvp.refresh;

    report_settings(reload);
    report_topology(reload);
    remove_tunnels(reload);
    renewal_drop_links(renewal);
    /* Nothing may be sent from here until the topology is the one that these settings go by. */
    network_exchange_settings(daemon->network, reload->fresh);
    daemon->config = reload->config;
    daemon->node->settings = daemon->config->node;
    speaker_reconfigure(daemon->node->speaker, &daemon->config->rsvp);
    if (reload->rsvp_differs)
        speaker_rebuild_states(daemon->node->speaker,
                               (refresh < former_refresh ? refresh : former_refresh) / 2);
    if (!renewal_carry_out(renewal))
        report_fault(reload, "the new links are not added: out of memory");
    if (daemon->external)
        external_switch_reconfigure(daemon->external, &daemon->config->switching);
    settings_apply(daemon->node);
    follow_carrier(reload);
    start_tunnels(reload);
}

static enum control_status run(struct reload *reload)
{
    struct renewal renewal = {0};
    const bool readable = read_files(reload);
    const bool possible = readable && prepare(reload, &renewal);

    if (possible)
        apply(reload, &renewal);
    renewal_end(&renewal);
    if (!possible)
        report_fault(reload, "nothing has changed; the daemon runs on as it was");
    else if (reload->faults > 0)
        report_fault(reload, "all else has been applied; reload again to try the rest");
    else
        node_log(reload->daemon->node, LEVEL_INFO, "reloaded, with %zu change%s", reload->changes,
                 reload->changes == 1 ? "" : "s");
    if (!readable)
        return CONTROL_MISUSED;
    return reload->faults > 0 ? CONTROL_FAILED : CONTROL_DONE;
}

enum control_status daemon_reload(struct daemon *daemon, const struct audience *audience)
{
    struct reload reload = {.daemon = daemon, .audience = audience};

    if (daemon->stopping) {
        report_fault(&reload, "the daemon is stopping");
        return CONTROL_FAILED;
    }
    supervisor_reloading(&daemon->supervisor);
    const enum control_status status = run(&reload);

    network_free(reload.fresh);
    arena_clear(&reload.scratch);
    malloc_trim(0);
    supervisor_ready(&daemon->supervisor, status == CONTROL_DONE
                                              ? "running"
                                              : "running; the last reload failed: see the log");
    return status;
}
