#include "mib/tables/tables.h"

const struct mib_table *const mib_tables[] = {
    &system_group,
    &system_modules_table,

    &interface_count_scalar,
    &interface_table,

    &mpls_interface_table,
    &mpls_interface_performance_table,
    &in_segment_next_scalar,
    &in_segment_table,
    &in_segment_performance_table,
    &out_segment_next_scalar,
    &out_segment_table,
    &out_segment_performance_table,
    &cross_connect_next_scalar,
    &cross_connect_table,
    &label_stack_scalars,
    &label_stack_table,
    &in_segment_map_table,
    &cross_connect_enable_scalar,

    &mpls_scalars,
    &notification_rate_scalar,
    &tunnel_next_scalar,
    &mpls_tunnel_table,
    &hop_list_next_scalar,
    &mpls_hop_table,
    &resource_next_scalar,
    &resource_table,
    &mpls_recorded_hop_table,
    &mpls_computed_hop_table,
    &performance_table,
    &notification_enable_scalar,

    &gmpls_scalars,
    &gmpls_tunnel_table,
    &gmpls_hop_table,
    &gmpls_recorded_hop_table,
    &gmpls_computed_hop_table,
    &reverse_performance_table,
    &error_table,

    &gmpls_interface_table,
    &gmpls_in_segment_table,
    &gmpls_out_segment_table,

    &label_next_scalar,
    &label_table,

    &te_link_table,
    &te_link_descriptor_table,
    &srlg_table,
    &te_link_bandwidth_table,
    &component_table,
    &component_descriptor_table,
    &component_bandwidth_table,

    &snmp_group,

    &interface_extension_table,
    &interface_stack_table,
    &interface_change_scalars,

    &agent_scalars,
    &rsvp_scalars,
    &message_table,
    &neighbor_table,
    &te_link_extension_table,
    &component_extension_table,

    &snmp_engine_group,
    &usm_statistics_group,
    NULL,
};
