/* Views, by the DESCRIPTION of vacmViewTreeFamilyTable (RFC 3415). */
#include "mib/security.h"
#include "tests/mib/order.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static struct view_family family(const char *text, bool excluded)
{
    struct view_family made = {.excluded = excluded};

    cr_assert(mib_oid_parse(text, &made.subtree, made.any), "%s", text);
    return made;
}

Test(access, the_longest_family_decides_and_then_the_greatest)
{
    static const struct {
        const char *name;
        bool held;
    } cases[] = {{"1", false},   {"1.3", true},      {"1.3.6", false},  {"1.3.6.1", true},
                 {"1.4", false}, {"1.3.5.9", false}, {"1.3.7.9", true}, {"1.3.8", false}};
    struct view_family families[] = {
        family("1.3", false),     family("1.3.6", true),   family("1.3.6.1", false),
        family("1.3.7.9", false), family("1.3.*.9", true), family("1.3.8", true),
        family("1.3.8", false),
    };
    const struct access_view view = {"v", families, COUNT_OF(families)};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct view_family name = family(cases[i].name, false);

        cr_expect_eq(access_view_holds(&view, &name.subtree), cases[i].held, "%s", cases[i].name);
    }
}

enum { DEPTH = 4, ALL_NAMES = 4 + 16 + 64 + 256 };
static const uint32_t numbers[] = {0, 1, 2, UINT32_MAX};

/* Every name of those numbers, in the order of OIDs. */
static struct mib_oid *list_below(struct mib_oid prefix, struct mib_oid *next)
{
    prefix.length++;
    for (size_t i = 0; prefix.length <= DEPTH && i < COUNT_OF(numbers); i++) {
        prefix.parts[prefix.length - 1] = numbers[i];
        *next = prefix;
        next = list_below(prefix, next + 1);
    }
    return next;
}

static struct view_family random_family(unsigned *seed)
{
    struct view_family made = {.subtree.length = 1 + rand_r(seed) % DEPTH,
                               .excluded = rand_r(seed) % 2};

    for (size_t i = 0; i < made.subtree.length; i++) {
        made.any[i] = rand_r(seed) % 3 == 0;
        made.subtree.parts[i] = made.any[i] ? 0 : numbers[rand_r(seed) % COUNT_OF(numbers)];
    }
    return made;
}

Test(access, a_skip_moves_on_and_passes_over_no_name_of_the_view)
{
    static struct mib_oid names[ALL_NAMES];

    list_below((struct mib_oid){0}, names);
    for (unsigned run = 1; run <= 200; run++) {
        struct view_family families[4];
        const struct access_view view = {"v", families, COUNT_OF(families)};
        const struct mib_oid *next_held = NULL;
        unsigned seed = run;

        for (size_t i = 0; i < COUNT_OF(families); i++)
            families[i] = random_family(&seed);
        for (size_t i = ALL_NAMES; i-- > 0;) {
            struct mib_oid landing = names[i];

            if (access_view_holds(&view, &names[i]))
                next_held = &names[i];
            else if (access_view_skip(&view, &landing)
                         ? OID_ORDER(&names[i], &landing) >= 0 ||
                               (next_held && OID_ORDER(next_held, &landing) < 0)
                         : next_held != NULL)
                cr_assert_fail("seed %u, name %zu", run, i);
        }
    }
}
