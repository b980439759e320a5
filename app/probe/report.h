/* The outcome of a run, in each of its forms. What the router or a case file said stays text. */
#pragma once

#include "app/report/ladder.h"
#include "sim/probe/result.h"

#include <jansson.h>

/* It borrows all that it points to. */
struct probe_report {
    const struct probe_target *target;
    usec started; /* since 1970 */
    usec duration;
    size_t planned; /* more than `count` if the run was cut short */
    const struct probe_result **results;
    size_t count;
};

/* report.c */

const char *role_name(const struct script *script);
/* "RFC 3209 4.3.4.1 SHOULD". */
struct phrase citation_text(const struct script *script);
/* "router (192.0.2.2)". */
struct phrase router_text(const struct probe_report *report);
/* "2030-01-01T00:00:10Z". */
struct phrase started_text(const struct probe_report *report);
size_t verdict_count(const struct probe_report *report, enum verdict verdict);
enum mark verdict_mark(enum verdict verdict);
/* The run whose checks and messages account for the verdict: a feature's, or the case's own. */
const struct probe_result *telling_run(const struct probe_result *result);
/* The expectation that was not met, or NULL. */
const struct check *failed_check(const struct probe_result *result);
/* The caller frees it. NULL when out of memory. */
struct ladder *result_ladder(const struct probe_target *target, const struct probe_result *result);

/* terminal.c */

void print_case_list(const struct script *const *cases, size_t count, bool json);
/* On a terminal, a line that the next output replaces. */
void print_progress(const struct probe_report *report, const struct script *next);
/* Of the report's last result. */
void print_result(const struct probe_report *report, bool verbose);
void print_summary(const struct probe_report *report);

/* json.c; NULL when out of memory. */

json_t *script_json(const struct script *script);
json_t *result_json(const struct probe_result *result);
/* Takes the record. */
void print_json_line(json_t *record);

/* Each gives false if it could not be written. */
typedef bool report_writer(const struct probe_report *report, FILE *stream);

report_writer write_json_report, write_junit_report, write_html_report;
