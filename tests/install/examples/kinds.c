#include "tests/install/examples/kinds.h"

#include "tests/install/examples/session.h"
#include "tests/install/words.h"
#include "tests/support/talk.h"

#include <jansson.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define RING (SOURCE_DIR "/examples/ring.yaml")

static const char *place_of(const struct block *block)
{
    return formatted("%s:%u", block->page, block->line);
}

static struct shown shown_in(const struct block *block, const char *text)
{
    return (struct shown){text, block_mark(block, "counts-vary") != NULL};
}

/* Takes a line and those that a backslash joins to it. It leaves out a comment at the end. */
static const char *take_command(const char **text)
{
    const char *start = *text;
    const char *end = strchr(start, '\n');

    while (end > start && end[-1] == '\\')
        end = strchr(end + 1, '\n');
    *text = end + 1;
    return text_between(formatted("%.*s", (int)(end - start), start), "", "  #");
}

static void run_script(const struct block *block)
{
    for (const char *rest = block->text; *rest;) {
        const char *command = take_command(&rest);
        const bool runs_on = !*rest && block_mark(block, "endless");

        session_type(place_of(block), runs_on ? formatted("%s &", command) : command,
                     shown_in(block, ""));
    }
}

static void run_console(const struct block *block)
{
    for (const char *rest = block->text; *rest;) {
        cr_assert(strncmp(rest, "$ ", 2) == 0, "%s: start with \"$ \"", place_of(block));
        const char *command = take_command(&rest) + strlen("$ ");
        const char *output = rest;

        while (*rest && strncmp(rest, "$ ", 2) != 0)
            rest = strchr(rest, '\n') + 1;
        session_type(place_of(block), command,
                     shown_in(block, formatted("%.*s", (int)(rest - output), output)));
    }
}

static void await_output(const struct block *block)
{
    session_await(place_of(block), shown_in(block, block->text));
}

static void await_in_file(const struct block *block)
{
    const char *path = block_mark(block, "from");

    WAIT_UNTIL(is_excerpt_of(shown_in(block, block->text), file_text(path)),
               "%s:\n%sto be in %s:\n%s", place_of(block), block->text, path, file_text(path));
}

static json_t *parsed(const struct block *block, const char *text)
{
    json_t *value = json_loads(text, JSON_DISABLE_EOF_CHECK, NULL);

    cr_assert_not_null(value, "%s: this is not JSON: %s", place_of(block), text);
    return value;
}

/* A message of JSON follows each "> " that is sent, and each "< " that must come back. */
static void hold_dialogue(const struct block *block)
{
    const int socket = talk_dial(block_mark(block, "socket"));

    for (const char *line = block->text; *line; line = strchr(line, '\n') + 1) {
        if (*line == ' ')
            continue;
        json_t *shown = parsed(block, line + 1);
        char *text = json_dumps(shown, JSON_COMPACT);

        if (*line == '>') {
            say(socket, text);
        } else {
            const char *answer = hear(socket, "");
            json_t *heard = parsed(block, answer);

            cr_expect(json_equal(shown, heard), "%s: %s came for %s", place_of(block), answer,
                      text);
            json_decref(heard);
        }
        free(text);
        json_decref(shown);
    }
    close(socket);
}

static void expect_success(const struct block *block, const char *const *argv)
{
    const struct outcome outcome = process_run(argv);

    cr_expect_eq(outcome.status, 0, "%s: %s%s", place_of(block), outcome.output, outcome.errors);
}

static void check_network(const struct block *block)
{
    const char *file = scratch_file("block.yaml", "%s", block->text);

    if (strstr(block->text, "scenario:"))
        expect_success(block, ARGV(PROGRAM("gmpls-lab"), "sim", RING, file));
    else if (strstr(block->text, "router-id:"))
        expect_success(block, ARGV(PROGRAM("gmplsd"), "--check", "-c", file));
    else
        expect_success(block, ARGV(PROGRAM("gmplsd"), "--check", "-c", RING, "-c", file));
}

static void check_case(const struct block *block)
{
    expect_success(block, ARGV(PROGRAM("gmpls-lab"), "probe", "--list", "--cases",
                               scratch_file("block.case", "%s", block->text)));
}

static void check_syntax(const struct block *block)
{
    expect_success(block, ARGV("bash", "-n", "-c", block->text));
}

static void expect_use(const struct block *block)
{
    cr_expect_not_null(strstr(block->rest, block_mark(block, "file")), "%s: nothing uses the file",
                       place_of(block));
}

/* The first that fits counts. NULL is any language, no mark in particular, and no trial. */
static const struct kind {
    const char *language, *mark;
    void (*trial)(const struct block *block);
} kinds[] = {
    {"yaml", NULL, check_network},    {"case", NULL, check_case},
    {NULL, "file", expect_use},       {NULL, "from", await_in_file},
    {"sh", "slow", check_syntax},     {"sh", "installs", check_syntax},
    {"sh", NULL, run_script},         {"console", NULL, run_console},
    {"text", "output", await_output}, {"text", "socket", hold_dialogue},
    {"text", "synopsis", NULL},       {"text", "diagram", NULL},
    {"text", "foreign", NULL},
};

static const struct kind *kind_of(const struct block *block)
{
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++)
        if ((!kind->language || strcmp(kind->language, block->language) == 0) &&
            (!kind->mark || block_mark(block, kind->mark)))
            return kind;
    return NULL;
}

bool is_of_known_kind(const struct block *block)
{
    const struct kind *kind = kind_of(block);

    if (!kind)
        return false;
    const struct words marks = words_in(block->marks, " ([^ =]+)");
    const struct words allowed =
        words_in(formatted("given then file endless counts-vary %s", kind->mark ? kind->mark : ""),
                 "([^ ]+)");

    return !*words_beyond(&marks, &allowed);
}

static void play_scene(const struct block *asker, const char *mark)
{
    const char *name = block_mark(asker, mark);
    bool found = false;

    if (!name)
        return;
    for (struct block block = page_open(SCENES); next_block(&block);)
        if (strcmp(block.heading, name) == 0) {
            found = true;
            try_block(&block);
        }
    cr_assert(found, "%s: %s has no scene %s", place_of(asker), SCENES, name);
}

void try_block(const struct block *block)
{
    const struct kind *kind = kind_of(block);
    const char *file = block_mark(block, "file");

    cr_assert(is_of_known_kind(block), "%s: the block is of no known kind", place_of(block));
    play_scene(block, "given");
    if (file)
        cr_assert_eq(chmod(scratch_file(file, "%s", block->text), S_IRWXU), 0);
    if (kind->trial)
        kind->trial(block);
    play_scene(block, "then");
}
