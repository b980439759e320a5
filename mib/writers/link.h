/*
 * Managers' rows of TE-LINK-STD-MIB and ifStackTable. No row is a link by itself: after each SET,
 * every stack of rows that has all that signalling needs is one of the node's links.
 */
#pragma once

#include "mib/write/writer.h"
#include "te/topology/plan.h"

extern const struct mib_writer te_link_writer, component_writer, te_link_descriptor_writer,
    component_descriptor_writer, srlg_writer, te_link_bandwidth_writer, component_bandwidth_writer,
    stack_writer;

/* The row of teLinkTable or componentLinkTable with that ifIndex, or the first from it. Or NULL. */
const struct managed_row *link_row_at(const struct node *node, uint32_t if_index);
const struct managed_row *link_row_from(const struct node *node, uint32_t if_index);
/* gmplsdTeLinkFault, of a row that is not in effect. */
struct mib_value link_row_fault(const struct mib_record *row);

/* link_effect.c: for every writer above. The first of a SET's rows does the work for them all. */

bool links_check(const struct mib_change *change, struct mib_refusal *refusal);
void links_checked(struct node *node);
bool links_install(const struct mib_change *change, struct phrase *why);
void links_withdraw(const struct mib_change *change);
void links_outdate(struct node *node, const struct mib_index *index);
/* As interface_find, but while a SET is checked it sees the links as that leaves them. */
struct interface *interface_to_be(const struct node *node, uint32_t if_index);

/* link_plan.c: what single rows say. False, with the reason, if they contradict themselves. */

/* All but its place in a stack and its capacity. */
bool plan_te_link(const struct managed_row *row, struct link_plan *plan, struct phrase *why);
/* Its capacity, with the descriptors of its TE link if it has none. */
bool plan_capacity(const struct managed_row *component, const struct managed_row *te_link,
                   struct link_plan *plan, struct phrase *why);

/* link_survey.c: what the rows say together. */

struct link_survey {
    const struct node *node;
    /* By ifIndex: the one that is stacked on it, or 0. */
    uint16_t higher[LAST_CHOSEN_IF_INDEX + 1];
    struct link_plan *plans; /* of the stacks that are ready */
    size_t count;

    struct phrase hindrance; /* of the stack surveyed last; empty if it is ready */
    bool disagrees;          /* that is the hindrance */
    struct phrase why;
};

/* Each is false, with `why`, if no stack can be like that. Free `plans` in any case. */
bool survey_begin(struct link_survey *survey, const struct node *node);
/* Adds the plans of the stack under an active row, if it is ready. */
bool survey_stack(struct link_survey *survey, const struct managed_row *top);
/* The row at the top of this one's stack, whatever its status. */
const struct managed_row *survey_top(const struct link_survey *survey,
                                     const struct managed_row *row);
