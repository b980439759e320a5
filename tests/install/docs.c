/* The README and docs/: their links resolve, and they leave nothing out. */
#include "tests/install/pages.h"
#include "tests/install/usage.h"

static const char *page_text(const char *page)
{
    return file_text(formatted(SOURCE_DIR "/%s", page));
}

Test(docs, every_link_resolves_and_the_readme_lists_every_page)
{
    const struct words all = manual_pages();
    const struct words listed = words_in(page_text("README.md"), "^\\| \\[[^]]+]\\(([^)]+)\\)");

    cr_expect_str_eq(words_beyond(&all, &listed), " README.md", "the README's tables lack:%s",
                     words_beyond(&all, &listed));
    expect_links_to_resolve(SOURCE_DIR);
}

/* Each must stand whole in a span of code. */
static void expect_described(const struct words *words, const char *page)
{
    const char *text = page_text(page);

    cr_expect_gt(words->count, 0);
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        const bool goes_without_saying = strstr(" -h --help --version ", formatted(" %s ", word));

        cr_expect(goes_without_saying ||
                      words_in(text, formatted("[`{ [](%s)[]`,:}[ ]", word)).count,
                  "%s lacks %s", page, word);
    }
}

Test(docs, every_key_command_and_option_is_on_its_page)
{
    static const struct usage described[] = {
        {"gmplsd", NULL, "docs/running.md"},       {"gmpls-fabric", NULL, "docs/switch-drivers.md"},
        {"gmplsctl", NULL, "docs/commands.md"},    {"gmplsctl", "decode", "docs/decode.md"},
        {"gmplsctl", "traps", "docs/traps.md"},    {"gmpls-lab", NULL, "docs/labs.md"},
        {"gmpls-lab", "sim", "docs/simulator.md"}, {"gmpls-lab", "probe", "docs/probe.md"},
        {"gmpls-lab", "replay", "docs/replay.md"},
    };
    const char *source = key_tables_source();
    const struct words tables = key_tables(source);

    for (size_t i = 0; i < tables.count; i++) {
        const struct words keys = keys_of_table(source, tables.items[i]);
        expect_described(&keys, "docs/network-file.md");
    }
    for (const struct usage *usage = described; usage < described + COUNT_OF(described); usage++) {
        const struct words options = usage_options(usage);

        expect_described(&options, usage->page);
        if (!usage->command && strstr(usage_help(usage), "COMMAND")) {
            const struct words commands = usage_commands(usage);
            expect_described(&commands, usage->page);
        }
    }
}
