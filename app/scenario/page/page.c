/* The page of a run. It has no script: radio buttons choose the moment that is shown. */
#include "app/scenario/page/drawings.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char style[] =
    ".t0{color:#1f6fe0}.t1{color:#d9730d}.t2{color:#0f9d76}.t3{color:#b14fd8}.t4{color:#0e9bbd}"
    ".t5{color:#d6458f}.t6{color:#7f9414}.t7{color:#a9713d}.t8{color:#7168e8}.t9{color:#64879a}\n"
    ".moments{display:flex;flex-wrap:wrap;gap:6px}.moments input{position:absolute;opacity:0}\n"
    ".moments label{border:1px solid var(--line);border-radius:6px;padding:3px 10px;"
    "cursor:pointer;font-size:13px;max-width:240px;overflow:hidden;text-overflow:ellipsis;"
    "white-space:nowrap}\n"
    "input:checked+label{background:var(--accent);border-color:var(--accent);color:var(--card)}"
    "input:focus-visible+label{outline:2px solid var(--ink)}\n"
    ".moment{display:none;order:1;width:100%}input:checked+label+.moment{display:block}\n"
    ".map{display:block;margin:8px auto;max-width:100%;font-size:13px}"
    ".map text{text-anchor:middle;dominant-baseline:central}\n"
    ".map path{fill:none}.fibre{stroke:var(--line);stroke-width:2.5}"
    ".cut{stroke:var(--bad);stroke-dasharray:7 5}\n"
    ".strand{stroke:currentColor;stroke-width:3}.strand.spare{stroke-dasharray:2 4}"
    "rect.spare{opacity:.45}\n"
    ".tag{font-size:12px;paint-order:stroke;stroke:var(--card);stroke-width:9px;"
    "stroke-linejoin:round}.tag.bad{font-weight:700;font-size:15px}\n"
    ".site rect{fill:var(--card);stroke:currentColor;stroke-width:1.5}.site text{font-weight:600}"
    ".away rect{stroke-dasharray:4 3}\n"
    ".band{display:block;margin-top:4px}.band path{stroke:var(--line)}"
    ".lit{display:inline-block;margin-right:16px}.whole{white-space:nowrap}\n"
    ".moment "
    ".scroll{margin-top:18px}.legend{text-align:center;font-size:13px}.long{max-height:60vh;"
    "overflow:auto}\n";

static struct phrase time_of(const json_t *record)
{
    return phrase("%.9g s", json_number_value(json_object_get(record, "time")));
}

static void write_joined(struct markup *page, const json_t *words, const char *separator)
{
    json_t *text = joined(words, separator);

    markup_element(page, "td", NULL, "%s", words_in(text));
    json_decref(text);
}

static void write_badge(struct markup *page, enum mark mark, const char *word)
{
    markup_open(page, "td", NULL);
    page_badge(page, mark, word);
    markup_close(page);
}

static void write_tunnel(struct markup *page, const json_t *tunnel)
{
    const size_t position = (size_t)json_integer_value(json_object_get(tunnel, "position"));
    const char *status = words_at(tunnel, "status");
    const bool up = strcmp(status, "up") == 0;

    markup_open(page, "tr", NULL);
    markup_open(page, "td", "whole");
    markup_element(page, "b", colour_class(position).text, "%s", words_at(tunnel, "name"));
    markup_close(page);
    write_badge(page, up ? MARK_GOOD : strcmp(status, "down") == 0 ? MARK_BAD : MARK_WARN, status);
    if (json_array_size(json_object_get(tunnel, "route")) > 1)
        write_joined(page, json_object_get(tunnel, "route"), " \u2192 ");
    else
        markup_element(page, "td", "muted", "%s to %s", words_at(tunnel, "from"),
                       words_at(tunnel, "to"));
    write_joined(page, json_object_get(tunnel, "labels"), ", ");
    markup_element(page, "td", up ? "muted" : NULL, "%s",
                   words_at(json_object_get(tunnel, "last_error"), up ? "cause" : "help"));
    markup_close(page);
}

static void write_table(struct markup *page, const char *const *headings, const json_t *records,
                        void (*write_row)(struct markup *page, const json_t *record))
{
    if (json_array_size(records) == 0)
        return;
    markup_open(page, "div", "long");
    page_open_table(page, headings);
    for (size_t i = 0; i < json_array_size(records); i++)
        write_row(page, json_array_get(records, i));
    markup_close(page);
    markup_close(page);
}

static void write_tab(struct markup *page, const struct moment *moment, size_t number, bool chosen)
{
    markup_open(page, "input", NULL);
    markup_attribute(page, "type", "radio");
    markup_attribute(page, "name", "moment");
    markup_attribute(page, "id", "moment%zu", number);
    if (chosen)
        markup_attribute(page, "checked", "checked");
    markup_close(page);
    markup_open(page, "label", NULL);
    markup_attribute(page, "for", "moment%zu", number);
    markup_attribute(page, "title", "%s", moment->caption.text);
    markup_text(page, "%.9g s, after %s", (double)moment->time / SECOND,
                *moment->caption.text ? moment->caption.text : "the start");
    markup_close(page);
}

static void write_moment(struct markup *page, const struct topology *topology,
                         const struct plane *plane, const struct moment *moment)
{
    markup_open(page, "div", "moment");
    if (plane->points) {
        draw_map(page, topology, plane, moment);
        markup_element(page, "p", "legend muted",
                       "A coloured line is an LSP, dotted if it is a spare. A square node converts "
                       "wavelengths, and a dashed one is not running.");
    }
    write_table(page,
                (const char *const[]){"Tunnel", "Status", "Route", "Labels", "Last error", NULL},
                moment->tunnels, write_tunnel);
    draw_spectrum(page, moment);
    if (moment->is_partial)
        markup_element(page, "p", "warn", "There are more tunnels than are shown; see --json.");
    markup_close(page);
}

