/* Which nodes and links an exclusion applies to (RFC 4874 section 3.1). */
#include "te/topology.h"

#include <stdlib.h>

bool link_in_srlg(const struct topology_link *link, uint32_t srlg)
{
    for (size_t i = 0; i < link->srlg_count; i++)
        if (link->srlgs[i] == srlg)
            return true;
    return false;
}

bool exclusion_hits_node(const struct exclusion *exclusion, const struct topology_node *node)
{
    const struct hop *hop = &exclusion->hop;

    if (exclusion->kind == EXCLUDE_SRLG)
        return false;
    /* The AS number subobject has no attribute: it always stands for nodes. */
    if (exclusion->kind != EXCLUDE_NODE && hop->kind != HOP_AS_NUMBER)
        return false;
    /* Section 3.1.3: with the node attribute, only the router ID counts. */
    if (hop->kind == HOP_UNNUMBERED)
        return address_equal(&node->router_id, &hop->address);
    return topology_node_in(node, hop);
}

static bool has_end_in(const struct topology_link *link, const struct hop *hop)
{
    return topology_end_in(&link->ends[0], hop) || topology_end_in(&link->ends[1], hop);
}

static bool has_member_in(const struct topology_link *link, const struct hop *hop)
{
    for (size_t i = 0; i < link->member_count; i++)
        if (has_end_in(link->members[i], hop) || has_member_in(link->members[i], hop))
            return true;
    return false;
}

/* A route cannot say which member to use, so to keep off one is to keep off the links above it. */
static bool interface_hits(const struct hop *hop, const struct topology_link *link)
{
    for (const struct topology_link *above = link->parent; above; above = above->parent)
        if (has_end_in(above, hop))
            return true;
    return has_end_in(link, hop) || has_member_in(link, hop);
}

static bool share_srlg(const struct topology_link *a, const struct topology_link *b)
{
    for (size_t i = 0; i < a->srlg_count; i++)
        if (link_in_srlg(b, a->srlgs[i]))
            return true;
    return false;
}

bool exclusion_hits_link(const struct topology *topology, const struct exclusion *exclusion,
                         const struct topology_link *link)
{
    switch (exclusion->kind) {
    case EXCLUDE_INTERFACE:
        return interface_hits(&exclusion->hop, link);
    case EXCLUDE_SRLG:
        return link_in_srlg(link, exclusion->srlg);
    case EXCLUDE_SRLGS_OF_INTERFACE:
        for (size_t i = 0; i < topology->link_count; i++)
            if (share_srlg(link, topology->links[i]) &&
                has_end_in(topology->links[i], &exclusion->hop))
                return true;
        return false;
    default:
        return false;
    }
}

static int compare_srlgs(const void *a, const void *b)
{
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

/* Gathers the groups first: asking about each link in turn would take quadratic time. */
static bool mark_srlgs_of(const struct topology *topology, const struct hop *hop, bool *hit)
{
    size_t count = 0;

    for (size_t i = 0; i < topology->link_count; i++)
        count += topology->links[i]->srlg_count;
    if (count == 0)
        return true;

    uint32_t *srlgs = calloc(count, sizeof *srlgs);
    if (!srlgs)
        return false;
    count = 0;
    for (size_t i = 0; i < topology->link_count; i++)
        if (has_end_in(topology->links[i], hop))
            for (size_t j = 0; j < topology->links[i]->srlg_count; j++)
                srlgs[count++] = topology->links[i]->srlgs[j];
    qsort(srlgs, count, sizeof *srlgs, compare_srlgs);
    for (size_t i = 0; i < topology->link_count; i++)
        for (size_t j = 0; j < topology->links[i]->srlg_count; j++)
            if (bsearch(&topology->links[i]->srlgs[j], srlgs, count, sizeof *srlgs, compare_srlgs))
                hit[i] = true;
    free(srlgs);
    return true;
}

bool exclusion_mark_links(const struct topology *topology, const struct exclusion *exclusion,
                          bool *hit)
{
    if (exclusion->kind == EXCLUDE_SRLGS_OF_INTERFACE)
        return mark_srlgs_of(topology, &exclusion->hop, hit);
    for (size_t i = 0; i < topology->link_count; i++)
        hit[i] |= exclusion_hits_link(topology, exclusion, topology->links[i]);
    return true;
}
