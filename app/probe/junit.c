/* JUnit XML as Jenkins and GitLab read it: one suite, with a class for each RFC. */
#include "app/probe/report.h"

static void write_outcome(struct markup *xml, const struct probe_result *result)
{
    static const char *const elements[VERDICTS] = {
        [VERDICT_FAIL] = "failure",
        [VERDICT_NOT_SUPPORTED] = "skipped",
        [VERDICT_INTERRUPTED] = "error",
    };
    const struct check *check = failed_check(result);

    markup_open(xml, elements[result->verdict], NULL);
    if (result->verdict == VERDICT_FAIL && check && !*result->reason.text)
        markup_attribute(xml, "message", "expected %s; came %s", check->expected.text,
                         check->came.text);
    else
        markup_attribute(xml, "message", "%s%s%s", keyword_name(verdict_names, result->verdict),
                         *result->reason.text ? ": " : "", result->reason.text);
    markup_text(xml, "%s: %s", citation_text(result->script).text, result->script->title);
    markup_close(xml);
}

static void write_case(struct markup *xml, const struct probe_result *result)
{
    const struct probe_result *run = telling_run(result);

    markup_open(xml, "testcase", NULL);
    markup_attribute(xml, "classname", "rfc%u", result->script->rfc);
    markup_attribute(xml, "name", "%s", result->script->name);
    markup_attribute(xml, "time", "%.3f", (double)result->duration / SECOND);
    if (result->verdict != VERDICT_PASS)
        write_outcome(xml, result);
    markup_open(xml, "system-out", NULL);
    markup_text(xml, "%s: %s\n", citation_text(result->script).text, result->script->title);
    for (const struct check *check = run->checks; check < run->checks + run->check_count; check++)
        markup_text(xml, "expected %s\ncame     %s\n", check->expected.text, check->came.text);
    markup_close(xml);
    markup_close(xml);
}

bool write_junit_report(const struct probe_report *report, FILE *stream)
{
    struct markup xml = markup_start_xml(stream);

    markup_open(&xml, "testsuites", NULL);
    markup_open(&xml, "testsuite", NULL);
    markup_attribute(&xml, "name", "gmpls-lab probe of %s", router_text(report).text);
    markup_attribute(&xml, "timestamp", "%s", started_text(report).text);
    markup_attribute(&xml, "tests", "%zu", report->count);
    markup_attribute(&xml, "failures", "%zu", verdict_count(report, VERDICT_FAIL));
    markup_attribute(&xml, "errors", "%zu", verdict_count(report, VERDICT_INTERRUPTED));
    markup_attribute(&xml, "skipped", "%zu", verdict_count(report, VERDICT_NOT_SUPPORTED));
    markup_attribute(&xml, "time", "%.3f", (double)report->duration / SECOND);
    for (size_t i = 0; i < report->count; i++)
        write_case(&xml, report->results[i]);
    return markup_finish(&xml);
}
