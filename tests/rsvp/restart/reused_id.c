/* A head that has crashed, without graceful restart, signals an LSP ID that others still hold. */
#include "tests/support/story/audit.h"

#include <string.h>

/* The tunnel went through b, and after the crash goes through `via`. The two ways meet at c. */
static struct story *crashed(const char *tunnel_keys, const char *via,
                             bool (*loses)(struct story *story, const struct sent *sent))
{
    struct story *net = story_of("a-b; b-c; a-d; d-c; c-z");
    const uint16_t lsp_id =
        signal_tunnel(net, "a", "blue", phrase("%s, path: [b]", tunnel_keys).text)
            ->entry.lsp->sender.lsp_id;

    run_for(net, 60 * SECOND);
    net->loses = loses;
    start_node(net, "a", NULL);
    signal_tunnel(net, "a", "blue", phrase("%s, path: [%s]", tunnel_keys, via).text);
    cr_assert_eq(lsp_at(net, "a", "blue")->sender.lsp_id, lsp_id);
    return net;
}

static bool c_receives_from(const struct story *net, const char *link)
{
    const struct lsp *lsp = lsp_at(net, "c", "blue");

    return lsp && lsp->connected && lsp->in.forward.fibre == &link_at(net, "c", link)->receive;
}

/* For longer than the old state could have lived. */
static void expect_steady(struct story *net, const char *link)
{
    for (int second = 0; second < 200; second++) {
        cr_assert(c_receives_from(net, link), "c has left %s after %d s\n%s", link, second,
                  net->log);
        run_for(net, SECOND);
    }
    expect_books_agree(net);
}

Test(reused_id, on_the_same_route_the_old_state_serves_the_new_lsp)
{
    struct story *net = crashed("id: 1, to: z", "b", NULL);

    expect_steady(net, "b-c");
    cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(reused_id, on_another_route_the_old_branch_is_removed_and_does_not_take_the_lsp_back)
{
    static const char *const kinds[] = {"id: 1, to: z", "id: 1, to: z, bidirectional: true",
                                        "id: 1, to: c"};

    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct story *net = crashed(kinds[i], "d", NULL);
        expect_steady(net, "d-c");
        cr_assert_eq(count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN), 1, "%s", net->log);
        const struct failure *cause = &last_noticed(net, "b", "blue", EVENT_TUNNEL_DOWN)->failure;
        cr_assert(cause->code == 23 && cause->value == 2);
        story_end(net);
    }
}

static bool is_path_err_to_b(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_PATH_ERR && strcmp(sent->to, "b") == 0;
}

Test(reused_id, if_the_old_branch_does_take_it_back_the_head_hears_and_signals_another)
{
    struct story *net = crashed("id: 1, to: z", "d", is_path_err_to_b);

    WAIT_FOR(net, 46 * SECOND, c_receives_from(net, "b-c"));
    WAIT_FOR(net, SECOND, count_noticed(net, 0, "a", "blue", EVENT_TUNNEL_DOWN) == 1);
    WAIT_FOR(net, 10 * SECOND, is_up(net, "a", "blue"));
    expect_steady(net, "d-c");
    story_end(net);
}
