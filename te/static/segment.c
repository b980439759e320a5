#include "te/static/segment.h"

#include "te/link/claim.h"
#include "te/node.h"

#include <stdlib.h>
#include <string.h>

int static_name_compare(const struct static_name *a, const struct static_name *b)
{
    return a->length != b->length ? COMPARE(a->length, b->length)
                                  : memcmp(a->bytes, b->bytes, a->length);
}

static int by_name(const struct static_segment *a, const struct static_segment *b)
{
    if (a->config.incoming != b->config.incoming)
        return COMPARE(a->config.incoming, b->config.incoming);
    return static_name_compare(&a->config.name, &b->config.name);
}

RB_GENERATE_INTERNAL(static_segments, static_segment, by_name, by_name,
                     __attribute__((unused)) static)

struct static_segment *static_segment_find(const struct node *node, const struct static_name *name,
                                           bool incoming)
{
    struct static_segment wanted = {.config = {.name = *name, .incoming = incoming}};

    return RB_FIND(static_segments, (struct static_segments *)&node->static_segments, &wanted);
}

bool static_switching(const struct link *link, const struct label *label, uint8_t *switching)
{
    bool is_circuit = false;

    *switching = SWITCHING_MPLS;
    if (!link)
        return true;
    for (const struct link *leaf = NULL; (leaf = link_next_leaf(link, leaf));)
        is_circuit |=
            leaf->transmit.labels && label_space_contains(&leaf->config->labels, NULL, label);
    for (size_t i = 0; i < link->config->descriptor_count; i++) {
        *switching = link->config->descriptors[i].switching;
        if (switching_is_packet(*switching) != is_circuit)
            return true;
    }
    return false;
}

static struct lsp_request request_of(const struct static_segment_config *config)
{
    return (struct lsp_request){.generalized = !switching_is_packet(config->switching),
                                .switching = config->switching,
                                .traffic = config->traffic};
}

/* NULL for a label that is the far end's to hand out, or that many LSPs may have. */
static struct label_pool *pool_of(const struct static_segment *segment)
{
    const struct static_segment_config *config = &segment->config;

    if (!switching_is_packet(config->switching))
        return segment->fibre ? segment->fibre->labels : NULL;
    return config->incoming && label_word(&config->label) >= LABEL_FIRST_UNRESERVED
               ? segment->node->packet_labels
               : NULL;
}

static bool sends_foreign_label(const struct static_segment_config *config)
{
    return !config->incoming && switching_is_packet(config->switching) &&
           label_is_set(&config->label) && label_word(&config->label) != LABEL_IMPLICIT_NULL;
}

/* False if the label is not to be had. */
static bool hold(struct static_segment *segment)
{
    const struct lsp_request request = request_of(&segment->config);
    struct label_pool *pool = pool_of(segment);

    if (pool && !label_pool_take(pool, &request.traffic, &segment->config.label))
        return false;
    for (unsigned priority = 0; segment->fibre && priority < PRIORITY_COUNT; priority++)
        segment->fibre->reserved[priority] += request_bandwidth(&request);
    return true;
}

static void let_go(struct static_segment *segment)
{
    const struct lsp_request request = request_of(&segment->config);
    struct label_pool *pool = pool_of(segment);

    if (pool)
        label_pool_release(pool, &request.traffic, &segment->config.label);
    for (unsigned priority = 0; segment->fibre && priority < PRIORITY_COUNT; priority++)
        segment->fibre->reserved[priority] -= request_bandwidth(&request);
}

static struct phrase label_refusal(const struct static_segment *segment)
{
    const struct static_segment_config *config = &segment->config;
    const struct label_space *space = !segment->fibre || switching_is_packet(config->switching)
                                          ? &segment->node->packet_space
                                          : &segment->fibre->link->config->labels;
    const struct phrase label = label_text(space->kind, &config->label);

    if (label_space_contains(space, &config->traffic, &config->label))
        return phrase("label %s is in use", label.text);
    return phrase("label %s is not one of %s for traffic of %s", label.text,
                  label_space_text(space).text, traffic_text(&config->traffic).text);
}

