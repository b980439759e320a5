/* The routes of a working and a protecting LSP. */
#include "tests/rsvp/protection/pair.h"

#include <string.h>

#define TRAP "a-b; b-c; c-z; a-c metric: 4; b-z metric: 3"

Test(disjoint, the_shortest_route_is_not_taken_where_it_would_block_the_second)
{
    struct story *net = protected_story(TRAP, "recovery: 1+1");

    expect_pair(net, "a-b b-z", "a-c c-z");
    cr_assert_eq(count_sent(net, 0, "b", "c", MESSAGE_PATH), 0);
    end_protected_story(net);
}

Test(disjoint, an_lsp_that_had_to_take_the_blocking_route_makes_room_after_the_repair)
{
    struct story *net = story_of(TRAP);

    cut(net, "a-c");
    signal_tunnel(net, "a", "blue", "to: z, recovery: 1+1");
    expect_pair(net, "a-b b-c c-z", "");
    repair(net, "a-c");
    expect_pair(net, "a-b b-z", "a-c c-z");
    expect_in_use(net, WORKING);
    cr_assert_eq(count_noticed(net, 0, NULL, "blue", EVENT_TUNNEL_DOWN), 0);
    end_protected_story(net);
}

Test(disjoint, a_new_route_keeps_out_of_the_other_s_nodes_and_srlgs)
{
    struct story *net =
        protected_story("a-b; b-z srlgs: [7]; a-c; c-z metric: 2; c-b; b-z/2 metric: 3;"
                        "c-z/2 metric: 5, srlgs: [7]; c-z/3 metric: 9",
                        "recovery: secondary");

    expect_pair(net, "a-b b-z", "a-c c-z");
    cut(net, "c-z");
    expect_pair(net, "a-b b-z", "a-c c-z/3");
    end_protected_story(net);
}

Test(disjoint, with_no_pair_the_tunnel_is_up_and_says_why_it_is_unprotected)
{
    struct story *net = protected_story("a-b; a-b/2; b-z; b-z/2", "recovery: 1+1");
    const struct failure *failure = entry_at(net, "a", "blue")->failure;

    expect_pair(net, "a-b b-z", "");
    cr_assert_eq(failure->type, FAILURE_PATH_COMPUTATION);
    cr_assert(strstr(failure->help.text, "unprotected") && strstr(failure->help.text, "node b"),
              "%s", failure->help.text);
    end_protected_story(net);
}

Test(disjoint, without_restore_each_lsp_waits_for_its_own_route)
{
    struct story *net = protected_story(RING "; b-z metric: 9", "recovery: 1+1, restore: false");

    cut(net, "b-c");
    run_for(net, 30 * SECOND);
    expect_pair(net, "", LONG_SIDE);
    repair(net, "b-c");
    run_for(net, 30 * SECOND);
    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    end_protected_story(net);
}

Test(disjoint, the_protecting_lsp_serves_while_the_given_path_cannot_be_had)
{
    struct story *net = story_of(RING);

    cut(net, "a-b");
    signal_tunnel(net, "a", "blue", "to: z, recovery: secondary, path: [b]");
    expect_pair(net, "", LONG_SIDE);
    expect_in_use(net, PROTECTING);
    end_protected_story(net);
}
