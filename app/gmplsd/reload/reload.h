/*
 * One reload, for the files of this folder. All that can be refused is found out first, with the
 * daemon as it is. Only then are the differences reported and applied.
 */
#pragma once

#include "app/config/arena.h"
#include "app/gmplsd/state.h"

struct reload {
    struct daemon *daemon;
    const struct audience *audience; /* may be NULL */
    struct network *fresh;
    struct node_config *config; /* this node's, as the files now have it */
    struct arena scratch;
    size_t changes, faults;
    bool rsvp_differs; /* in any key, as report_settings has found */

    struct dictionary wanted;  /* the step for each of that configuration's tunnels, by name */
    struct tunnel_step *steps; /* the same, in their order */
};

/* report.c. A fault that is found before anything is applied refuses the reload. */
void report_fault(struct reload *reload, const char *format, ...) PRINTF_LIKE(2, 3);
/* `detail` may be empty. */
void report_change(struct reload *reload, const char *kind, const char *name, const char *change,
                   const char *detail);
/* The nodes and links that come, go and change. */
void report_topology(struct reload *reload);

/* settings.c: the keys of this node. */
void check_settings(struct reload *reload);
void report_settings(struct reload *reload);

/* tunnels.c. Planning settles the ID of each of the configuration's tunnels. */
void plan_tunnels(struct reload *reload);
/* Before the topology changes, while their links can still carry the teardown. */
void remove_tunnels(struct reload *reload);
void start_tunnels(struct reload *reload);
