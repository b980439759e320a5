/* Questions to a story's nodes and to its record. */
#include "tests/support/remains.h"
#include "tests/support/story/story.h"

#include <string.h>

struct entry *entry_at(const struct story *story, const char *node, const char *tunnel)
{
    const struct node *self = node_in(story, node);
    struct tunnel *configured = tunnel_named(self, tunnel);

    if (configured)
        return &configured->entry;
    for (struct entry *entry = entry_from(self, &(struct entry_index){0}, false); entry;
         entry = entry_next(entry, false))
        if (!entry->tunnel && strcmp(entry_name(entry), tunnel) == 0)
            return &LIST_FIRST(&entry->lsp->session->lsps)->entry;
    return NULL;
}

struct lsp *lsp_at(const struct story *story, const char *node, const char *tunnel)
{
    const struct entry *entry = entry_at(story, node, tunnel);

    cr_assert(entry && entry->lsp, "%s has no LSP of %s\n%s", node, tunnel, story->log);
    return entry->lsp;
}

bool is_up(const struct story *story, const char *node, const char *tunnel)
{
    const struct entry *entry = entry_at(story, node, tunnel);

    return entry && entry->status == OPER_UP;
}

struct phrase links_of(const struct story *story, const struct route *route)
{
    struct phrase names = {""};

    for (size_t i = 0; i < route->count; i++) {
        const struct link_end *end = topology_end_at(story->network->topology, &route->hops[i]);
        names = phrase("%s%s%s", names.text, i > 0 ? " " : "",
                       end ? end->link->name : hop_text(&route->hops[i]).text);
    }
    return names;
}

struct phrase route_taken(const struct story *story, const char *head, const char *tunnel)
{
    return links_of(story, &lsp_at(story, head, tunnel)->recorded.route);
}

static bool is_named(const char *name, const char *wanted)
{
    return !wanted || (name && strcmp(name, wanted) == 0);
}

static bool matches(const struct sent *sent, const char *from, const char *to, uint8_t type)
{
    return sent->message.type == type && is_named(sent->from, from) && is_named(sent->to, to);
}

size_t count_sent(const struct story *story, size_t since, const char *from, const char *to,
                  uint8_t type)
{
    size_t count = 0;

    for (size_t i = since; i < story->sent_count; i++)
        count += matches(story->sent[i], from, to, type);
    return count;
}

static const struct sent *none_sent(const struct story *story, const char *from, const char *to,
                                    uint8_t type)
{
    cr_assert_fail("%s sent no %s to %s\n%s", from ? from : "anybody",
                   keyword_name(message_type_names, type), to ? to : "anybody", story->log);
    return NULL;
}

const struct sent *first_sent(const struct story *story, size_t since, const char *from,
                              const char *to, uint8_t type)
{
    for (size_t i = since; i < story->sent_count; i++)
        if (matches(story->sent[i], from, to, type))
            return story->sent[i];
    return none_sent(story, from, to, type);
}

const struct sent *last_sent(const struct story *story, const char *from, const char *to,
                             uint8_t type)
{
    for (size_t i = story->sent_count; i-- > 0;)
        if (matches(story->sent[i], from, to, type))
            return story->sent[i];
    return none_sent(story, from, to, type);
}

static bool is_about(const struct noticed *noticed, const char *node, const char *name,
                     enum event_type type)
{
    return noticed->type == type && is_named(noticed->node, node) &&
           is_named(noticed->name.text, name);
}

size_t count_noticed(const struct story *story, size_t since, const char *node, const char *name,
                     enum event_type type)
{
    size_t count = 0;

    for (size_t i = since; i < story->noticed_count; i++)
        count += is_about(&story->noticed[i], node, name, type);
    return count;
}

const struct noticed *last_noticed(const struct story *story, const char *node, const char *name,
                                   enum event_type type)
{
    for (size_t i = story->noticed_count; i-- > 0;)
        if (is_about(&story->noticed[i], node, name, type))
            return &story->noticed[i];
    cr_assert_fail("%s announced no event %d about %s\n%s", node ? node : "anybody", type,
                   name ? name : "anything", story->log);
    return NULL;
}

struct object object_in(const struct sent *sent, uint8_t class_num)
{
    struct span rest = sent->message.body;
    struct object object;

    cr_assert(next_object_of(&rest, class_num, &object), "the %s from %s has no object of class %u",
              keyword_name(message_type_names, sent->message.type), sent->from, class_num);
    return object;
}

size_t count_objects(const struct sent *sent, uint8_t class_num)
{
    struct span rest = sent->message.body;
    size_t count = 0;

    for (struct object object; next_object_of(&rest, class_num, &object);)
        count++;
    return count;
}

static void expect_cause(const struct story *story, const struct failure *failure,
                         const struct cause *cause)
{
    cr_assert_not_null(failure, "there is no error row");
    const struct topology_node *reporter =
        topology_node_at(story->network->topology, &failure->reporter);

    cr_assert(failure->type == (cause->type != FAILURE_NONE ? cause->type : FAILURE_PROTOCOL) &&
                  failure->code == cause->code && failure->value == cause->value &&
                  is_named(reporter ? reporter->name : NULL, cause->reporter) &&
                  is_named(failure->link ? failure->link->name : NULL, cause->link) &&
                  (!cause->help || strstr(failure->help.text, cause->help)),
              "the cause is %s %u/%u: %s", keyword_name(failure_type_names, failure->type),
              failure->code, failure->value, failure->help.text);
}

void expect_down_for(struct story *story, const char *node, const char *tunnel,
                     const struct cause *cause)
{
    size_t since = 0;

    WAIT_FOR(story, 600 * SECOND,
             entry_at(story, node, tunnel) && entry_at(story, node, tunnel)->status == OPER_DOWN);
    for (size_t i = 0; i < story->noticed_count; i++)
        if (is_about(&story->noticed[i], node, tunnel, EVENT_TUNNEL_UP))
            since = i;
    cr_assert_eq(count_noticed(story, since, node, tunnel, EVENT_TUNNEL_DOWN), 1, "%s", story->log);
    expect_cause(story, entry_at(story, node, tunnel)->failure, cause);
    expect_cause(story, &last_noticed(story, node, tunnel, EVENT_TUNNEL_DOWN)->failure, cause);
}

static void expect_node_empty(const struct node *node)
{
    const char *name = node->self->name;
    size_t hello_timers = 0;

    cr_assert_null(what_remains(node), "%s still has %s", name, what_remains(node));
    for (size_t i = 0; i < speaker_channel_count(node->speaker); i++) {
        const enum hello_state state = speaker_channel(node->speaker, i).hello;
        hello_timers += (state != HELLO_OFF) + (state == HELLO_UP);
    }
    cr_assert_eq(node->timers.count, hello_timers, "%s has %zu timers, and %zu are for Hellos",
                 name, node->timers.count, hello_timers);
}

void expect_nothing_left(const struct story *story)
{
    const struct topology *topology = story->network->topology;

    for (size_t i = 0; i < topology->node_count; i++)
        if (sim_node(story->sim, topology->nodes[i]))
            expect_node_empty(sim_node(story->sim, topology->nodes[i]));
}
