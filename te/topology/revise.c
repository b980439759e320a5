/*
 * Changing the links of a finished topology. Each change goes through the steps of topology_finish
 * on a revision with indexes of its own, which takes the topology's place only if all is well.
 */
#include "te/topology/finish.h"
#include "te/topology/plan.h"

#include <stdlib.h>
#include <string.h>

struct revision {
    struct topology draft; /* it borrows the nodes, and the links before `first_new` */
    size_t first_new;
    bool owns_new; /* else they are the topology's spares */
    struct inspection inspection;
    struct phrase why;
};

static void keep_first_fault(void *context, const struct topology_fault *fault)
{
    struct revision *revision = context;

    if (revision->why.text[0] == '\0')
        revision->why = fault->why;
}

static bool out_of_memory(struct revision *revision)
{
    fault_in_link(&revision->inspection, NULL, phrase("out of memory"));
    return false;
}

/* With the topology's first `kept` links, and room for `more`. End it either way. */
static bool begin(struct revision *revision, const struct topology *topology, size_t kept,
                  size_t more)
{
    *revision = (struct revision){
        .draft = {.nodes = topology->nodes,
                  .node_count = topology->node_count,
                  .links = calloc(kept + more + 1, sizeof(struct topology_link *)),
                  .index = calloc(1, sizeof *topology->index)},
        .inspection = {.report = keep_first_fault, .context = revision},
    };
    if (!revision->draft.links || !revision->draft.index)
        return out_of_memory(revision);
    for (size_t i = 0; i < kept; i++)
        revision->draft.links[i] = topology->links[i];
    revision->first_new = revision->draft.link_count = kept;
    return true;
}

static bool end(struct revision *revision, struct phrase *why)
{
    for (size_t i = revision->first_new; revision->owns_new && i < revision->draft.link_count; i++)
        link_free(revision->draft.links[i]);
    if (revision->draft.index)
        topology_index_clear(revision->draft.index);
    free(revision->draft.index);
    free(revision->draft.links);
    if (why)
        *why = revision->why;
    return !revision->inspection.failed;
}

static struct topology_link *blank_link(const char *name)
{
    struct topology_link *link = calloc(1, sizeof *link);

    if (link && (link->name = strdup(name)))
        return link;
    free(link);
    return NULL;
}

/* One for each name that was ever planned, so they are as few as the ifIndexes of managers. */
static struct topology_link *spare_link(struct topology *topology, const char *name)
{
    for (size_t i = 0; i < topology->planned_count; i++)
        if (strcmp(topology->planned[i]->name, name) == 0)
            return topology->planned[i];
    struct topology_link **planned = reallocarray(topology->planned, topology->planned_count + 1,
                                                  sizeof(struct topology_link *));
    if (!planned)
        return NULL;
    topology->planned = planned;
    planned[topology->planned_count] = blank_link(name);
    return planned[topology->planned_count] ? planned[topology->planned_count++] : NULL;
}

/* Without `spares`, the links last as long as the revision. */
static bool draw(struct revision *revision, const struct topology_node *self,
                 struct link_plans plans, struct topology *spares)
{
    struct topology *draft = &revision->draft;

    revision->owns_new = !spares;
    for (size_t i = 0; i < plans.count; i++) {
        const struct phrase name = planned_name(&plans.items[i]);
        struct topology_link **place = &draft->links[draft->link_count];

        *place = spares ? spare_link(spares, name.text) : blank_link(name.text);
        if (!*place)
            return out_of_memory(revision);
        draft->link_count++;
        if (!follow_plan(draft, self, &plans.items[i], place))
            return out_of_memory(revision);
        join_parent(*place, &revision->inspection);
    }
    for (size_t i = revision->first_new; i < draft->link_count; i++)
        if (!draft->links[i]->parent)
            derive_from_members(draft->links[i], &revision->inspection);
    return !revision->inspection.failed;
}

static bool inspect(struct revision *revision)
{
    struct topology *draft = &revision->draft;

    for (size_t i = 0; i < draft->node_count; i++) {
        if (!topology_index_node_name(draft, draft->nodes[i]))
            return out_of_memory(revision);
        topology_index_node(draft, draft->nodes[i], &revision->inspection);
    }
    for (size_t i = 0; i < draft->link_count; i++) {
        if (!topology_index_link_name(draft, draft->links[i]))
            return out_of_memory(revision);
        topology_index_link(draft, draft->links[i], &revision->inspection);
        if (i >= revision->first_new)
            topology_check_link(draft->links[i], &revision->inspection);
    }
    return !revision->inspection.failed;
}

