#include "te/tunnel/id_set.h"

#include <criterion/criterion.h>

Test(id_set, the_missing_id_is_the_next_that_neither_set_has)
{
    static struct tunnel_id_set even, odd;

    for (uint32_t id = 1; id <= UINT16_MAX; id++)
        tunnel_id_set_assign(id % 2 ? &odd : &even, (uint16_t)id, true);
    cr_expect_eq(tunnel_id_missing(&even, &odd, 0), 0);
    cr_expect_eq(tunnel_id_missing(&odd, &odd, 63), 64);
    cr_expect_eq(tunnel_id_missing(&even, &even, UINT16_MAX - 1), UINT16_MAX);

    tunnel_id_set_assign(&odd, 4097, false);
    cr_expect_eq(tunnel_id_missing(&even, &odd, 70), 4097);
    cr_expect_eq(tunnel_id_missing(&even, &odd, 4097), 4097);
    cr_expect_eq(tunnel_id_missing(&even, &odd, UINT16_MAX), 4097);
}
