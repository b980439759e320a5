/* The manual pages say what the programs take, no more and no less. */
#include "tests/install/usage.h"

#include <unistd.h>

#define PAGES SOURCE_DIR "/packaging/man"

/* Up to the next heading of either level. */
static const char *section_of(const char *page, const char *heading)
{
    return text_between(text_between(page, heading, "\n.Sh "), heading, "\n.Ss ");
}

/* A command with options of its own has a subsection, and the program's own come before those. */
static const char *part_of_page(const struct usage *usage)
{
    const char *page = file_text(formatted(PAGES "/%s", usage->page));
    const char *start = usage->command ? formatted(".Ss %s\n", usage->command) : ".Sh DESCRIPTION";

    return section_of(page, start);
}

Test(manual, pages_are_clean_mdoc_and_refer_to_pages_that_exist)
{
    /* mandoc looks for the pages that are referred to in the working directory too. */
    cr_assert_eq(chdir(PAGES), 0);
    const struct outcome lint = process_run(ARGV("sh", "-c", "mandoc -Tlint *.[1-8]"));

    cr_expect_eq(lint.status, 0, "%s%s", lint.output, lint.errors);
}

Test(manual, has_exactly_the_options_of_each_help)
{
    for (const struct usage *usage = usages; usage->program; usage++) {
        const struct words items = words_in(part_of_page(usage), "^\\.It (Fl .*)");
        const struct words taken = usage_options(usage);
        struct words described = {0};

        for (size_t i = 0; i < items.count; i++)
            words_collect(&described, items.items[i], "Fl ([a-z-]+)");
        for (size_t i = 0; i < described.count; i++)
            described.items[i] = formatted("-%s", described.items[i]);
        expect_same_words(
            &taken, formatted("the help of %s", usage->command ? usage->command : usage->program),
            &described, usage->page);
    }
}

Test(manual, has_exactly_the_commands_of_each_program)
{
    for (const struct usage *usage = usages; usage->program; usage++) {
        if (usage->command || !strstr(usage_help(usage), "COMMAND"))
            continue;
        const struct words taken = usage_commands(usage);
        const struct words described =
            words_in(part_of_page(usage), "^\\.It Ic ([a-z]+( [a-z]+)?)");

        expect_same_words(&taken, usage->program, &described, usage->page);
    }
}

static struct words keys_described(const char *text)
{
    const struct words lists = words_in(text, "Ic ([a-z0-9-]+( , [a-z0-9-]+)*)");
    struct words keys = {0};

    for (size_t i = 0; i < lists.count; i++)
        words_collect(&keys, lists.items[i], "([a-z0-9-]+)");
    return keys;
}

Test(manual, has_exactly_the_keys_of_the_network_file)
{
    const char *source = key_tables_source();
    const struct words tables = key_tables(source);
    const struct words described = keys_described(file_text(PAGES "/gmpls-network.5"));
    struct words read = {0};

    for (size_t i = 0; i < tables.count; i++) {
        const struct words keys = keys_of_table(source, tables.items[i]);
        words_collect(&read, words_beyond(&keys, &read), "([^ ]+)");
    }
    expect_same_words(&read, "app/config", &described, "gmpls-network.5");
}

/* Several mappings have an "id" or a "timeout", and each must be described in its own place. */
Test(manual, describes_the_keys_of_each_mapping_in_one_section)
{
    const char *page = file_text(PAGES "/gmpls-network.5");
    const char *source = key_tables_source();
    const struct words headings = words_in(page, "^(\\.S[hs] .*)");
    const struct words tables = key_tables(source);

    cr_assert_gt(tables.count, 0);
    for (size_t i = 0; i < tables.count; i++) {
        const struct words keys = keys_of_table(source, tables.items[i]);
        const char *least = NULL;

        for (size_t k = 0; k < headings.count; k++) {
            const struct words described = keys_described(section_of(page, headings.items[k]));
            const char *missing = words_beyond(&keys, &described);
            if (!least || strlen(missing) < strlen(least))
                least = missing;
        }
        cr_expect_str_empty(least, "the section on %s lacks:%s", tables.items[i], least);
    }
}

Test(manual, the_network_of_the_service_is_accepted)
{
    const char *opened = process_capture(
        ARGV("sed", "s/^    # \\(snmp:\\|  \\)/    \\1/", SOURCE_DIR "/packaging/network.yaml"));
    const char *const files[] = {scratch_file("opened.yaml", "%s", opened),
                                 SOURCE_DIR "/packaging/network.yaml"};

    expect_text(opened, "\n    snmp:\n      listen:");
    for (size_t i = 0; i < COUNT_OF(files); i++)
        process_capture(ARGV(PROGRAM("gmplsd"), "-c", files[i], "--node", "a", "--check"));
}
