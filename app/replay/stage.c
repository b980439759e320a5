#include "app/replay/stage.h"

#include "app/decode/drawing.h"

#include <stdlib.h>

/* A timestamp that is years off must not keep the refresh timers turning for hours. */
enum { MAX_STEPS = 2000000, MAX_LOG_LINES = 1000, SEED = 1 };

/* Time for the answers to the last message. */
#define EPILOGUE (100 * MILLISECOND)

void stage_record(struct stage *stage, const char *kind, usec time, json_t *record)
{
    json_t *whole = json_pack("{ss}", "record", kind);

    if (time != NEVER)
        json_object_set_new(whole, "time_us", json_integer(time));
    stage->out_of_memory |= json_object_update_new(whole, record) != 0;
    stage->out_of_memory |= json_array_append_new(stage->records, whole) != 0;
}

void stage_log(struct stage *stage, const char *text)
{
    const struct phrase clean = printable_text(text);

    if (stage->log_lines++ >= MAX_LOG_LINES)
        return;
    stage_record(stage, "log", sim_now(stage->sim), json_pack("{ss}", "text", clean.text));
    ladder_note(stage->ladder, sim_now(stage->sim), stage->who->name, MARK_WARN, clean.text);
}

struct phrase stage_node_name(const struct stage *stage, const struct address *address)
{
    const struct topology_node *node = topology_node_at(stage->network->topology, address);

    return node ? phrase("%s", node->name) : router_name(stage->conduct->routers, address);
}

static void hear_log(void *context, const struct topology_node *node, enum log_level level,
                     const char *text)
{
    struct stage *stage = context;

    if (node == stage->who && level <= LEVEL_WARNING)
        stage_log(stage, text);
}

static void draw(struct stage *stage, const char *from, const char *to, const struct packet *packet,
                 uint64_t frame)
{
    ladder_packet(stage->ladder,
                  &(struct ladder_arrow){sim_now(stage->sim), from, to, packet, .frame = frame});
}

static void touch_all_in(struct stage *stage, struct span objects)
{
    for (struct name_walk walk = {.rest = objects}; next_lsp_name(objects, &walk);)
        touch_lsp(stage, &walk.name);
}

static void keep_answer(struct stage *stage, const struct shown_message *shown)
{
    const struct packet *packet = &shown->captured->packet;
    struct recorded *answer = recording_add(&stage->answers, shown);

    stage->stopped_early |= !answer;
    if (!answer)
        return;
    answer->from = message_sender(shown);
    answer->to = address_is_set(&packet->next_hop) ? packet->next_hop : packet->destination;
    draw(stage, stage->who->name, stage_node_name(stage, &answer->to).text,
         &answer->captured.packet, 0);
    note_choices(stage, answer);
    touch_all_in(stage, answer->shown.objects);
}

static bool see_packet(void *context, const struct topology_node *from,
                       const struct topology_node *to, const struct packet *packet)
{
    struct stage *stage = context;
    const struct captured captured = {.time = sim_now(stage->sim), .packet = *packet};

    if (from != stage->who && to == stage->who)
        draw(stage, from->name, to->name, packet, 0);
    for (struct message_walk walk = walk_packet(&captured); from == stage->who && walk_next(&walk);)
        if (walk.shown.message.type != MESSAGE_BUNDLE)
            keep_answer(stage, &walk.shown);
    return to && sim_node(stage->sim, to);
}

static void notice_event(struct observer *observer, const struct node_event *event)
{
    const struct lsp *lsp = event->entry ? event->entry->lsp : NULL;

    if (lsp)
        touch_lsp(CONTAINER_OF(observer, struct stage, observer),
                  &(struct lsp_name){lsp->session->key, lsp->sender});
}

static void notice_switch(struct observer *observer, const struct lsp *lsp, bool connected)
{
    (void)connected;
    touch_lsp(CONTAINER_OF(observer, struct stage, observer),
              &(struct lsp_name){lsp->session->key, lsp->sender});
}

/* An Ack draws no answer that wants one, but it may release messages that do. */
static void deliver_acks(struct stage *stage)
{
    for (size_t i = 0; i < stage->acks.count; i++) {
        const struct packet *packet = &stage->acks.messages[i]->captured.packet;
        draw(stage, stage_node_name(stage, &packet->source).text, stage->who->name, packet, 0);
        sim_inject(stage->sim, stage->who, packet);
    }
    recording_clear(&stage->acks);
}

static void run_until(struct stage *stage, usec time)
{
    do {
        deliver_acks(stage);
        record_states(stage);
        stage->stopped_early |= ++stage->steps > MAX_STEPS;
    } while (!stage->stopped_early && sim_step(stage->sim, time));
}

static void feed(struct stage *stage, const struct recorded *message)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct captured captured = message->captured;

    captured.packet.message = translate_message(stage, message, &writer);
    if (captured.packet.message.length == 0)
        return;
    draw(stage, stage_node_name(stage, &message->from).text, stage->who->name, &captured.packet,
         captured.frame);
    sim_inject(stage->sim, stage->who, &captured.packet);
    for (struct message_walk walk = walk_packet(&captured); walk_next(&walk);)
        touch_all_in(stage, walk.shown.objects);
}

