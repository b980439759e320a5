/* What makes a link impossible, whatever the rest of the network is like. */
#include "te/topology/finish.h"

#define KIND(kind) (1U << (kind))

/* The labels that each switching type other than packet can use (RFC 3471 section 3.2). */
static const struct label_rule {
    uint8_t switching;
    unsigned kinds;
    const char *advice;
} label_rules[] = {
    {SWITCHING_L2SC, KIND(LABELS_PORT) | KIND(LABELS_FREEFORM), "port or freeform"},
    {SWITCHING_TDM, KIND(LABELS_SONET) | KIND(LABELS_FREEFORM), "SONET/SDH or freeform"},
    {SWITCHING_LSC,
     KIND(LABELS_DWDM) | KIND(LABELS_CWDM) | KIND(LABELS_FLEXI_GRID) | KIND(LABELS_WAVEBAND) |
         KIND(LABELS_PORT) | KIND(LABELS_FREEFORM),
     "DWDM, CWDM, flexi-grid, waveband, port or freeform"},
    {SWITCHING_FSC, KIND(LABELS_PORT) | KIND(LABELS_FREEFORM), "port or freeform"},
};

uint8_t switching_of_labels(enum label_kind kind)
{
    if (kind == LABELS_NONE)
        return SWITCHING_PSC1;
    return kind == LABELS_SONET  ? SWITCHING_TDM
           : kind == LABELS_PORT ? SWITCHING_FSC
                                 : SWITCHING_LSC;
}

static void refuse(struct inspection *inspection, const struct topology_fault *fault)
{
    inspection->failed = true;
    if (inspection->report)
        inspection->report(inspection->context, fault);
}

void fault_in_node(struct inspection *inspection, const struct topology_node *node,
                   struct phrase why)
{
    refuse(inspection, &(struct topology_fault){.node = node, .why = why});
}

void fault_in_link(struct inspection *inspection, const struct topology_link *link,
                   struct phrase why)
{
    refuse(inspection, &(struct topology_fault){.link = link, .why = why});
}

bool link_joins_two_nodes(const struct topology_link *link)
{
    return link->ends[0].node && link->ends[1].node && link->ends[0].node != link->ends[1].node;
}

static bool check_end(const struct link_end *end, struct phrase *why)
{
    const char *link = end->link->name;
    const char *node = end->node->name;

    if (address_is_set(&end->address) == (end->id != 0)) {
        *why = phrase("link %s needs either an address or an interface ID at node %s, and has %s",
                      link, node, end->id ? "both" : "neither");
        return false;
    }
    if (end->if_index != 0 && end->link->parent) {
        *why = phrase("link %s is a member, so it has no MPLS interface; give the if-index to %s",
                      link, link_top(end->link)->name);
        return false;
    }
    for (size_t i = 0; end->if_index != 0 && i < end->node->end_count && end->node->ends[i] != end;
         i++)
        if (end->node->ends[i]->if_index == end->if_index) {
            *why = phrase("ifIndex %u of node %s is already used by link %s; choose another",
                          end->if_index, node, end->node->ends[i]->link->name);
            return false;
        }
    /* The subobject of RFC 3477 section 4 has 32 bits for the router ID. */
    if (end->id != 0 && end->node->router_id.family == ADDRESS_IPV6) {
        *why = phrase("link %s is unnumbered, which needs an IPv4 router ID at node %s; give it "
                      "one, or number the link",
                      link, node);
        return false;
    }
    return true;
}

static bool check_addressing(const struct topology_link *link, struct phrase *why)
{
    const struct link_end *near = &link->ends[0];
    const struct link_end *far = &link->ends[1];

    if (!check_end(near, why) || !check_end(far, why))
        return false;
    if (near->address.family != far->address.family) {
        *why = phrase(near->id || far->id
                          ? "link %s is numbered at one end only; give two addresses or two "
                            "interface IDs"
                          : "link %s has an IPv4 and an IPv6 end; give two addresses of one family",
                      link->name);
        return false;
    }
    if (link->parent)
        return true;

    const struct address *here = end_control_address(near);
    const struct address *there = end_control_address(far);
    if (address_is_set(here) && address_is_set(there) && here->family != there->family) {
        *why = phrase("the control channel of link %s would run from %s to %s; give control "
                      "addresses of one family",
                      link->name, address_text(here).text, address_text(there).text);
        return false;
    }
    return true;
}

static bool check_descriptor(const struct topology_link *link, const struct descriptor *descriptor,
                             struct phrase *why)
{
    if (descriptor->max_lsp_bandwidth != 0 &&
        descriptor->min_lsp_bandwidth > descriptor->max_lsp_bandwidth) {
        *why = phrase("link %s can carry no LSP: its minimum LSP bandwidth %s is above its maximum "
                      "%s",
                      link->name, rate_text(descriptor->min_lsp_bandwidth).text,
                      rate_text(descriptor->max_lsp_bandwidth).text);
        return false;
    }
    if (switching_is_packet(descriptor->switching))
        return true;
    for (const struct label_rule *rule = label_rules; rule < label_rules + COUNT_OF(label_rules);
         rule++) {
        if (rule->switching != descriptor->switching)
            continue;
        if (rule->kinds & KIND(link->labels.kind))
            return true;
        *why = phrase("link %s switches %s, so it needs %s labels", link->name,
                      keyword_name(switching_names, rule->switching), rule->advice);
        return false;
    }
    *why = phrase("link %s has the unknown switching type %u", link->name, descriptor->switching);
    return false;
}

static bool check_switching(const struct topology_link *link, struct phrase *why)
{
    bool only_packets = true;
    struct phrase detail;

    if (link->descriptor_count == 0) {
        *why = phrase("link %s has no switching type; give it one", link->name);
        return false;
    }
    for (size_t i = 0; i < link->descriptor_count; i++) {
        if (!check_descriptor(link, &link->descriptors[i], why))
            return false;
        only_packets &= switching_is_packet(link->descriptors[i].switching);
    }
    if (link->labels.kind == LABELS_NONE)
        return true;
    if (only_packets && link->labels.kind != LABELS_PACKET) {
        *why = phrase("link %s switches only packets, whose labels belong to the node; remove its "
                      "labels, or change its switching type",
                      link->name);
        return false;
    }
    if (!label_space_check(&link->labels, &detail)) {
        *why = phrase("link %s: %s", link->name, detail.text);
        return false;
    }
    return true;
}

void topology_check_link(const struct topology_link *link, struct inspection *inspection)
{
    struct phrase why;

    if (!check_addressing(link, &why))
        fault_in_link(inspection, link, why);
    if (link->member_count > 0)
        return;
    if (link->kind == LINK_BUNDLE)
        fault_in_link(inspection, link,
                      phrase("bundle %s has no members; give it one at least", link->name));
    else if (!check_switching(link, &why))
        fault_in_link(inspection, link, why);
}
