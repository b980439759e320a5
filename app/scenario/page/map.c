#include "app/report/rungs.h"
#include "app/scenario/page/drawings.h"

#include <math.h>

/* In pixels. */
enum { WIDTH = 1100, MOST_HEIGHT = 620, LONGEST_LINK = 190, STRAND_PITCH = 4, LINK_PITCH = 30 };
enum { MOST_STRANDS = 5, MOST_NAME_WIDTH = 14, MOST_NAMED_NODES = 60, MOST_NAMED_LINKS = 14 };

static const struct point margin = {70, 40};

struct map {
    struct markup *page;
    const struct topology *topology;
    const struct plane *plane;
    const struct moment *moment;
    struct point scale;
    bool has_names, has_link_names;
};

static struct point place(const struct map *map, const struct topology_node *node)
{
    const struct point point = map->plane->points[node->position];

    return (struct point){margin.x + point.x * map->scale.x, margin.y + point.y * map->scale.y};
}

/* The link's ends, its middle and the way across it. */
struct course {
    struct point from, to, middle, across;
};

/* Links between the same two nodes bow apart. */
static struct course course_of(const struct map *map, const struct topology_link *link)
{
    const bool swapped = link->ends[0].node->position > link->ends[1].node->position;
    const struct topology_node *first = link->ends[swapped].node;
    const struct topology_node *second = link->ends[!swapped].node;
    struct course course = {.from = place(map, first), .to = place(map, second)};
    const double length = fmax(hypot(course.to.x - course.from.x, course.to.y - course.from.y), 1);
    double bow = 0;

    for (size_t i = 0; i < first->end_count; i++) {
        const struct topology_link *other = first->ends[i]->link;
        if (!other->parent && far_end(first->ends[i])->node == second)
            bow += COMPARE(link->position, other->position) * LINK_PITCH / 2.0;
    }
    course.across = (struct point){(course.from.y - course.to.y) / length,
                                   (course.to.x - course.from.x) / length};
    course.middle = (struct point){(course.from.x + course.to.x) / 2 + bow * course.across.x,
                                   (course.from.y + course.to.y) / 2 + bow * course.across.y};
    return course;
}

static void draw_curve(struct markup *page, const struct course *course, double offset,
                       const char *class, const char *title)
{
    const struct point shift = {offset * course->across.x, offset * course->across.y};

    markup_open(page, "path", class);
    markup_attribute(page, "d", "M%.1f %.1fQ%.1f %.1f %.1f %.1f", course->from.x + shift.x,
                     course->from.y + shift.y,
                     2 * course->middle.x - (course->from.x + course->to.x) / 2 + shift.x,
                     2 * course->middle.y - (course->from.y + course->to.y) / 2 + shift.y,
                     course->to.x + shift.x, course->to.y + shift.y);
    markup_element(page, "title", NULL, "%s", title);
    markup_close(page);
}

static void draw_text(struct markup *page, struct point at, const char *class, const char *text)
{
    markup_open(page, "text", class);
    markup_attribute(page, "x", "%.1f", at.x);
    markup_attribute(page, "y", "%.1f", at.y);
    markup_text(page, "%s", text);
    markup_close(page);
}

static size_t count_cut_members(const struct moment *moment, const struct topology_link *link)
{
    size_t count = 0;

    for (size_t i = 0; i < link->member_count; i++)
        count +=
            moment->cut[link->members[i]->position] + count_cut_members(moment, link->members[i]);
    return count;
}

/* Gathers the first few strands of the link and its members, and counts them all. */
static size_t gather_strands(const struct moment *moment, const struct topology_link *link,
                             const struct strand **shown)
{
    size_t count = 0;

    for (size_t i = 0; i < moment->strand_count; i++)
        if (link_top(moment->strands[i].link) == link && count++ < MOST_STRANDS)
            shown[count - 1] = &moment->strands[i];
    return count;
}

