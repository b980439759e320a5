/* docs/standards.md cites tests as its evidence, so none that it names may be missing. */
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

/* The sources of all tests, without white space. */
static const char *test_sources(void)
{
    static const char script[] = "find \"$0\" -name '*.c' -exec cat {} + | tr -d ' \\n'";
    static const char folder[] = SOURCE_DIR "/tests";

    return process_capture(ARGV("sh", "-c", script, folder));
}

Test(standards, every_test_that_the_page_cites_exists)
{
    const char *sources = test_sources();
    const char *table = strstr(file_text(SOURCE_DIR "/docs/standards.md"), "Every error value");
    size_t cited = 0;

    cr_assert_not_null(table);
    for (const char *quote = table; (quote = strchr(quote, '`')); quote++) {
        char suite[64];
        char name[192];
        if (sscanf(quote, "`%63[a-z_0-9]::%191[a-z_0-9]", suite, name) != 2)
            continue;
        cr_expect(strstr(sources, formatted("Test(%s,%s)", suite, name)) ||
                      strstr(sources, formatted("Test(%s,%s,", suite, name)),
                  "there is no test %s::%s", suite, name);
        cited++;
    }
    cr_assert_gt(cited, 100);
}
