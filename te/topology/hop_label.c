#include "te/topology/hop_label.h"

static enum label_kind kind_on_link(const struct topology_link *link,
                                    const struct lsp_request *request, const struct label *label)
{
    enum label_kind kind = LABELS_NONE;

    if (link->member_count == 0 && link->labels.kind != LABELS_NONE &&
        label_space_contains(&link->labels, &request->traffic, label))
        return link->labels.kind;
    for (size_t i = 0; kind == LABELS_NONE && i < link->member_count; i++)
        kind = kind_on_link(link->members[i], request, label);
    return kind;
}

static enum label_kind kind_at_node(const struct topology_node *node,
                                    const struct lsp_request *request, const struct label *label)
{
    enum label_kind kind = LABELS_NONE;

    for (size_t i = 0; node && kind == LABELS_NONE && i < node->end_count; i++)
        if (link_fit(node->ends[i]->link, request) != MISFIT_SWITCHING)
            kind = kind_on_link(node->ends[i]->link, request, label);
    return kind;
}

/* A label means what the nearest link that has such a label says. */
struct phrase hop_label_text(const struct topology *topology, const struct topology_node *viewer,
                             const struct lsp_request *request, const struct hop *hop,
                             const struct label *label)
{
    if (!label_is_set(label))
        return (struct phrase){0};
    const struct link_end *end = topology_end_at(topology, hop);
    enum label_kind kind = switching_is_packet(request->switching) ? LABELS_PACKET : LABELS_NONE;

    if (kind == LABELS_NONE && end)
        kind = kind_on_link(end->link, request, label);
    if (kind == LABELS_NONE)
        kind = kind_at_node(node_of_hop(topology, hop), request, label);
    if (kind == LABELS_NONE)
        kind = kind_at_node(viewer, request, label);
    return label_text(kind, label);
}
