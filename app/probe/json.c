#include "app/probe/report.h"

/* JSON must be UTF-8, and a case file or its name need not be. */
static json_t *text_json(const char *text)
{
    return json_string(printable_text(text).text);
}

/* Takes both. */
static json_t *appended(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *script_json(const struct script *script)
{
    return json_pack("{s:s, s:o, s:i, s:o, s:s, s:s, s:s, s:o, s:i}", "name", script->name, "title",
                     text_json(script->title), "rfc", script->rfc, "section",
                     text_json(script->section), "level", script->level, "role", role_name(script),
                     "lsp", keyword_name(lsp_kind_names, script->demand.kind), "file",
                     text_json(script->file), "line", script->number);
}

static json_t *checks_json(const struct probe_result *run)
{
    json_t *checks = json_array();

    for (const struct check *check = run->checks; check < run->checks + run->check_count; check++)
        checks = appended(
            checks, json_pack("{s:b, s:o, s:o, s:o, s:i}", "met", check->met, "expected",
                              text_json(check->expected.text), "came", text_json(check->came.text),
                              "file", text_json(check->step->file), "line", check->step->number));
    return checks;
}

static json_t *links_json(const struct probe_result *result)
{
    json_t *links = json_array();

    for (enum probe_side side = SIDE_UP; result->has_bench && side < SIDES; side++)
        if (result->bench.links[side].name)
            links = appended(links, text_json(result->bench.links[side].name));
    return links;
}

json_t *result_json(const struct probe_result *result)
{
    const char *signalled =
        result->has_bench ? keyword_name(lsp_kind_names, result->bench.kind) : NULL;
    json_t *record = script_json(result->script);
    json_t *outcome = json_pack(
        "{s:s, s:o*, s:s*, s:o, s:f, s:o}", "verdict", keyword_name(verdict_names, result->verdict),
        "reason", *result->reason.text ? text_json(result->reason.text) : NULL, "signalled",
        signalled, "links", links_json(result), "seconds", (double)result->duration / SECOND,
        "checks", checks_json(telling_run(result)));

    if (json_object_update_new(record, outcome) == 0)
        return record;
    json_decref(record);
    return NULL;
}

void print_json_line(json_t *record)
{
    json_dumpf(record, stdout, JSON_REAL_PRECISION(9));
    putchar('\n');
    fflush(stdout);
    json_decref(record);
}

bool write_json_report(const struct probe_report *report, FILE *stream)
{
    const struct topology_node *router = report->target->router;
    json_t *cases = json_array();

    for (size_t i = 0; i < report->count; i++)
        cases = appended(cases, result_json(report->results[i]));
    json_t *whole = json_pack(
        "{s:s, s:s, s:s, s:s, s:f, s:I, s:I, s:I, s:I, s:o}", "version", GMPLS_VERSION, "router",
        router->name, "router_id", address_text(&router->router_id).text, "started",
        started_text(report).text, "seconds", (double)report->duration / SECOND, "planned",
        (json_int_t)report->planned, "passed", (json_int_t)verdict_count(report, VERDICT_PASS),
        "failed", (json_int_t)verdict_count(report, VERDICT_FAIL), "not_supported",
        (json_int_t)verdict_count(report, VERDICT_NOT_SUPPORTED), "cases", cases);
    const bool done = json_dumpf(whole, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(9)) == 0;

    json_decref(whole);
    return done && fputc('\n', stream) != EOF;
}
