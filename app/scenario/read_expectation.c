/* The keys of "expect". */
#include "app/config/quantity.h"
#include "app/scenario/reading.h"

#include <string.h>

static const struct keyword statuses[] = {
    {"up", OPER_UP},           {"down", OPER_DOWN},       {"dormant", OPER_DORMANT},
    {"testing", OPER_TESTING}, {"absent", STATUS_ABSENT}, {NULL, 0},
};

static bool read_viewer(struct reader *reader, const struct key *key, const struct value *value,
                        void *field)
{
    const struct topology_node **node = field;

    (void)key;
    *node = find_simulated_node(reader, value);
    return *node != NULL;
}

static bool read_link_name(struct reader *reader, const struct key *key, const struct value *value,
                           void *field)
{
    const struct topology_link **link = field;

    (void)key;
    *link = find_link(reader, value);
    return *link != NULL;
}

static bool read_words(struct reader *reader, const struct key *key, const struct value *list,
                       void *field)
{
    const struct key item = {.name = key->name, .size = sizeof(const char *)};
    struct words *words = field;

    if (list->count == 0)
        return complain(reader, &list->at, "the list is empty");
    words->items = arena_allocate(reader->kept, list->count, item.size);
    words->count = list->count;
    return read_items(reader, &item, list, read_string, words->items);
}

static bool read_route(struct reader *reader, const struct key *key, const struct value *list,
                       void *field)
{
    struct expectation *expectation = CONTAINER_OF(field, struct expectation, route);
    bool good = true;

    if (!read_words(reader, key, list, field))
        return false;
    const char *first = expectation->route.items[0];

    const bool is_of_nodes = first && topology_node_named(reader->topology, first);

    expectation->route_is_of_links =
        first && !is_of_nodes && topology_link_named(reader->topology, first);
    if (!first || (!is_of_nodes && !expectation->route_is_of_links && excused(reader, first)))
        return false;
    for (size_t i = 0; i < list->count; i++)
        good &= expectation->route_is_of_links ? find_link(reader, list->items[i].value) != NULL
                                               : find_node(reader, list->items[i].value) != NULL;
    return good;
}

static bool read_cause(struct reader *reader, const struct key *key, const struct value *value,
                       void *field)
{
    struct expected_cause *cause = field;
    const size_t slash = strcspn(value->text, "/");
    uint64_t code;
    uint64_t number;

    if (!read_string(reader, key, value, &cause->text))
        return false;
    if (keyword_value(failure_type_names, value->text, &cause->type))
        return true;
    if (!value->text[slash] || !number_parse(phrase("%.*s", (int)slash, value->text).text, &code) ||
        !number_parse(value->text + slash + 1, &number) || code == 0 || code > UINT8_MAX ||
        number > UINT16_MAX)
        return complain(reader, &value->at,
                        "%s is neither an RSVP error, such as 25/11, nor a type of error, such as "
                        "pathComputation",
                        quoted(reader, value->text).text);
    cause->code = (uint32_t)code;
    cause->value = (uint32_t)number;
    return true;
}

static bool read_trap(struct reader *reader, const struct key *key, const struct value *value,
                      void *field)
{
    struct keyword names[NOTIFICATION_KINDS + 1] = {0};
    struct key choice = *key;
    size_t count = 0;

    for (enum notification_kind kind = 0; kind < NOTIFICATION_KINDS; kind++)
        if (notification_types[kind].subject == ABOUT_TUNNELS)
            names[count++] = (struct keyword){notification_types[kind].name, kind};
    choice.keywords = names;
    return read_keyword(reader, &choice, value, field);
}

