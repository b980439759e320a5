#include "te/link/renewal.h"

#include "te/path/planner.h"
#include "te/path/sighting.h"
#include "te/topology/difference.h"
#include "te/topology/plan.h"

#include <stdlib.h>

static bool copy_plan(const struct topology_link *link, const struct topology *fresh,
                      struct link_plan *plan, struct phrase *why)
{
    const struct topology_node *before = link->plan->neighbor;

    *plan = *link->plan;
    plan->neighbor = topology_node_named(fresh, before->name);
    if (plan->neighbor && address_equal(&plan->neighbor->router_id, &before->router_id))
        return true;
    *why = phrase("it leads to node %s, %s", before->name, address_text(&before->router_id).text);
    return false;
}

/* They are the topology's last, with each stack's top first. */
static bool copy_planned_links(const struct node *node, struct topology *fresh, struct phrase *why)
{
    const struct topology *live = node->topology;
    const struct topology_node *self = topology_node_named(fresh, node->self->name);

    for (size_t top = 0, count = 1; top < live->link_count; top += count) {
        if (!live->links[top]->plan)
            continue;
        for (count = 1; top + count < live->link_count && live->links[top + count]->parent;)
            count++;
        struct link_plan *plans = calloc(count, sizeof *plans);
        struct phrase cause = phrase("out of memory");
        bool copied = plans != NULL;

        for (size_t i = 0; copied && i < count; i++)
            copied = copy_plan(live->links[top + i], fresh, &plans[i], &cause);
        copied =
            copied && topology_add_stack(fresh, self, (struct link_plans){plans, count}, &cause);
        free(plans);
        if (!copied) {
            *why = phrase("link %s, which an SNMP manager made, is in the way: %s",
                          live->links[top]->name, cause.text);
            return false;
        }
    }
    return true;
}

static bool must_go(const struct link *link, const struct topology *fresh)
{
    const struct topology_link *after = topology_link_named(fresh, link->config->name);

    return !after || !link_keeps_its_lsps(link->config, after);
}

static bool spares_static_segments(const struct node *node, const struct topology *fresh,
                                   struct phrase *why)
{
    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *link = node->links[i];

        if (must_go(link, fresh) &&
            !(LIST_EMPTY(&link->transmit.statics) && LIST_EMPTY(&link->receive.statics))) {
            *why = phrase("link %s has an SNMP manager's static segments; destroy those first, or "
                          "leave its ends and labels as they were",
                          link->config->name);
            return false;
        }
    }
    return true;
}

bool renewal_begin(struct renewal *renewal, struct node *node, struct topology *fresh,
                   struct phrase *why)
{
    *renewal = (struct renewal){.node = node};
    if (!copy_planned_links(node, fresh, why) || !spares_static_segments(node, fresh, why))
        return false;
    *why = phrase("out of memory");
    renewal->slots = calloc(fresh->link_count + 1, sizeof *renewal->slots);
    return renewal->slots &&
           transplant_begin(&renewal->transplant, (struct topology *)node->topology, fresh);
}

static void drop(struct link *link)
{
    link->node->protocol->link_removed(link);
    link_remove(link);
}

/* All fail before any goes, since an LSP's neighbours are told by way of its other links. */
void renewal_drop_links(struct renewal *renewal)
{
    const struct topology *fresh = renewal->transplant.fresh;
    struct node *node = renewal->node;

    for (size_t i = 0; i < node->link_count; i++)
        if (must_go(node->links[i], fresh))
            link_set_fault(node->links[i], FAULT_OPERATOR, true);
    for (size_t i = 0; i < node->link_count; i++)
        if (must_go(node->links[i], fresh))
            node->protocol->vacate_link(node->links[i]);
    for (size_t i = node->link_count; i-- > 0;) {
        struct link *link = node->links[i];
        const struct topology_link *after = topology_link_named(fresh, link->config->name);

        if (!must_go(link, fresh))
            continue;
        if (after)
            renewal->slots[after->position] = link->slot + 1;
        drop(link);
    }
}

static void find_ends(struct link *link)
{
    const struct link_end *ends = link->config->ends;

    link->local = &ends[ends[0].node != link->node->self];
    link->remote = far_end(link->local);
}

static bool add_links(const struct renewal *renewal)
{
    struct node *node = renewal->node;
    const size_t first = node->link_count;
    bool added = true;

    for (size_t i = 0; added && i < node->self->end_count; i++) {
        const struct link_end *end = node->self->ends[i];
        const uint32_t former = renewal->slots[end->link->position];

        if (!link_of(node, end->link))
            added = link_add_in_slot(node, end, former ? former - 1 : node->link_slots++) != NULL;
    }
    for (size_t i = first; added && i < node->link_count; i++)
        node->links[i]->parent = link_of(node, node->links[i]->config->parent);
    for (size_t i = first; added && i < node->link_count; i++)
        added = node->protocol->link_added(node->links[i]);
    while (!added && node->link_count > first)
        drop(node->links[node->link_count - 1]);
    for (size_t i = first; i < node->link_count; i++) {
        node_announce(node, &(struct node_event){.type = EVENT_LINK_UP,
                                                 .previous = OPER_NOT_PRESENT,
                                                 .link = node->links[i]});
        /* A bundle comes up with its new member, and a member is down with its bundle. */
        link_set_fault(node->links[i], FAULT_OPERATOR, false);
    }
    return added;
}

bool renewal_carry_out(struct renewal *renewal)
{
    struct node *node = renewal->node;

    transplant_carry_out(&renewal->transplant);
    for (size_t i = 0; i < node->link_count; i++)
        find_ends(node->links[i]);
    planner_trust_links(node);
    sightings_renew(node);
    const bool added = add_links(renewal);

    for (size_t i = 0; i < node->link_count; i++)
        if (!node->links[i]->local->interface && node->links[i]->faults & FAULT_CARRIER)
            link_set_fault(node->links[i], FAULT_CARRIER, false);
    if (node->driver.faults_changed)
        node->driver.faults_changed(node->driver.context);
    node->protocol->topology_changed(node);
    return added;
}

void renewal_end(struct renewal *renewal)
{
    transplant_end(&renewal->transplant);
    free(renewal->slots);
}
