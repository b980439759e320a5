/* Every example in the manual and the manual pages works, or says why it cannot be tried. */
#include "tests/install/examples/kinds.h"
#include "tests/install/examples/session.h"
#include "tests/install/pages.h"

#include <criterion/parameterized.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#define MAN "packaging/man/"

struct page {
    char name[64]; /* from the top of the source */
};

/*
 * A manual page's displays become fenced blocks, line for line, with the comment after .Bd as the
 * fence's words. A display of one line has no room for those, so it becomes a block of no kind.
 */
static struct block open_examples(const char *name)
{
    static const char to_fences[] = "s/^\\.Bd[^\\]*(\\\\\" )?|^\\.Ed$/```/\n"
                                    "s/^\\.D[l1] .*/```\\n```/\n"
                                    "s/\\\\e/\\\\/g";
    const char *path = formatted(SOURCE_DIR "/%s", name);

    if (strncmp(name, MAN, strlen(MAN)) != 0)
        return page_open(path);
    struct block block = page_open(
        scratch_file("fenced.md", "%s", process_capture(ARGV("sed", "-E", to_fences, path))));

    block.page = path;
    return block;
}

/* All, or those with GMPLS_PAGE in their names. No process can be run outside a test. */
ParameterizedTestParameters(examples, work_in_the_order_of_their_page)
{
    static struct page pages[64];
    const char *only = getenv("GMPLS_PAGE");
    glob_t files;
    size_t count = 0;

    if (glob(SOURCE_DIR "/{./*.md,docs/*.md," MAN "*}", GLOB_BRACE, NULL, &files) != 0 ||
        files.gl_pathc > COUNT_OF(pages))
        abort();
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *name = files.gl_pathv[i] + strlen(SOURCE_DIR "/");

        if (!only || strstr(name, only))
            snprintf(pages[count++].name, sizeof pages->name, "%s", name);
    }
    globfree(&files);
    return cr_make_param_array(struct page, pages, count);
}

ParameterizedTest(const struct page *page, examples, work_in_the_order_of_their_page)
{
    session_open();
    for (struct block block = open_examples(page->name); next_block(&block);)
        try_block(&block);
    session_close();
}

/* Unlike the test above, this needs no root to reach the end of a page. */
Test(examples, each_is_of_a_known_kind_and_each_scene_is_used)
{
    struct words pages = manual_pages();
    struct words asked = {0};
    const struct words scenes = words_in(file_text(SCENES), "^## (.+)$");

    words_collect(&pages, SCENES + strlen(SOURCE_DIR "/"), "(.+)");
    words_collect(&pages, process_capture(ARGV("find", (SOURCE_DIR "/" MAN))), "(" MAN ".+)");
    for (size_t i = 0; i < pages.count; i++)
        for (struct block block = open_examples(pages.items[i]); next_block(&block);) {
            cr_expect(is_of_known_kind(&block),
                      "%s:%u: give the block one of the kinds in docs/contributing.md",
                      pages.items[i], block.line);
            words_collect(&asked, block.marks, " given=([^ ]+)");
            words_collect(&asked, block.marks, " then=([^ ]+)");
        }
    expect_same_words(&asked, "the manual", &scenes, "scenes.md");
}

Test(examples, one_that_nothing_would_try_is_of_no_known_kind)
{
    const char *page = scratch_file("page.md", "```\nls\n```\n"
                                               "```text\nls\n```\n"
                                               "  ~~~bash\nls\n  ~~~\n"
                                               "```console slow\n$ ls\n```\n"
                                               "```sh thne=typo\nls\n```\n");
    size_t count = 0;

    for (struct block block = page_open(page); next_block(&block); count++)
        cr_expect_not(is_of_known_kind(&block), "line %u", block.line);
    cr_expect_eq(count, 5);
}

Test(examples, what_is_shown_may_differ_only_in_times_spaces_and_what_it_leaves_out)
{
    static const char printed[] = "2026-03-01T09:30:05.914Z blue  up 4.2s\nred down 3\n";
    static const struct {
        struct shown shown;
        bool is_all, is_excerpt;
    } cases[] = {
        {{"2030-12-31T00:00:00.000Z blue up 0s\nred down 3\n", false}, true, true},
        {{"... blue ...\nred down 3\n", false}, true, true},
        {{"... red down 4\n", true}, true, true},
        {{"... red down 4\n", false}, false, false},
        {{"blue up\nred\n", false}, false, true},
        {{"... blue up 1s\n", false}, false, true},
        {{"red\nblue\n", false}, false, false},
        {{"blue down\n", false}, false, false},
        {{"... blu ...\n", false}, false, false},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_eq(is_all_of(cases[i].shown, printed), cases[i].is_all, "%zu", i);
        cr_expect_eq(is_excerpt_of(cases[i].shown, printed), cases[i].is_excerpt, "%zu", i);
    }
}
