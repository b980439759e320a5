#include "app/probe/report.h"

#include <time.h>

const char *role_name(const struct script *script)
{
    return script->demand.transit ? "transit" : "tail";
}

struct phrase citation_text(const struct script *script)
{
    return phrase("RFC %u %s %s", script->rfc, script->section, script->level);
}

struct phrase router_text(const struct probe_report *report)
{
    const struct topology_node *router = report->target->router;

    return phrase("%s (%s)", router->name, address_text(&router->router_id).text);
}

struct phrase started_text(const struct probe_report *report)
{
    const time_t seconds = report->started / SECOND;
    struct phrase text;
    struct tm parts;

    strftime(text.text, sizeof text.text, "%FT%TZ", gmtime_r(&seconds, &parts));
    return text;
}

size_t verdict_count(const struct probe_report *report, enum verdict verdict)
{
    size_t count = 0;

    for (size_t i = 0; i < report->count; i++)
        count += report->results[i]->verdict == verdict;
    return count;
}

enum mark verdict_mark(enum verdict verdict)
{
    static const enum mark marks[VERDICTS] = {
        [VERDICT_PASS] = MARK_GOOD,
        [VERDICT_FAIL] = MARK_BAD,
        [VERDICT_NOT_SUPPORTED] = MARK_MUTED,
        [VERDICT_INTERRUPTED] = MARK_WARN,
    };

    return marks[verdict];
}

const struct probe_result *telling_run(const struct probe_result *result)
{
    return result->evidence ? result->evidence : result;
}

const struct check *failed_check(const struct probe_result *result)
{
    const struct probe_result *run = telling_run(result);
    const struct check *last = run->check_count > 0 ? &run->checks[run->check_count - 1] : NULL;

    return last && !last->met ? last : NULL;
}

/* Hellos that no step asked for would bury the rest. */
static bool is_shown(const struct traced_message *traced)
{
    if (traced->check)
        return true;
    return !traced->bundled && (traced->part != PART_ROUTINE ||
                                message_type_of(traced->packet.message) != MESSAGE_HELLO);
}

static void add_arrow(struct ladder *ladder, const struct probe_target *target,
                      const struct traced_message *traced)
{
    static const char *const remarks[] = {
        [PART_REPEAT] = "repeated", [PART_CLEAN_UP] = "cleaning up"};
    const char *neighbor = target->neighbors[traced->side]->name;
    const struct check *check = traced->check;

    ladder_packet(ladder, &(struct ladder_arrow){
                              .time = traced->time,
                              .from = traced->sent ? neighbor : target->router->name,
                              .to = traced->sent ? target->router->name : neighbor,
                              .packet = &traced->packet,
                              .mark = check ? check->met ? MARK_GOOD : MARK_BAD
                                      : traced->part == PART_STEP ? MARK_NONE
                                                                  : MARK_MUTED,
                              .remark = traced->bundled ? "from the Bundle" : remarks[traced->part],
                          });
}

/* An expectation that no arrow stands for: silence, whether it was wanted or not. */
static void add_note(struct ladder *ladder, const struct check *check)
{
    if (check->met && check->step->kind == STEP_EXPECT_NONE)
        ladder_note(ladder, check->time, NULL, MARK_GOOD, check->expected.text);
    else if (!check->met)
        ladder_note(ladder, check->time, NULL, MARK_BAD,
                    phrase("expected %s", check->expected.text).text);
}

struct ladder *result_ladder(const struct probe_target *target, const struct probe_result *result)
{
    enum { MOST_ROWS = 200 };
    const struct probe_result *run = telling_run(result);
    struct ladder *ladder = ladder_new(MOST_ROWS);
    size_t checks = 0;

    if (!ladder)
        return NULL;
    ladder_column(ladder, target->neighbors[SIDE_UP]->name, "probe, upstream");
    ladder_column(ladder, target->router->name, "under test");
    if (run->bench.transit)
        ladder_column(ladder, target->neighbors[SIDE_DOWN]->name, "probe, downstream");
    for (size_t i = 0; i <= run->message_count; i++) {
        while (checks < run->check_count && run->checks[checks].messages_before == i)
            add_note(ladder, &run->checks[checks++]);
        if (i < run->message_count && is_shown(&run->messages[i]))
            add_arrow(ladder, target, &run->messages[i]);
    }
    return ladder;
}
