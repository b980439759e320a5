/* A node's tunnels by name and by ID. The lookups are in tunnel.h; this is for te/tunnel only. */
#pragma once

#include "te/tunnel/tunnel.h"

/* Only then is its ID one of this node's. */
bool tunnel_starts_here(const struct tunnel_config *config);
/* Its name, ID and role must not change in between. */
void roster_add(struct tunnel *tunnel);
void roster_remove(struct tunnel *tunnel);
