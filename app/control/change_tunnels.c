/* The commands that start with "tunnel". */
#include "app/control/describe.h"
#include "app/control/settings.h"
#include "mib/writers/tunnel.h"

/* Why a change to a tunnel of this origin is lost at a restart. NULL if it is stored. */
static const char *why_not_stored(const struct node *node, enum tunnel_origin origin)
{
    if (origin == ORIGIN_FILE)
        return "not stored: the tunnel is in the network file, so change it there too";
    if (origin != ORIGIN_CONTROL)
        return "not stored: the tunnel belongs to an SNMP manager, so change its rows too";
    return node->keeper ? NULL : "not stored: gmplsd runs without --state-dir";
}

/* The tunnel may be gone by now, so its name comes from the request. `note` may be NULL. */
static enum progress conclude(struct exchange *exchange, bool done, const char *result,
                              const char *note, const struct phrase *why)
{
    const char *name = exchange_argument(exchange, 0);

    if (!done)
        return exchange_fail(exchange, CONTROL_FAILED, "%s", why->text);
    node_log(exchange->node, LEVEL_INFO, "control socket: tunnel %s: %s", name, result);
    exchange_record(exchange,
                    json_pack("{ss ss ss*}", "tunnel", name, "result", result, "note", note));
    return PROGRESS_DONE;
}

static enum progress modify(struct exchange *exchange, struct tunnel *tunnel,
                            const struct tunnel_config *config, const char *result)
{
    const char *note = why_not_stored(exchange->node, config->origin);
    struct phrase why;

    return conclude(exchange, tunnel_modify(tunnel, config, &why), result, note, &why);
}

/* Under a manager's idle row the tunnel would be hidden, and would keep that row out of service. */
static bool add(struct node *node, struct tunnel_config *config, struct phrase *why)
{
    if (config->id == 0)
        config->id = tunnel_row_free_id(node);
    if (!tunnel_row_awaits_id(node, config->id))
        return tunnel_add(node, config, why);
    *why = phrase("tunnel ID %u belongs to a row of mplsTunnelTable that is out of service; choose "
                  "another, or destroy the row",
                  config->id);
    return false;
}

enum progress create_tunnel(struct exchange *exchange)
{
    struct tunnel_config config = {0};
    json_t *fixed = json_pack("{ss}", "name", exchange_argument(exchange, 0));
    struct phrase why;

    if (read_tunnel_settings(exchange, exchange->node->self, fixed, &config)) {
        config.origin = ORIGIN_CONTROL;
        conclude(exchange, add(exchange->node, &config, &why), "added",
                 why_not_stored(exchange->node, config.origin), &why);
    }
    tunnel_config_clear(&config);
    return PROGRESS_DONE;
}

enum progress forget_tunnel(struct exchange *exchange)
{
    const char *name = exchange_argument(exchange, 0);
    const struct tunnel *live = tunnel_named(exchange->node, name);
    struct tunnel_keeper *keeper = exchange->node->keeper;
    struct phrase why = phrase("no stored tunnel called %s was set aside", name);
    bool found = false;

    if (live && live->kept)
        why = phrase("tunnel %s is not set aside; remove it with `tunnel delete`", name);
    else if (keeper)
        keeper->forget(keeper, name, &found, &why);
    return conclude(exchange, found, "forgotten", NULL, &why);
}

/* The LSPs of one tunnel differ only in their instance. */
static bool same_tunnel(const struct entry_index *a, const struct entry_index *b)
{
    return a->tunnel_id == b->tunnel_id && a->ingress == b->ingress && a->egress == b->egress;
}

/* The one tunnel that the request names, once the search has ended. NULL until then, or if none. */
static struct entry *find_one(struct exchange *exchange, enum progress *progress)
{
    const struct entry *found = exchange_next_match(exchange, progress);

    if (found && exchange->match_count > 1 && found->tunnel &&
        found->tunnel->config.origin == ORIGIN_SNMP) {
        exchange_fail(exchange, CONTROL_FAILED,
                      "SNMP has made several tunnels called %s; change the one you mean with SNMP",
                      exchange_argument(exchange, 0));
        return NULL;
    }
    if (found && exchange->match_count > 1 && !same_tunnel(&found->index, &exchange->match)) {
        exchange_fail(
            exchange, CONTROL_FAILED,
            "several tunnels are called %s; add \"from\" and the head of the one you mean",
            exchange_argument(exchange, 0));
        return NULL;
    }
    if (found && (exchange->match_count == 1 || found->lsp->signalled))
        exchange->match = found->index;
    if (*progress == PROGRESS_MORE || exchange->match_count == 0)
        return NULL;
    struct entry *entry = entry_from(exchange->node, &exchange->match, false);
    if (entry && same_tunnel(&entry->index, &exchange->match))
        return entry;
    exchange_fail(exchange, CONTROL_FAILED, "tunnel %s has just gone",
                  exchange_argument(exchange, 0));
    return NULL;
}

