#include "mib/tables/links/te_link.h"
#include "mib/writers/link.h"

#include <stdlib.h>

#define FAULT(survey, ...) ((survey)->why = phrase(__VA_ARGS__), false)

static const struct managed_row *next_stacking(const struct node *node, uint32_t higher,
                                               const struct managed_row *row)
{
    const struct mib_index prefix = {{higher}, higher ? 1 : 0};

    do
        row = managed_next_under(node, &stack_writer, &prefix, row);
    while (row &&
           (!managed_is_active(row) || row->index.parts[0] == 0 || row->index.parts[1] == 0));
    return row;
}

static bool is_te_link(const struct managed_row *row)
{
    return row && row->writer == &te_link_writer;
}

/* An ifIndex that no row has, above a TE link, is that link's MPLS interface. */
static bool note_stacking(struct link_survey *survey, uint32_t higher, uint32_t lower)
{
    const struct managed_row *above = link_row_at(survey->node, higher);

    if (survey->higher[lower] != 0)
        return FAULT(survey, "interface %u is below %u already", lower, survey->higher[lower]);
    if (above && !is_te_link(above))
        return FAULT(survey, "nothing can be below the component %u", higher);
    if (!above && next_stacking(survey->node, higher, NULL)->index.parts[1] != lower)
        return FAULT(
            survey,
            "interface %u is no TE link, so it has one link below it; make it in teLinkTable first",
            higher);
    survey->higher[lower] = (uint16_t)higher;
    return true;
}

/* Also finds a circle. */
static bool check_height(struct link_survey *survey, const struct managed_row *row)
{
    unsigned te_links = 0;

    for (; is_te_link(row); row = link_row_at(survey->node, survey->higher[row->index.parts[0]]))
        if (++te_links > 2)
            return FAULT(survey, "a bundle cannot be a member of TE link %u", row->index.parts[0]);
    return true;
}

bool survey_begin(struct link_survey *survey, const struct node *node)
{
    *survey = (struct link_survey){.node = node};
    for (const struct managed_row *row = NULL; (row = next_stacking(node, 0, row));)
        if (!note_stacking(survey, row->index.parts[0], row->index.parts[1]))
            return false;
    for (const struct managed_row *row = managed_from(node, &te_link_writer, NULL, 0); row;
         row = managed_next(row))
        if (!check_height(survey, row))
            return false;
    return true;
}

const struct managed_row *survey_top(const struct link_survey *survey,
                                     const struct managed_row *row)
{
    const struct managed_row *above =
        link_row_at(survey->node, survey->higher[row->index.parts[0]]);

    return above ? survey_top(survey, above) : row;
}

/* Walks the active rows directly below one. */
static const struct managed_row *next_member(const struct managed_row *link,
                                             const struct managed_row **stacking)
{
    while ((*stacking = next_stacking(link->node, link->index.parts[0], *stacking))) {
        const struct managed_row *member = link_row_at(link->node, (*stacking)->index.parts[1]);

        if (managed_is_active(member))
            return member;
    }
    return NULL;
}

/* The earlier plans may move. NULL when out of memory. */
static struct link_plan *add_plan(struct link_survey *survey, size_t parent)
{
    struct link_plan *plans = reallocarray(survey->plans, survey->count + 1, sizeof *plans);

    if (!plans) {
        survey->why = phrase("out of memory");
        return NULL;
    }
    survey->plans = plans;
    plans[survey->count] = (struct link_plan){.parent_distance = survey->count - parent};
    return &plans[survey->count++];
}

static bool add_component(struct link_survey *survey, const struct managed_row *row,
                          const struct managed_row *te_link, size_t parent)
{
    const uint32_t local_id = managed_number(row, EXTENDED(COMPONENT_LOCAL_ID));
    struct link_plan *plan = add_plan(survey, parent);

    if (!plan)
        return false;
    plan->kind = LINK_COMPONENT;
    plan->local.id = local_id ? local_id : row->index.parts[0];
    plan->remote.id = managed_number(row, EXTENDED(COMPONENT_REMOTE_ID));
    plan->metric = survey->plans[parent].metric;
    plan->colors = survey->plans[parent].colors;
    plan->protection = survey->plans[parent].protection;
    return plan_capacity(row, te_link, plan, &survey->why);
}

