/* Tunnels that nobody signals (RFC 3812 section 5.1). One has the status of its static LSP. */
#pragma once

#include "te/node.h"

/* Stands in for the signalling protocol, as far as tunnels go. */
extern const struct protocol manual_protocol;

bool manual_tunnel_is_disabled(const struct tunnel *tunnel);
/* Its cross-connects, or its own administrative state, may have changed. */
void manual_tunnel_follow(struct tunnel *tunnel);
/* Frees it, and leaves its cross-connects as they are. */
void manual_tunnel_close(struct tunnel *tunnel);
