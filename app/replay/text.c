/* A replay for the terminal: how each LSP fared, and then what happened, in order. */
#include "app/output/output.h"
#include "app/replay/records.h"

#define MARGIN "              "

static void print_lsps(FILE *stream, const json_t *records)
{
    static const struct column columns[] = {
        {.heading = "NAME", .key = "name"},         {.heading = "TUNNEL", .key = "tunnel_id"},
        {.heading = "LSP", .key = "lsp_id"},        {.heading = "ROLE", .key = "role"},
        {.heading = "CAPTURED", .key = "captured"}, {.heading = "GMPLSD", .key = "ours"},
        {.heading = "VERDICT", .key = "verdict"},   {0}};
    static const struct view view = {LAYOUT_TABLE, columns, "It has no LSP tunnel in the capture."};
    struct output *output = output_open(stream, &view, false);
    json_t *record;
    size_t i;

    if (!output)
        return;
    json_array_foreach(records, i, record) {
        if (!record_is(record, "record", "lsp"))
            continue;
        json_t *row = json_copy(record);
        json_object_set_new(row, "captured",
                            json_string(lifetime_text(json_object_get(record, "captured")).text));
        json_object_set_new(row, "ours",
                            json_string(lifetime_text(json_object_get(record, "ours")).text));
        output_record(output, row);
        json_decref(row);
    }
    output_close(output, true);
}

static const char *or_none(const char *text)
{
    return *text ? text : "none";
}

static void print_answer(FILE *stream, const json_t *answer)
{
    const json_t *captured = json_object_get(answer, "captured");
    const json_t *ours = json_object_get(answer, "ours");
    json_t *object;
    size_t i;

    fprintf(stream, "%s to %s: %s\n", record_text(answer, "message"), record_text(answer, "to"),
            record_verdict_text(answer));
    if (json_is_object(captured))
        fprintf(stream, MARGIN "captured  %s (%s)\n", record_text(captured, "summary"),
                record_frame(captured).text);
    if (json_is_object(ours))
        fprintf(stream, MARGIN "gmplsd    %s\n", record_text(ours, "summary"));
    json_array_foreach(json_object_get(answer, "objects"), i, object)
        if (record_is(answer, "verdict", "differs") && record_is(object, "verdict", "differs"))
            fprintf(stream, MARGIN "%s\n" MARGIN "  captured  %s\n" MARGIN "  gmplsd    %s\n",
                    record_text(object, "name"), or_none(record_text(object, "captured")),
                    or_none(record_text(object, "ours")));
}

static void print_state(FILE *stream, const json_t *state)
{
    const char *cause = record_text(state, "cause");
    size_t removed = 0;
    json_t *row;
    size_t i;

    fprintf(stream, "%s, LSP %lld, is %s%s", record_text(state, "name"),
            record_number(state, "lsp_id"), record_text(state, "status"), *cause ? ": " : "");
    output_printable(stream, cause);
    putc('\n', stream);
    json_array_foreach(json_object_get(state, "rows"), i, row) {
        if (record_is(row, "change", "removed"))
            removed++;
        else
            fprintf(stream, MARGIN "%c %s %s: %s\n", record_is(row, "change", "added") ? '+' : '~',
                    record_text(row, "table"), record_text(row, "index"),
                    record_text(row, "summary"));
    }
    if (removed > 0)
        fprintf(stream, MARGIN "- rows removed: %zu\n", removed);
}

void print_records(FILE *stream, const json_t *records)
{
    const json_t *replay = json_array_get(records, 0);
    const struct phrase simulated = simulated_text(replay);
    json_t *record;
    size_t i;

    fprintf(stream, "gmplsd stands in for %s.\n%s%s\n", record_text(replay, "router"),
            simulated.text, simulated.text[0] ? "\n" : "");
    print_lsps(stream, records);
    json_array_foreach(records, i, record) {
        if (!json_object_get(record, "time_us"))
            continue;
        fprintf(stream, "\n%10s  ", record_time(record, "time_us").text);
        if (record_is(record, "record", "answer"))
            print_answer(stream, record);
        else if (record_is(record, "record", "state"))
            print_state(stream, record);
        else
            fprintf(stream, "log: %s\n", record_text(record, "text"));
    }
}
