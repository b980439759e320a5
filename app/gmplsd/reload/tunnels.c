/* The file's tunnels, which are matched by name. Those of gmplsctl and of managers stay. */
#include "app/gmplsd/reload/reload.h"

#include "mib/writers/tunnel.h"

enum { TUNNEL_IDS = UINT16_MAX + 1 };

struct tunnel_step {
    enum { STEP_KEEP, STEP_CHANGE, STEP_ADD, STEP_REPLACE } action;
    bool numbered;
};

static const char *owner_of(const struct tunnel *tunnel)
{
    return tunnel->config.origin == ORIGIN_SNMP ? "an SNMP manager" : "gmplsctl";
}

/* The file's own tunnel of that name, unless that is on its way out. */
static struct tunnel *running(const struct node *node, const char *name)
{
    struct tunnel *tunnel = tunnel_named(node, name);

    return tunnel && tunnel->config.origin == ORIGIN_FILE && !tunnel->deleting ? tunnel : NULL;
}

static bool is_free(const struct node *node, const bool *taken, uint16_t id)
{
    return !taken[id] && !tunnel_with_id(node, id) && !tunnel_row_awaits_id(node, id);
}

/*
 * An ID that only follows from the order of the file could be changed here. But the next start
 * would give it out again, and set aside the stored tunnel that has it.
 */
static void check_clashes(struct reload *reload, const struct tunnel_config *config)
{
    const struct node *node = reload->daemon->node;
    const struct tunnel *namesake = tunnel_named(node, config->name.text);
    const struct tunnel *holder = tunnel_with_id(node, config->id);
    const char *remedy = config->id_implied ? "give the file's tunnel an `id` that is free"
                                            : "choose another id, or delete that one";

    if (namesake && namesake->config.origin != ORIGIN_FILE)
        report_fault(reload,
                     "tunnel %s: %s has made one of that name; rename it, or delete that one",
                     config->name.text, owner_of(namesake));
    else if (holder && holder->config.origin != ORIGIN_FILE &&
             (!config->id_implied || holder->kept || holder->config.origin == ORIGIN_SNMP))
        report_fault(reload, "tunnel %s: its ID %u belongs to %s, which %s has made; %s",
                     config->name.text, config->id, entry_shown_name(&holder->entry).text,
                     owner_of(holder), remedy);
    else if (!holder && tunnel_row_awaits_id(node, config->id))
        report_fault(reload, "tunnel %s: its ID %u belongs to a row of mplsTunnelTable; %s",
                     config->name.text, config->id, remedy);
}

static void check_others(struct reload *reload)
{
    const struct node *node = reload->daemon->node;
    const struct topology *fresh = reload->fresh->topology;
    const struct topology_node *self = topology_node_named(fresh, node->self->name);

    for (const struct tunnel *tunnel = NULL; (tunnel = tunnel_next(node, tunnel));) {
        struct phrase why;

        if (tunnel->config.origin != ORIGIN_FILE &&
            !tunnel_config_check(&tunnel->config, fresh, self, &why))
            report_fault(reload, "tunnel %s, which %s has made, would not fit: %s",
                         entry_shown_name(&tunnel->entry).text, owner_of(tunnel), why.text);
    }
}

static void number(struct reload *reload, size_t position, uint16_t id, bool *taken)
{
    reload->config->tunnels[position].id = id;
    reload->steps[position].numbered = taken[id] = true;
}

/* A tunnel without an `id` keeps the one that it has, wherever in the file it now stands. */
static void settle_ids(struct reload *reload, bool *taken)
{
    const struct node *node = reload->daemon->node;
    const struct tunnel_config *tunnels = reload->config->tunnels;
    const size_t count = reload->config->tunnel_count;
    uint32_t spare = 1;

    for (size_t i = 0; i < count; i++)
        if (!tunnels[i].id_implied)
            number(reload, i, tunnels[i].id, taken);
    for (size_t i = 0; i < count; i++) {
        const struct tunnel *tunnel = running(node, tunnels[i].name.text);

        if (!reload->steps[i].numbered && tunnel && !taken[tunnel->config.id])
            number(reload, i, tunnel->config.id, taken);
    }
    for (size_t i = 0; i < count; i++) {
        if (reload->steps[i].numbered)
            continue;
        while (spare < TUNNEL_IDS && !is_free(node, taken, (uint16_t)spare))
            spare++;
        if (spare < TUNNEL_IDS)
            number(reload, i, (uint16_t)spare, taken);
        else
            report_fault(reload, "tunnel %s: no tunnel ID is free", tunnels[i].name.text);
    }
}

