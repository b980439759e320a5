/* GET, GETNEXT and SET as RFC 3416 section 4.2 has them. */
#include "mib/tables/tables.h"
#include "mib/write/provision.h"
#include "tests/mib/fixture.h"

TestSuite(engine, .init = view_start, .fini = view_stop);

Test(engine, get_tells_a_missing_object_from_a_missing_instance)
{
    struct mib_binding no_row = {.name = MIB_OID(MPLS_TE_MIB, 2, 2, 1, 5, 1, 0, 1, 1)};
    struct mib_binding no_zero = {.name = MIB_OID(MPLS_TE_MIB, 1, 1)};
    struct mib_binding index = {.name = MIB_OID(MPLS_TE_MIB, 2, 2, 1, 1, 1, 0, 1, 1)};
    struct mib_binding cr_ldp = {.name = MIB_OID(MPLS_TE_MIB, 2, 10, 1, 1, 1)};

    cr_expect_eq(mib_get(&fixture.view, &no_row), MIB_NO_SUCH_INSTANCE);
    cr_expect_eq(mib_get(&fixture.view, &no_zero), MIB_NO_SUCH_INSTANCE);
    cr_expect_eq(mib_get(&fixture.view, &index), MIB_NO_SUCH_OBJECT);
    cr_expect_eq(mib_get(&fixture.view, &cr_ldp), MIB_NO_SUCH_OBJECT);
}

Test(engine, a_set_is_refused_with_the_first_error_that_applies)
{
    static const struct {
        struct mib_assignment assignment;
        enum mib_status status;
    } cases[] = {
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 0), TAG_INTEGER, .number = 1}, MIB_OK},
        {{MIB_OID(MPLS_TE_MIB, 1, 5, 0), TAG_UNSIGNED, .number = UINT32_MAX}, MIB_OK},
        {{MIB_OID(MPLS_TE_MIB, 1, 4, 0), TAG_OCTETS, .number = 0}, MIB_NOT_WRITABLE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 1), TAG_UNSIGNED, .number = 3}, MIB_WRONG_TYPE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 1), TAG_INTEGER, .number = 3}, MIB_WRONG_VALUE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 0), TAG_INTEGER, .number = -1}, MIB_WRONG_VALUE},
        {{MIB_OID(MPLS_TE_MIB, 2, 11, 1), TAG_INTEGER, .number = 1}, MIB_NO_CREATION},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        cr_expect_eq(mib_set(&fixture.view, &cases[i].assignment, 1).status, cases[i].status,
                     "case %zu", i);
}
