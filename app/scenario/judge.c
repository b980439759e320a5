/* Holds an expectation against the nodes, and says what was expected and what was found. */
#include "app/control/describe.h"
#include "app/scenario/play.h"
#include "te/path/crossing.h"

enum { MOST_TRAPS_NAMED = 4 };

/* The two arrays hold clauses. Only what differs is among those found. */
struct verdict {
    const struct play *play;
    const struct expectation *wanted;
    json_t *expected, *found;
    bool met;
};

/* Takes over both texts. */
static void rule(struct verdict *verdict, const char *key, bool met, json_t *expected,
                 json_t *found)
{
    json_array_append_new(verdict->expected, json_sprintf("%s %s", key, words_in(expected)));
    if (!met)
        json_array_append_new(verdict->found, *words_in(found)
                                                  ? json_sprintf("%s %s", key, words_in(found))
                                                  : json_sprintf("no %s", key));
    verdict->met &= met;
    json_decref(expected);
    json_decref(found);
}

static json_t *array_of(const struct words *words)
{
    json_t *array = json_array();

    for (size_t i = 0; i < words->count; i++)
        json_array_append_new(array, json_string(words->items[i]));
    return array;
}

/* Takes over both arrays. */
static void rule_on_lists(struct verdict *verdict, const char *key, bool met, json_t *expected,
                          json_t *found)
{
    rule(verdict, key, met, joined(expected, " "), joined(found, " "));
    json_decref(expected);
    json_decref(found);
}

static void judge_route(struct verdict *verdict, const struct entry *entry)
{
    json_t *expected = array_of(&verdict->wanted->route);
    json_t *found =
        route_words(entry, verdict->wanted->route_is_of_links ? ROUTE_LINKS : ROUTE_NODES);

    rule_on_lists(verdict, "route", json_equal(expected, found), expected, found);
}

/* In any notation, on the link or on any of its members. */
static bool names_label(const char *text, const struct topology_link *link,
                        const struct traffic *traffic, const struct label *label)
{
    struct label named;
    struct phrase why;

    for (size_t i = 0; i < link->member_count; i++)
        if (names_label(text, link->members[i], traffic, label))
            return true;
    return link->labels.kind != LABELS_NONE &&
           label_parse(&link->labels, traffic, text, &named, &why) &&
           labels_alike(&link->labels, &named, label);
}

static bool has_wavelengths(const struct entry *entry, const struct words *wanted)
{
    const struct route *route = entry ? route_in_use(entry) : NULL;
    size_t count = 0;

    if (!route)
        return false;
    for (struct crossing crossing = {.at = entry->node->self};
         next_crossing(entry->node->topology, route, &crossing); count++) {
        const size_t which = wanted->count == 1 ? 0 : count;
        if (which == wanted->count ||
            !names_label(wanted->items[which], crossing.from->link, &entry->lsp->request->traffic,
                         &crossing.hop->forward))
            return false;
    }
    return count >= wanted->count;
}

static bool is_cause(const struct expected_cause *cause, uint32_t type, uint32_t code,
                     uint32_t value)
{
    return cause->code ? cause->code == code && cause->value == value : cause->type == type;
}

static struct phrase cause_text(uint32_t type, uint32_t code, uint32_t value)
{
    const char *name = keyword_name(failure_type_names, type);

    return code ? phrase("%u/%u (%s)", code, value, name) : phrase("%s", name);
}

static void judge_failure(struct verdict *verdict, const struct failure *failure)
{
    const struct expectation *wanted = verdict->wanted;
    const struct topology_node *reporter =
        topology_node_at(verdict->play->scenario->network->topology, &failure->reporter);

    if (wanted->cause.text)
        rule(verdict, "cause",
             is_cause(&wanted->cause, failure->type, failure->code, failure->value),
             json_string(wanted->cause.text),
             json_string(cause_text(failure->type, failure->code, failure->value).text));
    if (wanted->reporter)
        rule(verdict, "reporter", wanted->reporter == reporter, json_string(wanted->reporter->name),
             reporter ? json_string(reporter->name) : describe_address(&failure->reporter));
    if (wanted->link)
        rule(verdict, "link", wanted->link == failure->link, json_string(wanted->link->name),
             failure->link ? json_string(failure->link->name) : NULL);
}

static json_t *status_text(uint32_t status)
{
    return status == STATUS_ABSENT ? json_string("absent")
                                   : describe_keyword(oper_status_names, status);
}

