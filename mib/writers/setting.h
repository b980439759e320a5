/*
 * Rows of gmplsdSettingTable: what managers have set on interfaces, whose own rows have no
 * StorageType. They go by name, as an ifIndex moves when the network file gains a link.
 */
#pragma once

#include "mib/write/writer.h"

enum setting_column {
    SETTING_ALIAS = 2,
    SETTING_LINK_TRAPS,
    SETTING_CAPABILITIES,
    SETTING_HELLO_PERIOD,
    SETTING_STATUS,
};

enum { SETTING_NAME_SIZE = 64, TRAPS_ENABLED = 1, TRAPS_DISABLED, CAPABILITY_RSVP = 1 };
#define HELLO_AS_CONFIGURED UINT32_MAX

extern const struct mib_writer setting_writer;

/* Its default if it was never set. The ifIndex 0 is the per-platform label space. */
struct mib_value setting_value(const struct node *node, uint32_t if_index,
                               enum setting_column column);
/* A column's `kept_in`, whose variant is the setting's column. */
enum mib_status setting_place(const struct node *node, const struct mib_index *index,
                              unsigned column, struct mib_need *row, struct phrase *why);
/* The manager's row that makes the interface, and that the setting goes with. NULL for none. */
const struct managed_row *setting_owner(const struct managed_row *setting);
/* Puts all of them into effect, as when links have come. True if Hellos may follow. */
bool settings_apply(struct node *node);
