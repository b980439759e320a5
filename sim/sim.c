/*
 * One heap holds all that is to happen: for each node a wake-up, and the arrival of the first
 * packet in its inbox. A node does all that is due before the next takes its turn, while its state
 * is in the processor's cache. The control network is one cloud that reaches every address, except
 * that a cut link carries no in-band control channel.
 */
#include "sim/sim.h"

#include "te/path/atlas.h"

#include <stdlib.h>
#include <string.h>

#define LATENCY (100 * (usec)1)
#define LONGEST_DETOUR (20 * MILLISECOND)

struct station {
    struct sim *sim;
    const struct topology_node *who;
    struct node *node;
    struct timer wake, arrival;
    TAILQ_HEAD(flights, flight) inbox; /* in order of arrival */
    uint64_t sequence_blocks;
};

struct flight {
    TAILQ_ENTRY(flight) in_inbox;
    usec due;
    struct packet packet;
    uint8_t bytes[];
};

struct sim {
    const struct topology *topology;
    struct sim_watcher watcher;
    struct sim_faults faults;
    uint64_t random_state;
    usec now;
    struct timers timers;
    struct station *busy; /* the last to have had a turn, or NULL */
    struct atlas *atlas;
    struct station *stations;
    bool *cut; /* by the position of a link */
};

/* SplitMix64. */
static uint64_t draw(struct sim *sim)
{
    uint64_t value = sim->random_state += UINT64_C(0x9e3779b97f4a7c15);

    value = (value ^ value >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ value >> 27) * UINT64_C(0x94d049bb133111eb);
    return value ^ value >> 31;
}

static bool chance(struct sim *sim, unsigned percent)
{
    return percent > 0 && draw(sim) % 100 < percent;
}

static usec station_now(void *context)
{
    return ((struct station *)context)->sim->now;
}

static usec station_wall_clock(void *context)
{
    return SIM_EPOCH + station_now(context);
}

static uint64_t station_random(void *context)
{
    return draw(((struct station *)context)->sim);
}

static void report_turn(const struct sim *sim, const struct node *node)
{
    if (sim->watcher.acted)
        sim->watcher.acted(sim->watcher.context, node);
}

static void wake_up(struct timer *timer)
{
    struct station *station = CONTAINER_OF(timer, struct station, wake);

    station->sim->busy = station;
    node_run_timers(station->node);
    report_turn(station->sim, station->node);
}

static void station_wake(void *context, usec at)
{
    struct station *station = context;

    timers_start(&station->sim->timers, &station->wake, at, wake_up);
}

static void station_log(void *context, enum log_level level, const char *text)
{
    const struct station *station = context;
    const struct sim_watcher *watcher = &station->sim->watcher;

    if (watcher->log)
        watcher->log(watcher->context, station->who, level, text);
}

static uint64_t station_reserve_sequence_numbers(void *context)
{
    return ++((struct station *)context)->sequence_blocks << 32;
}

static void arrive(struct timer *timer)
{
    struct station *station = CONTAINER_OF(timer, struct station, arrival);
    struct sim *sim = station->sim;
    struct flight *flight = TAILQ_FIRST(&station->inbox);
    const struct flight *next = TAILQ_NEXT(flight, in_inbox);

    sim->busy = station;
    TAILQ_REMOVE(&station->inbox, flight, in_inbox);
    if (!next)
        timers_stop(&sim->timers, timer);
    else if (next->due > sim->now || !timer_is_running(timer))
        timers_start(&sim->timers, timer, next->due, arrive);
    sim_inject(sim, station->who, &flight->packet);
    free(flight);
}

static void launch(struct sim *sim, const struct topology_node *to, const struct packet *packet)
{
    struct station *station = &sim->stations[to->position];
    struct flight *flight = malloc(sizeof *flight + packet->message.length);
    struct flight *before = TAILQ_LAST(&station->inbox, flights);

    if (!flight)
        return;
    flight->due = sim->now + LATENCY;
    if (chance(sim, sim->faults.reordering))
        flight->due += (usec)(draw(sim) % LONGEST_DETOUR);
    flight->packet = *packet;
    flight->packet.message.data =
        memcpy(flight->bytes, packet->message.data, packet->message.length);
    while (before && before->due > flight->due)
        before = TAILQ_PREV(before, flights, in_inbox);
    if (before) {
        TAILQ_INSERT_AFTER(&station->inbox, before, flight, in_inbox);
        return;
    }
    TAILQ_INSERT_HEAD(&station->inbox, flight, in_inbox);
    timers_start(&sim->timers, &station->arrival, flight->due, arrive);
}

static bool is_beyond_cut(const struct sim *sim, const struct address *address)
{
    const struct hop hop = hop_of_address(address);
    const struct link_end *end = topology_end_at(sim->topology, &hop);

    return end && !end->link->plan && sim->cut[end->link->position];
}

