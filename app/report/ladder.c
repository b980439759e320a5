#include "app/decode/printer.h"
#include "app/decode/summary.h"
#include "app/report/rungs.h"
#include "te/base/array.h"

#include <stdlib.h>

struct ladder *ladder_new(size_t most_rows)
{
    struct ladder *ladder = calloc(1, sizeof *ladder);

    if (ladder)
        ladder->most = most_rows;
    return ladder;
}

void ladder_free(struct ladder *ladder)
{
    if (!ladder)
        return;
    for (size_t i = 0; i < ladder->count; i++) {
        free(ladder->rungs[i].summary);
        free(ladder->rungs[i].remark);
        free(ladder->rungs[i].detail);
    }
    free(ladder->rungs);
    free(ladder);
}

/* False if there is no room for another. */
static bool find_column(struct ladder *ladder, const char *name, size_t *column)
{
    const struct phrase clean = printable_text(name);

    for (*column = 0; *column < ladder->column_count; ++*column)
        if (strcmp(ladder->columns[*column].name.text, clean.text) == 0)
            return true;
    if (ladder->column_count == LADDER_MAX_COLUMNS)
        return false;
    ladder->columns[ladder->column_count++].name = clean;
    return true;
}

void ladder_column(struct ladder *ladder, const char *name, const char *caption)
{
    size_t column;

    if (find_column(ladder, name, &column) && caption)
        ladder->columns[column].caption = printable_text(caption);
}

static bool make_room(struct ladder *ladder)
{
    if (ladder->count == ladder->most)
        return false;

    struct rung *rungs =
        array_with_room(ladder->rungs, ladder->count, &ladder->capacity, sizeof *rungs);
    if (rungs)
        ladder->rungs = rungs;
    return rungs != NULL;
}

/* Needs room. NULL when out of memory. */
static struct rung *add_rung(struct ladder *ladder, struct rung rung, const char *summary)
{
    rung.summary = strdup(printable_text(summary).text);
    if (!rung.summary) {
        ladder->left_out++;
        return NULL;
    }
    ladder->rungs[ladder->count] = rung;
    return &ladder->rungs[ladder->count++];
}

/* NULL when out of memory. */
static char *packet_detail(const struct packet *packet, struct label_context *labels)
{
    const struct captured captured = {.packet = *packet};
    struct message_walk walk = walk_packet(&captured);
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);

    if (!stream)
        return NULL;
    while (walk_next(&walk))
        print_message_body(stream, &walk.shown, labels);
    fclose(stream);
    return text;
}

size_t ladder_packet(struct ladder *ladder, const struct ladder_arrow *arrow)
{
    struct rung fresh = {
        .kind = arrow->lost ? RUNG_LOST_ARROW : RUNG_ARROW,
        .time = arrow->time,
        .frame = arrow->frame,
    };

    if (!make_room(ladder) || !find_column(ladder, arrow->from, &fresh.from) ||
        !find_column(ladder, arrow->to, &fresh.to)) {
        ladder->left_out++;
        return SIZE_MAX;
    }

    const struct packet_summary summary = summarize_packet(arrow->packet, &ladder->labels);
    struct rung *rung = add_rung(ladder, fresh, summary.words.text);
    if (!rung)
        return SIZE_MAX;
    snprintf(rung->type, sizeof rung->type, "%.23s", summary.type.text);
    rung->detail = packet_detail(arrow->packet, &ladder->labels);
    ladder->has_frames |= arrow->frame > 0;
    ladder_mark(ladder, ladder->count - 1, arrow->mark, arrow->remark);
    return ladder->count - 1;
}

void ladder_note(struct ladder *ladder, usec time, const char *column, enum mark mark,
                 const char *text)
{
    struct rung note = {.kind = column ? RUNG_NOTE : RUNG_WIDE_NOTE, .mark = mark, .time = time};

    if (make_room(ladder) && (!column || find_column(ladder, column, &note.from)))
        add_rung(ladder, note, text);
    else
        ladder->left_out++;
}

void ladder_mark(struct ladder *ladder, size_t row, enum mark mark, const char *remark)
{
    if (row >= ladder->count)
        return;

    struct rung *rung = &ladder->rungs[row];
    rung->mark = mark;
    free(rung->remark);
    rung->remark = remark && *remark ? strdup(printable_text(remark).text) : NULL;
}

struct phrase rung_time(const struct rung *rung)
{
    return phrase("%.6f", (double)rung->time / (double)SECOND);
}

const char *rung_mark_text(const struct rung *rung)
{
    static const char *const texts[] = {"", "[ok] ", "[bad] ", "[note] ", ""};

    return rung->kind == RUNG_LOST_ARROW ? "[lost] "
           : rung->kind == RUNG_ARROW    ? texts[rung->mark]
                                         : "";
}

struct phrase ladder_ending(const struct ladder *ladder)
{
    if (ladder->left_out == 0)
        return (struct phrase){""};
    return phrase("%zu more %s not drawn", ladder->left_out,
                  ladder->left_out == 1 ? "row is" : "rows are");
}

static bool starts_character(char byte)
{
    return ((uint8_t)byte & 0xc0) != 0x80;
}

size_t text_width(const char *text)
{
    size_t width = 0;

    for (; *text; text++)
        width += starts_character(*text);
    return width;
}

struct phrase text_cut(const char *text, size_t width)
{
    int length = 0;

    if (text_width(text) <= width)
        return phrase("%s", text);
    for (size_t kept = 0; kept + 2 < width || !starts_character(text[length]); length++)
        kept += starts_character(text[length]);
    return phrase("%.*s..", length, text);
}
