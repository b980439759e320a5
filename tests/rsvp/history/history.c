/* What must hold after any history. GMPLS_SEEDS=FIRST-LAST runs others than the usual few. */
#include "tests/rsvp/history/history.h"

#include <stdlib.h>
#include <string.h>

enum { STEPS = 50, USUAL_SEEDS = 12, LOOKS = 12 };

/* Longer than state lives without a refresh, and than a setup or a deletion may take. */
#define CALM (80 * SECOND)

static bool check_books(const struct history *history, struct phrase *fault)
{
    *fault = phrase("Paths never stop");
    return run_until_quiet(history->story) && audit(history->story, fault);
}

/* Only a head that computes the whole route, and is free to choose it, can be held to this. */
static bool is_needlessly_down(const struct history *history, size_t number)
{
    const struct tunnel *tunnel = history_tunnel(history, number);

    return tunnel && tunnel->entry.status != OPER_UP && tunnel->config.restore &&
           tunnel->config.admin_status == ADMIN_STATUS_UP &&
           tunnel->config.computation == COMPUTE_FULL && could_be_up(history->story, tunnel);
}

/* Room can come free at any moment, so a tunnel is stuck only if it misses several retries. */
static bool check_tunnels(const struct history *history, struct phrase *fault)
{
    for (size_t number = 0; number < history->tunnel_count; number++) {
        const struct tunnel *tunnel = history_tunnel(history, number);
        const uint32_t transitions = tunnel ? tunnel->entry.transitions : 0;
        for (size_t look = 0;
             is_needlessly_down(history, number) && tunnel->entry.transitions == transitions;
             look++) {
            if (look == LOOKS) {
                *fault = phrase("t%zu could be up: %s", number, tunnel->entry.failure->help.text);
                return false;
            }
            run_for(history->story, 4 * SECOND);
            if (!check_books(history, fault))
                return false;
        }
    }
    return true;
}

/* Both ends of a tunnel with recovery receive from the LSP that its head entry shows. */
static bool check_selection(const struct history *history, struct phrase *fault)
{
    for (size_t number = 0; number < history->tunnel_count; number++) {
        const struct tunnel *tunnel = history_tunnel(history, number);
        if (!tunnel || tunnel->config.recovery == RECOVERY_NONE || tunnel->entry.status != OPER_UP)
            continue;
        const struct lsp *lsp = tunnel->entry.lsp;
        const struct topology_node *tail =
            topology_node_at(history->story->network->topology, &tunnel->config.endpoint);
        const struct lsp *twin =
            lsp_find(sim_node(history->story->sim, tail), &lsp->session->key, &lsp->sender);
        if (lsp->request->recovery != LSP_UNPROTECTED &&
            !(twin && cross_connect_of(twin).selected && cross_connect_of(lsp).selected)) {
            *fault = phrase("the ends of t%zu do not both receive from LSP %u", number,
                            lsp->sender.lsp_id);
            return false;
        }
    }
    return true;
}

static const struct noticed *status_before(const struct story *story, const struct noticed *event)
{
    for (const struct noticed *other = event; other-- > story->noticed;)
        if (other->type <= EVENT_TUNNEL_DOWN && other->node == event->node &&
            strcmp(other->name.text, event->name.text) == 0)
            return other;
    return NULL;
}

/* A node that has let the row go, or has restarted, no longer knows that the tunnel was down. */
static bool is_repeated(const struct history *history, const struct noticed *event)
{
    const struct noticed *before = status_before(history->story, event);
    const size_t node = node_in(history->story, event->node)->self->position;

    return before && before->type == EVENT_TUNNEL_DOWN &&
           (event->index.instance == 0 || (event->time - before->time < HISTORY_LINGER &&
                                           history->restarted[node] < before->time));
}

static bool check_announcements(const struct history *history, struct phrase *fault)
{
    const struct story *story = history->story;

    for (const struct noticed *event = story->noticed;
         event < story->noticed + story->noticed_count; event++) {
        if (event->type == EVENT_TUNNEL_DOWN &&
            (event->failure.type == FAILURE_NONE || event->failure.help.text[0] == '\0' ||
             is_repeated(history, event))) {
            *fault = phrase("at %.6f s, %s announced %s as down twice, or with no cause",
                            (double)event->time / SECOND, event->node, event->name.text);
            return false;
        }
    }
    for (size_t i = 0; i < history->tunnel_count; i++) {
        const struct tunnel *tunnel = history_tunnel(history, i);
        const char *name = history->names[i].text;
        if (tunnel && tunnel->entry.transitions !=
                          count_noticed(story, 0, history->heads[i], name, EVENT_TUNNEL_UP) +
                              count_noticed(story, 0, history->heads[i], name, EVENT_TUNNEL_DOWN)) {
            *fault = phrase("the head of %s did not announce each change once", name);
            return false;
        }
    }
    return true;
}

static bool check_deletion(const struct history *history, struct phrase *fault)
{
    const struct topology *topology = history->story->network->topology;

    for (size_t i = 0; i < history->tunnel_count; i++)
        if (history_tunnel(history, i))
            tunnel_delete(history_tunnel(history, i));
    run_for(history->story, 30 * SECOND);
    for (size_t i = 0; i < topology->node_count; i++) {
        const struct entry *left = entry_from(sim_node(history->story->sim, topology->nodes[i]),
                                              &(struct entry_index){0}, false);
        if (left) {
            *fault = phrase("%s is left at %s", entry_name(left), topology->nodes[i]->name);
            return false;
        }
    }
    expect_nothing_left(history->story);
    return true;
}

static void live(unsigned seed, bool in_full)
{
    struct history history;
    struct phrase fault = {""};

    history_begin(&history, seed);
    for (size_t i = 0; i < STEPS; i++)
        history_step(&history);
    sim_set_faults(history.story->sim, &(struct sim_faults){0});
    run_for(history.story, CALM);

    const bool sound = check_books(&history, &fault) && check_tunnels(&history, &fault) &&
                       check_selection(&history, &fault) && check_announcements(&history, &fault) &&
                       check_deletion(&history, &fault);
    if (!sound && in_full)
        fprintf(stderr, "%s%s", history.diary_text, history.story->log);
    cr_expect(sound, "%s\nFor the whole history: GMPLS_SEEDS=%u test-rsvp --filter 'history/*'",
              fault.text, seed);
    history_end(&history);
}

Test(history, the_books_agree_and_all_that_can_be_up_is_up_whatever_has_happened)
{
    const char *range = getenv("GMPLS_SEEDS");
    char *rest = NULL;
    const unsigned long first = range ? strtoul(range, &rest, 10) : 1;
    unsigned long last = USUAL_SEEDS;

    if (range)
        last = *rest == '-' ? strtoul(rest + 1, NULL, 10) : first;
    for (unsigned long seed = first; seed <= last; seed++) {
        cr_log_info("seed %lu", seed); /* --verbose then names a seed that crashes */
        live((unsigned)seed, first == last);
    }
}
