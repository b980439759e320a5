#include "te/tunnel/id_set.h"

void tunnel_id_set_assign(struct tunnel_id_set *set, uint16_t id, bool present)
{
    const uint64_t bit = UINT64_C(1) << id % 64;

    set->words[id / 64] = present ? set->words[id / 64] | bit : set->words[id / 64] & ~bit;
}

bool tunnel_id_set_has(const struct tunnel_id_set *set, uint16_t id)
{
    return set->words[id / 64] >> id % 64 & 1;
}

static uint16_t missing_from(const struct tunnel_id_set *a, const struct tunnel_id_set *b,
                             uint32_t id)
{
    for (; id <= UINT16_MAX; id += 64 - id % 64) {
        const uint64_t missing = ~(a->words[id / 64] | b->words[id / 64]) >> id % 64;

        if (missing != 0)
            return (uint16_t)(id + (uint32_t)__builtin_ctzll(missing));
    }
    return 0;
}

uint16_t tunnel_id_missing(const struct tunnel_id_set *a, const struct tunnel_id_set *b,
                           uint16_t last)
{
    const uint16_t id = missing_from(a, b, last + 1U);

    return id != 0 ? id : missing_from(a, b, 1);
}
