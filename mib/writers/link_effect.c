/* From all of the managers' link rows together to the node's links. */
#include "mib/write/shelf.h"
#include "mib/writers/link.h"
#include "mib/writers/segment.h"
#include "mib/writers/setting.h"
#include "mib/writers/tunnel.h"
#include "te/link/preview.h"

#include <stdlib.h>

static void announce_mismatch(struct node *node, uint32_t if_index, const char *fault)
{
    struct observer *observer;

    node_log(node, LEVEL_WARNING, "TE link %u is out of use: %s", if_index, fault);
    LIST_FOREACH(observer, &node->observers, list)
        if (observer->mismatched)
            observer->mismatched(observer, if_index, fault);
}

static bool survey_all(struct link_survey *survey, struct node *node, bool announcing)
{
    if (!survey_begin(survey, node))
        return false;
    for (const struct managed_row *row = managed_from(node, &te_link_writer, NULL, 0); row;
         row = managed_next(row)) {
        bool *known = &node->provision->disagreeing[row->index.parts[0]];

        survey->disagrees = false;
        if (managed_is_active(row) && survey_top(survey, row) == row && !survey_stack(survey, row))
            return false;
        if (announcing && survey->disagrees && !*known)
            announce_mismatch(node, row->index.parts[0], survey->hindrance.text);
        if (announcing)
            *known = survey->disagrees;
    }
    return true;
}

static struct link_plans plans_in(const struct link_survey *survey)
{
    return (struct link_plans){survey->plans, survey->count};
}

static bool is_leaving(const struct tunnel *tunnel)
{
    return tunnel && (tunnel->deleting || (tunnel->config.origin == ORIGIN_SNMP &&
                                           !managed_is_active(tunnel_row(tunnel))));
}

/* Once the SET has taken away its segments and tunnels. */
static bool will_be_idle(const struct fibre *fibre, const struct mib_change *change)
{
    const struct static_segment *segment;

    (void)change;
    for (const struct claim *claim = NULL; (claim = fibre_next_claim(fibre, claim));)
        if (!is_leaving(claim->lsp->entry.tunnel))
            return false;
    LIST_FOREACH(segment, &fibre->statics, on_fibre)
        if (managed_is_active(segment_row(segment)))
            return false;
    return true;
}

/* A graceful deletion cannot end over a link that has gone. */
static bool make_idle(const struct fibre *fibre, const struct mib_change *change)
{
    for (const struct claim *claim; (claim = fibre_next_claim(fibre, NULL));) {
        struct tunnel *tunnel = claim->lsp->entry.tunnel;

        if (!tunnel || !tunnel->deleting)
            return false;
        *change->signalled = true;
        tunnel_abandon(tunnel);
    }
    return LIST_EMPTY(&fibre->statics);
}

/* Whether `clears` holds for every fibre of the stacks that would go. */
static bool may_go(const struct mib_change *change, struct link_survey *survey,
                   bool (*clears)(const struct fibre *fibre, const struct mib_change *change))
{
    for (size_t i = 0; i < change->node->link_count; i++) {
        const struct link *top = change->node->links[i];

        if (!planned_link_would_go(top, plans_in(survey)))
            continue;
        for (const struct link *leaf = NULL; (leaf = link_next_leaf(top, leaf));) {
            if (clears(&leaf->transmit, change) && clears(&leaf->receive, change))
                continue;
            survey->why = phrase("link %s is in use; remove its static segments, and first set "
                                 "ifAdminStatus.%u down to move its LSPs off",
                                 top->config->name, top->interfaces[LAYER_TE_LINK].listed.number);
            return false;
        }
    }
    return true;
}

bool links_check(const struct mib_change *change, struct mib_refusal *refusal)
{
    struct node *node = change->node;
    struct link_survey survey;

    if (node->provision->preview)
        return true;
    const bool fits =
        survey_all(&survey, node, false) && may_go(change, &survey, will_be_idle) &&
        topology_would_take(node->topology, node->self, plans_in(&survey), &survey.why);

    if (fits)
        node->provision->preview = link_preview_new(node, plans_in(&survey));
    free(survey.plans);
    refusal->why = survey.why;
    return fits && (node->provision->preview || refuse_for_memory(refusal));
}

void links_checked(struct node *node)
{
    link_preview_free(node->provision->preview);
    node->provision->preview = NULL;
}

struct interface *interface_to_be(const struct node *node, uint32_t if_index)
{
    const struct link_preview *preview = node->provision->preview;

    return preview ? link_preview_find(preview, if_index) : interface_find(node, if_index);
}

void links_outdate(struct node *node, const struct mib_index *index)
{
    (void)index;
    node->provision->links_agree = false;
}

bool links_install(const struct mib_change *change, struct phrase *why)
{
    struct node *node = change->node;
    struct link_survey survey;

    if (node->provision->links_agree)
        return true;
    node->provision->links_agree = survey_all(&survey, node, true) &&
                                   may_go(change, &survey, make_idle) &&
                                   planned_links_set(node, plans_in(&survey), &survey.why);
    free(survey.plans);
    *why = survey.why;
    *change->signalled |= settings_apply(node);
    return node->provision->links_agree;
}

void links_withdraw(const struct mib_change *change)
{
    struct phrase why;

    if (change->before->writer == &te_link_writer)
        change->node->provision->disagreeing[change->before->index.parts[0]] = false;
    if (!links_install(change, &why))
        node_log(change->node, LEVEL_ERROR, "cannot bring the links up to date: %s", why.text);
}
