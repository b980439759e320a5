/* gmplsdTunnelTable: the end-to-end recovery of RFC 4872, which RFC 4802 cannot ask for. */
#include "mib/tables/tables.h"

static const struct keyword recoveries[] = {
    {"none", RECOVERY_NONE + 1},
    {"onePlusOne", RECOVERY_ONE_PLUS_ONE + 1},
    {"secondary", RECOVERY_SECONDARY + 1},
    {0},
};

static struct mib_value recovery(const struct mib_record *row)
{
    const struct tunnel *tunnel = row->entry->tunnel;

    return mib_number((tunnel ? tunnel->config.recovery : RECOVERY_NONE) + 1U);
}

static struct mib_value wait_to_restore(const struct mib_record *row)
{
    const struct tunnel *tunnel = row->entry->tunnel;

    return mib_number(tunnel ? (uint64_t)(tunnel->config.wait_to_restore / MILLISECOND) : 0);
}

static struct mib_value usual_wait(const struct mib_record *row)
{
    (void)row;
    return mib_number(
        (uint64_t)(tunnel_config_default(SWITCHING_LSC).wait_to_restore / MILLISECOND));
}

static const struct mib_column columns[] = {
    {1, "gmplsdTunnelRecovery", MIB_ENUM(recoveries), .get = recovery, CREATABLE,
     .constant = RECOVERY_NONE + 1},
    {2, "gmplsdTunnelWaitToRestore", MIB_UNSIGNED, .get = wait_to_restore, CREATABLE,
     .idle = usual_wait},
};

const struct mib_table tunnel_extension_table = {"gmplsdTunnelTable", MIB_ARC(GMPLSD_MIB, 1, 9, 1),
                                                 &generalized_entry_rows, MIB_COLUMNS(columns)};
