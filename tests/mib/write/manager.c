#include "tests/mib/write/manager.h"

#include "mib/notifier.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct story *managed;

void manage(const char *network)
{
    managed = story_of("defaults rsvp: {hello: 0s}; %s", network);
    for (size_t i = 0; i < managed->network->topology->node_count; i++)
        cr_assert(provision_start(at(managed->network->topology->nodes[i]->name), 1000));
}

void stop_managing(void)
{
    for (size_t i = 0; managed && i < managed->network->topology->node_count; i++)
        provision_stop(at(managed->network->topology->nodes[i]->name));
    if (managed)
        story_end(managed);
    managed = NULL;
}

struct node *at(const char *node)
{
    return node_in(managed, node);
}

bool loses_all(struct story *story, const struct sent *sent)
{
    (void)story, (void)sent;
    return true;
}

static struct mib_view view_of(const char *node)
{
    static struct notifier silent;

    return (struct mib_view){.node = at(node), .notifier = &silent};
}

struct mib_outcome send_request(const char *node, const struct request *request)
{
    const struct mib_view view = view_of(node);

    return mib_set(&view, request->assignments, request->count);
}

static struct mib_outcome PRINTF_LIKE(2, 0)
    send_words(const char *node, const char *format, va_list arguments)
{
    char words[MOST_TEXT];

    vsnprintf(words, sizeof(words), format, arguments);
    return send_request(node, request_of(words));
}

struct mib_outcome try_set(const char *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct mib_outcome outcome = send_words(node, format, arguments);
    va_end(arguments);
    return outcome;
}

void set(const char *node, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct mib_outcome outcome = send_words(node, format, arguments);
    va_end(arguments);
    cr_assert_eq(outcome.status, MIB_OK, "%s: error %d at %zu: %s", format, outcome.status,
                 outcome.index, outcome.why.text);
    settle(managed);
}

void expect_refusal(const char *node, const char *words, enum mib_status status, const char *name,
                    const char *reason)
{
    const uint64_t digest = configuration_digest(node);
    const size_t sent = managed->sent_count;
    const size_t noticed = managed->noticed_count;
    const struct request *request = request_of(words);
    const struct mib_outcome outcome = send_request(node, request);
    const struct mib_table *table;

    cr_assert_eq(outcome.status, status, "%s: error %d, not %d: %s", words, outcome.status, status,
                 outcome.why.text);
    cr_assert(outcome.index >= 1 && outcome.index <= request->count);
    cr_expect_str_eq(mib_column_at(&request->assignments[outcome.index - 1].name, &table)->name,
                     name, "%s: variable %zu is blamed, not %s", words, outcome.index, name);
    cr_expect(strstr(outcome.why.text, reason), "%s: %s", words, outcome.why.text);
    settle(managed);
    cr_expect_eq(configuration_digest(node), digest, "%s has changed a row", words);
    cr_expect_eq(managed->sent_count, sent, "%s has sent a message", words);
    cr_expect_eq(managed->noticed_count, noticed, "%s has announced something", words);
}

struct phrase get(const char *node, const char *instance)
{
    const struct mib_view view = view_of(node);
    struct mib_binding binding;

    instance_named(instance, &binding.name);
    if (mib_get(&view, &binding) != MIB_OK)
        return phrase("noSuchInstance");
    return mib_value_words(&binding.column->syntax, &binding.value);
}

uint64_t configuration_digest(const char *node)
{
    const struct mib_view view = view_of(node);

    return writable_digest(&view);
}
