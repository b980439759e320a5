/* Starts the nodes, and does to them what the events say. */
#include "app/scenario/play.h"

#include "app/control/describe.h"

#include <stdlib.h>

json_t *play_record(const struct play *play, const char *kind)
{
    return json_pack("{ss sf}", "record", kind, "time", (double)sim_now(play->sim) / SECOND);
}

void play_tell(struct play *play, json_t *record)
{
    play->out_of_memory |= !record;
    if (record)
        play->audience.record(play->audience.context, sim_now(play->sim), record);
    json_decref(record);
}

static void watch_packet(void *context, const struct topology_node *from,
                         const struct topology_node *to, const struct packet *packet, bool lost)
{
    struct play *play = context;

    play->packets++;
    play->lost_packets += lost;
    play->audience.packet(play->audience.context, sim_now(play->sim), from, to, packet, lost);
}

static void watch_log(void *context, const struct topology_node *node, enum log_level level,
                      const char *text)
{
    struct play *play = context;

    if (level == LEVEL_DEBUG || !play->audience.wants_logs)
        return;
    json_t *record = play_record(play, "log");

    record_set(record, "node", json_string(node->name));
    record_set(record, "text", json_string(text));
    play_tell(play, record);
}

static void kill_player(struct player *player)
{
    struct sim *sim = player->play->sim;

    if (sim_node(sim, player->who))
        notifier_stop(&player->notifier);
    sim_kill(sim, player->who);
    player->play->stopping -= player->stopping;
    player->stopping = player->stopped = false;
}

static void note_stop(void *context)
{
    ((struct player *)context)->stopped = true;
}

/* As SIGTERM does. */
static void stop_player(struct player *player)
{
    struct play *play = player->play;

    if (play->scenario->network->nodes[player->who->position].rsvp.graceful_restart) {
        kill_player(player);
        return;
    }
    player->stopping = true;
    play->stopping++;
    speaker_shut_down(sim_node(play->sim, player->who)->speaker, note_stop, player);
}

static bool start_player(struct player *player)
{
    struct play *play = player->play;
    const struct node_config *config = &play->scenario->network->nodes[player->who->position];
    const struct switch_driver driver = memory_switch_driver(&player->memory);
    const bool graceful = config->rsvp.graceful_restart;

    kill_player(player);
    struct node *node =
        sim_start(play->sim, player->who, &config->node, &config->rsvp, graceful ? &driver : NULL);

    if (!node)
        return false;
    notifier_start(&player->notifier, node, hear_notification);
    notifier_set_enabled(&player->notifier, ABOUT_TUNNELS, true);
    notifier_set_max_rate(&player->notifier, config->snmp.max_rate);
    return !graceful || memory_switch_list(&player->memory, node);
}

static void tell_refusal(struct play *play, const struct scenario_tunnel *tunnel, const char *place,
                         const struct phrase *why)
{
    json_t *record = play_record(play, "refusal");

    record_set(record, "place", describe_text(place));
    record_set(
        record, "text",
        json_sprintf("%s refuses tunnel %s: %s", tunnel->head->name, tunnel->name, why->text));
    play->refused++;
    play_tell(play, record);
}

/* Its head's state directory would have kept it. */
static void restore_tunnel(struct play *play, const struct scenario_tunnel *tunnel)
{
    const struct tunnel_config *config = play->configs[tunnel->position];
    struct phrase why;

    if (config && !tunnel_add(sim_node(play->sim, tunnel->head), config, &why))
        tell_refusal(play, tunnel, NULL, &why);
}

static void act_on_node(struct play *play, const struct scenario_event *event)
{
    struct player *player = &play->players[event->node->position];

    if (event->action == ACTION_KILL) {
        kill_player(player);
    } else if (event->action == ACTION_STOP) {
        stop_player(player);
    } else if (start_player(player)) {
        for (size_t i = 0; i < play->scenario->tunnel_count; i++)
            if (play->scenario->tunnels[i].head == event->node)
                restore_tunnel(play, &play->scenario->tunnels[i]);
    } else {
        play->out_of_memory = true;
    }
}

