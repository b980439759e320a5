#include "te/topology/difference.h"

#include <string.h>

struct aspect {
    const char *key;
    bool same;
};

static struct phrase keys_that_differ(const struct aspect *aspects, size_t count)
{
    struct phrase keys = {""};

    for (size_t i = 0; i < count; i++)
        if (!aspects[i].same)
            phrase_add(&keys, ", ", aspects[i].key);
    return keys;
}

static bool same_addresses(const struct topology_node *a, const struct topology_node *b)
{
    for (size_t i = 0; i < a->address_count && i < b->address_count; i++)
        if (!address_equal(&a->addresses[i], &b->addresses[i]))
            return false;
    return a->address_count == b->address_count;
}

struct phrase node_difference(const struct topology_node *before, const struct topology_node *after)
{
    const struct aspect aspects[] = {
        {"router-id", address_equal(&before->router_id, &after->router_id)},
        {"addresses", same_addresses(before, after)},
        {"as-number", before->as_number == after->as_number},
        {"external", before->external == after->external},
        {"converts-wavelength", before->converts_wavelength == after->converts_wavelength},
    };

    return keys_that_differ(aspects, COUNT_OF(aspects));
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* An unnumbered end goes by its node's router ID. */
static bool same_end(const struct link_end *a, const struct link_end *b)
{
    const struct hop one = end_hop(a), other = end_hop(b);

    return same_text(a->node->name, b->node->name) && hop_same_place(&one, &other) &&
           address_equal(end_control_address(a), end_control_address(b)) &&
           a->if_index == b->if_index;
}

static bool same_interface(const struct link_end *a, const struct link_end *b)
{
    return same_text(a->interface, b->interface);
}

/* The ends may have been written the other way round. */
static bool at_both_ends(const struct topology_link *a, const struct topology_link *b,
                         bool (*same)(const struct link_end *, const struct link_end *))
{
    const bool reversed = !same_text(a->ends[0].node->name, b->ends[0].node->name);

    return same(&a->ends[0], &b->ends[reversed]) && same(&a->ends[1], &b->ends[!reversed]);
}

static bool same_place_in_stack(const struct topology_link *a, const struct topology_link *b)
{
    return a->kind == b->kind && (a->member_count == 0) == (b->member_count == 0) &&
           same_text(a->parent ? a->parent->name : NULL, b->parent ? b->parent->name : NULL);
}

static bool same_members(const struct topology_link *a, const struct topology_link *b)
{
    for (size_t i = 0; i < a->member_count && i < b->member_count; i++)
        if (!same_text(a->members[i]->name, b->members[i]->name))
            return false;
    return a->member_count == b->member_count;
}

static bool same_srlgs(const struct topology_link *a, const struct topology_link *b)
{
    for (size_t i = 0; i < a->srlg_count; i++)
        if (!link_in_srlg(b, a->srlgs[i]))
            return false;
    return a->srlg_count == b->srlg_count;
}

/* Whether `b` has each switching type and encoding of `a`, and with `exactly` its limits too. */
static bool offers_all(const struct topology_link *a, const struct topology_link *b, bool exactly)
{
    for (const struct descriptor *one = a->descriptors; one < a->descriptors + a->descriptor_count;
         one++) {
        bool found = false;

        for (size_t i = 0; i < b->descriptor_count; i++) {
            const struct descriptor *other = &b->descriptors[i];

            found |= one->switching == other->switching && one->encoding == other->encoding &&
                     (!exactly || (one->min_lsp_bandwidth == other->min_lsp_bandwidth &&
                                   one->max_lsp_bandwidth == other->max_lsp_bandwidth));
        }
        if (!found)
            return false;
    }
    return true;
}

/* Whether each label keeps its place in the link's pools. More may follow the last. */
static bool extends(const struct label_space *a, const struct label_space *b)
{
    if (a->kind != b->kind || a->first != b->first || a->spacing_mhz != b->spacing_mhz ||
        a->band_size != b->band_size || a->count > b->count)
        return false;
    for (size_t i = 0; a->kind == LABELS_FREEFORM && i < a->count; i++)
        if (!label_equal(&a->listed[i], &b->listed[i]))
            return false;
    return a->kind != LABELS_SONET || a->count == b->count;
}

struct phrase link_difference(const struct topology_link *before, const struct topology_link *after)
{
    const struct aspect aspects[] = {
        {"ends", at_both_ends(before, after, same_end)},
        {"interface", at_both_ends(before, after, same_interface)},
        {"members", same_place_in_stack(before, after) && same_members(before, after)},
        {"secondary", before->secondary == after->secondary},
        {"labels",
         extends(&before->labels, &after->labels) && before->labels.count == after->labels.count},
        {"descriptors", offers_all(before, after, true) && offers_all(after, before, true)},
        {"bandwidth", before->bandwidth == after->bandwidth},
        {"metric", before->metric == after->metric},
        {"colors", before->colors == after->colors},
        {"srlgs", same_srlgs(before, after)},
        {"protection", before->protection == after->protection},
        {"mtu", before->mtu == after->mtu},
    };

    return keys_that_differ(aspects, COUNT_OF(aspects));
}

static bool keeps_identity(const struct topology_link *before, const struct topology_link *after)
{
    return same_place_in_stack(before, after) && at_both_ends(before, after, same_end) &&
           (!before->parent || keeps_identity(before->parent, after->parent));
}

bool link_keeps_its_lsps(const struct topology_link *before, const struct topology_link *after)
{
    return keeps_identity(before, after) && extends(&before->labels, &after->labels) &&
           (before->member_count > 0 || offers_all(before, after, false));
}
