#include "te/base/shared.h"

#include <criterion/criterion.h>

Test(shared, equal_values_are_kept_once_and_until_the_last_user_has_gone)
{
    struct shared_values values = {0};
    const char *blue = shared_obtain(&values, "blue", 5);
    const char *blur = shared_obtain(&values, "blur", 5);
    const char *shorter = shared_obtain(&values, "blue", 4);

    cr_expect_eq(shared_obtain(&values, "blue", 5), blue);
    cr_expect(blur != blue && shorter != blue);
    shared_release(&values, blur);
    shared_release(&values, shorter);
    shared_release(&values, blue);
    cr_expect_str_eq(blue, "blue");
    shared_release(&values, blue);
    cr_expect_null(values.treap.root);
}