/* A TE link whose only component has no identity is one link, as those of the network file are. */
static const struct managed_row *sole_component(const struct managed_row *link)
{
    const struct managed_row *stacking = NULL;
    const struct managed_row *member = next_member(link, &stacking);

    if (!member || is_te_link(member) || next_member(link, &stacking))
        return NULL;
    return managed_number(member, EXTENDED(COMPONENT_REMOTE_ID)) == 0 ? member : NULL;
}

/* One with no component below it is left out, so that it does not hold up its bundle. */
static bool add_te_link(struct link_survey *survey, const struct managed_row *row, size_t parent)
{
    const size_t own = survey->count;
    const struct managed_row *sole = sole_component(row);
    struct link_plan *plan = add_plan(survey, parent);

    if (!plan || !plan_te_link(row, plan, &survey->why))
        return false;
    if (sole)
        return plan_capacity(sole, row, plan, &survey->why);
    for (const struct managed_row *stacking = NULL, *member;
         (member = next_member(row, &stacking));) {
        const size_t before = survey->count;

        if (is_te_link(member) ? !add_te_link(survey, member, own)
                               : !add_component(survey, member, row, own))
            return false;
        if (is_te_link(member) && survey->count > before)
            survey->plans[own].kind = LINK_BUNDLE;
    }
    if (survey->count == own + 1)
        survey->count = own;
    return true;
}

/* A link without a neighbour has that of its parent, and a top the first that is given. */
static void share_neighbor(struct link_plan *stack, size_t count)
{
    for (size_t i = 1; i < count && !stack->neighbor; i++)
        stack->neighbor = stack[i].neighbor;
    for (size_t i = 1; i < count; i++)
        if (!stack[i].neighbor)
            stack[i].neighbor = stack[i - stack[i].parent_distance].neighbor;
}

static struct phrase what_is_missing(struct link_plans stack)
{
    if (!stack.items->neighbor)
        return phrase("its far end is not known; set gmplsdTeLinkId.%u",
                      stack.items->if_indexes[LAYER_TE_LINK]);
    for (const struct link_plan *plan = stack.items; plan < stack.items + stack.count; plan++) {
        const bool is_component = plan->kind == LINK_COMPONENT;

        if (plan->remote.id == 0 && !address_is_set(&plan->remote.address))
            return phrase("an interface ID of the far end is not known; set %s.%u",
                          is_component ? "gmplsdComponentIncomingIfId" : "teLinkIncomingIfId",
                          plan->if_indexes[is_component ? LAYER_COMPONENT : LAYER_TE_LINK]);
    }
    return (struct phrase){0};
}

bool survey_stack(struct link_survey *survey, const struct managed_row *top)
{
    const uint32_t if_index = top->index.parts[0];
    const size_t first = survey->count;

    survey->disagrees = false;
    survey->hindrance =
        phrase("it has no component; stack an active row of componentLinkTable below %u", if_index);
    if (!add_te_link(survey, top, first))
        return false;
    if (survey->count == first)
        return true;
    const struct link_plans stack = {survey->plans + first, survey->count - first};

    survey->plans[first].if_indexes[LAYER_MPLS] =
        survey->higher[if_index] ? survey->higher[if_index] : PLANNED_MPLS_IF_INDEX_BASE + if_index;
    share_neighbor(survey->plans + first, stack.count);
    survey->disagrees =
        !stack_agrees(survey->node->topology, survey->node->self, stack, &survey->hindrance);
    if (!survey->disagrees)
        survey->hindrance = what_is_missing(stack);
    if (survey->hindrance.text[0])
        survey->count = first;
    return true;
}
