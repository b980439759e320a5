#include "mib/tables/conventions.h"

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