static bool hold_on(struct static_segment *segment, struct link *leaf, struct phrase *why)
{
    const struct lsp_request request = request_of(&segment->config);

    if (leaf)
        segment->fibre = segment->config.incoming ? &leaf->receive : &leaf->transmit;
    if (leaf && !fibre_admits_bandwidth(segment->fibre, &(struct applicant){.request = &request}))
        *why = phrase("link %s does not have %s free", leaf->config->name,
                      rate_text(request_bandwidth(&request)).text);
    else if ((request.generalized && !pool_of(segment)) || !hold(segment))
        *why = label_refusal(segment);
    else
        return true;
    return false;
}

/* Of a bundle, the first member that has room; one that is up, if there is one. */
static bool place(struct static_segment *segment, struct phrase *why)
{
    const struct static_segment_config *config = &segment->config;

    if (switching_is_packet(config->switching) && label_is_set(&config->label) &&
        !label_is_for_packets(&config->label)) {
        *why = phrase("%s is not a packet label", label_text(LABELS_NONE, &config->label).text);
        return false;
    }
    if (!config->link)
        return hold_on(segment, NULL, why);
    for (int up = 1; up >= 0; up--)
        for (struct link *leaf = NULL; (leaf = link_next_leaf(config->link, leaf));)
            if (link_is_up(leaf) == up && hold_on(segment, leaf, why))
                return true;
    return false;
}

size_t static_segments_fit(struct node *node, const struct static_segment_config *coming,
                           size_t coming_count, struct static_segment *const *going,
                           size_t going_count, struct phrase *why)
{
    struct static_segment *trials = calloc(coming_count, sizeof *trials);
    size_t placed = 0;

    *why = phrase("out of memory");
    if (!trials)
        return 0;
    for (size_t i = 0; i < going_count; i++)
        let_go(going[i]);
    for (; placed < coming_count; placed++) {
        trials[placed] = (struct static_segment){.config = coming[placed], .node = node};
        if (!place(&trials[placed], why))
            break;
    }
    for (size_t i = 0; i < placed; i++)
        let_go(&trials[i]);
    for (size_t i = 0; i < going_count; i++)
        hold(going[i]);
    free(trials);
    return placed;
}

bool static_segment_add(struct node *node, const struct static_segment_config *config,
                        struct phrase *why)
{
    struct static_segment *segment = malloc(sizeof *segment);

    *why = phrase("out of memory");
    if (segment)
        *segment = (struct static_segment){.config = *config, .node = node};
    if (!segment || !place(segment, why)) {
        free(segment);
        return false;
    }
    if (RB_INSERT(static_segments, &node->static_segments, segment)) {
        *why = phrase("there is a segment with that index already");
        let_go(segment);
        free(segment);
        return false;
    }
    if (segment->fibre) {
        LIST_INSERT_HEAD(&segment->fibre->statics, segment, on_fibre);
        segment->fibre->foreign_labels += sends_foreign_label(config);
    }
    return true;
}

void static_segment_remove(struct static_segment *segment)
{
    for (struct static_connect *connect = NULL;
         (connect = static_connect_next(segment->node, &segment->connect, connect));) {
        connect->in = connect->in == segment ? NULL : connect->in;
        connect->out = connect->out == segment ? NULL : connect->out;
    }
    let_go(segment);
    if (segment->fibre) {
        LIST_REMOVE(segment, on_fibre);
        segment->fibre->foreign_labels -= sends_foreign_label(&segment->config);
    }
    RB_REMOVE(static_segments, &segment->node->static_segments, segment);
    free(segment);
}

void static_segments_free(struct node *node)
{
    struct static_segment *segment;
    struct static_segment *next;

    RB_FOREACH_SAFE(segment, static_segments, &node->static_segments, next)
        static_segment_remove(segment);
}

bool fibre_has_static_label(const struct fibre *fibre, const struct traffic *traffic,
                            const struct label *label)
{
    const struct static_segment *segment;

    LIST_FOREACH(segment, &fibre->statics, on_fibre)
        if (!switching_is_packet(segment->config.switching) &&
            labels_overlap(&fibre->link->config->labels, &segment->config.label,
                           &segment->config.traffic, label, traffic))
            return true;
    return false;
}
