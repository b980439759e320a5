/* A ladder in ASCII, a line a row: the time, the arrows, and then the words. */
#include "app/report/rungs.h"

#include <inttypes.h>
#include <string.h>

enum { TIME_WIDTH = 12, FRAME_WIDTH = 7, INDENT = 2 };
enum { NARROWEST_GAP = 15, WIDEST_GAP = 28 };

struct sheet {
    const struct ladder *ladder;
    FILE *stream;
    size_t gap; /* from one column to the next */
    char line[LADDER_MAX_COLUMNS * WIDEST_GAP];
};

static size_t gap_for(const struct ladder *ladder)
{
    size_t gap = NARROWEST_GAP;

    for (size_t i = 0; i < ladder->column_count; i++) {
        const size_t name = text_width(ladder->columns[i].name.text) + 2;
        const size_t caption = text_width(ladder->columns[i].caption.text) + 2;
        gap = name > gap ? name : gap;
        gap = caption > gap ? caption : gap;
    }
    return gap < WIDEST_GAP ? gap : WIDEST_GAP;
}

static void put_margin(const struct sheet *sheet, const char *time, const char *frame)
{
    fprintf(sheet->stream, "%*s", TIME_WIDTH, time);
    if (sheet->ladder->has_frames)
        fprintf(sheet->stream, "%*s", FRAME_WIDTH, frame);
    fprintf(sheet->stream, "%*s", INDENT, "");
}

static void put_heading(const struct sheet *sheet, bool captions)
{
    size_t padding = 0;

    put_margin(sheet, captions ? "" : "time", captions ? "" : "frame");
    for (size_t i = 0; i < sheet->ladder->column_count; i++) {
        const struct ladder_column *column = &sheet->ladder->columns[i];
        const struct phrase text =
            text_cut(captions ? column->caption.text : column->name.text, sheet->gap - 2);
        if (text.text[0]) {
            fprintf(sheet->stream, "%*s%s", (int)padding, "", text.text);
            padding = 0;
        }
        padding += sheet->gap - text_width(text.text);
    }
    putc('\n', sheet->stream);
}

static void draw_lifelines(struct sheet *sheet, char between)
{
    const size_t count = sheet->ladder->column_count;
    const size_t width = count > 0 ? (count - 1) * sheet->gap + 1 : 0;

    memset(sheet->line, between, width);
    for (size_t at = 0; at < width; at += sheet->gap)
        sheet->line[at] = '|';
    sheet->line[width] = '\0';
}

static void draw_arrow(struct sheet *sheet, const struct rung *rung)
{
    const bool rightward = rung->from < rung->to;
    const size_t start = (rightward ? rung->from : rung->to) * sheet->gap + 1;
    const size_t length = (rightward ? rung->to : rung->from) * sheet->gap - start;
    const size_t type = strnlen(rung->type, length - 2);

    memset(sheet->line + start, '-', length);
    memcpy(sheet->line + start + (length - type) / 2, rung->type, type);
    sheet->line[rightward ? start + length - 1 : start] = (char)(rung->kind == RUNG_LOST_ARROW ? 'x'
                                                                 : rightward                   ? '>'
                                                                             : '<');
}

static void put_lines(struct sheet *sheet, const char *text)
{
    draw_lifelines(sheet, ' ');
    while (text && *text) {
        const size_t length = strcspn(text, "\n");
        put_margin(sheet, "", "");
        fprintf(sheet->stream, "%s    %.*s\n", sheet->line, (int)length, text);
        text += length + (text[length] == '\n');
    }
}

static void put_rung(struct sheet *sheet, const struct rung *rung)
{
    const bool is_packet = rung->kind == RUNG_ARROW || rung->kind == RUNG_LOST_ARROW;
    const bool loops = is_packet && rung->from == rung->to;

    draw_lifelines(sheet, rung->kind == RUNG_WIDE_NOTE ? '=' : ' ');
    if (loops || rung->kind == RUNG_NOTE)
        sheet->line[rung->from * sheet->gap] = loops ? 'o' : '*';
    else if (is_packet)
        draw_arrow(sheet, rung);
    put_margin(sheet, rung_time(rung).text,
               rung->frame ? phrase("%" PRIu64, rung->frame).text : "");
    fprintf(sheet->stream, "%s  %s%s%s%s\n", sheet->line, rung_mark_text(rung),
            loops ? rung->type : "", loops ? " " : "", rung->summary);
    put_lines(sheet, rung->remark);
}

void ladder_write_text(const struct ladder *ladder, FILE *stream, bool details)
{
    struct sheet sheet = {.ladder = ladder, .stream = stream, .gap = gap_for(ladder)};
    bool has_captions = false;

    for (size_t i = 0; i < ladder->column_count; i++)
        has_captions |= ladder->columns[i].caption.text[0] != '\0';
    put_heading(&sheet, false);
    if (has_captions)
        put_heading(&sheet, true);
    for (size_t i = 0; i < ladder->count; i++) {
        put_rung(&sheet, &ladder->rungs[i]);
        if (details)
            put_lines(&sheet, ladder->rungs[i].detail);
    }
    if (ladder->left_out > 0)
        fprintf(stream, "%s\n", ladder_ending(ladder).text);
}