/* Messages are changed on their way in, so their digests could not be checked. */
static bool start_without_keys(struct stage *stage, const struct topology_node *node)
{
    const struct node_config *config = &stage->network->nodes[node->position];
    struct rsvp_settings rsvp = config->rsvp;
    struct neighbor_settings *neighbors = calloc(rsvp.neighbor_count + 1, sizeof *neighbors);

    if (!neighbors)
        return false;
    for (size_t i = 0; i < rsvp.neighbor_count; i++) {
        neighbors[i] = rsvp.neighbors[i];
        neighbors[i].key_count = 0;
    }
    rsvp.neighbors = stage->neighbors[node->position] = neighbors;
    rsvp.any_neighbor.key_count = 0;
    return sim_start(stage->sim, node, &config->node, &rsvp, NULL) != NULL;
}

/* Sets captured[position] for the nodes that the real router exchanged messages with. */
static void meet_neighbors(struct stage *stage, bool *captured)
{
    const struct conduct *conduct = stage->conduct;

    for (size_t i = 0; i < conduct->recording->count; i++) {
        const struct recorded *message = conduct->recording->messages[i];
        const bool received = conduct_receives(conduct, message);
        const struct topology_node *other =
            topology_node_at(stage->network->topology, received ? &message->from : &message->to);
        if (!other || other == stage->who || !(received || conduct_sends(conduct, message)))
            continue;
        captured[other->position] = true;
        if (received)
            note_acknowledger(stage, message);
        if (received && recorded_is(message, MESSAGE_PATH))
            ladder_column(stage->ladder, other->name, "captured");
    }
}

static bool start_nodes(struct stage *stage)
{
    const struct topology *topology = stage->network->topology;
    bool *captured = calloc(topology->node_count, sizeof *captured);
    json_t *simulated = json_array();

    stage->neighbors = calloc(topology->node_count, sizeof(struct neighbor_settings *));
    bool started = captured && stage->neighbors;
    if (started)
        meet_neighbors(stage, captured);
    ladder_column(stage->ladder, stage->who->name, "gmplsd");
    for (size_t i = 0; started && i < topology->node_count; i++) {
        const struct topology_node *node = topology->nodes[i];
        if (captured[i])
            ladder_column(stage->ladder, node->name, "captured");
        else
            started = start_without_keys(stage, node);
        if (!captured[i] && node != stage->who)
            json_array_append_new(simulated, json_string(node->name));
    }
    free(captured);
    stage_record(stage, "replay", NEVER,
                 json_pack("{ss so}", "router", stage->who->name, "simulated", simulated));
    return started;
}

static bool set_up(struct stage *stage)
{
    const struct conduct *conduct = stage->conduct;

    stage->records = json_array();
    stage->ladder = ladder_new(DRAWN_MAX_ROWS);
    stage->lsps = calloc(conduct->lsp_count + 1, sizeof *stage->lsps);
    stage->sim =
        sim_new(stage->network->topology, SEED,
                &(struct sim_watcher){.context = stage, .packet = see_packet, .log = hear_log});
    if (!stage->records || !stage->ladder || !stage->lsps || !stage->sim || !start_nodes(stage))
        return false;
    for (size_t i = 0; i < conduct->lsp_count; i++) {
        stage->lsps[i] =
            (struct played_lsp){.status = OPER_NOT_PRESENT, .lifetime = {NEVER, NEVER}};
        if (conduct->lsps[i].arrives)
            name_played_lsp(stage, &stage->lsps[i], &conduct->lsps[i].name);
    }
    stage->node = sim_node(stage->sim, stage->who);
    stage->observer = (struct observer){.notice = notice_event, .switched = notice_switch};
    node_observe(stage->node, &stage->observer);
    return true;
}

bool stage_run(struct stage *stage)
{
    const struct conduct *conduct = stage->conduct;

    if (!set_up(stage))
        return false;
    for (size_t i = 0; i < conduct->recording->count; i++) {
        const struct recorded *message = conduct->recording->messages[i];
        run_until(stage, conduct_time(conduct, message));
        if (stage->stopped_early)
            break;
        if (conduct_receives(conduct, message))
            feed(stage, message);
        else if (conduct_sends(conduct, message))
            play_head(stage, message);
    }
    run_until(stage, sim_now(stage->sim) + EPILOGUE);
    node_unobserve(&stage->observer);
    record_lsps(stage);
    return record_answers(stage) && !stage->out_of_memory;
}

void stage_clear(struct stage *stage)
{
    sim_free(stage->sim);
    for (size_t i = 0; stage->neighbors && i < stage->network->topology->node_count; i++)
        free(stage->neighbors[i]);
    free(stage->neighbors);
    json_decref(stage->records);
    json_decref(stage->rows);
    ladder_free(stage->ladder);
    free(stage->lsps);
    recording_clear(&stage->answers);
    recording_clear(&stage->acks);
    memory_clear(&stage->choices);
}
