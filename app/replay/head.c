/* A head acts on its operator's commands, which a capture lacks. Its Paths and tears show them. */
#include "app/replay/stage.h"
#include "rsvp/admission/admission.h"
#include "rsvp/record_route.h"

static struct tunnel *tunnel_of(const struct stage *stage, const struct played_lsp *lsp)
{
    const struct session *session = session_find(stage->node, &lsp->name.session);

    return session ? tunnel_instance(session, lsp->name.sender.lsp_id) : NULL;
}

static uint32_t admin_flags_of(const struct recorded *path)
{
    struct object status;

    find_object(path->shown.objects, CLASS_ADMIN_STATUS, &status);
    return status.admin_flags & ~ADMIN_REFLECT;
}

/* The captured ID, unless it is 0 or that of another session, which we would not tell apart. */
static uint16_t tunnel_id_for(struct stage *stage, const struct session_key *captured)
{
    const struct phrase key = phrase("id %s", session_key_text(captured).text);
    uint16_t id = captured->tunnel_id;

    if (memory_recall(&stage->choices, key, &id, sizeof id))
        return id;
    if (id == 0 || tunnel_with_id(stage->node, id))
        id = tunnel_free_id(stage->node);
    memory_keep(&stage->choices, key, &id, sizeof id);
    return id;
}

/* As a manager's row would have it: that kind of tunnel alone takes a given LSP ID. */
static void add_tunnel(struct stage *stage, const struct captured_lsp *captured,
                       struct played_lsp *played, const struct recorded *path)
{
    const struct hop next = hop_of_address(&path->to);
    struct tunnel_config config = tunnel_config_default(SWITCHING_MPLS);
    struct path_option option = {0};
    struct phrase why = {"its Path asks for no label that we know"};
    struct error error;
    struct object route;

    find_object(path->shown.objects, CLASS_EXPLICIT_ROUTE, &route);
    read_explicit_route(route.subobjects, &option.hops);
    if (option.hops.count == 0)
        route_append(&option.hops, &next);
    config.name = captured_lsp_title(captured);
    config.origin = ORIGIN_SNMP;
    config.id = tunnel_id_for(stage, &captured->name.session);
    config.instance = captured->name.sender.lsp_id ? captured->name.sender.lsp_id : UINT16_MAX;
    config.endpoint = captured->name.session.endpoint;
    config.admin_flags = admin_flags_of(path);
    config.computation = COMPUTE_NONE;
    config.options = &option;
    config.option_count = 1;

    struct directory objects;

    directory_fill(&objects, path->shown.objects);
    const bool understood = read_request(&objects, &config.request, &error);
    config.request.is_interface = config.request.unnumbered;
    const struct tunnel *tunnel = understood ? tunnel_add(stage->node, &config, &why) : NULL;
    route_clear(&option.hops);
    if (tunnel)
        name_played_lsp(
            stage, played,
            &(struct lsp_name){tunnel->session->key, {tunnel->sender, config.instance}});
    else if (path == captured->path)
        stage_log(stage, phrase("cannot start %s: %s", config.name.text, why.text).text);
}

static void follow_path(struct tunnel *tunnel, const struct recorded *path)
{
    const uint32_t flags = admin_flags_of(path);

    if (flags & ADMIN_DELETING)
        tunnel_delete(tunnel);
    else if (!tunnel->deleting && flags != tunnel->config.admin_flags)
        tunnel_administer(tunnel, ADMIN_STATUS_UP, flags);
}

/* The neighbour will not answer a graceful deletion that the real router did not begin. */
static void follow_tear(struct stage *stage, const struct played_lsp *played)
{
    tunnel_delete(tunnel_of(stage, played));
    if (tunnel_of(stage, played))
        tunnel_abandon(tunnel_of(stage, played));
}

void play_head(struct stage *stage, const struct recorded *message)
{
    struct name_walk walk = {.rest = message->shown.objects};
    const struct captured_lsp *captured = next_lsp_name(message->shown.objects, &walk)
                                              ? conduct_lsp(stage->conduct, &walk.name)
                                              : NULL;

    if (!captured || captured->arrives)
        return;

    struct played_lsp *played = &stage->lsps[captured - stage->conduct->lsps];
    struct tunnel *tunnel = tunnel_of(stage, played);
    if (recorded_is(message, MESSAGE_PATH) && tunnel)
        follow_path(tunnel, message);
    else if (recorded_is(message, MESSAGE_PATH) && !(admin_flags_of(message) & ADMIN_DELETING))
        add_tunnel(stage, captured, played, message);
    else if (recorded_is(message, MESSAGE_PATH_TEAR) && tunnel)
        follow_tear(stage, played);
    touch_lsp(stage, &played->name);
}
