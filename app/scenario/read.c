/* The "scenario" of a network file, and its events. */
#include "app/config/quantity.h"
#include "app/scenario/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* How long it runs on after the last event, unless it is told when to end. */
#define AFTERMATH SECOND

const struct topology_node *find_simulated_node(struct reader *reader, const struct value *name)
{
    const struct topology_node *node = find_node(reader, name);

    if (!node || !node->external)
        return node;
    complain(reader, &name->at, "%s is external, so it is not simulated", node->name);
    return NULL;
}

static bool read_link(struct reading *reading, const struct value *name,
                      struct scenario_event *event)
{
    event->link = find_link(reading->reader, name);
    return event->link != NULL;
}

static bool read_node(struct reading *reading, const struct value *name,
                      struct scenario_event *event)
{
    const bool starts = event->action == ACTION_START;

    event->node = find_simulated_node(reading->reader, name);
    if (!event->node)
        return false;
    bool *stopped = &reading->stopped[event->node->position];

    if (*stopped != starts)
        return complain(reading->reader, &name->at,
                        starts ? "%s is running then; kill or stop it first, or use restart"
                               : "%s is not running then; start it first",
                        event->node->name);
    *stopped = event->action == ACTION_KILL || event->action == ACTION_STOP;
    return true;
}

static bool read_percent(struct reading *reading, const struct value *value,
                         struct scenario_event *event)
{
    uint64_t percent;

    if (!expect_text(reading->reader, value))
        return false;
    if (!percentage_parse(value->text, &percent))
        return complain(reading->reader, &value->at, "%s is not a whole percentage, such as 10%%",
                        quoted(reading->reader, value->text).text);
    event->percent = (unsigned)percent;
    return true;
}

static const struct {
    const char *name;
    bool (*read)(struct reading *reading, const struct value *value, struct scenario_event *event);
} actions[ACTIONS] = {
    [ACTION_CUT] = {"cut", read_link},
    [ACTION_REPAIR] = {"repair", read_link},
    [ACTION_KILL] = {"kill", read_node},
    [ACTION_STOP] = {"stop", read_node},
    [ACTION_START] = {"start", read_node},
    [ACTION_RESTART] = {"restart", read_node},
    [ACTION_LOSS] = {"loss", read_percent},
    [ACTION_DUPLICATION] = {"duplication", read_percent},
    [ACTION_REORDERING] = {"reordering", read_percent},
    [ACTION_ADD] = {"add", read_addition},
    [ACTION_CHANGE] = {"change", read_change},
    [ACTION_DELETE] = {"delete", read_deletion},
    [ACTION_EXPECT] = {"expect", read_expectation},
};

const char *action_name(enum action action)
{
    return actions[action].name;
}

/* `event` has the time of the one before it. False if the mapping has a mistake. */
static bool read_time(struct reader *reader, const struct value *body, struct scenario_event *event)
{
    struct timing {
        usec at, after;
    } timing = {.at = event->time};
    struct key keys[2 + ACTIONS + 1] = {{"at", read_duration, FIELD(timing, at)},
                                        {"after", read_duration, FIELD(timing, after)}};

    for (enum action action = 0; action < ACTIONS; action++)
        keys[2 + action].name = actions[action].name;
    const bool good = read_mapping(reader, "an event", keys, body, &timing) &&
                      at_most_one_of(reader, body, (const char *const[]){"at", "after", NULL});

    if (timing.at < event->time)
        return complain(reader, &value_get(body, "at")->at,
                        "at: the event before this one is at %.9gs; list them in order of time",
                        (double)event->time / SECOND);
    event->time = timing.at + timing.after;
    return good;
}

static const char *place_of(struct reader *reader, const struct position *at)
{
    const size_t size = strlen(at->file) + sizeof ":4294967295:4294967295";
    char *place = arena_allocate(reader->kept, size, 1);

    if (place)
        snprintf(place, size, "%s:%u:%u", at->file, at->line, at->column);
    return place;
}

static void read_event(struct reading *reading, const struct value *body,
                       struct scenario_event *event)
{
    struct reader *reader = reading->reader;
    const bool good = read_time(reader, body, event);
    const struct value *value = NULL;

