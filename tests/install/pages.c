#include "tests/install/pages.h"

#include <ctype.h>
#include <unistd.h>

struct words manual_pages(void)
{
    return words_in(process_capture(ARGV("sh", "-c", "cd \"$0\"; ls *.md docs/*.md", SOURCE_DIR)),
                    "^(.+)$");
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
    const int folder_length = (int)(strrchr(page, '/') - page);
    const char *path = length ? formatted("%.*s/%.*s", folder_length, page, length, link) : page;

    cr_expect(access(path, F_OK) == 0 && (!link[length] || has_anchor(path, link + length + 1)),
              "%s: %s leads nowhere", page, link);
}

void expect_links_to_resolve(const char *top)
{
    const struct words pages = manual_pages();

    for (size_t i = 0; i < pages.count; i++) {
        const char *page = formatted("%s/%s", top, pages.items[i]);
        /* A colon is that of a URL. */
        const struct words links = words_in(file_text(page), "]\\(([^):]+)\\)");

        cr_expect_str_not_empty(file_text(page), "%s is missing", page);
        for (size_t k = 0; k < links.count; k++)
            expect_target(page, links.items[k]);
    }
}
