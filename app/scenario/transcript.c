#include "app/scenario/transcript.h"

#include "app/output/output.h"
#include "app/scenario/play.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Starts with the record's time, or with as much space. */
PRINTF_LIKE(4, 5)
static void line(FILE *stream, const json_t *record, const char *tag, const char *format, ...)
{
    char *text;
    va_list arguments;

    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    if (record)
        fprintf(stream, "%10.4fs  %-6s  ", json_number_value(json_object_get(record, "time")), tag);
    else
        fprintf(stream, "%21s%-12s", "", tag);
    output_printable(stream, text);
    fputc('\n', stream);
    free(text);
}

static void write_event(FILE *stream, const json_t *record)
{
    line(stream, record, "event", "%s", words_at(record, "text"));
}

static void write_log(FILE *stream, const json_t *record)
{
    line(stream, record, "log", "%s: %s", words_at(record, "node"), words_at(record, "text"));
}

static void write_refusal(FILE *stream, const json_t *record)
{
    const char *place = words_at(record, "place");

    line(stream, record, "FAILED", "%s%s%s", place, *place ? ": " : "", words_at(record, "text"));
}

static void write_trap(FILE *stream, const json_t *record)
{
    const char *cause = words_at(record, "text");

    line(stream, record, "trap", "%s at %s: %s%s%s",
         words_at(json_object_get(record, "tunnel"), "name"), words_at(record, "node"),
         words_at(record, "notification"), *cause ? ": " : "", cause);
}

static void write_expectation(FILE *stream, const json_t *record)
{
    const char *subject = words_at(record, "subject");

    if (json_is_true(json_object_get(record, "met"))) {
        line(stream, record, "ok", "%s: %s", subject, words_at(record, "expected"));
        return;
    }
    line(stream, record, "FAILED", "%s: %s", words_at(record, "place"), subject);
    line(stream, NULL, "expected:", "%s", words_at(record, "expected"));
    line(stream, NULL, "found:", "%s", words_at(record, "found"));
    if (*words_at(record, "last_error"))
        line(stream, NULL, "last error:", "%s", words_at(record, "last_error"));
}

static void write_summary(FILE *stream, const json_t *record)
{
    fprintf(stream, "%s\n", words_at(record, "text"));
}

/* The tunnels at the end are left to --json and the page. */
static const struct {
    const char *kind;
    void (*write)(FILE *stream, const json_t *record);
} writers[] = {
    {"event", write_event},
    {"log", write_log},
    {"refusal", write_refusal},
    {"trap", write_trap},
    {"expectation", write_expectation},
    {"summary", write_summary},
};

void transcript_write(FILE *stream, const json_t *record, bool json)
{
    if (json) {
        json_dumpf(record, stream, JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15));
        fputc('\n', stream);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        if (strcmp(writers[i].kind, words_at(record, "record")) == 0)
            writers[i].write(stream, record);
}
