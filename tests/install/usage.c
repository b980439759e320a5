#include "tests/install/usage.h"

const struct usage usages[] = {
    {"gmplsd", NULL, "gmplsd.8"},           {"gmpls-fabric", NULL, "gmpls-fabric.8"},
    {"gmplsctl", NULL, "gmplsctl.1"},       {"gmplsctl", "decode", "gmplsctl.1"},
    {"gmplsctl", "traps", "gmplsctl.1"},    {"gmpls-lab", NULL, "gmpls-lab.1"},
    {"gmpls-lab", "sim", "gmpls-lab.1"},    {"gmpls-lab", "probe", "gmpls-lab.1"},
    {"gmpls-lab", "replay", "gmpls-lab.1"}, {0},
};

const char *usage_help(const struct usage *usage)
{
    const char *program = formatted("%s/%s", PROGRAM_DIR, usage->program);

    return process_capture(usage->command ? ARGV(program, usage->command, "--help")
                                          : ARGV(program, "--help"));
}

struct words usage_options(const struct usage *usage)
{
    const char *help = usage_help(usage);
    struct words options = words_in(help, "^  (--?[a-z][a-z-]*)");

    words_collect(&options, help, "^  -[a-z-]+ ?[A-Z]*, (--[a-z-]+)");
    return options;
}

struct words usage_commands(const struct usage *usage)
{
    return words_in(text_between(usage_help(usage), "\n\n", "\nOptions:"),
                    "^  ([a-z]+( [a-z]+)?) ");
}

const char *key_tables_source(void)
{
    return process_capture(
        ARGV("find", (SOURCE_DIR "/app/config"), "-name", "*.c", "-exec", "cat", "{}", "+"));
}

struct words key_tables(const char *source)
{
    return words_in(source, "const struct key ([a-z_]+)\\[\\] = ");
}

struct words keys_of_table(const char *source, const char *table)
{
    const char *rows = text_between(source, formatted("const struct key %s[] = ", table), "};");
    struct words keys = words_in(rows, "\\{\"([^\"]+)\"");

    words_collect(&keys, rows, "\\{\\.name = \"([^\"]+)\"");
    cr_assert_gt(keys.count, 0, "%s has no keys", table);
    return keys;
}
