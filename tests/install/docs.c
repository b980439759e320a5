/* The README and docs/: their links resolve, they leave nothing out, and their examples work. */
#include "tests/install/usage.h"
#include "tests/support/needs.h"

#include <ctype.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define RING (SOURCE_DIR "/examples/ring.yaml")

/* As paths from the top of the source. */
static struct words pages(void)
{
    return words_in(process_capture(ARGV("sh", "-c", "cd \"$0\"; ls *.md docs/*.md", SOURCE_DIR)),
                    "^(.+)$");
}

static const char *page_text(const char *page)
{
    return file_text(formatted(SOURCE_DIR "/%s", page));
}

/* Moves *text past the next block of that kind, and returns its contents. NULL if there is none. */
static const char *take_block(const char **text, const char *kind)
{
    const char *fence = formatted("\n```%s\n", kind);

    *text = strstr(*text, fence);
    if (!*text)
        return NULL;
    const char *block = text_between(*text, fence, "```");

    *text += strlen(block);
    return block + strlen(fence);
}

/* As GitHub names a heading: in lower case, with hyphens for spaces and no punctuation. */
static bool has_anchor(const char *path, const char *anchor)
{
    const struct words headings = words_in(file_text(path), "^#+ (.+)$");

    for (size_t i = 0; i < headings.count; i++) {
        const char *name = "";

        for (const char *at = headings.items[i]; *at; at++)
            if (isalnum((unsigned char)*at) || strchr(" -_", *at))
                name = formatted("%s%c", name, *at == ' ' ? '-' : tolower((unsigned char)*at));
        if (strcmp(name, anchor) == 0)
            return true;
    }
    return false;
}

static void expect_target(const char *page, const char *link)
{
    const int length = (int)strcspn(link, "#");
    const char *folder = strchr(page, '/') ? SOURCE_DIR "/docs" : SOURCE_DIR;
    const char *path =
        length ? formatted("%s/%.*s", folder, length, link) : formatted(SOURCE_DIR "/%s", page);

    cr_expect(access(path, F_OK) == 0 && (!link[length] || has_anchor(path, link + length + 1)),
              "%s: %s leads nowhere", page, link);
}

