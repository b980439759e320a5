/* Every table that is served, and what their files share. */
#pragma once

#include "mib/table.h"

#define MIB_2 1, 3, 6, 1, 2, 1
#define IF_MIB MIB_2, 31
#define TE_LINK_MIB MIB_2, 10, 200
/* Below netSnmpPlaypen: the project has no enterprise number. */
#define GMPLSD_MIB 1, 3, 6, 1, 4, 1, 8072, 9999, 9999, 3473
#define MPLS_LSR_MIB MIB_2, 10, 166, 2
#define MPLS_TE_MIB MIB_2, 10, 166, 3
#define GMPLS_TE_MIB MIB_2, 10, 166, 13
#define GMPLS_LSR_MIB MIB_2, 10, 166, 15
#define GMPLS_LABEL_MIB MIB_2, 10, 166, 16

/* In the order of their OIDs, and then NULL. */
extern const struct mib_table *const mib_tables[];

/* SNMPv2-MIB (RFC 3418). */
extern const struct mib_table system_group, system_modules_table, snmp_group;

/* IF-MIB (RFC 2863). */
extern const struct mib_table interface_count_scalar, interface_table, interface_extension_table,
    interface_stack_table, interface_change_scalars;

/* MPLS-LSR-STD-MIB (RFC 3813). */
extern const struct mib_table mpls_interface_table, mpls_interface_performance_table,
    cross_connect_enable_scalar, in_segment_next_scalar, in_segment_table,
    in_segment_performance_table, out_segment_next_scalar, out_segment_table,
    out_segment_performance_table, cross_connect_next_scalar, cross_connect_table,
    label_stack_scalars, label_stack_table, in_segment_map_table;

/* The modules of the SNMP engine itself (RFC 3411 to 3414). */
extern const struct mib_table snmp_engine_group, message_statistics_group, context_statistics_group,
    usm_statistics_group;
enum { UNKNOWN_PDU_HANDLERS = 3, UNKNOWN_CONTEXTS = 5 };

/* MPLS-TE-STD-MIB (RFC 3812). */
extern const struct mib_table mpls_scalars, notification_rate_scalar, tunnel_next_scalar,
    mpls_tunnel_table, hop_list_next_scalar, mpls_hop_table, resource_next_scalar, resource_table,
    mpls_recorded_hop_table, mpls_computed_hop_table, performance_table, notification_enable_scalar;

/* GMPLS-TE-STD-MIB (RFC 4802). */
extern const struct mib_table gmpls_scalars, gmpls_tunnel_table, gmpls_hop_table,
    gmpls_recorded_hop_table, gmpls_computed_hop_table, reverse_performance_table, error_table;

/* GMPLS-LSR-STD-MIB (RFC 4803). */
extern const struct mib_table gmpls_interface_table, gmpls_in_segment_table,
    gmpls_out_segment_table;

/* GMPLS-LABEL-STD-MIB (RFC 4803). */
extern const struct mib_table label_next_scalar, label_table;

/* TE-LINK-STD-MIB (RFC 4220). */
extern const struct mib_table te_link_table, te_link_descriptor_table, srlg_table,
    te_link_bandwidth_table, component_table, component_descriptor_table, component_bandwidth_table;

/* GMPLSD-MIB (mib/GMPLSD-MIB.txt). */
extern const struct mib_table agent_scalars, rsvp_scalars, message_table, neighbor_table,
    te_link_extension_table, component_extension_table, traffic_next_scalar, traffic_table,
    tunnel_extension_table, setting_table;

/* The columns that notifications carry, or that their receiver asks for. */
enum tunnel_column { TUNNEL_NAME = 5, TUNNEL_ADMIN_STATUS = 34, TUNNEL_OPER_STATUS = 35 };
enum { CROSS_CONNECT_OPER_STATUS = 10 };
enum { INTERFACE_INDEX = 1, INTERFACE_ADMIN_STATUS = 7, INTERFACE_OPER_STATUS };
enum error_column {
    ERROR_TYPE = 1,
    ERROR_TIME,
    ERROR_REPORTER_TYPE,
    ERROR_REPORTER,
    ERROR_CODE,
    ERROR_SUBCODE,
    ERROR_TLVS,
    ERROR_HELP,
};

/* The variants of columns that exist for both directions of an LSP. */
enum direction_variant { FORWARD, REVERSE };

/* The rows of mplsTunnelTable and of gmplsTunnelTable. */
extern const struct mib_rows entry_rows, generalized_entry_rows;

struct mib_index entry_mib_index(const struct entry_index *index);
/* The StorageType of an entry's row, and of the rows that belong to it. */
struct mib_value entry_storage(const struct mib_record *row);
/* A RowPointer to the traffic that the record's entry asks for. */
struct mib_value resource_pointer(const struct mib_record *row);
