#include "mib/tables/links/te_link.h"
#include "mib/writers/link.h"

#define FAULT(why, ...) (*(why) = phrase(__VA_ARGS__), false)

static uint64_t rate_in(const struct managed_row *row, uint32_t column)
{
    const struct mib_value value = managed_value(row, column);
    uint64_t rate = 0;

    mib_bandwidth_read(mib_value_octets(&value), &rate);
    return rate;
}

static const struct managed_row *next_active_part(const struct managed_row *owner,
                                                  const struct mib_writer *writer,
                                                  const struct managed_row *part)
{
    do
        part = managed_next_under(owner->node, writer, &owner->index, part);
    while (part && !managed_is_active(part));
    return part;
}

static bool plan_ends(const struct managed_row *row, struct link_plan *plan, struct phrase *why)
{
    const uint32_t if_index = row->index.parts[0];
    const uint32_t family = managed_number(row, TE_ADDRESS_TYPE);

    plan->local = (struct planned_end){managed_address(row, TE_LOCAL_ADDRESS),
                                       managed_address(row, EXTENDED(LINK_LOCAL_CONTROL)),
                                       managed_number(row, TE_LOCAL_ID)};
    plan->remote = (struct planned_end){managed_address(row, TE_REMOTE_ADDRESS),
                                        managed_address(row, EXTENDED(LINK_REMOTE_CONTROL)),
                                        managed_number(row, TE_REMOTE_ID)};
    if (family == ADDRESS_NONE && plan->local.id == 0)
        plan->local.id = if_index;
    return (plan->local.address.family == family && plan->remote.address.family == family) ||
           FAULT(why, "both addresses of TE link %u must be of its teLinkAddressType", if_index);
}

static bool plan_neighbor(const struct managed_row *row, struct link_plan *plan, struct phrase *why)
{
    const struct address id = managed_address(row, EXTENDED(LINK_ID));

    if (!address_is_set(&id))
        return true;
    plan->neighbor = topology_node_at(row->node->topology, &id);
    return (plan->neighbor && plan->neighbor != row->node->self &&
            address_equal(&plan->neighbor->router_id, &id)) ||
           FAULT(
               why,
               "gmplsdTeLinkId.%u is %s, but no other node of the network file has that router ID",
               row->index.parts[0], address_text(&id).text);
}

bool plan_te_link(const struct managed_row *row, struct link_plan *plan, struct phrase *why)
{
    plan->kind = LINK_TE;
    plan->if_indexes[LAYER_TE_LINK] = row->index.parts[0];
    plan->metric = managed_number(row, TE_METRIC);
    plan->colors = managed_number(row, TE_RESOURCE_CLASS);
    plan->protection = (uint8_t)(1U << (managed_number(row, TE_PROTECTION) - 1));
    plan->working_priority = (uint8_t)managed_number(row, TE_WORKING_PRIORITY);
    for (const struct managed_row *srlg = NULL;
         (srlg = next_active_part(row, &srlg_writer, srlg));) {
        if (plan->srlg_count == PLAN_MAX_SRLGS)
            return FAULT(why, "a TE link has at most %d SRLGs", PLAN_MAX_SRLGS);
        plan->srlgs[plan->srlg_count++] = srlg->index.parts[1];
    }
    return plan_ends(row, plan, why) && plan_neighbor(row, plan, why);
}

static bool plan_freeform(const struct managed_row *row, struct link_plan *plan, struct phrase *why)
{
    const struct managed_cell *cell = managed_cell(row, EXTENDED(COMPONENT_FREEFORM_LABELS));
    struct label label;

    plan->labels = (struct label_space){.kind = LABELS_FREEFORM};
    plan->freeform = cell ? cell->octets : (struct span){0};
    for (struct span rest = plan->freeform; freeform_take(&rest, &label);)
        plan->labels.count++;
    return plan->labels.count > 0 ||
           FAULT(why, "component %u needs gmplsdComponentFreeformLabels", row->index.parts[0]);
}

