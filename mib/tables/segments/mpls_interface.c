/*
 * mplsInterfaceTable and mplsInterfacePerfTable (RFC 3813), and gmplsInterfaceTable (RFC 4803).
 * Row 0, which has no interface, is the per-platform label space.
 */
#include "mib/tables/links/interface_rows.h"
#include "mib/tables/setting.h"

enum { PER_PLATFORM, PER_INTERFACE };
enum bound_variant { LEAST_IN, GREATEST_IN, LEAST_OUT, GREATEST_OUT };

static const struct keyword participation_bits[] = {
    {"perPlatform", PER_PLATFORM},
    {"perInterface", PER_INTERFACE},
    {0},
};

static bool seek_with_platform(struct mib_record *row)
{
    return row->index.parts[0] == 0 || seek_link_interface(row, LAYER_MPLS);
}

static const struct link *next_leaf(const struct mib_record *row, const struct link *previous)
{
    return row->interface ? link_next_leaf(row->interface->link, previous) : NULL;
}

static bool uses_platform(const struct mib_record *row)
{
    return !row->interface || link_switches_packets(row->interface->link);
}

static bool has_own_labels(const struct mib_record *row)
{
    const struct link *leaf = next_leaf(row, NULL);

    return leaf && leaf->receive.labels;
}

static struct mib_value participation(const struct mib_record *row)
{
    return mib_number((unsigned)uses_platform(row) << PER_PLATFORM | (unsigned)has_own_labels(row)
                                                                         << PER_INTERFACE);
}

struct label_range {
    uint32_t least, greatest;
};

/* Of the labels that are one number whatever the traffic. Zeros if there are none. */
static struct label_range own_range(const struct mib_record *row)
{
    const struct traffic any = traffic_of_rate(0);
    struct label_range range = {UINT32_MAX, 0};
    struct label label;

    for (const struct link *leaf = NULL; (leaf = next_leaf(row, leaf));)
        for (size_t cursor = 0; label_space_next(&leaf->config->labels, &any, &cursor, &label) &&
                                label_word_count(&label) == 1;) {
            const uint32_t word = label_word(&label);

            range.least = word < range.least ? word : range.least;
            range.greatest = word > range.greatest ? word : range.greatest;
        }
    return range.least <= range.greatest ? range : (struct label_range){0};
}

static struct mib_value label_bound(const struct mib_record *row)
{
    const struct node_settings *settings = &row->view->node->settings;
    struct label_range range = {0, LABEL_LAST_PACKET};

    if (has_own_labels(row))
        range = own_range(row);
    else if (row->variant <= GREATEST_IN)
        range = (struct label_range){settings->first_packet_label, settings->last_packet_label};
    return mib_number(row->variant == LEAST_IN || row->variant == LEAST_OUT ? range.least
                                                                            : range.greatest);
}

static struct mib_value total_bandwidth(const struct mib_record *row)
{
    return mib_kilobits(row->interface ? row->interface->link->config->bandwidth : 0);
}

static struct mib_value available_bandwidth(const struct mib_record *row)
{
    return mib_kilobits(row->interface ? link_unreserved(row->interface->link, PRIORITY_LOWEST)
                                       : 0);
}

static struct mib_value labels_in(const struct mib_record *row)
{
    uint64_t count = 0;

    if (!has_own_labels(row))
        return mib_number(label_pool_taken(row->view->node->packet_labels));
    for (const struct link *leaf = NULL; (leaf = next_leaf(row, leaf));)
        count += leaf->receive.labels ? label_pool_taken(leaf->receive.labels) : 0;
    return mib_number(count);
}

/* Row 0 has those of every interface that are the next node's per-platform labels. */
static struct mib_value labels_out(const struct mib_record *row)
{
    const struct node *node = row->view->node;
    uint64_t count = 0;

    for (size_t i = 0; !row->interface && i < node->link_count; i++)
        count += node->links[i]->transmit.foreign_labels;
    for (const struct link *leaf = NULL; (leaf = next_leaf(row, leaf));)
        count += leaf->transmit.foreign_labels +
                 (leaf->transmit.labels ? label_pool_taken(leaf->transmit.labels) : 0);
    return mib_number(count);
}

