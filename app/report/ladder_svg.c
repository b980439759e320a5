/*
 * A ladder as a drawing. An SVG file is one picture. In a page each row is a picture of its own in
 * a <details>, which opens without a script. Lengths are pixels.
 */
#include "app/report/rungs.h"

#include <inttypes.h>

enum { CHARACTER = 8, LINE = 16, ROW = 28, SHAFT = 19, BASELINE = 21, HEADING = 42 };
enum { TIME_END = 92, FRAME_END = 140, WIDE_GAP = 168, NARROW_GAP = 112, MANY_COLUMNS = 5 };
enum { MOST_WORDS = 110 }; /* characters beside an arrow in a file, where they cannot wrap */

struct canvas {
    const struct ladder *ladder;
    struct markup *markup;
    size_t margin, gap, width;
};

static struct canvas canvas_for(const struct ladder *ladder, struct markup *markup)
{
    const size_t margin = ladder->has_frames ? FRAME_END : TIME_END;
    const size_t gap = ladder->column_count < MANY_COLUMNS ? WIDE_GAP : NARROW_GAP;

    return (struct canvas){ladder, markup, margin, gap, margin + ladder->column_count * gap};
}

static size_t column_x(const struct canvas *canvas, size_t column)
{
    return canvas->margin + canvas->gap / 2 + column * canvas->gap;
}

static void put_text(const struct canvas *canvas, const char *class, const char *anchor, size_t x,
                     size_t y, const char *text)
{
    markup_open(canvas->markup, "text", class);
    markup_attribute(canvas->markup, "x", "%zu", x);
    markup_attribute(canvas->markup, "y", "%zu", y);
    markup_attribute(canvas->markup, "text-anchor", "%s", anchor);
    markup_text(canvas->markup, "%s", text);
    markup_close(canvas->markup);
}

static void put_path(const struct canvas *canvas, const char *class, struct phrase steps)
{
    markup_open(canvas->markup, "path", class);
    markup_attribute(canvas->markup, "d", "%s", steps.text);
    markup_close(canvas->markup);
}

static void draw_heading(const struct canvas *canvas)
{
    const size_t room = canvas->gap / CHARACTER;

    put_text(canvas, "muted", "end", TIME_END, LINE, "seconds");
    if (canvas->ladder->has_frames)
        put_text(canvas, "muted", "end", FRAME_END, LINE, "frame");
    for (size_t i = 0; i < canvas->ladder->column_count; i++) {
        const struct ladder_column *column = &canvas->ladder->columns[i];
        markup_open(canvas->markup, "g", NULL);
        markup_element(canvas->markup, "title", NULL, "%s %s", column->name.text,
                       column->caption.text);
        put_text(canvas, "router", "middle", column_x(canvas, i), LINE,
                 text_cut(column->name.text, room).text);
        put_text(canvas, "muted", "middle", column_x(canvas, i), (size_t)2 * LINE,
                 text_cut(column->caption.text, room + 1).text);
        markup_close(canvas->markup);
    }
}

/* They run off the foot of the picture, however tall the words beside it make that. */
static void draw_lifelines(const struct canvas *canvas, size_t top, size_t length)
{
    for (size_t i = 0; i < canvas->ladder->column_count; i++)
        put_path(canvas, "life", phrase("M%zu %zuv%zu", column_x(canvas, i), top, length));
}

static void draw_arrow(const struct canvas *canvas, const struct rung *rung, size_t y)
{
    const size_t from = column_x(canvas, rung->from);
    const size_t to = rung->from == rung->to ? from + canvas->gap / 2 : column_x(canvas, rung->to);
    const bool rightward = from < to;

    if (rung->kind == RUNG_LOST_ARROW) {
        const size_t end = rightward ? to - canvas->gap / 6 : to + canvas->gap / 6;
        put_path(canvas, "shaft lost", phrase("M%zu %zuH%zu", from, y, end));
        put_path(canvas, "shaft", phrase("M%zu %zum-4-4l8 8m0-8l-8 8", end, y));
    } else if (rung->from == rung->to) {
        put_path(canvas, "shaft", phrase("M%zu %zuH%zuv5H%zu", from, y - 1, to, from + 2));
        put_path(canvas, NULL, phrase("M%zu %zul9-4v8z", from, y + 4));
    } else {
        put_path(canvas, "shaft", phrase("M%zu %zuH%zu", from, y, rightward ? to - 2 : to + 2));
        put_path(canvas, NULL, phrase("M%zu %zul%d-4v8z", to, y, rightward ? -9 : 9));
    }
    put_text(canvas, "type", "middle", (from + to) / 2, y - 5, rung->type);
}

