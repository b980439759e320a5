#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void skip_for_lack_of(const char *what)
{
    cr_assert_null(getenv("CI"), "CI may skip nothing, and this test needs %s", what);
    fprintf(stderr, "skipped %s::%s: it needs %s\n", criterion_current_suite->name,
            criterion_current_test->name, what);
    cr_skip_test("needs %s", what);
}

void need_root(void)
{
    if (geteuid() != 0)
        skip_for_lack_of("root");
}

const char *need_shared(const char *relative)
{
    static char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/../shared/%s", SOURCE_DIR, relative);
    if (access(path, R_OK) != 0)
        skip_for_lack_of(path);
    return path;
}