static void write_left_out(struct markup *page, size_t count)
{
    if (count > 0)
        markup_element(page, "p", "muted", "%zu more are left out; see --json.", count);
}

static void open_section(struct markup *page, const char *heading)
{
    markup_open(page, "section", NULL);
    markup_element(page, "h2", NULL, "%s", heading);
}

static void write_network(struct markup *page, const struct album *album, const struct plane *plane)
{
    open_section(page, "The network");
    if (!plane->points)
        markup_element(page, "p", "muted", "It has too many nodes to be drawn.");
    markup_open(page, "div", "moments");
    for (size_t i = 0; i < album->moment_count; i++) {
        write_tab(page, &album->moments[i], i, i + 1 == album->moment_count);
        write_moment(page, album->play->scenario->network->topology, plane, &album->moments[i]);
    }
    markup_close(page);
    if (album->moments_left_out > 0)
        markup_element(page, "p", "muted", "%zu moments before the last are left out.",
                       album->moments_left_out);
    markup_close(page);
}

static void write_step(struct markup *page, const json_t *step)
{
    const json_t *met = json_object_get(step, "met");
    const bool is_event = json_object_get(step, "action") != NULL;
    const bool failed = !is_event && !json_is_true(met);

    markup_open(page, "tr", NULL);
    markup_element(page, "td", "whole", "%s", time_of(step).text);
    write_badge(page,
                is_event ? MARK_WARN
                : failed ? MARK_BAD
                         : MARK_GOOD,
                is_event ? "event"
                : failed ? "failed"
                         : "met");
    markup_open(page, "td", NULL);
    if (met)
        markup_text(page, "%s: %s", words_at(step, "subject"), words_at(step, "expected"));
    else
        markup_element(page, "b", NULL, "%s", words_at(step, "text"));
    if (met && failed)
        markup_element(page, "div", "bad", "Found %s", words_at(step, "found"));
    if (failed) {
        markup_element(page, "div", "muted", "%s", words_at(step, "last_error"));
        markup_element(page, "code", "muted", "%s", words_at(step, "place"));
    }
    markup_close(page);
    markup_close(page);
}

static void write_steps(struct markup *page, const struct album *album)
{
    if (json_array_size(album->steps) == 0)
        return;
    open_section(page, "Events and expectations");
    write_table(page, (const char *const[]){"Time", "", "What", NULL}, album->steps, write_step);
    write_left_out(page, album->steps_left_out);
    markup_close(page);
}

static void write_trap(struct markup *page, const json_t *trap)
{
    const char *name = words_at(trap, "notification");

    markup_open(page, "tr", NULL);
    markup_element(page, "td", "whole", "%s", time_of(trap).text);
    markup_element(page, "td", NULL, "%s", words_at(trap, "node"));
    markup_element(page, "td", strstr(name, "Down") ? "bad" : NULL, "%s", name);
    markup_element(page, "td", "whole", "%s", words_at(json_object_get(trap, "tunnel"), "name"));
    markup_open(page, "td", NULL);
    markup_attribute(page, "title", "%s", words_at(json_object_get(trap, "error"), "help"));
    markup_text(page, "%s", words_at(trap, "text"));
    markup_close(page);
    markup_close(page);
}

static void write_tiles(struct markup *page, const struct play *play)
{
    const struct scenario *scenario = play->scenario;
    const struct tunnel_counts tunnels = count_tunnels(play);

    markup_element(
        page, "p", "muted", "%zu nodes for %.9g s of virtual time, from seed %" PRIu64 ".",
        scenario->network->topology->node_count, (double)scenario->end / SECOND, scenario->seed);
    markup_open(page, "div", "tiles");
    if (play->met + play->missed > 0)
        page_tile(page, play->missed > 0 ? MARK_BAD : MARK_GOOD,
                  phrase("%zu of %zu", play->met, play->met + play->missed).text,
                  "expectations met");
    if (play->refused > 0)
        page_tile(page, MARK_BAD, phrase("%zu", play->refused).text, "events refused");
    page_tile(page, MARK_NONE, phrase("%u of %u", tunnels.active, tunnels.configured).text,
              "tunnels up at the end");
    page_tile(page, MARK_NONE, phrase("%zu", play->trap_count).text, "traps");
    page_tile(page, MARK_NONE, phrase("%" PRIu64, play->packets).text,
              phrase("packets, %" PRIu64 " lost", play->lost_packets).text);
    markup_close(page);
}

bool album_write_page(const struct album *album, const char *title, FILE *stream)
{
    const struct topology *topology = album->play->scenario->network->topology;
    const bool failed = album->play->missed + album->play->refused > 0;
    struct plane plane = {0};

    if (topology->node_count <= LAYOUT_MAX_NODES && !plane_lay_out(&plane, topology)) {
        free(plane.points);
        return false;
    }
    struct markup page = page_start(stream, title, style);

    write_tiles(&page, album->play);
    if (failed)
        write_steps(&page, album);
    write_network(&page, album, &plane);
    if (!failed)
        write_steps(&page, album);
    open_section(&page, "Traps");
    write_table(&page,
                (const char *const[]){"Time", "Node", "Notification", "Tunnel", "Cause", NULL},
                album->traps, write_trap);
    write_left_out(&page, album->traps_left_out);
    markup_close(&page);
    open_section(&page, "Messages");
    markup_element(&page, "p", "muted",
                   "Hellos, Acks and summary refreshes are left out. The numbers are those of the "
                   "pcap's frames, and a click on a row shows its objects.");
    ladder_write_html(album->ladder, &page);
    free(plane.points);
    return markup_finish(&page);
}
