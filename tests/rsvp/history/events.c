/* Makes up a history's network and events. */
#include "tests/rsvp/history/history.h"

#include <stdlib.h>
#include <string.h>

static unsigned below(struct random_history *history, size_t limit)
{
    return (unsigned)(erand48(history->random) * (double)limit); /* the low bits are poor */
}

#define ONE_OF(history, choices) (choices)[below(history, COUNT_OF(choices))]

static const struct layer {
    const char *links[4];
    const char *tunnels[3];
    const char *sizes[3];
} layers[] = {
    {{"channels: {spacing: 50GHz, first: 193.1THz, count: 3}",
      "channels: {spacing: 50GHz, first: 193.1THz, count: 2}",
      "channels: {spacing: 50GHz, first: 193.15THz, count: 3}",
      "channels: {spacing: 100GHz, first: 193.1THz, count: 2}"},
     {"lsc", "lsc, bidirectional: true", "lsc, bidirectional: true"},
     {"bandwidth: 100G", "bandwidth: 10G", "bandwidth: 0"}},
    {{"switching: psc1, bandwidth: 10G", "switching: psc1, bandwidth: 10G",
      "switching: psc1, bandwidth: 6G", "switching: psc1, bandwidth: 20G"},
     {"mpls", "psc1", "psc1, bidirectional: true"},
     {"bandwidth: 2G", "bandwidth: 4G", "bandwidth: 6G"}},
    {{"spectrum: {from: 193.1THz, to: 193.2THz}", "spectrum: {from: 193.1THz, to: 193.25THz}",
      "spectrum: {from: 193.125THz, to: 193.2THz}", "spectrum: {from: 193.1THz, to: 193.2THz}"},
     {"lsc", "lsc", "lsc, bidirectional: true"},
     {"width: 25GHz", "width: 37.5GHz", "width: 50GHz"}},
    {{"switching: tdm, sonet: STM-1", "switching: tdm, sonet: STM-4",
      "switching: tdm, sonet: STM-1", "switching: tdm, sonet: STM-4"},
     {"tdm", "tdm", "tdm, bidirectional: true"},
     {"signal: VC-4", "signal: VC-3", "signal: VC-3-2v"}},
};

/* Each history has two of the layers, one on top of the other. */
static const struct layer *layer_of(const struct random_history *history, size_t which)
{
    static const size_t pairs[][2] = {{0, 1}, {0, 0}, {2, 1}, {0, 3}};

    return &layers[pairs[history->seed % COUNT_OF(pairs)][which % 2]];
}

static void write_link(struct random_history *history, unsigned a, unsigned b, unsigned number)
{
    const char *keys = ONE_OF(history, layer_of(history, number)->links);
    const struct phrase name = phrase("%c-%c/%u", 'a' + a, 'a' + b, number);
    const unsigned members = below(history, 5) == 0 ? 2 : 0;

    fprintf(history->diary, "%s metric: %u, %s", name.text, 1 + below(history, 4), keys);
    for (unsigned i = 1; i <= members; i++)
        fprintf(history->diary, "%s{name: %s.%u, ends: [{node: %c, id: %u}, {node: %c, id: %u}]}%s",
                i == 1 ? ", components: [" : ", ", name.text, i, 'a' + a, 10 * number + i, 'a' + b,
                10 * number + i, i == members ? "]" : "");
    fputc('\n', history->diary);
}

/* In every other history, most nodes restart gracefully. */
static void write_network(struct random_history *history)
{
    const unsigned nodes = 4 + below(history, HISTORY_MAX_NODES - 3);
    const unsigned spans = nodes + below(history, 3);
    const bool graceful = below(history, 2) == 0;

    fprintf(history->diary, "defaults rsvp: {" HISTORY_TIMES ", hello: %us}\n",
            graceful || below(history, 2) > 0 ? 3 : 0);
    for (unsigned i = 0; i < nodes; i++) {
        const bool converts = below(history, 4) == 0;
        fprintf(history->diary, "node %c converts-wavelength: %s, rsvp: {graceful-restart: %s}\n",
                'a' + i, converts ? "true" : "false",
                graceful && below(history, 8) > 0 ? "true" : "false");
    }
    for (unsigned i = 0; i < spans; i++) {
        const unsigned a = i < nodes ? i : below(history, nodes);
        const unsigned b = (a + (i < nodes ? 1 : 2)) % nodes;
        write_link(history, a, b, 2 * i);
        if (layer_of(history, 0) != layer_of(history, 1))
            write_link(history, a, b, 2 * i + 1);
    }
}

struct random_history *history_of_seed(unsigned seed)
{
    struct random_history *history = history_new(seed);

    write_network(history);
    history_start(history);
    return history;
}

static const struct topology_node *any_node(struct random_history *history)
{
    const struct topology *topology = history->story->network->topology;

    return topology->nodes[below(history, topology->node_count)];
}

static const char *any_link(struct random_history *history)
{
    const struct topology *topology = history->story->network->topology;

    return topology->links[below(history, topology->link_count)]->name;
}

