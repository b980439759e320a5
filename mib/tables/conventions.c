#include "mib/tables/conventions.h"

#include "mib/write/row.h"

const struct keyword mpls_owners[] = {
    {"unknown", 1}, {"other", 2},  {"snmp", 3},        {"ldp", 4},
    {"crldp", 5},   {"rsvpTe", 6}, {"policyAgent", 7}, {0},
};

const struct keyword admin_statuses[] = {{"up", 1}, {"down", 2}, {"testing", 3}, {0}};

const struct keyword oper_statuses[] = {
    {"up", 1},      {"down", 2},       {"testing", 3},        {"unknown", 4},
    {"dormant", 5}, {"notPresent", 6}, {"lowerLayerDown", 7}, {0},
};

struct mib_value mib_no_index(void)
{
    return (struct mib_value){.length = 1};
}

struct mib_value mib_kilobits(uint64_t bits_per_second)
{
    return mib_number(bits_per_second / 1000 + (bits_per_second % 1000 != 0));
}

enum mib_status allows_address_type(const struct managed_cell *value)
{
    return value->number <= ADDRESS_IPV6 ? MIB_OK : MIB_WRONG_VALUE;
}

enum mib_status allows_address(const struct managed_cell *value)
{
    const struct address address = address_from_bytes(value->octets.data, value->octets.length);

    return address_size(&address) == value->octets.length ? MIB_OK : MIB_WRONG_LENGTH;
}

enum mib_status allows_lsp_id(const struct managed_cell *value)
{
    return value->octets.length == 2 || value->octets.length == 6 ? MIB_OK : MIB_WRONG_LENGTH;
}

struct mib_value one_zero(const struct mib_record *row)
{
    (void)row;
    return mib_no_index();
}

struct mib_value two_zeros(const struct mib_record *row)
{
    (void)row;
    return (struct mib_value){.length = 2};
}

struct mib_value owned_by_snmp(const struct mib_record *row)
{
    (void)row;
    return mib_number(OWNER_SNMP);
}
