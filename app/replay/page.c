/* A replay as one HTML page. */
#include "app/replay/records.h"

/* Of each kind. The JSON has them all. */
enum { MOST_SHOWN = 500 };

static const char style[] =
    ".item{border-top:1px solid var(--line);padding:6px 0}\n"
    ".when{display:inline-block;min-width:76px;text-align:right;margin-right:12px;color:var(--"
    "muted)}\n"
    ".item table{table-layout:fixed;margin:6px 0;font-size:13px}.item td{overflow-wrap:anywhere}\n"
    ".item th:first-child{width:170px}.objects th:last-child{width:90px}\n"
    ".rows th:nth-child(2){width:90px}.rows th:nth-child(3){width:310px}\n";

static size_t count_of(const json_t *records, const char *kind, const char *verdict)
{
    size_t count = 0;
    json_t *record;
    size_t i;

    json_array_foreach(records, i, record)
        count += record_is(record, "record", kind) &&
                 (!verdict || record_is(record, "verdict", verdict));
    return count;
}

static void put_tiles(struct markup *page, const json_t *records)
{
    static const struct {
        const char *verdict, *caption;
        enum mark mark;
    } tiles[] = {{"same", "answers the same", MARK_GOOD},
                 {"differs", "answers differ", MARK_WARN},
                 {"only-captured", "only in the capture", MARK_WARN},
                 {"only-ours", "only from gmplsd", MARK_WARN}};
    const size_t lsps = count_of(records, "lsp", NULL);
    const size_t alike = count_of(records, "lsp", "same");

    markup_open(page, "div", "tiles");
    page_tile(page, alike == lsps ? MARK_GOOD : MARK_BAD, phrase("%zu of %zu", alike, lsps).text,
              "LSPs fare the same");
    for (size_t i = 0; i < COUNT_OF(tiles); i++) {
        const size_t count = count_of(records, "answer", tiles[i].verdict);
        page_tile(page, count > 0 ? tiles[i].mark : MARK_MUTED, phrase("%zu", count).text,
                  tiles[i].caption);
    }
    markup_close(page);
}

static void put_lsp(struct markup *page, const json_t *lsp)
{
    page_row(
        page, record_is(lsp, "verdict", "same") ? MARK_NONE : MARK_BAD,
        (const char *[]){
            record_text(lsp, "name"),
            phrase("%lld / %lld", record_number(lsp, "tunnel_id"), record_number(lsp, "lsp_id"))
                .text,
            phrase("%s to %s", record_text(lsp, "sender"), record_text(lsp, "endpoint")).text,
            record_text(lsp, "role"), lifetime_text(json_object_get(lsp, "captured")).text,
            lifetime_text(json_object_get(lsp, "ours")).text, NULL});
}

static void open_item(struct markup *page, const json_t *record, const char *class, bool unfolded)
{
    markup_open(page, "details", class);
    if (unfolded)
        markup_attribute(page, "open", "open");
    markup_open(page, "summary", NULL);
    markup_element(page, "span", "when", "%s", record_time(record, "time_us").text);
}

static void put_answer(struct markup *page, const json_t *answer)
{
    const json_t *captured = json_object_get(answer, "captured");
    const json_t *ours = json_object_get(answer, "ours");
    const bool paired = json_is_object(captured) && json_is_object(ours);
    const struct phrase heading = json_is_object(captured)
                                      ? phrase("Captured, %s", record_frame(captured).text)
                                      : phrase("Captured");
    json_t *object;
    size_t i;

    open_item(page, answer, "item objects", record_is(answer, "verdict", "differs"));
    markup_element(page, "b", NULL, "%s to %s ", record_text(answer, "message"),
                   record_text(answer, "to"));
    page_badge(page, record_verdict_mark(answer), record_verdict_text(answer));
    markup_element(page, "span", "muted", " %s",
                   record_text(json_is_object(ours) ? ours : captured, "summary"));
    markup_close(page);
    page_open_table(page, (const char *[]){"Object", heading.text, "gmplsd", "", NULL});
    json_array_foreach(json_object_get(answer, "objects"), i, object) {
        const bool marked = paired && !record_is(object, "verdict", "same");
        page_row(page, marked ? record_verdict_mark(object) : MARK_NONE,
                 (const char *[]){record_text(object, "name"), record_text(object, "captured"),
                                  record_text(object, "ours"),
                                  marked ? record_verdict_text(object) : "", NULL});
    }
    markup_close(page);
    markup_close(page);
}

