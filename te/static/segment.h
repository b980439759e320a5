/*
 * The segments of static LSPs, which are built by hand (RFC 3813 section 7). One holds its label
 * and bandwidth above every priority, whether or not its link is up. The node owns them.
 */
#pragma once

#include "te/link/link.h"

#include <bsd/sys/tree.h>

/* An MplsIndexType. Zeroed, it names nothing. */
struct static_name {
    uint8_t length;
    uint8_t bytes[24];
};

struct static_segment_config {
    struct static_name name;
    bool incoming;
    struct link *link;  /* the top of its stack. NULL takes packets from every link */
    struct label label; /* unset if no label is pushed */
    uint8_t switching;  /* from static_switching */
    struct traffic traffic;
    uint32_t pop_count; /* for the switch driver */
};

struct static_segment {
    RB_ENTRY(static_segment) by_name;
    LIST_ENTRY(static_segment) on_fibre;
    struct static_segment_config config;
    struct node *node;
    struct fibre *fibre; /* of the link or member that it has, if it has a link */
    struct traffic_counters counted;
    struct static_name connect; /* the cross-connect that last used it */
};

RB_HEAD(static_segments, static_segment);

int static_name_compare(const struct static_name *a, const struct static_name *b);

/* How a link would switch that label, or none. False if it cannot. `link` may be NULL. */
bool static_switching(const struct link *link, const struct label *label, uint8_t *switching);

struct static_segment *static_segment_find(const struct node *node, const struct static_name *name,
                                           bool incoming);
/*
 * How many of these could be added in this order, once those had gone. It changes nothing. If not
 * all, it gives the reason for the next.
 */
size_t static_segments_fit(struct node *node, const struct static_segment_config *coming,
                           size_t coming_count, struct static_segment *const *going,
                           size_t going_count, struct phrase *why);
/* It takes nothing from a signalled LSP. False, with the reason. */
bool static_segment_add(struct node *node, const struct static_segment_config *config,
                        struct phrase *why);
/* A cross-connect that has it loses it, and should be set again. */
void static_segment_remove(struct static_segment *segment);
void static_segments_free(struct node *node);

/* Whether a static segment has some of that label's spectrum, time slots or port. */
bool fibre_has_static_label(const struct fibre *fibre, const struct traffic *traffic,
                            const struct label *label);
