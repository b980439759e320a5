/*
 * Runs the recipes of docs/mib.md, on the network in that page's first yaml block. In a console
 * block, a command follows "$ ". Where the page shows its output, that is waited for.
 */
#include "tests/e2e/judges.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#define LOOPBACK "127.0.0.1:"

/* Each port of the page stands for a free one. */
static const char *with_free_ports(const char *text)
{
    static uint16_t ports[UINT16_MAX + 1];
    const char *address = strstr(text, LOOPBACK);
    const char *done = "";

    for (char *rest; address; text = rest, address = strstr(text, LOOPBACK)) {
        uint16_t *port = &ports[(uint16_t)strtoul(address + strlen(LOOPBACK), &rest, 10)];

        *port = *port ? *port : free_udp_port();
        done = formatted("%s%.*s" LOOPBACK "%u", done, (int)(address - text), text, *port);
    }
    return formatted("%s%s", done, text);
}

/* Moves *page past the next block of that kind. NULL if there is none. */
static const char *next_block(const char **page, const char *kind)
{
    const char *fence = formatted("```%s\n", kind);
    const char *start = strstr(*page, fence);

    if (!start)
        return NULL;
    start += strlen(fence);
    *page = strstr(start, "```");
    return formatted("%.*s", (int)(*page - start), start);
}

static struct outcome run(const char *variables, const char *command)
{
    return process_run(ARGV("sh", "-ec", formatted("%s%s", variables, command)));
}

static void run_command(const char *command, const char *shown)
{
    static const char *variables = "";

    if (command[strspn(command, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_")] == '=') {
        variables = formatted("%s%s\n", variables, command);
    } else if (*shown) {
        WAIT_UNTIL(strcmp(run(variables, command).output, shown) == 0, "%s\nto print:\n%snot:\n%s",
                   command, shown, run(variables, command).output);
    } else {
        const struct outcome outcome = run(variables, command);

        cr_assert_eq(outcome.status, 0, "%s\n%s", command, outcome.errors);
    }
}

static size_t run_block(const char *block)
{
    size_t count = 0;

    for (const char *next; *block; block = next, count++) {
        const char *end = strchr(block, '\n');

        cr_assert(strncmp(block, "$ ", 2) == 0, "no command starts:\n%s", block);
        while (end[-1] == '\\')
            end = strchr(end + 1, '\n');
        next = strstr(end, "\n$ ");
        next = next ? next + 1 : end + strlen(end);
        run_command(formatted("%.*s", (int)(end - block - 2), block + 2),
                    formatted("%.*s", (int)(next - end - 1), end + 1));
    }
    return count;
}

Test(recipes, every_recipe_of_the_manual_works)
{
    const char *page = with_free_ports(file_text(SOURCE_DIR "/docs/mib.md"));
    size_t count = 0;

    use_published_modules();
    setenv("PATH", formatted(PROGRAM_DIR ":%s", getenv("PATH")), 1);
    lab_up(scratch_file("recipes.yaml", "%s", next_block(&page, "yaml")));
    for (const char *block; (block = next_block(&page, "console"));)
        count += run_block(block);
    cr_assert_geq(count, 10);
}
