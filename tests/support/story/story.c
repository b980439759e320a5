/* Running a story, and keeping its record. */
#include "tests/support/story/story.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct witness {
    struct observer observer;
    struct story *story;
    const char *node;
};

struct story_private {
    struct witness *witnesses;
    FILE *log;
    size_t log_length, sent_capacity, noticed_capacity;
};

/* Not by array_with_room, whose allocations the scarcity tests make fail. */
static void *grown(void *items, size_t count, size_t *capacity, size_t item_size)
{
    if (count < *capacity)
        return items;
    *capacity = *capacity ? 2 * *capacity : 64;
    items = reallocarray(items, *capacity, item_size);
    if (!items)
        abort();
    return items;
}

static const struct sent *record(struct story *story, const struct sent *outer, struct span bytes,
                                 bool bundled)
{
    struct sent *sent = malloc(sizeof *sent + bytes.length);
    struct phrase why;

    *sent = *outer;
    sent->bundled = bundled;
    sent->packet.message = (struct span){memcpy(sent + 1, bytes.data, bytes.length), bytes.length};
    if (!rsvp_parse(sent->packet.message, &sent->message, &why) || sent->message.bad_checksum)
        cr_assert_fail("%s sent a bad message: %s", sent->from, why.text);
    story->sent = grown(story->sent, story->sent_count, &story->private->sent_capacity,
                        sizeof(struct sent *));
    story->sent[story->sent_count++] = sent;
    return sent;
}

static bool watch_packet(void *context, const struct topology_node *from,
                         const struct topology_node *to, const struct packet *packet)
{
    struct story *story = context;
    const struct sent outer = {.from = from->name,
                               .to = to ? to->name : NULL,
                               .time = sim_now(story->sim),
                               .packet = *packet};
    const struct sent *sent = record(story, &outer, packet->message, false);
    struct reader rest = {.rest = sent->message.body};
    struct message inner;
    struct phrase why;

    while (sent->message.type == MESSAGE_BUNDLE && rest.rest.length > 0 &&
           rsvp_parse(rest.rest, &inner, &why))
        record(story, &outer, read_span(&rest, inner.whole.length), true);
    return !story->loses || !story->loses(story, sent);
}

static void watch_log(void *context, const struct topology_node *node, enum log_level level,
                      const char *text)
{
    const struct story *story = context;

    if (level == LEVEL_DEBUG)
        return;
    fprintf(story->private->log, "%s: %s\n", node->name, text);
    fflush(story->private->log);
}

static void watch_turn(void *context, const struct node *node)
{
    struct story *story = context;

    if (story->watches)
        story->watches(story, node);
}

static void notice(struct observer *observer, const struct node_event *event)
{
    const struct witness *witness = CONTAINER_OF(observer, struct witness, observer);
    struct story *story = witness->story;
    struct noticed noticed = {.node = witness->node,
                              .time = sim_now(story->sim),
                              .type = event->type,
                              .previous = event->previous};

    noticed.name =
        phrase("%s", event->entry ? entry_name(event->entry) : event->link->config->name);
    if (event->entry) {
        noticed.index = event->entry->index;
        noticed.status = event->entry->status;
        if (event->entry->failure)
            noticed.failure = *event->entry->failure;
        noticed.failure.tlvs = (struct span){0};
    }
    story->noticed = grown(story->noticed, story->noticed_count, &story->private->noticed_capacity,
                           sizeof noticed);
    story->noticed[story->noticed_count++] = noticed;
}

static void complain(void *context, const char *text)
{
    cr_assert_fail("%s\n%s", text, (const char *)context);
}

static const struct topology_node *named_node(const struct story *story, const char *name)
{
    const struct topology_node *node = topology_node_named(story->network->topology, name);

    if (!node)
        cr_assert_fail("no node is named %s", name);
    return node;
}

static const struct topology_link *named_link(const struct story *story, const char *name)
{
    const struct topology_link *link = topology_link_named(story->network->topology, name);

    cr_assert_not_null(link, "no link is named %s", name);
    return link;
}

struct story *story_of_file(const char *yaml, uint64_t seed)
{
    struct story *story = calloc(1, sizeof *story);

    story->private = calloc(1, sizeof *story->private);
    story->private->log = open_memstream(&story->log, &story->private->log_length);
    fflush(story->private->log);
    story->network = network_parse("story", yaml, &(struct complaints){(void *)yaml, complain});
    cr_assert_not_null(story->network);

