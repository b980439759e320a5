/* The tail comes to receive from the LSP that the head uses, however the two came to differ. */
#include "tests/rsvp/protection/pair.h"

#include <string.h>

#define BLUE "id: 1, to: z, bidirectional: true, recovery: 1+1"

static bool is_resv_from_d(struct story *net, const struct sent *sent)
{
    (void)net;
    return sent->message.type == MESSAGE_RESV && strcmp(sent->from, "d") == 0;
}

Test(selection, the_tail_leaves_a_protecting_lsp_that_the_head_never_came_to_use)
{
    struct story *net = story_of(RING "; a-f metric: 5; f-z");

    net->loses = is_resv_from_d;
    signal_tunnel(net, "a", "blue", BLUE);
    cut(net, "b-c");
    settle(net);
    net->loses = NULL;
    run_for(net, 10 * SECOND);
    expect_pair(net, "a-f f-z", LONG_SIDE);
    expect_in_use(net, WORKING);
    end_protected_story(net);
}

Test(selection, when_a_forgotten_protecting_lsp_times_out_the_tail_takes_the_working_one)
{
    struct story *net = story_of("defaults rsvp: {hello: 0s}; " RING);

    signal_tunnel(net, "a", "blue", BLUE);
    cut(net, "b-c");
    settle(net);
    expect_in_use(net, PROTECTING);
    start_node(net, "a", NULL);
    repair(net, "b-c");
    signal_tunnel(net, "a", "takes-lsp-id-1", "id: 2, to: b");
    signal_tunnel(net, "a", "takes-lsp-id-2", "id: 3, to: b");
    signal_tunnel(net, "a", "blue", BLUE);
    run_for(net, 200 * SECOND);
    expect_pair(net, SHORT_SIDE, LONG_SIDE);
    expect_in_use(net, WORKING);
    story_end(net);
}
