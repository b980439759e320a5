/* One page: the totals, the failures, and each RFC's cases, which open to show their ladders. */
#include "app/probe/report.h"

#include <ctype.h>

static const char style[] =
    "details.case{border-top:1px solid var(--line);margin:0}"
    "summary.case{display:grid;grid-template-columns:7.5em minmax(0,1fr) auto;gap:0 .8em;"
    "align-items:baseline;justify-items:start;padding:.45em 0;cursor:pointer}"
    "summary.case:hover .title{text-decoration:underline}"
    "summary.case code{display:block;background:none;padding:0;color:var(--muted);font-size:.82em}"
    ".rule{white-space:nowrap;font-size:.88em;color:var(--muted)}"
    ".inside{padding:0 0 1.2em 1em}.inside td{overflow-wrap:anywhere}"
    ".inside td.line{white-space:nowrap;color:var(--muted)}"
    "@media(max-width:40em){summary.case{grid-template-columns:1fr}.inside{padding-left:0}}";

static void write_link(struct markup *page, const char *anchor, const char *text)
{
    markup_open(page, "td", NULL);
    markup_open(page, "a", NULL);
    markup_attribute(page, "href", "#%s", anchor);
    markup_text(page, "%s", text);
    markup_close(page);
    markup_close(page);
}

static void write_checks(struct markup *page, const struct probe_result *run)
{
    page_open_table(page, (const char *const[]){"Met", "Expected", "Came", "Line", NULL});
    for (const struct check *check = run->checks; check < run->checks + run->check_count; check++) {
        markup_open(page, "tr", NULL);
        markup_element(page, "td", mark_class(check->met ? MARK_GOOD : MARK_BAD), "%s",
                       check->met ? "yes" : "no");
        markup_element(page, "td", NULL, "%s", check->expected.text);
        markup_element(page, "td", check->met ? NULL : mark_class(MARK_BAD), "%s",
                       check->came.text);
        markup_element(page, "td", "line", "%s:%u", basename(check->step->file),
                       check->step->number);
        markup_close(page);
    }
    markup_close(page);
}

static void write_heading(struct markup *page, const struct probe_result *result)
{
    const struct script *script = result->script;

    markup_open(page, "summary", "case");
    page_badge(page, verdict_mark(result->verdict), keyword_name(verdict_names, result->verdict));
    markup_open(page, "span", NULL);
    markup_element(page, "span", "title", "%s", script->title);
    markup_element(page, "code", NULL, "%s", script->name);
    markup_close(page);
    markup_element(page, "span", "rule", "%s %s, %s",
                   isalpha((unsigned char)*script->section) ? "appendix" : "section",
                   script->section, script->level);
    markup_close(page);
}

static void write_setting(struct markup *page, const struct probe_result *result)
{
    static const char *const kinds[] = {
        [LSP_MPLS] = "plain MPLS", [LSP_PACKET] = "generalized packet", [LSP_LAMBDA] = "lambda"};
    const struct bench *bench = &telling_run(result)->bench;

    if (*result->reason.text)
        markup_element(page, "p", NULL, "%s, because %s.%s",
                       result->verdict == VERDICT_FAIL ? "Failed" : "Not run", result->reason.text,
                       result->evidence ? " This is how the probe asked:" : "");
    if (!result->has_bench)
        return;
    markup_open(page, "p", mark_class(MARK_MUTED));
    markup_text(page, "The router is %s of a %s LSP, on %s",
                bench->transit ? "a transit node" : "the tail", kinds[bench->kind],
                bench->links[SIDE_UP].name);
    if (bench->transit)
        markup_text(page, " and %s", bench->links[SIDE_DOWN].name);
    markup_text(page, ".");
    markup_close(page);
}

static void write_case(struct markup *page, const struct probe_report *report,
                       const struct probe_result *result)
{
    const struct probe_result *run = telling_run(result);
    struct ladder *ladder = run->message_count > 0 ? result_ladder(report->target, result) : NULL;

    markup_open(page, "details", "case");
    markup_attribute(page, "id", "case-%s", result->script->name);
    if (result->verdict == VERDICT_FAIL)
        markup_attribute(page, "open", "open");
    write_heading(page, result);
    markup_open(page, "div", "inside");
    write_setting(page, result);
    if (run->check_count > 0)
        write_checks(page, run);
    if (ladder)
        ladder_write_html(ladder, page);
    page->failed |= run->message_count > 0 && !ladder;
    ladder_free(ladder);
    markup_close(page);
    markup_close(page);
}