    for (enum action action = 0; action < ACTIONS; action++) {
        const struct value *given = value_get(body, actions[action].name);
        if (given && value) {
            complain(reader, &given->at,
                     "\"%s\" cannot go with \"%s\"; make it an event of its own",
                     actions[action].name, actions[event->action].name);
        } else if (given) {
            value = given;
            event->action = action;
        }
    }
    if (!value) {
        if (good)
            complain(reader, &body->at,
                     "an event needs something to do, such as \"cut: LINK\" or \"expect: {...}\"");
        return;
    }
    event->place = place_of(reader, &body->at);
    reader->key = actions[event->action].name;
    actions[event->action].read(reading, value, event);
    reader->key = NULL;
    if (event->action != ACTION_EXPECT)
        reading->last_action = event->time;
}

static const struct key scenario_keys[] = {
    {"seed", read_number, FIELD(scenario, seed), .most = INT64_MAX},
    {"until", read_duration, FIELD(scenario, end)},
    {.name = "events"},
    {0},
};

/* Returns the time of the last. */
static usec read_events(struct reading *reading, const struct value *events)
{
    struct scenario *scenario = reading->scenario;
    usec time = 0;

    scenario->events =
        arena_allocate(reading->reader->kept, events->count + 1, sizeof *scenario->events);
    for (size_t i = 0; scenario->events && i < events->count; i++) {
        struct scenario_event *event = &scenario->events[scenario->event_count++];
        event->time = time;
        read_event(reading, events->items[i].value, event);
        time = event->time;
    }
    return time;
}

static void forget_configurations(struct scenario *scenario)
{
    for (size_t i = 0; i < scenario->event_count; i++)
        if (scenario->events[i].config)
            tunnel_config_clear(scenario->events[i].config);
}

/* A network may run by itself, but a scenario that got lost must not pass for a success. */
static void check_not_empty(struct reader *reader, const struct value *body)
{
    const struct value *events = value_get(body, "events");
    const bool no_events = events && events->kind != VALUE_TEXT && events->count == 0;

    if (!body && reader->empty_file)
        complain(reader, &reader->empty_file->at, "the file is empty, and no other has a scenario");
    else if (body && body->kind != VALUE_TEXT && (body->count == 0 || no_events) &&
             !value_get(body, "until"))
        complain(reader, &body->at, "the scenario is empty; give it \"events\" or \"until\"");
}

static void read_scenario(struct sequel *sequel, struct reader *reader, const struct value *root,
                          const struct network *network)
{
    struct reading *reading = CONTAINER_OF(sequel, struct reading, sequel);
    struct scenario *scenario = reading->scenario;
    const struct value *body = value_get(root, "scenario");
    const struct value *events = value_get(body, "events");
    const struct value *until = value_get(body, "until");

    reading->reader = reader;
    reading->numbered = reader->mistake_count == 0;
    check_not_empty(reader, body);
    reading->stopped =
        arena_allocate(&reader->scratch, network->topology->node_count, sizeof(bool));
    if (body && !read_mapping(reader, "a scenario", scenario_keys, body, scenario))
        until = NULL;
    if (events && events->kind != VALUE_LIST && events->kind != VALUE_EMPTY) {
        complain(reader, &events->at, "events must be a list, with \"- at: ...\" starting each");
        return;
    }
    if (!reading->stopped || !roster_open(reading, network, events ? events->count : 0))
        return;
    const usec last = events ? read_events(reading, events) : 0;

    if (!until)
        scenario->end = last + AFTERMATH;
    else if (scenario->end < last)
        complain(reader, &until->at, "until: the last event is later, at %.9gs",
                 (double)last / SECOND);
    /* The events go with the network, which a mistake frees. */
    if (reader->mistake_count > 0 || reader->scratch.exhausted || reader->kept->exhausted)
        forget_configurations(scenario);
}

struct scenario *scenario_load(const char *const *paths, size_t count,
                               const struct complaints *complaints)
{
    struct scenario *scenario = calloc(1, sizeof *scenario);
    struct reading reading = {.sequel.read = read_scenario, .scenario = scenario};

    if (!scenario) {
        complaints->complain(complaints->context, "out of memory while reading the scenario");
        return NULL;
    }
    scenario->seed = 1;
    scenario->network = network_load_with(paths, count, &reading.sequel, complaints);
    if (scenario->network)
        return scenario;
    free(scenario);
    return NULL;
}

void scenario_free(struct scenario *scenario)
{
    if (!scenario)
        return;
    forget_configurations(scenario);
    network_free(scenario->network);
    free(scenario);
}
