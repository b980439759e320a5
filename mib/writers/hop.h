/*
 * Managers' rows of mplsTunnelHopTable and gmplsTunnelHopTable: the path options of their tunnels.
 */
#pragma once

#include "mib/write/writer.h"

enum hop_column {
    HOP_ADDRESS_TYPE = 4,
    HOP_IP_ADDRESS,
    HOP_PREFIX_LENGTH,
    HOP_AS,
    HOP_INTERFACE,
    HOP_TYPE = 10,
    HOP_INCLUDE,
    HOP_COMPUTATION = 13,
    HOP_STATUS,
    HOP_STORAGE,
    HOP_FORWARD_LABEL = EXTENDED(2),
    HOP_REVERSE_LABEL = EXTENDED(4),
};

enum { ADDRESS_TYPE_AS_NUMBER = 3, ADDRESS_TYPE_UNNUMBERED, ADDRESS_TYPE_LSP_ID };
enum { HOP_STRICT = 1, HOP_LOOSE };
enum { PATH_DYNAMIC = 1, PATH_EXPLICIT };

extern const struct mib_writer hop_writer;

/*
 * Gives a tunnel, whose request and endpoint are set, the options of a list and their way of
 * computing. Unless `whole` is false, which passes them over, its rows must all be active.
 */
bool hop_list_read(const struct node *node, uint32_t list, bool whole, struct tunnel_config *config,
                   struct mib_refusal *refusal);