static const struct key keys[] = {
    {.name = "tunnel"},
    {.name = "from"},
    {"node", read_viewer, .offset = offsetof(struct expectation, node)},
    {"status", read_keyword, FIELD(expectation, status), .keywords = statuses},
    {"route", read_route, FIELD(expectation, route), .list = true},
    {"wavelength", read_words, FIELD(expectation, wavelengths), .list = true},
    {"cause", read_cause, FIELD(expectation, cause)},
    {"reporter", read_node_name, .offset = offsetof(struct expectation, reporter)},
    {"link", read_link_name, .offset = offsetof(struct expectation, link)},
    {"trap", read_trap, FIELD(expectation, trap)},
    {"count", read_number, FIELD(expectation, count)},
    {"since", read_duration, FIELD(expectation, since)},
    {0},
};

static void check_wavelength(struct reader *reader, const struct value *value,
                             const struct tunnel_config *config)
{
    const struct topology *topology = reader->topology;
    struct phrase why = phrase("no link that could carry the tunnel has wavelengths");
    struct label label;

    if (reader->incomplete)
        return;
    for (size_t i = 0; i < topology->link_count; i++)
        if (topology->links[i]->labels.kind != LABELS_NONE &&
            link_fit(topology->links[i], &config->request) == LINK_FITS &&
            label_parse(&topology->links[i]->labels, &config->request.traffic, value->text, &label,
                        &why))
            return;
    complain(reader, &value->at, "%s", why.text);
}

/* Complains of each of these keys, which end with NULL, that the mapping has. */
static void forbid(struct reader *reader, const struct value *body, const char *const *names,
                   const char *why)
{
    for (; *names; names++)
        if (value_get(body, *names))
            complain(reader, &value_get(body, *names)->at, "\"%s\" %s", *names, why);
}

static void check_whole(struct reader *reader, const struct value *body,
                        const struct scenario_event *event)
{
    const struct expectation *expectation = event->expectation;
    const struct value *wavelengths = value_get(body, "wavelength");

    if (!value_get(body, "tunnel"))
        forbid(reader, body, (const char *const[]){"from", NULL}, "needs \"tunnel\"");
    if (expectation->is_of_traps) {
        forbid(reader, body, (const char *const[]){"status", "route", "wavelength", NULL},
               "cannot go with \"trap\"; make it an expectation of its own");
        if (expectation->since > event->time)
            forbid(reader, body, (const char *const[]){"since", NULL}, "is later than the event");
        return;
    }
    forbid(reader, body, (const char *const[]){"count", "since", NULL}, "needs \"trap\"");
    if (!value_get(body, "tunnel"))
        complain(reader, &body->at, "an expectation needs \"tunnel\" or \"trap\"");
    else if (!(expectation->status || expectation->route.count || wavelengths ||
               expectation->cause.text || expectation->reporter || expectation->link))
        complain(reader, &body->at, "say what to expect of the tunnel, such as \"status: up\"");
    if (event->tunnel && expectation->node != event->tunnel->head)
        forbid(reader, body, (const char *const[]){"route", "wavelength", NULL},
               "is read at the head; leave \"node\" out");
    reader->key = "wavelength";
    wavelengths = wavelengths ? as_list(reader, wavelengths) : NULL;
    for (size_t i = 0;
         wavelengths && event->tunnel && event->tunnel->latest && i < wavelengths->count; i++)
        check_wavelength(reader, wavelengths->items[i].value, event->tunnel->latest);
}

bool read_expectation(struct reading *reading, const struct value *body,
                      struct scenario_event *event)
{
    struct reader *reader = reading->reader;
    const size_t mistakes = reader->mistake_count;
    const struct value *name = value_get(body, "tunnel");
    struct expectation *expectation = arena_allocate(reader->kept, 1, sizeof *expectation);

    if (!expectation)
        return false;
    event->expectation = expectation;
    event->tunnel = name ? roster_find(reading, name, value_get(body, "from")) : NULL;
    *expectation = (struct expectation){.node = event->tunnel ? event->tunnel->head : NULL,
                                        .is_of_traps = value_get(body, "trap") != NULL,
                                        .is_counted = value_get(body, "count") != NULL,
                                        .since = reading->last_action};
    if (read_mapping(reader, "an expectation", keys, body, expectation))
        check_whole(reader, body, event);
    return reader->mistake_count == mistakes;
}