    const struct topology *topology = story->network->topology;
    story->private->witnesses = calloc(topology->node_count, sizeof *story->private->witnesses);
    story->sim = sim_new(
        topology, seed, &(struct sim_watcher){story, watch_packet, watch_log, .acted = watch_turn});
    for (size_t i = 0; i < topology->node_count; i++)
        if (!topology->nodes[i]->external)
            start_node(story, topology->nodes[i]->name, NULL);
    return story;
}

void story_end(struct story *story)
{
    sim_free(story->sim);
    network_free(story->network);
    for (size_t i = 0; i < story->sent_count; i++)
        free(story->sent[i]);
    fclose(story->private->log);
    free(story->private->witnesses);
    free(story->private);
    free(story->sent);
    free(story->noticed);
    free(story->log);
    free(story);
}

struct node *node_in(const struct story *story, const char *name)
{
    struct node *node = sim_node(story->sim, named_node(story, name));

    if (!node)
        cr_assert_fail("%s is not running", name);
    return node;
}

struct link *link_at(const struct story *story, const char *node, const char *link)
{
    struct link *found = link_of(node_in(story, node), named_link(story, link));

    cr_assert_not_null(found, "%s has no end of %s", node, link);
    return found;
}

struct address ip(const char *text)
{
    struct address address;

    cr_assert(address_parse(text, &address), "%s is no address", text);
    return address;
}

void kill_node(struct story *story, const char *name)
{
    sim_kill(story->sim, named_node(story, name));
}

void start_node(struct story *story, const char *name, const struct switch_driver *driver)
{
    const struct topology_node *who = named_node(story, name);
    const struct node_config *config = &story->network->nodes[who->position];
    struct witness *witness = &story->private->witnesses[who->position];
    struct node *node = sim_start(story->sim, who, &config->node, &config->rsvp, driver);
    struct phrase why;

    cr_assert_not_null(node);
    *witness = (struct witness){.observer.notice = notice, .story = story, .node = who->name};
    node_observe(node, &witness->observer);
    for (size_t i = 0; i < config->tunnel_count; i++)
        cr_assert_not_null(tunnel_add(node, &config->tunnels[i], &why), "%s", why.text);
}

void cut(struct story *story, const char *link)
{
    sim_set_cut(story->sim, named_link(story, link), true);
}

void repair(struct story *story, const char *link)
{
    sim_set_cut(story->sim, named_link(story, link), false);
}

PRINTF_LIKE(4, 0)
static void read_keys(const struct node *head, const char *name, struct tunnel_config *config,
                      const char *format, va_list arguments)
{
    char *keys;
    char *text;

    if (vasprintf(&keys, format, arguments) < 0 ||
        asprintf(&text, "{name: %s, %s}", name, keys) < 0)
        abort();
    network_parse_tunnel(head->topology, head->self, text, config,
                         &(struct complaints){text, complain});
    free(keys);
    free(text);
}

struct tunnel *add_tunnel(struct story *story, const char *head, const char *name,
                          const char *format, ...)
{
    struct tunnel_config config = {0};
    struct phrase why;
    va_list arguments;

    va_start(arguments, format);
    read_keys(node_in(story, head), name, &config, format, arguments);
    va_end(arguments);
    struct tunnel *tunnel = tunnel_add(node_in(story, head), &config, &why);
    tunnel_config_clear(&config);
    if (!tunnel)
        cr_assert_fail("%s", why.text);
    return tunnel;
}

void change_tunnel(struct story *story, const char *head, const char *name, const char *format, ...)
{
    struct tunnel *tunnel = tunnel_named(node_in(story, head), name);
    struct tunnel_config config;
    struct phrase why;
    va_list arguments;

    cr_assert(tunnel && tunnel_config_copy(&config, &tunnel->config));
    va_start(arguments, format);
    read_keys(node_in(story, head), name, &config, format, arguments);
    va_end(arguments);
    cr_assert(tunnel_modify(tunnel, &config, &why), "%s", why.text);
    tunnel_config_clear(&config);
}

struct tunnel *signal_tunnel(struct story *story, const char *head, const char *name,
                             const char *keys)
{
    struct tunnel *tunnel = add_tunnel(story, head, name, "%s", keys);

    WAIT_FOR(story, 10 * SECOND, tunnel->entry.status == OPER_UP);
    settle(story);
    return tunnel;
}

void run_for(struct story *story, usec duration)
{
    sim_run_for(story->sim, duration);
}

void settle(struct story *story)
{
    run_for(story, 50 * MILLISECOND);
}
