/* docs/causes.md gives the names and remedies that the programs give, and leaves none out. */
#include "app/traps/meaning.h"
#include "rsvp/remedy.h"
#include "rsvp/wire/errors.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PAGE SOURCE_DIR "/docs/causes.md"

enum { UNASSIGNED_CODE = 255, UNASSIGNED_VALUE = 255 };

/* With no value, the row for all the others of that code. */
static const char *row_of(uint8_t code, struct told value)
{
    const struct meaning meaning =
        cause_meaning(&(struct cause){.code = {true, code}, .subcode = value}, true);
    const char *name = meaning.words.text;
    const char *slash = strstr(name, " / ");

    name = slash ? slash + strlen(" / ") : name;
    return formatted("\n| %u%s | %.*s | %s |\n", code,
                     value.known ? formatted("/%u", value.value) : "",
                     (int)(strrchr(name, '(') - name - 1), name,
                     error_remedy(code, value.known ? (uint16_t)value.value : UNASSIGNED_VALUE));
}

Test(causes, every_remedy_is_on_the_page)
{
    const char *page = file_text(PAGE);

    for (int code = 1; code < UNASSIGNED_CODE; code++) {
        const char *usual = error_remedy(code, UNASSIGNED_VALUE);

        if (!strstr(error_text(code, 0).text, "Error code"))
            cr_expect(strstr(page, row_of(code, (struct told){0})), "the page lacks%s",
                      row_of(code, (struct told){0}));
        for (int value = 0; value < UNASSIGNED_VALUE; value++)
            if (strcmp(error_remedy(code, value), usual) != 0)
                cr_expect(strstr(page, row_of(code, (struct told){true, value})),
                          "the page lacks%s", row_of(code, (struct told){true, value}));
    }
}

Test(causes, every_row_of_the_page_is_what_the_programs_say)
{
    size_t count = 0;

    for (const char *row = file_text(PAGE); (row = strstr(row + 1, "\n| "));) {
        char *rest;
        const uint8_t code = (uint8_t)strtoul(row + strlen("\n| "), &rest, 10);
        const struct told value = {*rest == '/', *rest == '/' ? strtoul(rest + 1, NULL, 10) : 0};

        if (code == 0)
            continue;
        const char *expected = row_of(code, value);

        cr_expect(strncmp(row, expected, strlen(expected)) == 0, "the page should have%s",
                  expected);
        count++;
    }
    cr_assert_gt(count, 50);
}

Test(causes, every_routing_problem_and_notify_error_has_a_remedy_of_its_own)
{
    for (int code = CODE_ROUTING; code <= CODE_NOTIFY; code++)
        for (int value = 1; value < UNASSIGNED_VALUE; value++)
            if (!strstr(error_text(code, value).text, "/ value"))
                cr_expect_str_neq(error_remedy(code, value), error_remedy(code, UNASSIGNED_VALUE),
                                  "%d/%u has none", code, value);
}

Test(causes, every_type_of_error_is_on_the_page)
{
    const char *page = file_text(PAGE);

    for (uint32_t type = FAILURE_UNKNOWN; type <= FAILURE_LOCAL_OTHER; type++) {
        const char *start = formatted("\n| `%s` | ", keyword_name(failure_type_names, type));
        const char *row = strstr(page, start);
        const char *end = formatted(
            " | %s |\n", cause_meaning(&(struct cause){.type = {true, type}}, true).remedy);

        cr_assert_not_null(row, "the page lacks%s", start);
        cr_expect_eq(strstr(row, end), strchr(row + 1, '\n') + 1 - strlen(end), "%s...%s", start,
                     end);
    }
}