static void act_on_tunnel(struct play *play, const struct scenario_event *event)
{
    struct node *head = sim_node(play->sim, event->tunnel->head);
    struct tunnel *tunnel = tunnel_named(head, event->tunnel->name);
    struct phrase why = {"it has no such tunnel"};
    bool done = tunnel != NULL;

    if (event->action == ACTION_ADD)
        done = tunnel_add(head, event->config, &why) != NULL;
    else if (tunnel && event->action == ACTION_CHANGE)
        done = tunnel_modify(tunnel, event->config, &why);
    else if (tunnel)
        tunnel_delete(tunnel);
    if (done)
        play->configs[event->tunnel->position] = event->config;
    else
        tell_refusal(play, event->tunnel, event->place, &why);
}

static void act_on_packets(struct play *play, const struct scenario_event *event)
{
    if (event->action == ACTION_LOSS)
        play->faults.loss = event->percent;
    else if (event->action == ACTION_DUPLICATION)
        play->faults.duplication = event->percent;
    else
        play->faults.reordering = event->percent;
    sim_set_faults(play->sim, &play->faults);
}

static void tell_action(struct play *play, const struct scenario_event *event)
{
    const struct phrase percent = phrase("%u%%", event->percent);
    const char *subject = event->link     ? event->link->name
                          : event->node   ? event->node->name
                          : event->tunnel ? event->tunnel->name
                                          : percent.text;
    json_t *record = play_record(play, "event");

    record_set(record, "action", json_string(action_name(event->action)));
    record_set(record, "subject", json_string(subject));
    record_set(record, "text", json_sprintf("%s %s", action_name(event->action), subject));
    play_tell(play, record);
}

static void act(struct play *play, const struct scenario_event *event)
{
    tell_action(play, event);
    if (event->link) {
        play->cut[event->link->position] = event->action == ACTION_CUT;
        sim_set_cut(play->sim, event->link, event->action == ACTION_CUT);
    } else if (event->node) {
        act_on_node(play, event);
    } else if (event->tunnel) {
        act_on_tunnel(play, event);
    } else {
        act_on_packets(play, event);
    }
}

static void run_until(struct play *play, usec time)
{
    while (!play->out_of_memory && sim_step(play->sim, time))
        for (size_t i = 0; play->stopping && i < play->scenario->network->topology->node_count; i++)
            if (play->players[i].stopped)
                kill_player(&play->players[i]);
}

static bool open_play(struct play *play)
{
    const struct scenario *scenario = play->scenario;
    const struct topology *topology = scenario->network->topology;

    play->sim =
        sim_new(topology, scenario->seed,
                &(struct sim_watcher){.context = play, .log = watch_log, .sent = watch_packet});
    play->players = calloc(topology->node_count, sizeof *play->players);
    play->configs = calloc(scenario->tunnel_count + 1, sizeof(const struct tunnel_config *));
    play->cut = calloc(topology->link_count + 1, sizeof *play->cut);
    if (!play->sim || !play->players || !play->configs || !play->cut)
        return false;
    for (size_t i = 0; i < topology->node_count; i++) {
        play->players[i] = (struct player){.play = play, .who = topology->nodes[i]};
        if (!topology->nodes[i]->external && !start_player(&play->players[i]))
            return false;
    }
    for (size_t i = 0; i < scenario->tunnel_count; i++) {
        play->configs[i] = scenario->tunnels[i].initial;
        restore_tunnel(play, &scenario->tunnels[i]);
    }
    return true;
}

/* An action at time 0 comes before the first packet, and an expectation after all that is due. */
void play_run(struct play *play, const struct scenario *scenario, const struct audience *audience)
{
    usec last_action = 0;

    *play = (struct play){.scenario = scenario, .audience = *audience};
    if (!open_play(play))
        play->out_of_memory = true;
    for (size_t i = 0; !play->out_of_memory && i < scenario->event_count; i++) {
        const struct scenario_event *event = &scenario->events[i];
        if (event->action == ACTION_EXPECT) {
            run_until(play, event->time);
            judge_expectation(play, event);
            continue;
        }
        if (event->time > last_action) {
            run_until(play, event->time);
            audience->pause(audience->context);
        }
        last_action = event->time;
        act(play, event);
    }
    run_until(play, scenario->end);
    if (!play->out_of_memory)
        audience->pause(audience->context);
}

void play_close(struct play *play)
{
    for (size_t i = 0; play->players && i < play->scenario->network->topology->node_count; i++) {
        if (play->players[i].play)
            kill_player(&play->players[i]);
        memory_switch_clear(&play->players[i].memory);
    }
    sim_free(play->sim);
    free(play->players);
    free(play->configs);
    free(play->cut);
    free(play->traps);
}
