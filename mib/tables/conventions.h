/* The textual conventions and enumerations that several MPLS modules share. */
#pragma once

#include "mib/table.h"

/* MplsOwner (RFC 3811). */
enum mpls_owner { OWNER_OTHER = 2, OWNER_SNMP = 3, OWNER_RSVP_TE = 6 };

/* Tunnels, cross-connects and interfaces all have the statuses of RFC 2863. */
extern const struct keyword mpls_owners[], admin_statuses[], oper_statuses[];

#define MIB_OWNER MIB_ENUM(mpls_owners)
#define MIB_IF_INDEX MIB_INTEGER(INT32_MAX)
/* MplsIndexType (RFC 3813). */
#define MIB_MPLS_INDEX MIB_BYTES(24), .least = 1

/* The single zero octet that an MplsIndexType has for "none". */
struct mib_value mib_no_index(void);
/* MplsBitRate: kilobits, rounded up, as a rate of 0 would mean best effort. */
struct mib_value mib_kilobits(uint64_t bits_per_second);

/* For a column's `allows`: an InetAddressType and an InetAddress that are IPv4, IPv6 or none. */
enum mib_status allows_address_type(const struct managed_cell *value);
enum mib_status allows_address(const struct managed_cell *value);
/* An MplsLSPID has two octets for RSVP-TE, or six for CR-LDP. */
enum mib_status allows_lsp_id(const struct managed_cell *value);
/* A column's `get` or `idle` that gives this many zero octets. */
struct mib_value one_zero(const struct mib_record *row);
struct mib_value two_zeros(const struct mib_record *row);
/* The `idle` of an MplsOwner. */
struct mib_value owned_by_snmp(const struct mib_record *row);
