/* What must hold once any history has settled. */
#include "tests/rsvp/history/history.h"

enum { LOOKS = 12 };

/* Longer than state lives unrefreshed, and than a setup, a deletion or a recovery may take. */
#define CALM (80 * SECOND)
#define ALL_LINKS (~(link_set)0)

static bool check_traps(const struct random_history *history, struct phrase *fault)
{
    for (size_t i = 0; i < HISTORY_MAX_NODES; i++) {
        *fault = history->watches[i].fault;
        if (*fault->text)
            return false;
    }
    return true;
}

static bool check_books(const struct random_history *history, struct phrase *fault)
{
    *fault = phrase("Paths never stop");
    return run_until_quiet(history->story) && audit(history->story, fault);
}

/* All links but those that share a link or a transit node with the LSP. */
static link_set links_apart_from(const struct lsp *lsp)
{
    const struct topology *topology = lsp->entry.node->topology;
    const struct topology_node *tail = topology_node_at(topology, &lsp->session->key.endpoint);
    const link_set taken = links_taken(lsp);
    link_set apart = ~taken;

    for (size_t i = 0; i < topology->node_count; i++) {
        const struct topology_node *node = topology->nodes[i];
        link_set around = 0;
        for (size_t k = 0; k < node->end_count; k++)
            around |= (link_set)1 << node->ends[k]->link->position;
        if (node != tail && node != lsp->entry.node->self && (around & taken))
            apart &= ~around;
    }
    return apart;
}

static bool has_second_lsp(const struct tunnel *tunnel)
{
    const struct lsp *lsp;

    LIST_FOREACH(lsp, &tunnel->session->lsps, in_session)
        if (lsp->request->protecting != tunnel->entry.lsp->request->protecting &&
            lsp->recorded.route.count > 0)
            return true;
    return false;
}

/*
 * What the tunnel lacks and could have, or NULL. Only a head that computes the whole route can be
 * held to this. With "restore: false", a tunnel that has been up may use only the route that it
 * had.
 */
static const char *needless_lack(const struct random_history *history, size_t number)
{
    const struct tunnel *tunnel = history_tunnel(history, number);

    if (!tunnel || tunnel->config.admin_status != ADMIN_STATUS_UP ||
        tunnel->config.computation != COMPUTE_FULL)
        return NULL;
    const bool is_free = tunnel->config.restore || tunnel->entry.first_up == NEVER;

    if (tunnel->entry.status != OPER_UP)
        return could_be_up(history->story, tunnel,
                           is_free ? ALL_LINKS : history->last_routes[number])
                   ? "up"
                   : NULL;
    return is_free && tunnel->config.recovery != RECOVERY_NONE && !has_second_lsp(tunnel) &&
                   could_be_up(history->story, tunnel, links_apart_from(tunnel->entry.lsp))
               ? "protected"
               : NULL;
}

/* Room can come free at any moment, so a tunnel is stuck only if it misses several retries. */
static bool check_tunnels(const struct random_history *history, struct phrase *fault)
{
    for (size_t number = 0; number < history->tunnel_count; number++) {
        const struct tunnel *tunnel = history_tunnel(history, number);
        const uint32_t transitions = tunnel ? tunnel->entry.transitions : 0;
        const char *lack;
        for (size_t look = 0;
             (lack = needless_lack(history, number)) && tunnel->entry.transitions == transitions;
             look++) {
            if (look == LOOKS) {
                *fault = phrase("t%zu could be %s: %s", number, lack,
                                tunnel->entry.failure ? tunnel->entry.failure->help.text : "");
                return false;
            }
            run_for(history->story, 4 * SECOND);
            if (!check_books(history, fault))
                return false;
        }
    }
    return true;
}

static bool check_deletion(struct random_history *history, struct phrase *fault)
{
    const struct topology *topology = history->story->network->topology;

    for (size_t i = 0; i < history->tunnel_count; i++)
        if (history_tunnel(history, i))
            tunnel_delete(history_tunnel(history, i));
    run_for(history->story, 30 * SECOND);
    for (size_t i = 0; i < topology->node_count; i++) {
        const struct entry *left = entry_from(sim_node(history->story->sim, topology->nodes[i]),
                                              &(struct entry_index){0}, false);
        if (left || history->switches[i].count > 0) {
            *fault = phrase("%s is left at %s", left ? entry_name(left) : "a cross-connect",
                            topology->nodes[i]->name);
            return false;
        }
    }
    expect_nothing_left(history->story);
    return true;
}

void history_settle(struct random_history *history)
{
    sim_set_faults(history->story->sim, &(struct sim_faults){0});
    run_for(history->story, CALM);
}

bool history_holds(struct random_history *history, struct phrase *fault)
{
    return check_books(history, fault) && check_tunnels(history, fault) &&
           mib_agrees_with_switches(history, fault) && switches_carry_tunnels(history, fault) &&
           check_deletion(history, fault) && check_traps(history, fault);
}
