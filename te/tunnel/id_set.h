/* A set of tunnel IDs, in which a missing one is found without a walk over tunnels. */
#pragma once

#include "te/base/language.h"

/* Zeroed, it is empty. */
struct tunnel_id_set {
    uint64_t words[(UINT16_MAX + 1) / 64];
};

void tunnel_id_set_assign(struct tunnel_id_set *set, uint16_t id, bool present);
bool tunnel_id_set_has(const struct tunnel_id_set *set, uint16_t id);
/* The first ID after `last`, going round, that neither set has. 0 if there is none. */
uint16_t tunnel_id_missing(const struct tunnel_id_set *a, const struct tunnel_id_set *b,
                           uint16_t last);