Test(docs, every_link_resolves_and_the_readme_lists_every_page)
{
    const struct words all = pages();
    const struct words listed = words_in(page_text("README.md"), "^\\| \\[[^]]+]\\(([^)]+)\\)");

    cr_expect_str_eq(words_beyond(&all, &listed), " README.md", "the README's tables lack:%s",
                     words_beyond(&all, &listed));
    for (size_t i = 0; i < all.count; i++) {
        /* A colon is that of a URL. */
        const struct words links = words_in(page_text(all.items[i]), "]\\(([^):]+)\\)");

        for (size_t k = 0; k < links.count; k++)
            expect_target(all.items[i], links.items[k]);
    }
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

static struct outcome check_yaml(const char *block)
{
    const char *file = scratch_file("block.yaml", "%s", block);

    if (strstr(block, "scenario:"))
        return process_run(ARGV(PROGRAM("gmpls-lab"), "sim", RING, file));
    if (strstr(block, "router-id:"))
        return process_run(ARGV(PROGRAM("gmplsd"), "--check", "-c", file));
    return process_run(ARGV(PROGRAM("gmplsd"), "--check", "-c", RING, "-c", file));
}

static struct outcome check_case(const char *block)
{
    return process_run(ARGV(PROGRAM("gmpls-lab"), "probe", "--list", "--cases",
                            scratch_file("block.case", "%s", block)));
}

static size_t check_blocks(const char *kind, struct outcome (*check)(const char *block))
{
    const struct words all = pages();
    size_t count = 0;

    for (size_t i = 0; i < all.count; i++) {
        const char *text = page_text(all.items[i]);

        for (const char *block; (block = take_block(&text, kind)); count++) {
            const struct outcome outcome = check(block);
            cr_expect_eq(outcome.status, 0, "%s:\n%s%s%s", all.items[i], block, outcome.output,
                         outcome.errors);
        }
    }
    return count;
}

Test(docs, every_network_scenario_and_case_passes_its_check)
{
    cr_expect_geq(check_blocks("yaml", check_yaml), 10);
    cr_expect_geq(check_blocks("case", check_case), 1);
}

/* A folder like a built checkout, on a loopback of its own, where the examples' ports are free. */
static void enter_checkout(void)
{
    need_root();
    cr_assert_eq(unshare(CLONE_NEWNET), 0);
    cr_assert_eq(chdir(scratch_folder()), 0);
    setenv("GMPLS_LAB", scratch_path("lab"), 1);
    process_at_end(ARGV(PROGRAM("gmpls-lab"), "down"));
    process_capture(ARGV("ip", "link", "set", "lo", "up"));
    cr_assert(mkdir("build", S_IRWXU) == 0 && symlink(PROGRAM_DIR, "build/bin") == 0 &&
              symlink(SOURCE_DIR "/examples", "examples") == 0 && symlink("/bin/true", "run") == 0);
}

static void find_programs(void)
{
    setenv("PATH", formatted(PROGRAM_DIR ":%s", getenv("PATH")), 1);
}

/* Runs the page's block that starts so, and returns what it prints. */
static const char *run_block(const char *page, const char *start)
{
    const char *text = strstr(page_text(page), formatted("\n```sh\n%s", start));

    cr_assert_not_null(text, "%s has no block that starts with %s", page, start);
    return process_capture(ARGV("sh", "-ec", take_block(&text, "sh")));
}

Test(docs, the_readmes_lab_runs)
{
    enter_checkout();
    const char *output = run_block("README.md", "./run build");

    expect_part(output, "red  added");
    expect_part(output, "40 channels of 50GHz");
    expect_part(output, "STRING: \"red\"");
    expect_part(output, "Stopped 4 daemons");
}

Test(docs, the_labs_and_the_simulation_run)
{
    enter_checkout();
    find_programs();
    expect_part(run_block("docs/labs.md", "gmpls-lab up examples"), "b-c  failed");
    expect_part(run_block("docs/labs.md", "gmpls-lab up --netns"), "STRING: \"blue\"");
    expect_part(run_block("docs/simulator.md", "gmpls-lab sim"), "expectations met");
}

/* Times and counts vary, so only the words are compared. */
static bool has_words_of(const char *shown, const char *output, const struct process *background)
{
    static const char word[] = "([A-Za-z][A-Za-z-]+)";
    const struct words expected = words_in(shown, word);
    struct words found = words_in(output, word);

    if (background)
        words_collect(&found, process_output(background), word);
    return !*words_beyond(&expected, &found);
}

/* One that only looks is repeated until it shows what the page does. */
static void run_command(const char *command, const char *shown, struct process **background)
{
    const char *output = "";

    if (command[strlen(command) - 1] == '&') {
        *background =
            process_start(ARGV("sh", "-c", formatted("exec %s", text_between(command, "", " &"))));
    } else if (strstr(command, " show ")) {
        WAIT_UNTIL(has_words_of(shown, output = process_capture(ARGV("sh", "-c", command)), NULL),
                   "%s to print:%s\nnot:\n%s", command, shown, output);
        return;
    } else {
        output = process_capture(ARGV("sh", "-c", command));
    }
    WAIT_UNTIL(has_words_of(shown, output, *background), "%s to print:%s\nnot:\n%s%s", command,
               shown, output, *background ? process_output(*background) : "");
}

/* Runs the page's console blocks, with those options for each command that asks a daemon. */
static size_t run_session(const char *text, const char *options)
{
    struct process *background = NULL;
    size_t count = 0;

    for (const char *block; (block = take_block(&text, "console"));) {
        for (block = formatted("\n%s", block); *block; count++) {
            const char *step = text_between(block, "\n$ gmplsctl ", "\n$ ");
            const char *words = text_between(step + strlen("\n$ gmplsctl"), " ", "\n");

            run_command(formatted("gmplsctl %s%s", strstr(words, " -c ") ? "" : options, words),
                        strchr(step + 1, '\n'), &background);
            block += strlen(step);
        }
    }
    return count;
}

static void write_network_of(const char *page)
{
    const char *text = page_text(page);

    scratch_file("network.yaml", "%s", take_block(&text, "yaml"));
}

Test(docs, the_walk_through_reaches_its_trap)
{
    enter_checkout();
    find_programs();
    write_network_of("docs/router.md");
    process_capture(ARGV(PROGRAM("gmpls-lab"), "up", "network.yaml",
                         scratch_file("stand-in.yaml", "nodes: {b: {external: false}}\n")));
    cr_expect_geq(run_session(page_text("docs/router.md"), "--node a"), 8);
}

Test(docs, the_route_is_that_of_the_example_network)
{
    cr_assert_eq(chdir(scratch_folder()), 0);
    find_programs();
    write_network_of("docs/network-file.md");
    cr_expect_geq(run_session(page_text("docs/commands.md"), ""), 1);
}
