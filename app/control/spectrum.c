/* "show spectrum": which of a link's labels are lit, and by whom. */
#include "app/control/describe.h"
#include "app/control/exchange.h"

#include <stdlib.h>
#include <string.h>

enum { FREE = '.', LIT = '#' };

/* RFC 7699 section 4.1: a slot of centre n and width m covers the 6.25 GHz slices n-m to n+m-1. */
static void draw_slot(const struct label *label, const struct label_space *space, char *cells)
{
    const uint8_t *bytes = label->bytes;
    const int64_t centre = (int16_t)(bytes[2] << 8 | bytes[3]) - space->first;
    const int64_t width = label_is_set(label) ? bytes[4] << 8 | bytes[5] : 0;

    for (int64_t slice = centre - width; slice < centre + width; slice++)
        if (slice >= 0 && slice < space->count)
            cells[slice] = LIT;
}

static void draw_slots(const struct fibre *fibre, const struct label_space *space, char *cells)
{
    const struct static_segment *segment;

    memset(cells, FREE, space->count);
    for (const struct claim *claim = NULL; (claim = fibre_next_claim(fibre, claim));)
        draw_slot(LABEL_OF(claim), space, cells);
    LIST_FOREACH(segment, &fibre->statics, on_fibre)
        draw_slot(&segment->config.label, space, cells);
}

/* A cell for each label or, on a SONET/SDH line, for each VC-4 that it could carry. */
static void draw_labels(const struct fibre *fibre, const struct label_space *space, char *cells)
{
    struct traffic unit = traffic_of_rate(0);
    struct label label;
    size_t cursor = 0;

    if (space->kind == LABELS_SONET)
        traffic_parse_signal("VC-4", &unit);
    for (size_t i = 0; i < space->count && label_space_next(space, &unit, &cursor, &label); i++)
        cells[i] = label_pool_is_free(fibre->labels, &unit, &label) ? FREE : LIT;
}

static json_t *draw(const struct fibre *fibre)
{
    const struct label_space *space = &fibre->link->config->labels;
    char cells[LABEL_SPACE_MAX + 1] = "";

    if (space->kind == LABELS_FLEXI_GRID)
        draw_slots(fibre, space, cells);
    else
        draw_labels(fibre, space, cells);
    return json_string(cells);
}

static int compare_claims(const void *left, const void *right)
{
    const struct claim *a = *(const struct claim *const *)left;
    const struct claim *b = *(const struct claim *const *)right;
    const enum label_kind kind = a->fibre->link->config->labels.kind;

    if (label_equal(LABEL_OF(a), LABEL_OF(b)))
        return COMPARE(a->fibre != &a->fibre->link->transmit,
                       b->fibre != &b->fibre->link->transmit);
    return label_in_range(kind, LABEL_OF(a), LABEL_OF(a), LABEL_OF(b)) ? -1 : 1;
}

/* Counts the claims that hold one of the link's own labels, and lists them if there is a list. */
static size_t gather(const struct link *link, const struct claim **claims)
{
    const struct fibre *const fibres[] = {&link->transmit, &link->receive};
    size_t count = 0;

    for (size_t i = 0; i < COUNT_OF(fibres); i++)
        for (const struct claim *claim = NULL; (claim = fibre_next_claim(fibres[i], claim));) {
            if (!label_is_set(LABEL_OF(claim)) ||
                switching_is_packet(claim->lsp->request->switching))
                continue;
            if (claims)
                claims[count] = claim;
            count++;
        }
    return count;
}

static json_t *describe_label(const struct fibre *fibre, const struct label *label)
{
    const struct link *link = fibre->link;
    json_t *record = json_object();

    record_set(record, "label", json_string(label_text(link->config->labels.kind, label).text));
    record_set(record, "direction", json_string(fibre == &link->transmit ? "transmit" : "receive"));
    return record;
}

static void add_static_labels(json_t *lit, const struct fibre *fibre)
{
    const struct static_segment *segment;

    LIST_FOREACH(segment, &fibre->statics, on_fibre) {
        if (switching_is_packet(segment->config.switching))
            continue;
        json_t *record = describe_label(fibre, &segment->config.label);

        record_set(record, "traffic", json_string(traffic_text(&segment->config.traffic).text));
        record_set(record, "status", json_string("static"));
        json_array_append_new(lit, record);
    }
}

static json_t *describe_claim(const struct claim *claim)
{
    const struct entry *entry = &claim->lsp->entry;
    json_t *record = describe_label(claim->fibre, LABEL_OF(claim));

    record_set(record, "tunnel", json_string(entry_shown_name(entry).text));
    record_set(record, "from", describe_node(entry->node->topology, entry_sender(entry)));
    record_set(record, "traffic", json_string(traffic_text(&claim->lsp->request->traffic).text));
    record_set(record, "status", describe_keyword(oper_status_names, entry->status));
    return record;
}

static void show_link_spectrum(struct exchange *exchange, const struct link *link)
{
    if (!link->transmit.labels)
        return;
    const size_t count = gather(link, NULL);
    const struct claim **claims = calloc(count + 1, sizeof(const struct claim *));
    if (!claims) {
        exchange_record(exchange, NULL);
        return;
    }
    gather(link, claims);
    qsort(claims, count, sizeof(const struct claim *), compare_claims);
    json_t *record = json_object();
    json_t *lit = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(lit, describe_claim(claims[i]));
    free(claims);
    add_static_labels(lit, &link->transmit);
    add_static_labels(lit, &link->receive);
    record_set(record, "link", json_string(link->config->name));
    record_set(record, "neighbor", json_string(link->remote->node->name));
    record_set(record, "state", json_string(link_is_up(link) ? "up" : "down"));
    record_set(record, "labels", json_string(label_space_text(&link->config->labels).text));
    record_set(record, "transmit", draw(&link->transmit));
    record_set(record, "receive", draw(&link->receive));
    record_set(record, "lit", lit);
    exchange_record(exchange, record);
}

enum progress show_spectrum(struct exchange *exchange)
{
    return exchange_show_each_link(exchange, show_link_spectrum);
}
