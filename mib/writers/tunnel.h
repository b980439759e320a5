/*
 * Managers' rows of mplsTunnelTable and gmplsTunnelTable, each of which is a tunnel while active.
 */
#pragma once

#include "mib/write/writer.h"

enum tunnel_row_column {
    COLUMN_NAME = 5,
    COLUMN_DESCRIPTION,
    COLUMN_IS_INTERFACE,
    COLUMN_ROLE = 10,
    COLUMN_CROSS_CONNECT,
    COLUMN_PROTOCOL,
    COLUMN_SETUP_PRIORITY,
    COLUMN_HOLDING_PRIORITY,
    COLUMN_ATTRIBUTES,
    COLUMN_LOCAL_REPAIR,
    COLUMN_RESOURCE,
    COLUMN_HOP_LIST = 20,
    COLUMN_PATH,
    COLUMN_INCLUDE_ANY = 24,
    COLUMN_INCLUDE_ALL,
    COLUMN_EXCLUDE_ANY,
    COLUMN_ADMIN_STATUS = 34,
    COLUMN_STATUS = 36,
    COLUMN_STORAGE,

    COLUMN_UNNUMBERED = EXTENDED(1),
    COLUMN_RECORD_LABELS,
    COLUMN_ENCODING,
    COLUMN_SWITCHING,
    COLUMN_PROTECTION,
    COLUMN_PAYLOAD,
    COLUMN_SECONDARY,
    COLUMN_DIRECTION,
    COLUMN_COMPUTATION,
    /* Each recipient's type is in the column before it. */
    COLUMN_UPSTREAM_RECIPIENT = EXTENDED(11),
    COLUMN_RESV_RECIPIENT = EXTENDED(13),
    COLUMN_DOWNSTREAM_RECIPIENT = EXTENDED(15),
    COLUMN_PATH_RECIPIENT = EXTENDED(17),
    COLUMN_ADMIN_FLAGS,
    COLUMN_EXTRA,

    COLUMN_RECOVERY = EXTENDED_AGAIN(1), /* enum tunnel_recovery, from 1 */
    COLUMN_WAIT_TO_RESTORE,
};

enum { SIGNALLED_BY_NOBODY = 1, SIGNALLED_BY_RSVP };
enum { ROLE_HEAD_AND_TAIL = 4 };
/* The bits of mplsTunnelSessionAttributes. */
enum { FAST_REROUTE, MERGING_PERMITTED, IS_PERSISTENT, IS_PINNED, RECORD_ROUTE };

extern const struct mib_writer tunnel_writer;

/* For mplsTunnelIndexNext: an ID that neither a tunnel nor a row has, or 0. */
uint16_t tunnel_row_free_id(const struct node *node);
/* For node.index_is_spoken_for. */
bool tunnel_row_has_index(const struct node *node, const struct entry_index *index);
/* Whether a row that is out of service will need this ID of the node's. */
bool tunnel_row_awaits_id(const struct node *node, uint16_t id);
bool tunnel_row_is_signalled(const struct managed_row *row);
bool tunnel_row_starts_here(const struct managed_row *row);
/* The row that made a tunnel, or NULL. */
const struct managed_row *tunnel_row(const struct tunnel *tunnel);
/* The tunnel that a row with this index has made, unless it is being deleted. */
struct tunnel *tunnel_of_row(const struct managed_row *row);

/*
 * tunnel_config.c: what an active row says, but for the reservation style. `starting` insists on
 * all of its hops being active. Clear the configuration either way.
 */
bool tunnel_row_read(const struct managed_row *row, bool starting, struct tunnel_config *config,
                     struct mib_refusal *refusal);

/* tunnel_style.c: the rows of one tunnel ID are one session, with one reservation style. */
bool tunnel_row_shares(const struct managed_row *row);
bool tunnel_row_fits_session(const struct managed_row *row, struct mib_refusal *refusal);