static void draw_link(const struct map *map, const struct topology_link *link)
{
    const struct course course = course_of(map, link);
    const bool cut = map->moment->cut[link->position];
    const size_t cut_members = count_cut_members(map->moment, link);
    const struct strand *strands[MOST_STRANDS];
    const size_t count = gather_strands(map->moment, link, strands);
    const size_t shown = !map->has_names && count > 1 ? 1
                         : count < MOST_STRANDS       ? count
                                                      : MOST_STRANDS;
    struct phrase words = map->has_link_names ? text_cut(link->name, 24) : (struct phrase){""};

    draw_curve(map->page, &course, 0, cut ? "fibre cut" : "fibre", link->name);
    for (size_t i = 0; i < shown; i++)
        draw_curve(map->page, &course, ((double)i - (double)(shown - 1) / 2) * STRAND_PITCH,
                   phrase("strand %s%s", colour_class(strands[i]->tunnel->position).text,
                          strands[i]->spare ? " spare" : "")
                       .text,
                   phrase("%s on %s %s", strands[i]->tunnel->name, strands[i]->link->name,
                          strands[i]->label)
                       .text);
    if (cut)
        words = phrase("\u2715 %s", words.text);
    else if (cut_members > 0)
        words = phrase("%s (%zu cut)", words.text, cut_members);
    else if (count > shown && map->has_names)
        words = phrase("%s \u00d7%zu", words.text, count);
    if (*words.text)
        draw_text(map->page, course.middle, cut || cut_members ? "tag bad" : "tag muted",
                  words.text);
}

static void draw_node(const struct map *map, const struct topology_node *node)
{
    const struct point at = place(map, node);
    const struct phrase name = text_cut(node->name, MOST_NAME_WIDTH);
    const double height = map->has_names ? 26 : 7;
    const double width = map->has_names ? fmax(34, 20 + 8.4 * (double)text_width(name.text)) : 7;
    const bool stopped = !node->external && !map->moment->running[node->position];

    markup_open(map->page, "g",
                node->external ? "site away muted"
                : stopped      ? "site away bad"
                               : "site");
    markup_element(map->page, "title", NULL, "%s, %s%s%s", node->name,
                   address_text(&node->router_id).text,
                   node->converts_wavelength ? ", converts wavelengths" : "",
                   node->external ? ", external"
                   : stopped      ? ", not running"
                                  : "");
    markup_open(map->page, "rect", NULL);
    markup_attribute(map->page, "x", "%.1f", at.x - width / 2);
    markup_attribute(map->page, "y", "%.1f", at.y - height / 2);
    markup_attribute(map->page, "width", "%.1f", width);
    markup_attribute(map->page, "height", "%.1f", height);
    markup_attribute(map->page, "rx", "%.1f", node->converts_wavelength ? 1 : height / 2);
    markup_close(map->page);
    if (map->has_names)
        draw_text(map->page, at, NULL, name.text);
    markup_close(map->page);
}

void draw_map(struct markup *page, const struct topology *topology, const struct plane *plane,
              const struct moment *moment)
{
    const double across = fmin((WIDTH - 2 * margin.x) / fmax(plane->size.x, 1), 1.4 * LONGEST_LINK);
    const double down = fmin((MOST_HEIGHT - 2 * margin.y) / fmax(plane->size.y, 1), LONGEST_LINK);
    /* Names are wide, so it may be stretched a little. */
    const struct map map = {page,
                            topology,
                            plane,
                            moment,
                            {fmin(across, 1.5 * down), fmin(down, across)},
                            topology->node_count <= MOST_NAMED_NODES,
                            topology->link_count <= MOST_NAMED_LINKS};
    const double width = 2 * margin.x + plane->size.x * map.scale.x;

    markup_open(page, "svg", "map");
    markup_attribute(page, "viewBox", "0 0 %.0f %.0f", width,
                     2 * margin.y + plane->size.y * map.scale.y);
    markup_attribute(page, "width", "%.0f", width);
    markup_attribute(page, "role", "img");
    markup_attribute(page, "aria-label", "The network");
    for (size_t i = 0; i < topology->link_count; i++)
        if (!topology->links[i]->parent)
            draw_link(&map, topology->links[i]);
    for (size_t i = 0; i < topology->node_count; i++)
        draw_node(&map, topology->nodes[i]);
    markup_close(page);
}
