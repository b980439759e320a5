/* Bash completion, called as the shell calls it. */
#include "tests/install/usage.h"

#include <stdlib.h>
#include <unistd.h>

/* What is offered for the last word of a line, which is empty after a space. A line each. */
static const char *offered(const char *line)
{
    static const char script[] =
        "PATH=$1:$PATH; source \"$2\"; read -ra COMP_WORDS <<<\"$3\";"
        "[[ $3 == *' ' ]] && COMP_WORDS+=(''); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
        "read -r _ _ function _ < <(complete -p \"${COMP_WORDS[0]}\");"
        "\"$function\" \"${COMP_WORDS[0]}\" \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\";"
        "printf '%s\\n' \"${COMPREPLY[@]}\"";
    const char *file = SOURCE_DIR "/packaging/completion.bash";
    const struct outcome outcome =
        process_run(ARGV("bash", "-c", script, "bash", PROGRAM_DIR, file, line));

    cr_assert_str_empty(outcome.errors, "%s: %s", line, outcome.errors);
    return outcome.output;
}

static void expect_offer(const char *line, const struct words *expected)
{
    const struct words words = words_in(offered(line), "^(.+)$");

    expect_same_words(expected, "the program", &words, formatted("the completion of \"%s\"", line));
}

Test(completion, offers_the_options_of_each_help)
{
    for (const struct usage *usage = usages; usage->program; usage++) {
        const struct words options = usage_options(usage);

        expect_offer(formatted("%s %s -", usage->program, usage->command ? usage->command : ""),
                     &options);
    }
}

static void expect_commands(const char *program)
{
    const struct words commands = usage_commands(&(struct usage){.program = program});
    const struct words firsts = words_in(offered(formatted("%s --json ", program)), "^(.+)$");
    const struct words singles = words_in(words_beyond(&firsts, &commands), "([a-z]+)");
    struct words whole = words_in(words_beyond(&firsts, &singles), "([a-z]+)");

    for (size_t i = 0; i < singles.count; i++) {
        const struct words seconds =
            words_in(offered(formatted("%s %s ", program, singles.items[i])), "^(.+)$");
        for (size_t k = 0; k < seconds.count; k++)
            words_collect(&whole, formatted("%s %s", singles.items[i], seconds.items[k]), "(.+)");
    }
    expect_same_words(&commands, program, &whole, "the completion");
}

Test(completion, offers_every_command_word_by_word)
{
    expect_commands("gmplsctl");
    expect_commands("gmpls-lab");
    cr_expect_str_eq(offered("gmplsctl --node a tunnel re"), "reoptimize\n");
    cr_expect_str_eq(offered("gmplsctl --node = a sh"), "show\n");
}

Test(completion, offers_the_keys_of_a_tunnel_but_those_that_the_command_sets)
{
    const struct words all = keys_of_table(key_tables_source(), "tunnel_keys");
    const struct words fixed = words_in("name from", "([a-z]+)");
    const struct words keys = words_in(words_beyond(&all, &fixed), "([^ ]+)");

    expect_offer("gmplsctl tunnel add blue ", &keys);
}

Test(completion, offers_files_and_levels)
{
    scratch_file("ring.yaml", "#\n");
    cr_assert_eq(chdir(scratch_folder()), 0);
    cr_expect_str_eq(offered("gmplsd -c ri"), "ring.yaml\n");
    cr_expect_str_eq(offered("gmpls-lab up --netns ri"), "ring.yaml\n");
    cr_expect_str_eq(offered("gmpls-lab sim --html ri"), "ring.yaml\n");
    cr_expect_str_eq(offered("gmplsd --log-level w"), "warning\n");
    cr_expect_str_eq(offered("gmplsctl log d"), "debug\n");
}

Test(completion, offers_the_names_of_a_running_lab_and_keeps_them_text)
{
    const char *network = scratch_file(
        "network.yaml", "nodes: {east: {router-id: 192.0.2.1}, west: {router-id: 192.0.2.2}}\n"
                        "links: [{name: span, ends: [{node: east, id: 1}, {node: west, id: 1}]}]\n"
                        "tunnels: [{name: 'blue $(x)', from: east, to: west}]\n");

    setenv("GMPLS_LAB", scratch_path("lab"), 1);
    process_at_end(ARGV(PROGRAM("gmpls-lab"), "down"));
    process_capture(ARGV(PROGRAM("gmpls-lab"), "up", network));
    cr_expect_str_eq(offered("gmplsctl --node "), "east\nwest\n");
    cr_expect_str_eq(offered("gmplsctl --node east link fail "), "span\n");
    cr_expect_str_eq(offered("gmplsctl --node east show tunnel b"), "blue\\ \\$\\(x\\)\n");
    cr_expect_str_eq(offered("gmplsctl --node east mib gmplsTunnelErr"), "gmplsTunnelErrorTable\n");
}
