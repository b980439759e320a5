#include "te/static/manual_tunnel.h"

#include <string.h>

bool manual_tunnel_is_disabled(const struct tunnel *tunnel)
{
    return tunnel->config.admin_status == ADMIN_STATUS_DOWN ||
           (tunnel->config.admin_flags & ADMIN_DOWN) != 0;
}

static void go_down(struct tunnel *tunnel, const struct failure *failure)
{
    const struct failure *last = tunnel->entry.failure;

    if (tunnel->entry.status != OPER_DOWN || !last ||
        strcmp(last->help.text, failure->help.text) != 0)
        entry_set_failure(&tunnel->entry, failure);
    tunnel_set_status(tunnel, OPER_DOWN);
}

static void go_down_by_configuration(struct tunnel *tunnel, const char *help)
{
    go_down(tunnel, &(struct failure){.type = FAILURE_LOCAL_CONFIGURATION,
                                      .reporter = tunnel->entry.node->self->router_id,
                                      .help = phrase("%s", help)});
}

static void follow_cross_connects(struct tunnel *tunnel)
{
    const struct tunnel_config *config = &tunnel->config;
    const bool testing =
        config->admin_status == ADMIN_STATUS_TESTING || (config->admin_flags & ADMIN_TESTING);
    enum oper_status status = testing ? OPER_TESTING : OPER_UP;
    const struct static_connect *connect = NULL;

    while (
        (connect = static_connect_next(tunnel->entry.node, &config->manual.over.name, connect))) {
        if (connect->status == OPER_DOWN || connect->status == OPER_NOT_PRESENT) {
            const struct failure failure = static_connect_failure(connect);

            go_down(tunnel, &failure);
            return;
        }
        if (connect->status != OPER_UP && status != OPER_DORMANT)
            status = connect->status;
    }
    /* As with signalling, a tunnel stays down while the switch is tried again. */
    if (status != OPER_DORMANT || tunnel->entry.status != OPER_DOWN)
        tunnel_set_status(tunnel, status);
}

void manual_tunnel_follow(struct tunnel *tunnel)
{
    if (manual_tunnel_is_disabled(tunnel))
        go_down_by_configuration(tunnel, "The tunnel is administratively down. Set it up again.");
    else if (tunnel->config.manual.over.name.length == 0)
        go_down_by_configuration(tunnel, "Nothing carries the tunnel. Set its "
                                         "mplsTunnelSignallingProto to rsvp, or point its "
                                         "mplsTunnelXCPointer at a cross-connect.");
    else
        follow_cross_connects(tunnel);
}

static void refresh(struct tunnel *tunnel)
{
    static_connects_refresh(tunnel->entry.node, &tunnel->config.manual.over.name);
    manual_tunnel_follow(tunnel);
}

static bool added(struct tunnel *tunnel)
{
    const struct static_key *key = &tunnel->config.manual.over;
    struct static_connect *connect = static_connect_find(tunnel->entry.node, key);

    if (!connect && key->name.length > 0)
        return false;
    if (connect)
        LIST_INSERT_HEAD(&connect->tunnels, tunnel, over_connect);
    refresh(tunnel);
    return true;
}

static void modified(struct tunnel *tunnel, const struct tunnel_config *before)
{
    (void)before;
    refresh(tunnel);
}

static bool reoptimize(struct tunnel *tunnel, struct phrase *why)
{
    *why = phrase("tunnel %s is not signalled", entry_shown_name(&tunnel->entry).text);
    return false;
}

void manual_tunnel_close(struct tunnel *tunnel)
{
    if (tunnel->config.manual.over.name.length > 0)
        LIST_REMOVE(tunnel, over_connect);
    tunnel_free(tunnel);
}

static void deleted(struct tunnel *tunnel)
{
    struct node *node = tunnel->entry.node;
    const struct static_name name = tunnel->config.manual.over.name;

    manual_tunnel_close(tunnel);
    static_connects_refresh(node, &name);
}

const struct protocol manual_protocol = {
    .tunnel_added = added,
    .tunnel_modified = modified,
    .tunnel_reoptimize = reoptimize,
    .tunnel_delete = deleted,
};