static bool plan_labels(const struct managed_row *row, struct link_plan *plan, struct phrase *why)
{
    struct label_space *labels = &plan->labels;
    const enum label_kind kind = managed_number(row, EXTENDED(COMPONENT_LABEL_KIND));
    const uint32_t first = managed_number(row, EXTENDED(COMPONENT_FIRST_LABEL));
    struct phrase detail = phrase("gmplsdComponentFirstLabel is not on the grid of its spacing");

    if (kind == LABELS_PACKET)
        return true;
    if (kind == LABELS_FREEFORM)
        return plan_freeform(row, plan, why);
    *labels = (struct label_space){.kind = kind,
                                   .count = managed_number(row, EXTENDED(COMPONENT_LABEL_COUNT)),
                                   .spacing_mhz = managed_number(row, EXTENDED(COMPONENT_SPACING)),
                                   .band_size = managed_number(row, EXTENDED(COMPONENT_BAND_SIZE))};
    return (label_space_set_start(labels, first) && label_space_check(labels, &detail)) ||
           FAULT(why, "component %u: %s", row->index.parts[0], detail.text);
}

/* A priority that is left at 0 follows the one above it, and the highest the greatest of all. */
static void plan_limits(const struct managed_row *row, struct descriptor *descriptor)
{
    for (uint32_t priority = 0; priority < PRIORITY_COUNT; priority++) {
        const uint64_t limit = rate_in(row, DESCRIPTOR_MAX_BANDWIDTH + priority);

        descriptor->limits[priority] =
            limit == 0 && priority > 0 ? descriptor->limits[priority - 1] : limit;
        if (limit > descriptor->max_lsp_bandwidth)
            descriptor->max_lsp_bandwidth = limit;
    }
}

static bool add_descriptor(const struct managed_row *row, struct link_plan *plan,
                           struct phrase *why)
{
    struct descriptor descriptor = {.switching = (uint8_t)managed_number(row, DESCRIPTOR_SWITCHING),
                                    .encoding = (uint8_t)managed_number(row, DESCRIPTOR_ENCODING),
                                    .min_lsp_bandwidth = rate_in(row, DESCRIPTOR_MIN_BANDWIDTH),
                                    .id = row->index.parts[1]};
    const uint32_t mtu = managed_number(row, DESCRIPTOR_MTU);

    plan_limits(row, &descriptor);
    if (plan->descriptor_count == PLAN_MAX_DESCRIPTORS)
        return FAULT(why, "a link has at most %d descriptors", PLAN_MAX_DESCRIPTORS);
    if (plan->descriptor_count == 0 || mtu < plan->mtu)
        plan->mtu = mtu;
    plan->descriptors[plan->descriptor_count++] = descriptor;
    return true;
}

static bool add_descriptors(const struct managed_row *owner, const struct mib_writer *writer,
                            struct link_plan *plan, struct phrase *why)
{
    for (const struct managed_row *row = NULL; (row = next_active_part(owner, writer, row));)
        if (!add_descriptor(row, plan, why))
            return false;
    return true;
}

bool plan_capacity(const struct managed_row *component, const struct managed_row *te_link,
                   struct link_plan *plan, struct phrase *why)
{
    plan->if_indexes[LAYER_COMPONENT] = component->index.parts[0];
    plan->bandwidth = rate_in(component, COMPONENT_BANDWIDTH);
    plan->secondary = managed_number(component, COMPONENT_PREFERRED) == SECONDARY_LINK;
    plan->mtu = LINK_DEFAULT_MTU;
    if (!plan_labels(component, plan, why) ||
        !add_descriptors(component, &component_descriptor_writer, plan, why) ||
        (plan->descriptor_count == 0 &&
         !add_descriptors(te_link, &te_link_descriptor_writer, plan, why)))
        return false;
    /* RFC 4220 section 7: a component comes with its descriptor. */
    if (plan->descriptor_count == 0) {
        const uint8_t switching = switching_of_labels(plan->labels.kind);

        plan->descriptors[plan->descriptor_count++] = (struct descriptor){
            .switching = switching, .encoding = (uint8_t)switching_default_encoding(switching)};
    }
    return true;
}
