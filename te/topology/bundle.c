/* Links with members: who may be one, and what follows from them (RFC 4201 sections 2.1 and 3). */
#include "te/topology/finish.h"

#include <stdlib.h>
#include <string.h>

/* RFC 4220 section 8. Each link is of a lower kind than its parent, so no stack is a circle. */
static const struct {
    const char *name;
    unsigned height;
} kinds[] = {
    [LINK_BUNDLE] = {"bundle", 2},
    [LINK_TE] = {"TE link", 1},
    [LINK_COMPONENT] = {"component", 0},
};

void join_parent(struct topology_link *link, struct inspection *inspection)
{
    struct topology_link *parent = link->parent;

    if (!parent) {
        if (link->kind == LINK_COMPONENT)
            fault_in_link(inspection, link,
                          phrase("component %s must be part of a TE link or a bundle", link->name));
        return;
    }
    if (kinds[link->kind].height >= kinds[parent->kind].height) {
        fault_in_link(inspection, link,
                      phrase("%s %s cannot be a member of %s %s: a bundle holds TE links or "
                             "components, and a TE link holds components",
                             kinds[link->kind].name, link->name, kinds[parent->kind].name,
                             parent->name));
        return;
    }

    struct topology_link **members =
        reallocarray(parent->members, parent->member_count + 1, sizeof(struct topology_link *));
    if (!members) {
        fault_in_link(inspection, link, phrase("out of memory"));
        return;
    }
    members[parent->member_count++] = link;
    parent->members = members;
}

static bool same_nodes(const struct topology_link *a, const struct topology_link *b)
{
    const bool reversed = a->ends[0].node != b->ends[0].node;

    return a->ends[0].node == b->ends[reversed].node && a->ends[1].node == b->ends[!reversed].node;
}

/* Each of these texts is the same for two links exactly when they agree. */
static struct phrase switching_types_text(const struct topology_link *link)
{
    bool present[UINT8_MAX + 1] = {false};
    struct phrase text = {""};

    for (size_t i = 0; i < link->descriptor_count; i++)
        present[link->descriptors[i].switching] = true;
    for (const struct keyword *type = switching_names; type->name; type++)
        if (present[type->value])
            phrase_add(&text, "+", type->name);
    return text.text[0] ? text : phrase("none");
}

static struct phrase colors_text(const struct topology_link *link)
{
    return phrase("0x%x", link->colors);
}

static struct phrase metric_text(const struct topology_link *link)
{
    return phrase("%u", link->metric);
}

static const struct {
    const char *name;
    struct phrase (*text)(const struct topology_link *link);
} shared_parameters[] = {
    {"switching type", switching_types_text},
    {"colors", colors_text},
    {"metric", metric_text},
};

/* Holds a member against the first one, and the first one against the link itself. */
static void check_agreement(const struct topology_link *link, const struct topology_link *member,
                            struct inspection *inspection)
{
    const struct topology_link *first = link->members[0];

    if (!same_nodes(member, link)) {
        const struct topology_link *model = same_nodes(first, link) ? first : link;
        fault_in_link(inspection, member,
                      phrase("%s joins %s and %s, but %s joins %s and %s; all members of %s must "
                             "have the same far end",
                             member->name, member->ends[0].node->name, member->ends[1].node->name,
                             model->name, model->ends[0].node->name, model->ends[1].node->name,
                             link->name));
    }
    for (size_t i = 0; i < COUNT_OF(shared_parameters); i++) {
        const struct phrase own = shared_parameters[i].text(member);
        const struct phrase wanted = shared_parameters[i].text(first);
        if (strcmp(own.text, wanted.text) != 0)
            fault_in_link(
                inspection, member,
                phrase("%s has %s %s, but %s has %s; all members of %s must have the same",
                       member->name, shared_parameters[i].name, own.text, first->name, wanted.text,
                       link->name));
    }
}

static bool merge_srlg(struct topology_link *link, uint32_t srlg)
{
    if (link_in_srlg(link, srlg))
        return true;

    uint32_t *srlgs = reallocarray(link->srlgs, link->srlg_count + 1, sizeof *srlgs);
    if (!srlgs)
        return false;
    srlgs[link->srlg_count++] = srlg;
    link->srlgs = srlgs;
    return true;
}

static void widen_limits(struct descriptor *merged, const struct descriptor *added)
{
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        const uint64_t own = descriptor_limit(merged, priority);
        const uint64_t other = descriptor_limit(added, priority);

        merged->limits[priority] = own > other ? own : other;
    }
}

/* One descriptor for each switching type and encoding, as wide as the members' together. */
static bool merge_descriptor(struct topology_link *link, const struct topology_link *member,
                             struct descriptor added)
{
    /* RFC 4201 section 3.10: no LSP is larger than one member, whatever the sum of them is. */
    if (added.max_lsp_bandwidth == 0 || added.max_lsp_bandwidth > member->bandwidth)
        added.max_lsp_bandwidth = member->bandwidth;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++)
        if (added.limits[priority] > added.max_lsp_bandwidth)
            added.limits[priority] = 0;
    for (size_t i = 0; i < link->descriptor_count; i++) {
        struct descriptor *merged = &link->descriptors[i];
        if (merged->switching != added.switching || merged->encoding != added.encoding)
            continue;
        if (added.min_lsp_bandwidth < merged->min_lsp_bandwidth)
            merged->min_lsp_bandwidth = added.min_lsp_bandwidth;
        widen_limits(merged, &added);
        if (added.max_lsp_bandwidth > merged->max_lsp_bandwidth)
            merged->max_lsp_bandwidth = added.max_lsp_bandwidth;
        return true;
    }

    struct descriptor *descriptors =
        reallocarray(link->descriptors, link->descriptor_count + 1, sizeof *descriptors);
    if (!descriptors)
        return false;
    added.id = 0;
    descriptors[link->descriptor_count++] = added;
    link->descriptors = descriptors;
    return true;
}

static bool merge_member(struct topology_link *link, const struct topology_link *member)
{
    /*
     * teLinkMaximumReservableBandwidth (RFC 4220) counts the members that can carry live traffic.
     * A secondary one can: it takes the LSPs that no primary one has room for.
     */
    if (__builtin_add_overflow(link->bandwidth, member->bandwidth, &link->bandwidth))
        link->bandwidth = UINT64_MAX;
    /* An LSP may land on any member, so the link promises what the weakest one does. */
    if (member->protection < link->protection)
        link->protection = member->protection;
    if (member->mtu < link->mtu)
        link->mtu = member->mtu;
    for (size_t i = 0; i < member->srlg_count; i++)
        if (!merge_srlg(link, member->srlgs[i]))
            return false;
    for (size_t i = 0; i < member->descriptor_count; i++)
        if (!merge_descriptor(link, member, member->descriptors[i]))
            return false;
    return true;
}

void derive_from_members(struct topology_link *link, struct inspection *inspection)
{
    if (link->member_count == 0)
        return;
    for (size_t i = 0; i < link->member_count; i++)
        derive_from_members(link->members[i], inspection);

    const struct topology_link *first = link->members[0];
    link->metric = first->metric;
    link->colors = first->colors;
    link->protection = first->protection;
    link->mtu = first->mtu;
    link->bandwidth = 0;
    link->descriptor_count = 0;
    free(link->labels.listed);
    link->labels = (struct label_space){.kind = LABELS_NONE};
    for (size_t i = 0; i < link->member_count; i++) {
        check_agreement(link, link->members[i], inspection);
        if (!merge_member(link, link->members[i]))
            fault_in_link(inspection, link, phrase("out of memory"));
    }
}
