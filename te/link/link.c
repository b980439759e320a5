#include "te/link/link.h"

#include "te/node.h"

#include <stdlib.h>

static bool open_fibre(struct link *link, struct fibre *fibre)
{
    fibre->link = link;
    if (link->config->labels.kind == LABELS_NONE || link->config->labels.kind == LABELS_PACKET)
        return true;
    fibre->labels = label_pool_new(&link->config->labels);
    return fibre->labels != NULL;
}

static void free_link(struct link *link)
{
    link_remove_interfaces(link);
    label_pool_free(link->transmit.labels);
    label_pool_free(link->receive.labels);
    free(link);
}

struct link *link_add(struct node *node, const struct link_end *end)
{
    return link_add_in_slot(node, end, end->link->plan ? 0 : node->link_slots++);
}

struct link *link_add_in_slot(struct node *node, const struct link_end *end, uint32_t slot)
{
    struct link **links = reallocarray(node->links, node->link_count + 1, sizeof(struct link *));
    struct link *link = links ? malloc(sizeof *link) : NULL;

    if (links)
        node->links = links;
    if (!link)
        return NULL;
    *link = (struct link){.node = node,
                          .config = end->link,
                          .local = end,
                          .remote = far_end(end),
                          .position = node->link_count,
                          .slot = slot,
                          .parent = end->link->plan ? link_of(node, end->link->parent) : NULL,
                          .status_since =
                              end->link->plan || node->protocol ? node_now(node) : node->started};
    if (!open_fibre(link, &link->transmit) || !open_fibre(link, &link->receive) ||
        !link_add_interfaces(link)) {
        free_link(link);
        return NULL;
    }
    links[node->link_count++] = link;
    return link;
}

void link_remove(struct link *link)
{
    struct node *node = link->node;

    node->link_count--;
    for (size_t i = link->position; i < node->link_count; i++) {
        node->links[i] = node->links[i + 1];
        node->links[i]->position = i;
    }
    free_link(link);
}

/* In the network file, a member may come before its bundle. */
bool links_create(struct node *node)
{
    for (size_t i = 0; i < node->self->end_count; i++)
        if (!link_add(node, node->self->ends[i]))
            return false;
    for (size_t i = 0; i < node->link_count; i++)
        if (node->links[i]->config->parent)
            node->links[i]->parent = link_of(node, node->links[i]->config->parent);
    return true;
}

void links_destroy(struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++)
        free_link(node->links[i]);
    free(node->links);
}

struct link *link_of(const struct node *node, const struct topology_link *config)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (node->links[i]->config == config)
            return node->links[i];
    return NULL;
}

const struct link *link_root(const struct link *link)
{
    while (link->parent)
        link = link->parent;
    return link;
}

const struct label_space *link_label_space(const struct topology_link *link)
{
    while (link->member_count > 0)
        link = link->members[0];
    return &link->labels;
}

bool link_switches_packets(const struct link *link)
{
    for (size_t i = 0; i < link->config->descriptor_count; i++)
        if (switching_is_packet(link->config->descriptors[i].switching))
            return true;
    return false;
}

bool link_is_in_band(const struct link *link)
{
    const struct link_end *far = link_root(link)->remote;

    return address_equal(end_control_address(far), &far->address);
}

static bool is_within(const struct link *link, const struct link *top)
{
    while (link && link != top)
        link = link->parent;
    return link != NULL;
}

bool link_is_secondary(const struct link *link, const struct link *top)
{
    for (; link != top; link = link->parent)
        if (link->config->secondary)
            return true;
    return false;
}

static struct link *next_leaf(const struct link *top, const struct link *previous)
{
    const struct node *node = top->node;
    bool secondary = previous && link_is_secondary(previous, top);

    for (size_t at = previous ? previous->position + 1 : 0;; at++) {
        if (at == node->link_count) {
            if (secondary)
                return NULL;
            secondary = true;
            at = 0;
        }
        struct link *link = node->links[at];
        if (link->config->member_count == 0 && is_within(link, top) &&
            link_is_secondary(link, top) == secondary)
            return link;
    }
}

struct link *link_next_leaf(const struct link *top, const struct link *previous)
{
    if (top->config->member_count == 0)
        return previous ? NULL : top->node->links[top->position];
    return next_leaf(top, previous);
}

static bool is_free_of_faults(const struct link *link)
{
    while (link && link->faults == 0)
        link = link->parent;
    return link == NULL;
}

bool link_is_up(const struct link *link)
{
    for (const struct link *leaf = NULL; (leaf = link_next_leaf(link, leaf));)
        if (is_free_of_faults(leaf))
            return true;
    return false;
}

/* A fault changes the links below and above the one that has it. */
void link_set_fault(struct link *link, enum link_fault fault, bool present)
{
    struct node *node = link->node;

    link->faults = present ? link->faults | fault : link->faults & ~(unsigned)fault;
    if (node->driver.faults_changed)
        node->driver.faults_changed(node->driver.context);
    for (size_t i = 0; i < node->link_count; i++) {
        struct link *other = node->links[i];
        if ((!is_within(other, link) && !is_within(link, other)) ||
            other->reported_down != link_is_up(other))
            continue;
        other->reported_down = !other->reported_down;
        other->status_since = node_now(node);
        node_announce(node, &(struct node_event){.type = other->reported_down ? EVENT_LINK_DOWN
                                                                              : EVENT_LINK_UP,
                                                 .link = other});
        static_connects_follow_link(other);
        if (node->protocol)
            node->protocol->link_changed(other);
    }
}

static uint64_t leaf_unreserved(const struct link *leaf, unsigned priority)
{
    const uint64_t reserved = leaf->transmit.reserved[priority];

    if (!is_free_of_faults(leaf) || reserved > leaf->config->bandwidth)
        return 0;
    return leaf->config->bandwidth - reserved;
}

uint64_t link_unreserved(const struct link *link, unsigned priority)
{
    uint64_t sum = 0;

    for (const struct link *leaf = NULL; (leaf = link_next_leaf(link, leaf));)
        if (__builtin_add_overflow(sum, leaf_unreserved(leaf, priority), &sum))
            return RATE_UNLIMITED;
    return sum;
}

uint64_t link_max_lsp_bandwidth(const struct link *link, unsigned priority)
{
    uint64_t largest = 0;

    for (const struct link *leaf = NULL; (leaf = link_next_leaf(link, leaf));) {
        const uint64_t unreserved = leaf_unreserved(leaf, priority);
        for (size_t i = 0; i < leaf->config->descriptor_count; i++) {
            const uint64_t limit = descriptor_limit(&leaf->config->descriptors[i], priority);
            const uint64_t possible = limit != 0 && limit < unreserved ? limit : unreserved;
            if (possible > largest)
                largest = possible;
        }
    }
    return largest;
}

struct claim *fibre_next_claim(const struct fibre *fibre, const struct claim *previous)
{
    size_t priority = previous ? previous->lsp->request->holding_priority : PRIORITY_COUNT;
    struct claim *claim = previous ? LIST_NEXT(previous, on_fibre) : NULL;

    while (!claim && priority > 0)
        claim = LIST_FIRST(&fibre->claims[--priority]);
    return claim;
}