static bool make_room_for_ends(struct revision *revision)
{
    const size_t added = revision->draft.link_count - revision->first_new;

    for (size_t i = 0; i < 2 * added; i++) {
        struct topology_node *node =
            revision->draft.links[revision->first_new + i / 2]->ends[i % 2].node;
        const struct link_end **ends =
            reallocarray(node->ends, node->end_count + added, sizeof(const struct link_end *));

        if (!ends)
            return out_of_memory(revision);
        node->ends = ends;
    }
    return true;
}

/* The revision is left with the old array and indexes, to free. */
static void adopt(struct revision *revision, struct topology *topology)
{
    const struct topology old = *topology;

    topology->links = revision->draft.links;
    topology->link_count = revision->draft.link_count;
    topology->index = revision->draft.index;
    revision->draft = old;
    for (size_t i = 0; i < topology->node_count; i++)
        topology->nodes[i]->end_count = 0;
    for (size_t i = 0; i < topology->link_count; i++) {
        struct topology_link *link = topology->links[i];

        link->position = i;
        for (const struct link_end *side = link->ends; side < link->ends + 2; side++)
            side->node->ends[side->node->end_count++] = side;
    }
}

bool stack_agrees(const struct topology *topology, const struct topology_node *self,
                  struct link_plans stack, struct phrase *why)
{
    struct revision revision;

    if (begin(&revision, topology, 0, stack.count))
        draw(&revision, self, stack, NULL);
    return end(&revision, why);
}

struct topology_link **topology_draw(const struct topology *topology,
                                     const struct topology_node *self, struct link_plans plans)
{
    struct topology_link **links = NULL;
    struct revision revision;

    if (begin(&revision, topology, 0, plans.count) && draw(&revision, self, plans, NULL)) {
        links = revision.draft.links;
        revision.draft.links = NULL;
        revision.owns_new = false;
    }
    end(&revision, NULL);
    return links;
}

bool topology_would_take(const struct topology *topology, const struct topology_node *self,
                         struct link_plans plans, struct phrase *why)
{
    struct revision revision;
    size_t from_file = 0;

    while (from_file < topology->link_count && !topology->links[from_file]->plan)
        from_file++;
    if (begin(&revision, topology, from_file, plans.count) && draw(&revision, self, plans, NULL))
        inspect(&revision);
    return end(&revision, why);
}

bool topology_add_stack(struct topology *topology, const struct topology_node *self,
                        struct link_plans stack, struct phrase *why)
{
    struct revision revision;

    if (begin(&revision, topology, topology->link_count, stack.count) &&
        draw(&revision, self, stack, topology) && inspect(&revision) &&
        make_room_for_ends(&revision))
        adopt(&revision, topology);
    return end(&revision, why);
}

bool topology_remove_stack(struct topology *topology, const struct topology_link *top)
{
    const size_t after = top->position + stack_size(topology, top);
    struct revision revision;

    if (begin(&revision, topology, top->position, topology->link_count - after)) {
        for (size_t i = after; i < topology->link_count; i++)
            revision.draft.links[revision.draft.link_count++] = topology->links[i];
        revision.first_new = revision.draft.link_count;
        if (inspect(&revision))
            adopt(&revision, topology);
    }
    return end(&revision, NULL);
}

bool topology_renew_srlgs(struct topology *topology, const struct topology_link *top,
                          struct link_plans stack)
{
    struct revision revision;
    const bool drawn = begin(&revision, topology, 0, stack.count) &&
                       draw(&revision, top->ends[0].node, stack, NULL);

    for (size_t i = 0; drawn && i < stack.count; i++) {
        struct topology_link *link = topology->links[top->position + i];
        struct topology_link *fresh = revision.draft.links[i];
        uint32_t *old = link->srlgs;

        link->srlgs = fresh->srlgs;
        link->srlg_count = fresh->srlg_count;
        fresh->srlgs = old;
    }
    return end(&revision, NULL);
}