static struct phrase add(struct random_history *history)
{
    static const char *const habits[] = {"restore: true",
                                         "restore: true",
                                         "restore: false",
                                         "revert: true",
                                         "reoptimize: 20s",
                                         "pinned: true",
                                         "style: ff",
                                         "path-computation: explicit",
                                         "recovery: 1+1, wait-to-restore: 3s",
                                         "recovery: 1+1, restore: false",
                                         "recovery: secondary, wait-to-restore: 3s"};
    static const unsigned priorities[] = {7, 7, 7, 4, 1};
    const struct topology_node *head = any_node(history);
    const struct topology_node *tail = any_node(history);
    const size_t number = history->tunnel_count;

    if (head == tail || number == HISTORY_MAX_TUNNELS)
        return phrase("nothing");
    const char *kind = ONE_OF(history, layer_of(history, number)->tunnels);
    const char *size = ONE_OF(history, layer_of(history, number)->sizes);
    const char *habit = ONE_OF(history, habits);

    if (strcmp(kind, "mpls") == 0 && strstr(habit, "recovery"))
        kind = "psc1";
    const struct phrase keys = phrase("to: %s, switching: %s, %s, %s, setup-priority: %u",
                                      tail->name, kind, size, habit, ONE_OF(history, priorities));

    history_add(history, head->name, keys.text);
    return phrase("add t%zu at %s: %s", number, head->name, keys.text);
}

static struct phrase change(struct random_history *history)
{
    const size_t number = below(history, history->tunnel_count + 1);
    struct tunnel *tunnel = number < history->tunnel_count ? history_tunnel(history, number) : NULL;
    struct phrase keys;

    if (!tunnel)
        return phrase("nothing");
    switch (below(history, 7)) {
    case 0:
        tunnel_delete(tunnel);
        return phrase("delete t%zu", number);
    case 1:
        tunnel_reoptimize(tunnel, &keys);
        return phrase("reoptimize t%zu", number);
    case 2:
        keys = phrase("admin-status: %s",
                      tunnel->config.admin_status == ADMIN_STATUS_UP ? "down" : "up");
        break;
    case 3:
        keys = phrase("avoid: %s", any_link(history));
        break;
    case 4:
        if (tunnel->config.recovery == RECOVERY_NONE)
            return phrase("nothing");
        keys = phrase("recovery: %s", recovery_names[below(history, 3)].name);
        break;
    default:
        keys = phrase("%s", ONE_OF(history, layer_of(history, number)->sizes));
    }
    change_tunnel(history->story, history->heads[number], history->names[number].text, "%s",
                  keys.text);
    history->last_routes[number] = 0;
    return phrase("change t%zu: %s", number, keys.text);
}

static struct phrase cut_one(struct random_history *history)
{
    const char *link = any_link(history);

    cut(history->story, link);
    return phrase("cut %s", link);
}

static struct phrase repair_one(struct random_history *history)
{
    const struct topology *topology = history->story->network->topology;
    const size_t start = below(history, topology->link_count);

    for (size_t i = 0; i < topology->link_count; i++) {
        const struct topology_link *link = topology->links[(start + i) % topology->link_count];
        if (link_at(history->story, link->ends[0].node->name, link->name)->faults & FAULT_CARRIER) {
            repair(history->story, link->name);
            return phrase("repair %s", link->name);
        }
    }
    return phrase("nothing");
}

static void note_stop(void *context)
{
    *(bool *)context = true;
}

/* The head's tunnels mostly come back, as from the store. */
static struct phrase restart(struct random_history *history)
{
    static const unsigned absences[] = {0, 0, 2, 15, 15, 40};
    const struct topology_node *node = any_node(history);
    const unsigned seconds = ONE_OF(history, absences);
    const bool remembers = below(history, 4) > 0;
    const bool by_signal = below(history, 3) == 0 &&
                           !history->story->network->nodes[node->position].rsvp.graceful_restart;
    bool stopped = !by_signal;

    if (by_signal)
        speaker_shut_down(node_in(history->story, node->name)->speaker, note_stop, &stopped);
    const usec deadline = sim_now(history->story->sim) + 5 * SECOND;

    while (sim_now(history->story->sim) < deadline && !stopped)
        sim_step(history->story->sim, deadline);
    cr_assert(stopped, "%s did not stop", node->name);
    history_restart(history, node, seconds * SECOND, remembers);
    return phrase("%s %s, and start it after %u s %s its tunnels", by_signal ? "stop" : "kill",
                  node->name, seconds, remembers ? "with" : "without");
}

static struct phrase change_weather(struct random_history *history)
{
    struct sim_faults faults;

    faults.loss = below(history, 3) * 15;
    faults.duplication = below(history, 3) * 10;
    faults.reordering = below(history, 3) * 20;
    sim_set_faults(history->story->sim, &faults);
    return phrase("lose %u%%, duplicate %u%% and reorder %u%%", faults.loss, faults.duplication,
                  faults.reordering);
}

void history_step(struct random_history *history)
{
    static struct phrase (*const events[])(struct random_history *) = {
        add,    add,    add,     add,     add,        add,        add,     change,
        change, change, cut_one, cut_one, repair_one, repair_one, restart, change_weather};
    static const usec pauses[] = {0, 0, 150, 450, 5 * MILLISECOND, SECOND, 4 * SECOND};

    const usec start = sim_now(history->story->sim);
    const struct phrase done = ONE_OF(history, events)(history);

    fprintf(history->diary, "%.6f s: %s\n", (double)start / SECOND, done.text);
    fflush(history->diary);
    history_look(history);
    run_for(history->story, ONE_OF(history, pauses));
}