static void judge_row(struct verdict *verdict, const struct entry *entry)
{
    const struct expectation *wanted = verdict->wanted;
    const uint32_t status = entry ? entry->status : STATUS_ABSENT;

    if (wanted->status)
        rule(verdict, "status", status == wanted->status, status_text(wanted->status),
             status_text(status));
    if (wanted->route.count > 0)
        judge_route(verdict, entry);
    if (wanted->wavelengths.count > 0)
        rule_on_lists(verdict, "wavelength", has_wavelengths(entry, &wanted->wavelengths),
                      array_of(&wanted->wavelengths), route_words(entry, ROUTE_LABELS));
    judge_failure(verdict, entry && entry->failure ? entry->failure : &(struct failure){0});
    if (!entry && !wanted->status) {
        verdict->met = false;
        json_array_clear(verdict->found);
        json_array_append_new(verdict->found, json_string("no row for the tunnel"));
    }
}

static bool is_wanted(const struct heard_trap *trap, const struct expectation *wanted)
{
    return trap->kind == wanted->trap &&
           (!wanted->cause.text || is_cause(&wanted->cause, trap->type, trap->code, trap->value)) &&
           (!wanted->reporter || wanted->reporter == trap->reporter) &&
           (!wanted->link || wanted->link == trap->link);
}

static json_t *trap_text(enum notification_kind kind, const char *cause,
                         const struct topology_node *reporter, const struct topology_link *link)
{
    return json_sprintf("%s%s%s%s%s%s%s", notification_types[kind].name,
                        cause ? " with cause " : "", cause ? cause : "",
                        reporter ? " reported by " : "", reporter ? reporter->name : "",
                        link ? " on link " : "", link ? link->name : "");
}

/* The traps that did come show what went otherwise. */
static void judge_traps(struct verdict *verdict, const struct scenario_tunnel *tunnel)
{
    const struct play *play = verdict->play;
    const struct expectation *wanted = verdict->wanted;
    json_t *others = json_array();
    size_t first = play->trap_count;
    size_t count = 0;

    while (first > 0 && play->traps[first - 1].time >= wanted->since)
        first--;
    for (size_t i = first; i < play->trap_count; i++) {
        const struct heard_trap *trap = &play->traps[i];
        const struct phrase cause = cause_text(trap->type, trap->code, trap->value);
        if ((wanted->node && trap->node != wanted->node) ||
            (tunnel && (trap->head != tunnel->head || trap->tunnel_id != tunnel->id)))
            continue;
        if (is_wanted(trap, wanted))
            count++;
        else if (json_array_size(others) < MOST_TRAPS_NAMED)
            json_array_append_new(others, trap_text(trap->kind, trap->type ? cause.text : NULL,
                                                    trap->reporter, trap->link));
    }
    json_t *what = trap_text(wanted->trap, wanted->cause.text, wanted->reporter, wanted->link);
    json_t *besides = joined(others, ", ");

    verdict->met = wanted->is_counted ? count == wanted->count : count > 0;
    json_array_append_new(
        verdict->expected,
        json_sprintf("%s %s since %.9gs",
                     wanted->is_counted ? phrase("%u", wanted->count).text : "at least 1",
                     words_in(what), (double)wanted->since / SECOND));
    json_array_append_new(
        verdict->found,
        json_sprintf("%zu%s%s", count, *words_in(besides) ? ", beside " : "", words_in(besides)));
    json_decref(what);
    json_decref(besides);
    json_decref(others);
}

static json_t *subject_text(const struct scenario_event *event)
{
    const struct topology_node *node = event->expectation->node;

    if (event->tunnel)
        return json_sprintf("%s at %s", event->tunnel->name, node->name);
    return json_string(node ? node->name : "all nodes");
}

void judge_expectation(struct play *play, const struct scenario_event *event)
{
    const struct expectation *wanted = event->expectation;
    const struct entry *entry =
        wanted->is_of_traps ? NULL : row_of(play, event->tunnel, wanted->node);
    struct verdict verdict = {play, wanted, json_array(), json_array(), true};
    json_t *record = play_record(play, "expectation");

    if (wanted->is_of_traps)
        judge_traps(&verdict, event->tunnel);
    else
        judge_row(&verdict, entry);
    ++*(verdict.met ? &play->met : &play->missed);
    record_set(record, "met", json_boolean(verdict.met));
    record_set(record, "place", describe_text(event->place));
    record_set(record, "subject", subject_text(event));
    record_set(record, "expected", joined(verdict.expected, ", "));
    record_set(record, "found", verdict.met ? NULL : joined(verdict.found, ", "));
    if (!verdict.met && entry && entry->failure)
        record_set(record, "last_error", describe_text(entry->failure->help.text));
    json_decref(verdict.expected);
    json_decref(verdict.found);
    play_tell(play, record);
}