static bool is_first_of_its_rfc(const struct probe_report *report, size_t position)
{
    for (size_t i = 0; i < position; i++)
        if (report->results[i]->script->rfc == report->results[position]->script->rfc)
            return false;
    return true;
}

static void write_tally(struct markup *page, const struct probe_report *report, unsigned rfc)
{
    size_t counts[VERDICTS] = {0};

    for (size_t i = 0; i < report->count; i++)
        counts[report->results[i]->verdict] += report->results[i]->script->rfc == rfc;
    markup_open(page, "tr", NULL);
    write_link(page, phrase("rfc%u", rfc).text, phrase("RFC %u", rfc).text);
    for (enum verdict verdict = VERDICT_PASS; verdict < VERDICT_INTERRUPTED; verdict++)
        markup_element(page, "td", mark_class(counts[verdict] ? verdict_mark(verdict) : MARK_MUTED),
                       "%zu", counts[verdict]);
    markup_close(page);
}

static void write_totals(struct markup *page, const struct probe_report *report)
{
    static const char *const captions[] = {"passed", "failed", "not supported"};
    const size_t finished = report->count - verdict_count(report, VERDICT_INTERRUPTED);

    markup_element(page, "p", mark_class(MARK_MUTED),
                   "%zu cases in %.1f s from %s, by gmpls-lab " GMPLS_VERSION
                   ". Open a case to see its messages, and a message to see its objects.",
                   finished, (double)report->duration / SECOND, started_text(report).text);
    if (finished < report->planned)
        markup_element(page, "p", mark_class(MARK_WARN),
                       "The run was cut short, with %zu of %zu cases to go.",
                       report->planned - finished, report->planned);
    markup_open(page, "div", "tiles");
    for (enum verdict verdict = VERDICT_PASS; verdict < COUNT_OF(captions); verdict++) {
        const size_t count = verdict_count(report, verdict);
        page_tile(page, count > 0 ? verdict_mark(verdict) : MARK_MUTED, phrase("%zu", count).text,
                  captions[verdict]);
    }
    markup_close(page);
    markup_open(page, "section", NULL);
    page_open_table(page, (const char *const[]){"", "Passed", "Failed", "Not supported", NULL});
    for (size_t i = 0; i < report->count; i++)
        if (is_first_of_its_rfc(report, i))
            write_tally(page, report, report->results[i]->script->rfc);
    markup_close(page);
    markup_close(page);
}

static void write_failures(struct markup *page, const struct probe_report *report)
{
    markup_open(page, "section", "scroll");
    markup_element(page, "h2", NULL, "Failures");
    page_open_table(page, (const char *const[]){"Case", "Rule", "Expected", "Came", NULL});
    for (size_t i = 0; i < report->count; i++) {
        const struct probe_result *result = report->results[i];
        const struct check *check = failed_check(result);
        if (result->verdict != VERDICT_FAIL)
            continue;
        markup_open(page, "tr", NULL);
        write_link(page, phrase("case-%s", result->script->name).text, result->script->name);
        markup_element(page, "td", "rule", "%s", citation_text(result->script).text);
        markup_element(page, "td", NULL, "%s", check ? check->expected.text : "");
        markup_element(page, "td", NULL, "%s",
                       check && !*result->reason.text ? check->came.text : result->reason.text);
        markup_close(page);
    }
    markup_close(page);
    markup_close(page);
}

static void write_rfc(struct markup *page, const struct probe_report *report, unsigned rfc)
{
    markup_open(page, "section", NULL);
    markup_attribute(page, "id", "rfc%u", rfc);
    markup_element(page, "h2", NULL, "RFC %u", rfc);
    for (size_t i = 0; i < report->count; i++)
        if (report->results[i]->script->rfc == rfc)
            write_case(page, report, report->results[i]);
    markup_close(page);
}

bool write_html_report(const struct probe_report *report, FILE *stream)
{
    struct markup page =
        page_start(stream, phrase("RSVP-TE probe of %s", router_text(report).text).text, style);

    write_totals(&page, report);
    if (verdict_count(report, VERDICT_FAIL) > 0)
        write_failures(&page, report);
    for (size_t i = 0; i < report->count; i++)
        if (is_first_of_its_rfc(report, i))
            write_rfc(&page, report, report->results[i]->script->rfc);
    return markup_finish(&page);
}