static void station_send(void *context, const struct packet *packet)
{
    const struct station *station = context;
    struct sim *sim = station->sim;
    const struct address *target =
        address_is_set(&packet->next_hop) ? &packet->next_hop : &packet->destination;
    const struct topology_node *to = topology_node_at(sim->topology, target);

    if (sim->watcher.packet && !sim->watcher.packet(sim->watcher.context, station->who, to, packet))
        return;
    const bool lost = !to || is_beyond_cut(sim, target) || chance(sim, sim->faults.loss);

    if (sim->watcher.sent)
        sim->watcher.sent(sim->watcher.context, station->who, to, packet,
                          lost || !sim_node(sim, to));
    if (lost)
        return;
    launch(sim, to, packet);
    if (chance(sim, sim->faults.duplication))
        launch(sim, to, packet);
}

struct sim *sim_new(const struct topology *topology, uint64_t seed,
                    const struct sim_watcher *watcher)
{
    struct sim *sim = calloc(1, sizeof *sim);

    if (!sim)
        return NULL;
    sim->topology = topology;
    sim->random_state = seed;
    if (watcher)
        sim->watcher = *watcher;
    sim->stations = calloc(topology->node_count + 1, sizeof *sim->stations);
    sim->cut = calloc(topology->link_count + 1, sizeof *sim->cut);
    if (!sim->stations || !sim->cut) {
        sim_free(sim);
        return NULL;
    }
    for (size_t i = 0; i < topology->node_count; i++) {
        sim->stations[i] = (struct station){.sim = sim, .who = topology->nodes[i]};
        TAILQ_INIT(&sim->stations[i].inbox);
    }
    sim->atlas = atlas_new(topology);
    return sim;
}

void sim_free(struct sim *sim)
{
    struct flight *flight;
    struct flight *next;

    if (!sim)
        return;
    for (size_t i = 0; sim->stations && i < sim->topology->node_count; i++)
        sim_kill(sim, sim->topology->nodes[i]);
    for (size_t i = 0; sim->stations && i < sim->topology->node_count; i++)
        TAILQ_FOREACH_SAFE(flight, &sim->stations[i].inbox, in_inbox, next)
            free(flight);
    atlas_free(sim->atlas);
    free(sim->stations);
    free(sim->cut);
    free(sim);
}

struct node *sim_start(struct sim *sim, const struct topology_node *who,
                       const struct node_settings *settings, const struct rsvp_settings *rsvp,
                       const struct switch_driver *driver)
{
    struct station *station = &sim->stations[who->position];
    const struct host host = {station,      station_now,    station_wall_clock,
                              station_wake, station_random, station_log};
    const struct transport transport = {station, station_send, station_reserve_sequence_numbers};

    sim_kill(sim, who);
    station->node = node_new(sim->topology, who, settings, &host, driver);
    if (!station->node || !speaker_new(station->node, rsvp, &transport)) {
        sim_kill(sim, who);
        return NULL;
    }
    station->node->atlas = sim->atlas;
    for (size_t i = 0; i < station->node->link_count; i++) {
        struct link *link = station->node->links[i];
        link_set_fault(link, FAULT_CARRIER, sim->cut[link->config->position]);
    }
    return station->node;
}

void sim_kill(struct sim *sim, const struct topology_node *who)
{
    struct station *station = &sim->stations[who->position];

    if (!station->node)
        return;
    speaker_free(station->node->speaker);
    node_free(station->node);
    station->node = NULL;
    timers_stop(&sim->timers, &station->wake);
}

struct node *sim_node(const struct sim *sim, const struct topology_node *who)
{
    return sim->stations[who->position].node;
}

void sim_reseed(struct sim *sim, uint64_t seed)
{
    sim->random_state = seed;
}

void sim_set_faults(struct sim *sim, const struct sim_faults *faults)
{
    sim->faults = *faults;
}

void sim_set_cut(struct sim *sim, const struct topology_link *link, bool cut)
{
    sim->cut[link->position] = cut;
    for (size_t i = 0; i < COUNT_OF(link->ends); i++) {
        const struct node *node = sim_node(sim, link->ends[i].node);
        if (node)
            link_set_fault(link_of(node, link), FAULT_CARRIER, cut);
    }
}

void sim_inject(struct sim *sim, const struct topology_node *to, const struct packet *packet)
{
    const struct node *node = sim_node(sim, to);

    if (!node)
        return;
    speaker_receive(node->speaker, packet);
    report_turn(sim, node);
}

usec sim_now(const struct sim *sim)
{
    return sim->now;
}

static bool is_due(const struct sim *sim, const struct timer *timer)
{
    return timer_is_running(timer) && timer->due <= sim->now;
}

static bool continue_turn(struct sim *sim, struct station *station)
{
    if (is_due(sim, &station->arrival)) {
        arrive(&station->arrival);
    } else if (is_due(sim, &station->wake)) {
        timers_stop(&sim->timers, &station->wake);
        wake_up(&station->wake);
    } else {
        return false;
    }
    return true;
}

bool sim_step(struct sim *sim, usec deadline)
{
    if (sim->busy && continue_turn(sim, sim->busy))
        return true;
    const usec next = timers_next(&sim->timers);
    const usec until = next < deadline ? next : deadline;

    if (until > sim->now)
        sim->now = until;
    return timers_run_one(&sim->timers, sim->now);
}

void sim_run_for(struct sim *sim, usec duration)
{
    const usec deadline = sim->now + duration;

    while (sim_step(sim, deadline))
        continue;
}
