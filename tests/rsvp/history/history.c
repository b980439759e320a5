/* A history's nodes, each with a switch that outlives it and a watch on its traps. */
#include "tests/rsvp/history/history.h"

#include "te/path/crossing.h"

#include <stdlib.h>
#include <string.h>

struct random_history *history_new(unsigned seed)
{
    struct random_history *history = calloc(1, sizeof *history);

    history->seed = seed;
    history->random[0] = 0x330e;
    history->random[1] = (unsigned short)seed;
    history->random[2] = (unsigned short)(seed >> 16);
    for (int i = 0; i < 3; i++) /* the first draws of neighbouring seeds are alike */
        erand48(history->random);
    history->diary = open_memstream(&history->diary_text, &history->diary_length);
    return history;
}

link_set links_taken(const struct lsp *lsp)
{
    const struct node *node = lsp->entry.node;
    struct crossing crossing = {.at = node->self};
    link_set links = 0;

    while (next_crossing(node->topology, &lsp->recorded.route, &crossing))
        links |= (link_set)1 << crossing.from->link->position;
    return links;
}

static void write_message(FILE *diary, const struct sent *sent)
{
    struct object session;
    struct object sender;
    struct object error;
    struct object role;

    if (!find_object(sent->message.body, CLASS_SESSION, &session))
        return;
    if (!find_object(sent->message.body, CLASS_SENDER_TEMPLATE, &sender))
        find_object(sent->message.body, CLASS_FILTER_SPEC, &sender);
    fprintf(diary, "%.6f s:   %s > %s %s t%u LSP %u", (double)sent->time / SECOND, sent->from,
            sent->to, keyword_name(message_type_names, sent->message.type),
            session.session.tunnel_id - 1, sender.sender.lsp_id);
    if (find_object(sent->message.body, CLASS_ERROR_SPEC, &error))
        fprintf(diary, " %u/%u", error.error.code, error.error.value);
    if (find_object(sent->message.body, CLASS_PROTECTION, &role) && role.protection.protecting)
        fprintf(diary, ", protecting%s", role.protection.operational ? " and in use" : "");
    fputc('\n', diary);
}

static void copy_record(struct random_history *history)
{
    const struct story *story = history->story;

    for (const char *line; *(line = story->log + history->log_copied);) {
        const int length = (int)strcspn(line, "\n") + 1;
        fprintf(history->diary, "%.6f s:   %.*s", (double)sim_now(story->sim) / SECOND, length,
                line);
        history->log_copied += length;
    }
    for (; history->messages_copied < story->sent_count; history->messages_copied++)
        if (story->sent[history->messages_copied]->message.type != MESSAGE_BUNDLE)
            write_message(history->diary, story->sent[history->messages_copied]);
    fflush(history->diary);
}

static void look_at(struct story *story, const struct node *node)
{
    struct random_history *history = story->context;

    watch_look(&history->watches[node->self->position]);
    if (history->in_full)
        copy_record(history);
}

static void note_route(struct observer *observer, const struct node_event *event)
{
    struct random_history *history = CONTAINER_OF(observer, struct route_notes, observer)->history;
    const struct entry *entry = event->entry;

    if (entry && entry->tunnel && entry->status == OPER_UP && entry->lsp)
        history->last_routes[entry->tunnel->config.id - 1] = links_taken(entry->lsp);
}

static void start(struct random_history *history, const struct topology_node *who)
{
    struct route_notes *notes = &history->route_notes[who->position];

    start_on_switch(history->story, who->name, &history->switches[who->position]);
    struct node *node = node_in(history->story, who->name);

    watch_start(&history->watches[who->position], node);
    *notes = (struct route_notes){.observer.notice = note_route, .history = history};
    node_observe(node, &notes->observer);
}

void history_start(struct random_history *history)
{
    fflush(history->diary);
    history->story = story_of("%s", history->diary_text);
    history->story->context = history;
    history->story->watches = look_at;
    sim_reseed(history->story->sim, history->seed);

    const struct topology *topology = history->story->network->topology;

    cr_assert(topology->node_count <= HISTORY_MAX_NODES &&
              topology->link_count <= 8 * sizeof(link_set));
    for (size_t i = 0; i < topology->node_count; i++)
        start(history, topology->nodes[i]);
}

void history_end(struct random_history *history)
{
    for (size_t i = 0; i < history->story->network->topology->node_count; i++)
        watch_stop(&history->watches[i]);
    story_end(history->story);
    fclose(history->diary);
    free(history->diary_text);
    free(history);
}

void history_add(struct random_history *history, const char *head, const char *keys)
{
    const size_t number = history->tunnel_count++;

    history->heads[number] = head;
    history->names[number] = phrase("t%zu", number);
    add_tunnel(history->story, head, history->names[number].text, "id: %zu, %s", number + 1, keys);
}

struct tunnel *history_tunnel(const struct random_history *history, size_t number)
{
    struct tunnel *tunnel =
        tunnel_named(node_in(history->story, history->heads[number]), history->names[number].text);

    return tunnel && !tunnel->deleting ? tunnel : NULL;
}

void history_restart(struct random_history *history, const struct topology_node *node, usec absence,
                     bool keeps_tunnels)
{
    struct tunnel_config *kept = calloc(HISTORY_MAX_TUNNELS, sizeof *kept);
    size_t count = 0;
    struct phrase why;

    for (size_t i = 0; keeps_tunnels && i < history->tunnel_count; i++) {
        const struct tunnel *tunnel = history_tunnel(history, i);
        if (tunnel && tunnel->entry.node->self == node)
            cr_assert(tunnel_config_copy(&kept[count++], &tunnel->config));
    }
    watch_stop(&history->watches[node->position]);
    kill_node(history->story, node->name);
    run_for(history->story, absence);
    start(history, node);
    for (size_t i = 0; i < count; i++) {
        cr_assert(tunnel_add(node_in(history->story, node->name), &kept[i], &why), "%s", why.text);
        tunnel_config_clear(&kept[i]);
    }
    free(kept);
}

void history_look(struct random_history *history)
{
    for (size_t i = 0; i < history->story->network->topology->node_count; i++)
        watch_look(&history->watches[i]);
}
