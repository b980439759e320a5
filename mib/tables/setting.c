/* gmplsdSettingTable. */
#include "mib/tables/setting.h"

#include "mib/tables/tables.h"

const struct keyword trap_settings[] = {
    {"enabled", TRAPS_ENABLED}, {"disabled", TRAPS_DISABLED}, {0}};

const struct keyword capability_bits[] = {
    {"unknown", 0}, {"rsvpGmpls", CAPABILITY_RSVP}, {"crldpGmpls", 2}, {"otherGmpls", 3}, {0},
};

/* A DisplayString (RFC 2579). */
enum mib_status allows_ascii(const struct managed_cell *value)
{
    for (size_t i = 0; i < value->octets.length; i++)
        if (value->octets.data[i] > INT8_MAX)
            return MIB_WRONG_VALUE;
    return MIB_OK;
}

enum mib_status allows_capabilities(const struct managed_cell *value)
{
    return (value->number & ~(1U << CAPABILITY_RSVP)) == 0 ? MIB_OK : MIB_WRONG_VALUE;
}

enum mib_status allows_hello_period(const struct managed_cell *value)
{
    return value->number == 0 || value->number >= SHORTEST_HELLO_MS ? MIB_OK : MIB_WRONG_VALUE;
}

static const struct mib_column index_objects[] = {
    {.number = 1,
     "gmplsdSettingInterface",
     MIB_SYNTAX(TAG_OCTETS, FORM_TEXT, SETTING_NAME_SIZE, NULL)},
};

static const struct mib_column columns[] = {
    {2, "gmplsdSettingAlias", ALIAS_SYNTAX, ALWAYS_WRITABLE},
    {3, "gmplsdSettingLinkTraps", MIB_ENUM(trap_settings), .constant = TRAPS_DISABLED,
     ALWAYS_WRITABLE},
    {4, "gmplsdSettingSignalingCaps", CAPABILITIES_SYNTAX, .constant = 1U << CAPABILITY_RSVP,
     ALWAYS_WRITABLE},
    {5, "gmplsdSettingHelloPeriod", HELLO_PERIOD_SYNTAX, .constant = HELLO_AS_CONFIGURED,
     ALWAYS_WRITABLE},
    {6, "gmplsdSettingRowStatus", MIB_ROW_STATUS, ALWAYS_WRITABLE},
};

static const struct mib_rows rows = {MIB_COLUMNS(index_objects), .seek = mib_seek_nothing,
                                     .writer = &setting_writer};

const struct mib_table setting_table = {"gmplsdSettingTable", MIB_ARC(GMPLSD_MIB, 1, 10, 1), &rows,
                                        MIB_COLUMNS(columns)};