static void put_mib_row(struct markup *page, json_t *row)
{
    const char *name;
    json_t *value;

    markup_open(page, "tr", record_is(row, "change", "removed") ? "muted" : NULL);
    markup_element(page, "td", NULL, "%s", record_text(row, "table"));
    markup_element(page, "td", NULL, "%s", record_text(row, "change"));
    markup_element(page, "td", NULL, "%s", record_text(row, "index"));
    markup_open(page, "td", NULL);
    markup_open(page, "details", NULL);
    markup_element(page, "summary", NULL, "%s", record_text(row, "summary"));
    markup_open(page, "pre", NULL);
    json_object_foreach(json_object_get(row, "columns"), name, value)
        markup_text(page, "%-42s %s\n", name,
                    json_is_string(value) ? json_string_value(value)
                                          : phrase("%lld", json_integer_value(value)).text);
    markup_close(page);
    markup_close(page);
    markup_close(page);
    markup_close(page);
}

static void put_state(struct markup *page, const json_t *state)
{
    const bool up = record_is(state, "status", "up");
    const json_t *rows = json_object_get(state, "rows");
    json_t *row;
    size_t i;

    open_item(page, state, "item rows", up && rows);
    markup_element(page, "b", NULL, "%s, LSP %lld ", record_text(state, "name"),
                   record_number(state, "lsp_id"));
    page_badge(page, up ? MARK_GOOD : MARK_MUTED, record_text(state, "status"));
    markup_element(page, "span", "muted", " %s", record_text(state, "cause"));
    markup_close(page);
    page_open_table(page, (const char *[]){"Table", "Row", "Index", "Columns", NULL});
    json_array_foreach(rows, i, row)
        put_mib_row(page, row);
    markup_close(page);
    markup_close(page);
}

static void put_log(struct markup *page, const json_t *line)
{
    markup_open(page, "div", "item");
    markup_element(page, "span", "when", "%s", record_time(line, "time_us").text);
    markup_text(page, "%s", record_text(line, "text"));
    markup_close(page);
}

static const struct part {
    const char *kind, *heading;
    void (*put)(struct markup *page, const json_t *record);
    const char *columns[7]; /* if it is a table */
} parts[] = {
    {"lsp", "LSPs", put_lsp, {"Name", "Tunnel / LSP", "Ends", "Role", "Captured", "gmplsd"}},
    {"log", "Warnings of gmplsd", put_log, {NULL}},
    {"answer", "Answers, without refreshes", put_answer, {NULL}},
    {"state", "MIB rows of gmplsd", put_state, {NULL}},
};

static void put_part(struct markup *page, const json_t *records, const struct part *part)
{
    const size_t count = count_of(records, part->kind, NULL);
    size_t shown = 0;
    json_t *record;
    size_t i;

    if (count == 0)
        return;
    markup_open(page, "section", "scroll");
    markup_element(page, "h2", NULL, "%s", part->heading);
    if (part->columns[0])
        page_open_table(page, part->columns);
    json_array_foreach(records, i, record)
        if (record_is(record, "record", part->kind) && shown++ < MOST_SHOWN)
            part->put(page, record);
    if (part->columns[0])
        markup_close(page);
    if (count > MOST_SHOWN)
        markup_element(page, "p", "muted", "%zu more are in the text and the JSON.",
                       count - MOST_SHOWN);
    markup_close(page);
}

static void put_ladder(struct markup *page, const char *heading, const struct ladder *ladder)
{
    markup_open(page, "section", NULL);
    markup_element(page, "h2", NULL, "%s", heading);
    ladder_write_html(ladder, page);
    markup_close(page);
}

bool write_replay_page(FILE *stream, const char *capture, const json_t *records,
                       const struct ladder *captured, const struct ladder *replayed)
{
    const json_t *replay = json_array_get(records, 0);
    struct markup page = page_start(
        stream, phrase("gmplsd in place of %s", record_text(replay, "router")).text, style);

    markup_element(&page, "p", "muted", "A replay of %s. %s", capture, simulated_text(replay).text);
    put_tiles(&page, records);
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        put_part(&page, records, &parts[i]);
    put_ladder(&page, "The capture", captured);
    put_ladder(&page, "The replay", replayed);
    return markup_finish(&page);
}
