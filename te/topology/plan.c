/* From plans to links, and comparing the two. */
#include "te/topology/plan.h"

#include "te/topology/finish.h"

#include <stdlib.h>
#include <string.h>

struct link_plans plans_next_stack(struct link_plans *plans)
{
    struct link_plans stack = {plans->items, 0};

    while (stack.count < plans->count &&
           (stack.count == 0 || stack.items[stack.count].parent_distance != 0))
        stack.count++;
    if (stack.count > 0)
        *plans = (struct link_plans){plans->items + stack.count, plans->count - stack.count};
    return stack;
}

bool freeform_take(struct span *list, struct label *label)
{
    const size_t length = list->length > 0 ? list->data[0] : 0;

    if (length == 0 || length % 4 != 0 || length > LABEL_MAX_SIZE || length >= list->length)
        return false;
    *label = (struct label){.type = LABEL_GENERALIZED, .length = (uint8_t)length};
    memcpy(label->bytes, list->data + 1, length);
    *list = (struct span){list->data + 1 + length, list->length - 1 - length};
    return true;
}

/* The plan has as many as the space. */
static bool same_listed(const struct label_space *space, struct span list)
{
    struct label label;

    for (size_t i = 0; freeform_take(&list, &label); i++)
        if (!label_equal(&label, &space->listed[i]))
            return false;
    return true;
}

static bool list_labels(struct label_space *space, struct span list)
{
    if (space->kind != LABELS_FREEFORM)
        return true;
    space->listed = calloc(space->count, sizeof *space->listed);
    for (size_t i = 0; space->listed && i < space->count; i++)
        freeform_take(&list, &space->listed[i]);
    return space->listed != NULL;
}

static bool same_end(const struct planned_end *a, const struct planned_end *b)
{
    return address_equal(&a->address, &b->address) && address_equal(&a->control, &b->control) &&
           a->id == b->id;
}

static bool same_capacity(const struct link_plan *a, const struct link_plan *b)
{
    if (a->descriptor_count != b->descriptor_count)
        return false;
    for (size_t i = 0; i < a->descriptor_count; i++) {
        const struct descriptor *one = &a->descriptors[i], *other = &b->descriptors[i];

        if (one->id != other->id || one->switching != other->switching ||
            one->encoding != other->encoding ||
            one->min_lsp_bandwidth != other->min_lsp_bandwidth ||
            one->max_lsp_bandwidth != other->max_lsp_bandwidth ||
            memcmp(one->limits, other->limits, sizeof one->limits) != 0)
            return false;
    }
    return a->bandwidth == b->bandwidth && a->mtu == b->mtu && a->labels.kind == b->labels.kind &&
           a->labels.first == b->labels.first && a->labels.count == b->labels.count &&
           a->labels.spacing_mhz == b->labels.spacing_mhz &&
           a->labels.band_size == b->labels.band_size;
}

static bool same_plan(const struct link_plan *a, const struct link_plan *b)
{
    return memcmp(a->if_indexes, b->if_indexes, sizeof a->if_indexes) == 0 &&
           a->parent_distance == b->parent_distance && a->kind == b->kind &&
           a->neighbor == b->neighbor && same_end(&a->local, &b->local) &&
           same_end(&a->remote, &b->remote) && a->secondary == b->secondary &&
           a->working_priority == b->working_priority && a->protection == b->protection &&
           a->metric == b->metric && a->colors == b->colors && same_capacity(a, b);
}

size_t stack_size(const struct topology *topology, const struct topology_link *top)
{
    size_t end = top->position + 1;

    while (end < topology->link_count && topology->links[end]->parent)
        end++;
    return end - top->position;
}

bool stack_is_as_planned(const struct topology *topology, const struct topology_link *top,
                         struct link_plans stack)
{
    if (stack_size(topology, top) != stack.count)
        return false;
    for (size_t i = 0; i < stack.count; i++) {
        const struct topology_link *link = topology->links[top->position + i];

        if (!same_plan(link->plan, &stack.items[i]) ||
            !same_listed(&link->labels, stack.items[i].freeform))
            return false;
    }
    return true;
}

struct phrase planned_name(const struct link_plan *plan)
{
    return phrase("if-%u",
                  plan->if_indexes[plan->kind == LINK_COMPONENT ? LAYER_COMPONENT : LAYER_TE_LINK]);
}

/* Never of no size, so that NULL is a failure. */
static void *copy_of(const void *data, size_t size)
{
    void *copy = malloc(size + 1);

    return copy ? memcpy(copy, data, size) : NULL;
}

static struct link_end end_of(struct topology_link *link, struct topology_node *node,
                              const struct planned_end *end)
{
    return (struct link_end){.link = link,
                             .node = node,
                             .address = end->address,
                             .id = end->id,
                             .control = end->control};
}

bool follow_plan(const struct topology *topology, const struct topology_node *self,
                 const struct link_plan *plan, struct topology_link *const *place)
{
    struct topology_link *link = *place;
    const struct topology_node *neighbor = plan->neighbor ? plan->neighbor : self;

    link_clear(link);
    *link = (struct topology_link){
        .name = link->name,
        .plan = copy_of(plan, sizeof *plan),
        .kind = plan->kind,
        .ends = {end_of(link, topology->nodes[self->position], &plan->local),
                 end_of(link, topology->nodes[neighbor->position], &plan->remote)},
        .parent = plan->parent_distance ? *(place - plan->parent_distance) : NULL,
        .secondary = plan->secondary,
        .working_priority = plan->working_priority,
        .metric = plan->metric,
        .colors = plan->colors,
        .protection = plan->protection,
        .mtu = plan->mtu,
        .bandwidth = plan->bandwidth,
        .srlgs = copy_of(plan->srlgs, plan->srlg_count * sizeof *plan->srlgs),
        .descriptors =
            copy_of(plan->descriptors, plan->descriptor_count * sizeof *plan->descriptors),
        .labels = plan->labels,
    };
    if (!link->plan || !link->srlgs || !link->descriptors ||
        !list_labels(&link->labels, plan->freeform))
        return false;
    link->plan->freeform = (struct span){0};
    link->srlg_count = plan->srlg_count;
    link->descriptor_count = plan->descriptor_count;
    return true;
}
