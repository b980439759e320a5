#include "app/scenario/page/drawings.h"

enum { MOST_LINKS = 200, MOST_NAMED = 12, BAND_WIDTH = 384, BAND_HEIGHT = 14, LEAST_CELL = 3 };

/* The strands of one link. */
struct run {
    const struct strand *first, *end;
};

static void draw_cell(struct markup *page, const char *class, double x, double width)
{
    markup_open(page, "rect", class);
    markup_attribute(page, "x", "%.2f", x);
    markup_attribute(page, "width", "%.2f", width);
    markup_attribute(page, "height", "%d", BAND_HEIGHT);
}

static void draw_band(struct markup *page, struct run run)
{
    const struct label_space *space = &run.first->link->labels;
    const double unit = (double)BAND_WIDTH / space->count;
    const double gap = unit >= LEAST_CELL ? 1 : 0;

    markup_open(page, "svg", "band");
    markup_attribute(page, "width", "%d", BAND_WIDTH);
    markup_attribute(page, "height", "%d", BAND_HEIGHT);
    markup_element(page, "title", NULL, "%s", label_space_text(space).text);
    markup_open(page, "path", NULL);
    markup_attribute(page, "d", "M0 %dH%d", BAND_HEIGHT / 2, BAND_WIDTH);
    markup_attribute(page, "stroke-width", "%d", BAND_HEIGHT);
    markup_attribute(page, "stroke-dasharray", "%.4f %.0f", unit - gap, gap);
    markup_close(page);
    for (const struct strand *strand = run.first; strand < run.end; strand++) {
        if (strand->end == 0)
            continue;
        draw_cell(page,
                  phrase("%s%s", colour_class(strand->tunnel->position).text,
                         strand->spare ? " spare" : "")
                      .text,
                  strand->first * unit, (strand->end - strand->first) * unit - gap);
        markup_element(page, "title", NULL, "%s %s", strand->label, strand->tunnel->name);
        markup_close(page);
    }
    markup_close(page);
}

static void draw_row(struct markup *page, struct run run)
{
    const struct topology_link *link = run.first->link;

    markup_open(page, "tr", NULL);
    markup_element(page, "td", "whole", "%s", link->name);
    markup_open(page, "td", NULL);
    if (link->labels.kind == LABELS_SONET)
        markup_element(page, "span", "muted", "%s", label_space_text(&link->labels).text);
    else
        draw_band(page, run);
    markup_close(page);
    markup_open(page, "td", NULL);
    for (const struct strand *strand = run.first; strand < run.end; strand++) {
        if (strand - run.first == MOST_NAMED) {
            markup_element(page, "span", "muted", "and %td more", run.end - strand);
            break;
        }
        markup_open(page, "span", "lit");
        markup_text(page, "%s ", strand->label);
        markup_element(page, "b", colour_class(strand->tunnel->position).text, "%s",
                       strand->tunnel->name);
        if (strand->spare)
            markup_element(page, "span", "muted", " (spare)");
        markup_close(page);
    }
    markup_close(page);
    markup_close(page);
}

void draw_spectrum(struct markup *page, const struct moment *moment)
{
    const struct strand *end = moment->strands + moment->strand_count;
    size_t count = 0;

    for (struct run run = {.end = moment->strands}; run.end < end;) {
        for (run.first = run.end; run.end < end && run.end->link == run.first->link;)
            run.end++;
        if (!*run.first->label)
            continue;
        if (count == 0) {
            markup_open(page, "div", "scroll");
            page_open_table(page, (const char *const[]){"Link", "Band", "Lit", NULL});
        }
        if (count++ < MOST_LINKS)
            draw_row(page, run);
    }
    if (count == 0)
        return;
    markup_close(page);
    markup_close(page);
    if (count > MOST_LINKS)
        markup_element(page, "p", "muted", "%zu more links are lit.", count - MOST_LINKS);
}
