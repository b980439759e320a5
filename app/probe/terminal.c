#include "app/output/output.h"
#include "app/probe/report.h"

#include <stdlib.h>
#include <unistd.h>

enum { VERDICT_WIDTH = 13, NAME_WIDTH = 38 };

#define CLEAR_LINE "\r\033[K"

static bool is_terminal(void)
{
    const char *kind = getenv("TERM");

    return isatty(STDOUT_FILENO) && kind && strcmp(kind, "dumb") != 0;
}

void print_case_list(const struct script *const *cases, size_t count, bool json)
{
    static const struct column columns[] = {
        {"CASE", "name", FORMAT_PLAIN, NULL},       {"RFC", "rfc", FORMAT_PLAIN, NULL},
        {"SECTION", "section", FORMAT_PLAIN, NULL}, {"LEVEL", "level", FORMAT_PLAIN, NULL},
        {"ROLE", "role", FORMAT_PLAIN, NULL},       {"LSP", "lsp", FORMAT_PLAIN, NULL},
        {"TITLE", "title", FORMAT_PLAIN, NULL},     {0},
    };
    static const struct view view = {LAYOUT_TABLE, columns, NULL};
    struct output *output = output_open(stdout, &view, json);

    for (size_t i = 0; output && i < count; i++) {
        json_t *record = script_json(cases[i]);
        if (record)
            output_record(output, record);
        json_decref(record);
    }
    if (output)
        output_close(output, true);
}

static void print_count(const struct probe_report *report, size_t number)
{
    printf("%s%*zu/%zu  ", is_terminal() ? CLEAR_LINE : "",
           (int)strlen(phrase("%zu", report->planned).text), number, report->planned);
}

void print_progress(const struct probe_report *report, const struct script *next)
{
    if (!is_terminal())
        return;
    print_count(report, report->count + 1);
    printf("%-*s  %s", VERDICT_WIDTH, "...", next->name);
    fflush(stdout);
}

static void print_verdict(enum verdict verdict)
{
    static const char *const colours[VERDICTS] = {
        [VERDICT_PASS] = "32",
        [VERDICT_FAIL] = "1;31",
        [VERDICT_NOT_SUPPORTED] = "2",
        [VERDICT_INTERRUPTED] = "33",
    };
    const char *no_colour = getenv("NO_COLOR");
    const char *word = verdict == VERDICT_FAIL ? "FAIL" : keyword_name(verdict_names, verdict);

    if (is_terminal() && !(no_colour && *no_colour))
        printf("\033[%sm%-*s\033[0m", colours[verdict], VERDICT_WIDTH, word);
    else
        printf("%-*s", VERDICT_WIDTH, word);
}

static void print_detail(const char *heading, const char *text)
{
    printf("%9s%-10s", "", heading);
    output_printable(stdout, text);
    putchar('\n');
}

static void print_check(const struct check *check)
{
    print_detail("expected", check->expected.text);
    print_detail("came", check->came.text);
}

static void print_failure(const struct probe_report *report, const struct probe_result *result,
                          bool verbose)
{
    const struct check *check = failed_check(result);
    struct ladder *ladder = verbose ? result_ladder(report->target, result) : NULL;

    if (check && !verbose)
        print_check(check);
    if (check)
        print_detail("at", phrase("%s:%u", check->step->file, check->step->number).text);
    if (ladder)
        ladder_write_text(ladder, stdout, true);
    ladder_free(ladder);
}

void print_result(const struct probe_report *report, bool verbose)
{
    const struct probe_result *result = report->results[report->count - 1];
    const struct probe_result *run = telling_run(result);

    print_count(report, report->count);
    print_verdict(result->verdict);
    printf("  %-*s  ", NAME_WIDTH, result->script->name);
    output_printable(stdout, citation_text(result->script).text);
    putchar('\n');
    if (result->verdict == VERDICT_FAIL || verbose)
        print_detail("rule", result->script->title);
    if (*result->reason.text)
        print_detail("because", result->reason.text);
    for (size_t i = 0; verbose && i < run->check_count; i++)
        print_check(&run->checks[i]);
    if (result->verdict == VERDICT_FAIL)
        print_failure(report, result, verbose);
    fflush(stdout);
}

void print_summary(const struct probe_report *report)
{
    const size_t unfinished =
        report->planned - report->count + verdict_count(report, VERDICT_INTERRUPTED);

    printf("\n%s: %zu passed, %zu failed, %zu not supported", router_text(report).text,
           verdict_count(report, VERDICT_PASS), verdict_count(report, VERDICT_FAIL),
           verdict_count(report, VERDICT_NOT_SUPPORTED));
    if (unfinished > 0)
        printf(", %zu not run to the end", unfinished);
    printf(", in %.1f s\n", (double)report->duration / SECOND);
}