static struct tunnel *find_own(struct exchange *exchange, enum progress *progress)
{
    const struct entry *entry = find_one(exchange, progress);

    if (entry && !entry->tunnel) {
        const struct topology_node *head =
            topology_node_at(exchange->topology, entry_sender(entry));
        exchange_fail(exchange, CONTROL_FAILED, "only the head of tunnel %s can do that; ask %s",
                      entry_shown_name(entry).text,
                      head ? head->name : address_text(entry_sender(entry)).text);
    }
    return entry ? entry->tunnel : NULL;
}

/* Its rows are its configuration, and would no longer tell the truth. */
static enum progress leave_to_snmp(struct exchange *exchange, const char *remedy)
{
    return exchange_fail(exchange, CONTROL_FAILED, "tunnel %s was made through SNMP; %s",
                         exchange_argument(exchange, 0), remedy);
}

enum progress set_tunnel(struct exchange *exchange)
{
    enum progress progress;
    struct tunnel *tunnel = find_own(exchange, &progress);
    struct tunnel_config config;

    if (!tunnel)
        return progress;
    if (tunnel->config.origin == ORIGIN_SNMP)
        return leave_to_snmp(exchange,
                             "set its mplsTunnelRowStatus to notInService, and change it there");
    if (!tunnel_config_copy(&config, &tunnel->config))
        return exchange_fail(exchange, CONTROL_FAILED, "out of memory");
    if (read_tunnel_settings(exchange, exchange->node->self, json_object(), &config))
        modify(exchange, tunnel, &config, "changed");
    tunnel_config_clear(&config);
    return PROGRESS_DONE;
}

enum progress reoptimize_tunnel(struct exchange *exchange)
{
    enum progress progress;
    struct tunnel *tunnel = find_own(exchange, &progress);
    struct phrase why;

    if (!tunnel)
        return progress;
    return conclude(exchange, tunnel_reoptimize(tunnel, &why), "looking for a better route", NULL,
                    &why);
}

/* RFC 3473 sections 7.2.1 and 7.3: elsewhere than at the head, all that we can do is ask. */
static enum progress ask_head(struct exchange *exchange, struct lsp *lsp, uint32_t flags,
                              const char *wish)
{
    struct phrase why;

    return conclude(exchange, lsp_request_admin_flags(lsp, flags, &why),
                    phrase("asked the head for %s", wish).text, NULL, &why);
}

enum progress delete_tunnel(struct exchange *exchange)
{
    enum progress progress;
    struct entry *entry = find_one(exchange, &progress);
    struct phrase why;

    if (!entry)
        return progress;
    if (!entry->tunnel)
        return ask_head(exchange, entry->lsp, ADMIN_DELETING, "deletion");
    if (entry->tunnel->config.origin == ORIGIN_SNMP)
        return leave_to_snmp(exchange, "set its mplsTunnelRowStatus to destroy");
    const enum tunnel_origin origin = entry->tunnel->config.origin;

    if (!tunnel_release(entry->tunnel, &why))
        return exchange_fail(exchange, CONTROL_FAILED, "%s", why.text);
    tunnel_delete(entry->tunnel);
    const bool lingers = tunnel_named(exchange->node, exchange_argument(exchange, 0));
    return conclude(exchange, true, lingers ? "being deleted" : "deleted",
                    origin == ORIGIN_CONTROL ? NULL : why_not_stored(exchange->node, origin), NULL);
}

static enum progress set_admin_status(struct exchange *exchange, enum admin_status status,
                                      uint32_t flags)
{
    const struct phrase result =
        phrase("admin status %s", keyword_name(admin_status_names, status));
    enum progress progress;
    struct entry *entry = find_one(exchange, &progress);

    if (!entry)
        return progress;
    if (!entry->tunnel)
        return ask_head(exchange, entry->lsp, flags, result.text);
    /* tunnel_modify copies what it is given before it lets go of the old arrays. */
    struct tunnel_config config = entry->tunnel->config;
    config.admin_status = status;
    if (status == ADMIN_STATUS_UP)
        config.admin_flags = 0;
    return modify(exchange, entry->tunnel, &config, result.text);
}

enum progress raise_tunnel(struct exchange *exchange)
{
    return set_admin_status(exchange, ADMIN_STATUS_UP, 0);
}

enum progress lower_tunnel(struct exchange *exchange)
{
    return set_admin_status(exchange, ADMIN_STATUS_DOWN, ADMIN_DOWN);
}

enum progress test_tunnel(struct exchange *exchange)
{
    return set_admin_status(exchange, ADMIN_STATUS_TESTING, ADMIN_TESTING);
}