static struct mib_value capabilities(const struct mib_record *row)
{
    if (!row->interface)
        return mib_number(setting_value(row->view->node, 0, SETTING_CAPABILITIES).number);
    return mib_number(row->interface->link->manual_only ? 0 : 1U << CAPABILITY_RSVP);
}

static struct mib_value hello_period(const struct mib_record *row)
{
    const struct node *node = row->view->node;
    const struct mib_value platform = setting_value(node, 0, SETTING_HELLO_PERIOD);

    if (!row->interface && platform.number != HELLO_AS_CONFIGURED)
        return platform;
    if (!node->protocol)
        return mib_number(0);
    const usec period =
        row->interface ? node->protocol->hello_period(row->interface->link)
                       : node->protocol->configured_hello_period(node->speaker, NULL);

    return mib_number((uint64_t)(period / MILLISECOND));
}

/* Row 0 has those of all the interfaces that use the platform's labels. */
static struct mib_value lookup_failures(const struct mib_record *row)
{
    const struct node *node = row->view->node;
    uint64_t sum = 0;

    if (row->interface)
        return mib_number(row->interface->link->counted.unknown_labels);
    for (size_t i = 0; i < node->link_count; i++)
        if (node->links[i]->config->member_count == 0 && !node->links[i]->receive.labels)
            sum += node->links[i]->counted.unknown_labels;
    return mib_number(sum);
}

#define LABEL_BOUND(which) MIB_UNSIGNED, .get = label_bound, .variant = (which)

static const struct mib_column columns[] = {
    {2, "mplsInterfaceLabelMinIn", LABEL_BOUND(LEAST_IN)},
    {3, "mplsInterfaceLabelMaxIn", LABEL_BOUND(GREATEST_IN)},
    {4, "mplsInterfaceLabelMinOut", LABEL_BOUND(LEAST_OUT)},
    {5, "mplsInterfaceLabelMaxOut", LABEL_BOUND(GREATEST_OUT)},
    {6, "mplsInterfaceTotalBandwidth", MIB_UNSIGNED, .get = total_bandwidth},
    {7, "mplsInterfaceAvailableBandwidth", MIB_UNSIGNED, .get = available_bandwidth},
    {8, "mplsInterfaceLabelParticipationType", MIB_BITS(participation_bits), .get = participation},
};

/* No switch driver fragments packets. */
static const struct mib_column performance_columns[] = {
    {1, "mplsInterfacePerfInLabelsInUse", MIB_UNSIGNED, .get = labels_in},
    {2, "mplsInterfacePerfInLabelLookupFailures", MIB_COUNTER32, .get = lookup_failures},
    {3, "mplsInterfacePerfOutLabelsInUse", MIB_UNSIGNED, .get = labels_out},
    {4, "mplsInterfacePerfOutFragmentedPkts", MIB_COUNTER32, .constant = 0},
};

static const struct mib_column gmpls_columns[] = {
    {1, "gmplsInterfaceSignalingCaps", CAPABILITIES_SYNTAX, .get = capabilities,
     KEPT_AS(SETTING_CAPABILITIES)},
    {2, "gmplsInterfaceRsvpHelloPeriod", HELLO_PERIOD_SYNTAX, .get = hello_period,
     KEPT_AS(SETTING_HELLO_PERIOD)},
};

static const struct mib_column index_objects[] = {
    {.number = 1, "mplsInterfaceIndex", MIB_IF_INDEX}};
static const struct mib_rows rows = {MIB_COLUMNS(index_objects), .seek = seek_with_platform};

const struct mib_table mpls_interface_table = {"mplsInterfaceTable", MIB_ARC(MPLS_LSR_MIB, 1, 1, 1),
                                               &rows, MIB_COLUMNS(columns)};
const struct mib_table mpls_interface_performance_table = {"mplsInterfacePerfTable",
                                                           MIB_ARC(MPLS_LSR_MIB, 1, 2, 1), &rows,
                                                           MIB_COLUMNS(performance_columns)};
const struct mib_table gmpls_interface_table = {
    "gmplsInterfaceTable", MIB_ARC(GMPLS_LSR_MIB, 1, 1, 1), &rows, MIB_COLUMNS(gmpls_columns)};
