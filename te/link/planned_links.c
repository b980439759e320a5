#include "te/link/planned_links.h"

#include "te/node.h"
#include "te/path/planner.h"

static bool is_planned_top(const struct link *link)
{
    return link->config->plan && !link->parent;
}

/* Empty if there is none. */
static struct link_plans plans_of(const struct link *top, struct link_plans plans)
{
    struct link_plans stack;

    do
        stack = plans_next_stack(&plans);
    while (stack.count > 0 && !stack_is_as_planned(top->node->topology, top->config, stack));
    return stack;
}

bool planned_link_would_go(const struct link *link, struct link_plans plans)
{
    return is_planned_top(link) && plans_of(link, plans).count == 0;
}

/* The one that the node was given is its own to revise. */
static struct topology *topology_of(struct node *node)
{
    planner_trust_links(node);
    return (struct topology *)node->topology;
}

/* A stack's links follow one another, with the top first. */
static bool remove_stack(struct node *node, size_t position, const struct topology_link *top)
{
    if (!topology_remove_stack(topology_of(node), top))
        return false;
    while (position < node->link_count && link_top(node->links[position]->config) == top) {
        if (node->protocol)
            node->protocol->link_removed(node->links[position]);
        link_remove(node->links[position]);
    }
    return true;
}

static bool add_stack(struct node *node, struct link_plans stack, struct phrase *why)
{
    const struct topology *topology = node->topology;
    const size_t position = node->link_count;
    const size_t first = topology->link_count;
    bool added = true;

    if (!topology_add_stack(topology_of(node), node->self, stack, why))
        return false;
    for (size_t i = 0; added && i < stack.count; i++)
        added = link_add(node, &topology->links[first + i]->ends[0]) != NULL;
    for (size_t i = 0; added && node->protocol && i < stack.count; i++)
        added = node->protocol->link_added(node->links[position + i]);
    if (added) {
        node_announce(node, &(struct node_event){.type = EVENT_LINK_UP,
                                                 .previous = OPER_NOT_PRESENT,
                                                 .link = node->links[position]});
        return true;
    }
    remove_stack(node, position, topology->links[first]);
    *why = phrase("out of memory");
    return false;
}

static bool drop_unplanned(struct node *node, struct link_plans plans)
{
    for (size_t i = node->link_count; i-- > 0;) {
        const struct link *top = node->links[i];

        if (!planned_link_would_go(top, plans))
            continue;
        node_log(node, LEVEL_INFO, "link %s is removed", top->config->name);
        if (!remove_stack(node, i, top->config))
            return false;
    }
    return true;
}

bool planned_links_set(struct node *node, struct link_plans plans, struct phrase *why)
{
    bool done = drop_unplanned(node, plans);

    for (struct link_plans stack; done && (stack = plans_next_stack(&plans)).count > 0;) {
        const struct interface *kept = interface_find(node, stack.items->if_indexes[LAYER_TE_LINK]);

        if (kept)
            done =
                topology_renew_srlgs((struct topology *)node->topology, kept->link->config, stack);
        else if (!add_stack(node, stack, why))
            return false;
    }
    if (!done)
        *why = phrase("out of memory");
    return done;
}