static bool is_same_session(const struct tunnel *tunnel, const struct tunnel_config *config,
                            const struct topology_node *head)
{
    return config->id == tunnel->config.id &&
           config->request.switching == tunnel->config.request.switching &&
           address_equal(&config->endpoint, &tunnel->config.endpoint) &&
           address_equal(topology_node_address(head, config->endpoint.family), &tunnel->sender);
}

/* The files are compared, so what gmplsctl has changed stays until the file changes the tunnel. */
static void choose_steps(struct reload *reload)
{
    const struct daemon *daemon = reload->daemon;
    const struct topology_node *head =
        topology_node_named(reload->fresh->topology, daemon->self->name);
    struct dictionary former = {0};

    for (size_t i = 0; i < daemon->config->tunnel_count; i++)
        dictionary_put(&former, &reload->scratch, daemon->config->tunnels[i].name.text,
                       &daemon->config->tunnels[i]);
    for (size_t i = 0; i < reload->config->tunnel_count; i++) {
        const struct tunnel_config *config = &reload->config->tunnels[i];
        const struct tunnel_config *before = dictionary_get(&former, config->name.text);
        const struct tunnel *tunnel = running(daemon->node, config->name.text);
        struct tunnel_step *step = &reload->steps[i];

        if (!tunnel)
            step->action = STEP_ADD;
        else if (!is_same_session(tunnel, config, head))
            step->action = STEP_REPLACE;
        else if (!before || !tunnel_config_equal(before, config))
            step->action = STEP_CHANGE;
        dictionary_put(&reload->wanted, &reload->scratch, config->name.text, step);
    }
}

void plan_tunnels(struct reload *reload)
{
    const struct node_config *config = reload->config;
    bool *taken = arena_allocate(&reload->scratch, TUNNEL_IDS, sizeof *taken);

    reload->steps =
        arena_allocate(&reload->scratch, config->tunnel_count + 1, sizeof *reload->steps);
    if (taken && reload->steps) {
        for (size_t i = 0; i < config->tunnel_count; i++)
            check_clashes(reload, &config->tunnels[i]);
        check_others(reload);
        settle_ids(reload, taken);
        choose_steps(reload);
    }
    if (reload->scratch.exhausted)
        report_fault(reload, "out of memory");
}

void remove_tunnels(struct reload *reload)
{
    const struct node *node = reload->daemon->node;

    for (struct tunnel *next, *tunnel = tunnel_next(node, NULL); tunnel; tunnel = next) {
        const struct tunnel_step *step = dictionary_get(&reload->wanted, tunnel->config.name.text);

        next = tunnel_next(node, tunnel);
        if (tunnel->config.origin != ORIGIN_FILE || tunnel->deleting)
            continue;
        if (!step)
            report_change(reload, "tunnel", tunnel->config.name.text, "removed", "");
        if (!step || step->action == STEP_REPLACE)
            tunnel_delete(tunnel);
    }
}

/* A graceful deletion is cut short only for a tunnel that needs the name or the ID. */
static void make_way(struct tunnel *tunnel)
{
    if (tunnel && tunnel->deleting)
        tunnel_abandon(tunnel);
}

static void add(struct reload *reload, const struct tunnel_config *config, bool replaces)
{
    struct node *node = reload->daemon->node;
    struct phrase why;

    make_way(tunnel_named(node, config->name.text));
    make_way(tunnel_with_id(node, config->id));
    if (!tunnel_add(node, config, &why))
        report_fault(reload, "tunnel %s is not added: %s", config->name.text, why.text);
    else
        report_change(reload, "tunnel", config->name.text, replaces ? "replaced" : "added",
                      replaces ? "its id, ends or switching differ" : "");
}

static void change(struct reload *reload, const struct tunnel_config *config)
{
    struct tunnel *tunnel = running(reload->daemon->node, config->name.text);
    const bool moves = tunnel->entry.status == OPER_UP &&
                       config->admin_status != ADMIN_STATUS_DOWN &&
                       !(tunnel_config_same_routing(&tunnel->config, config) &&
                         request_equal(&tunnel->config.request, &config->request));
    struct phrase why;

    if (tunnel_modify(tunnel, config, &why))
        report_change(reload, "tunnel", config->name.text, "changed",
                      moves ? "make-before-break" : "");
    else
        report_fault(reload, "tunnel %s is not changed: %s", config->name.text, why.text);
}

void start_tunnels(struct reload *reload)
{
    for (size_t i = 0; i < reload->config->tunnel_count; i++) {
        const struct tunnel_config *config = &reload->config->tunnels[i];

        if (reload->steps[i].action == STEP_CHANGE)
            change(reload, config);
        else if (reload->steps[i].action != STEP_KEEP)
            add(reload, config, reload->steps[i].action == STEP_REPLACE);
    }
}