static void draw_rung(const struct canvas *canvas, const struct rung *rung, size_t top)
{
    const size_t y = top + SHAFT;
    const char *unmarked = rung->from > rung->to && rung->kind != RUNG_NOTE ? "back" : NULL;

    put_text(canvas, "muted", "end", TIME_END, top + BASELINE, rung_time(rung).text);
    if (rung->frame > 0)
        put_text(canvas, "muted", "end", FRAME_END, top + BASELINE,
                 phrase("%" PRIu64, rung->frame).text);
    markup_open(canvas->markup, "g", rung->mark ? mark_class(rung->mark) : unmarked);
    if (rung->kind == RUNG_WIDE_NOTE)
        put_path(canvas, "shaft lost",
                 phrase("M%zu %zuH%zu", canvas->margin + LINE, y - 2, canvas->width - CHARACTER));
    else if (rung->kind == RUNG_NOTE)
        put_path(canvas, NULL,
                 phrase("M%zu %zul6 6-6 6-6-6z", column_x(canvas, rung->from), y - 8));
    else
        draw_arrow(canvas, rung, y);
    markup_close(canvas->markup);
}

static struct phrase words_of(const struct rung *rung)
{
    return phrase("%s%s", rung_mark_text(rung), rung->summary);
}

static size_t rung_height(const struct rung *rung)
{
    return ROW + (rung->remark ? LINE : 0);
}

static void draw_file_row(const struct canvas *canvas, const struct rung *rung, size_t top)
{
    const char *class = mark_class(rung->mark);

    markup_open(canvas->markup, "g", NULL);
    markup_element(canvas->markup, "title", NULL, "%s%s%s", rung->detail ? rung->detail : "",
                   rung->detail ? "" : rung->summary, rung->remark ? rung->remark : "");
    draw_rung(canvas, rung, top);
    put_text(canvas, class, "start", canvas->width, top + BASELINE,
             text_cut(words_of(rung).text, MOST_WORDS).text);
    if (rung->remark)
        put_text(canvas, class, "start", canvas->width + LINE, top + BASELINE + LINE,
                 text_cut(rung->remark, MOST_WORDS).text);
    markup_close(canvas->markup);
}

bool ladder_write_svg(const struct ladder *ladder, FILE *stream)
{
    struct markup markup = markup_start_xml(stream);
    const struct canvas canvas = canvas_for(ladder, &markup);
    size_t height = 0;
    size_t words = text_width(ladder_ending(ladder).text);

    for (size_t i = 0; i < ladder->count; i++) {
        const struct rung *rung = &ladder->rungs[i];
        const size_t summary = text_width(words_of(rung).text);
        const size_t remark = rung->remark ? text_width(rung->remark) : 0;
        words = summary > words ? summary : words;
        words = remark > words ? remark : words;
        height += rung_height(rung);
    }
    words = words < MOST_WORDS ? words : MOST_WORDS;
    page_open_svg(&markup, canvas.width + words * CHARACTER + LINE, HEADING + height + ROW);
    markup_open(&markup, "g", "ladder");
    draw_heading(&canvas);
    draw_lifelines(&canvas, HEADING, height + CHARACTER);

    size_t top = HEADING;
    for (size_t i = 0; i < ladder->count; top += rung_height(&ladder->rungs[i++]))
        draw_file_row(&canvas, &ladder->rungs[i], top);
    put_text(&canvas, "muted", "start", canvas.width, top + BASELINE, ladder_ending(ladder).text);
    return markup_finish(&markup);
}

static void open_strip(const struct canvas *canvas, size_t height)
{
    markup_open(canvas->markup, "svg", NULL);
    markup_attribute(canvas->markup, "width", "%zu", canvas->width);
    markup_attribute(canvas->markup, "height", "%zu", height);
}

static void put_page_row(const struct canvas *canvas, const struct rung *rung)
{
    struct markup *page = canvas->markup;

    markup_open(page, rung->detail ? "details" : "div", NULL);
    markup_open(page, rung->detail ? "summary" : "div", "rung");
    markup_open(page, "div", "strip");
    open_strip(canvas, ROW);
    draw_lifelines(canvas, 0, (size_t)20 * ROW);
    draw_rung(canvas, rung, 0);
    markup_close(page);
    markup_close(page);
    markup_open(page, "div", phrase("words %s", rung->mark ? mark_class(rung->mark) : "").text);
    markup_text(page, "%s", words_of(rung).text);
    if (rung->remark)
        markup_element(page, "div", NULL, "%s", rung->remark);
    markup_close(page);
    markup_close(page);
    if (rung->detail)
        markup_element(page, "pre", NULL, "%s", rung->detail);
    markup_close(page);
}

void ladder_write_html(const struct ladder *ladder, struct markup *page)
{
    const struct canvas canvas = canvas_for(ladder, page);

    markup_open(page, "div", "ladder");
    markup_open(page, "div", "rungs");
    markup_open(page, "div", "rung routers");
    open_strip(&canvas, HEADING);
    draw_heading(&canvas);
    markup_close(page);
    markup_close(page);
    for (size_t i = 0; i < ladder->count; i++)
        put_page_row(&canvas, &ladder->rungs[i]);
    if (ladder->left_out > 0)
        markup_element(page, "p", "muted", "%s", ladder_ending(ladder).text);
    markup_close(page);
    markup_close(page);
}
