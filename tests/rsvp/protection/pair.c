#include "tests/rsvp/protection/pair.h"

struct story *protected_story(const char *network, const char *keys)
{
    struct story *story = story_of("%s", network);

    signal_tunnel(story, "a", "blue",
                  phrase("to: z, bidirectional: true, wait-to-restore: 1min, %s", keys).text);
    expect_books_agree(story);
    return story;
}

void end_protected_story(struct story *story)
{
    tunnel_delete(tunnel_named(node_in(story, "a"), "blue"));
    run_for(story, 100 * SECOND);
    expect_nothing_left(story);
    story_end(story);
}

struct lsp *lsp_for(const struct story *story, const char *node, enum purpose_in_pair purpose)
{
    const struct session *session =
        session_find(node_in(story, node), &entry_at(story, "a", "blue")->tunnel->session->key);
    struct lsp *lsp = session ? LIST_FIRST(&session->lsps) : NULL;

    while (lsp && !(lsp->signalled && lsp->request->protecting == (purpose == PROTECTING)))
        lsp = LIST_NEXT(lsp, in_session);
    return lsp;
}

static struct phrase links_for(const struct story *story, enum purpose_in_pair purpose)
{
    const struct lsp *lsp = lsp_for(story, "a", purpose);

    return lsp ? links_of(story, &lsp->recorded.route) : (struct phrase){""};
}

void expect_pair(struct story *story, const char *working, const char *protecting)
{
    expect_books_agree(story);
    cr_assert_str_eq(
        phrase("%s | %s", links_for(story, WORKING).text, links_for(story, PROTECTING).text).text,
        phrase("%s | %s", working, protecting).text, "the LSPs take %s | %s, not %s | %s\n%s",
        links_for(story, WORKING).text, links_for(story, PROTECTING).text, working, protecting,
        story->log);
}

void expect_in_use(const struct story *story, enum purpose_in_pair purpose)
{
    static const char *const ends[] = {"a", "z"};

    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const struct lsp *lsp = lsp_for(story, ends[i], purpose);
        cr_assert(lsp && lsp->connected && cross_connect_of(lsp).selected,
                  "%s does not receive from the %s LSP\n%s", ends[i],
                  purpose == WORKING ? "working" : "protecting", story->log);
    }
    cr_assert(is_up(story, "a", "blue") &&
              lsp_at(story, "a", "blue") == lsp_for(story, "a", purpose));
}

uint32_t word_in(const struct sent *sent, uint8_t class_num, size_t word)
{
    struct reader reader = {.rest = object_in(sent, class_num).raw};

    read_span(&reader, 4 * (word + 1));
    return read_u32(&reader);
}
