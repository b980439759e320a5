/*
 * Every allocation of a procedure fails in turn, at head, transit and tail. "standing" has no part
 * in it and must not notice; "blue" must end up as it would have without the shortage.
 */
#include "tests/scarcity/allocator.h"
#include "tests/support/story/audit.h"
#include "tests/support/story/peer.h"

#define QUIET "defaults rsvp: {hello: 0s}; "
#define LAMBDAS QUIET "a-b; b-c; b-d; d-c"
#define PACKETS                                                                                    \
    QUIET "a-b " PACKET_LINK "; b-c " PACKET_LINK "; b-d " PACKET_LINK "; d-c " PACKET_LINK

struct procedure {
    const char *network;
    const char *standing, *blue; /* their keys; blue is up beforehand unless this is NULL */
    const char *adding, *changing, *cutting;
    bool deleting;
    const char *route; /* blue's in the end: "" for any, NULL for none */
};

static void carry_out(struct story *net, const struct procedure *procedure,
                      struct shortage *shortage)
{
    if (procedure->adding)
        add_tunnel(net, "a", "blue", "%s", procedure->adding);
    if (procedure->changing)
        change_tunnel(net, "a", "blue", "%s", procedure->changing);
    shortage_begin(shortage);
    if (procedure->cutting)
        cut(net, procedure->cutting);
    if (procedure->deleting)
        tunnel_delete(tunnel_named(node_in(net, "a"), "blue"));
    run_for(net, 2 * SECOND);
    shortage_end();
}

static void expect_recovery(struct story *net, const struct procedure *procedure,
                            const struct shortage *shortage)
{
    struct phrase fault;

    run_for(net, 100 * SECOND);
    cr_assert_eq(count_noticed(net, 0, NULL, "standing", EVENT_TUNNEL_DOWN), 0, UNDER(shortage));
    cr_assert_eq(count_noticed(net, 0, "a", "standing", EVENT_TUNNEL_UP), 1, UNDER(shortage));
    cr_assert(is_up(net, "a", "standing") && is_up(net, "d", "standing"), UNDER(shortage));
    cr_assert_eq(is_up(net, "a", "blue"), procedure->route != NULL, UNDER(shortage));
    cr_assert_eq(entry_at(net, "c", "blue") != NULL, procedure->route != NULL, UNDER(shortage));
    cr_assert_eq(node_in(net, "c")->all_tunnels.active, procedure->route != NULL, UNDER(shortage));
    if (procedure->route && *procedure->route)
        cr_assert_str_eq(route_taken(net, "a", "blue").text, procedure->route, UNDER(shortage));
    cr_assert(audit(net, &fault), "%s, at allocation %zu", fault.text, shortage->nth);
}

static void starve(const struct procedure *procedure)
{
    FOR_EACH_SHORTAGE(shortage) {
        struct story *net = story_of("%s", procedure->network);
        struct tunnel *standing = signal_tunnel(net, "a", "standing", procedure->standing);
        if (procedure->blue)
            signal_tunnel(net, "a", "blue", procedure->blue);
        run_for(net, 2 * SECOND);
        carry_out(net, procedure, &shortage);
        expect_recovery(net, procedure, &shortage);
        tunnel_delete(standing);
        if (!procedure->deleting)
            tunnel_delete(tunnel_named(node_in(net, "a"), "blue"));
        run_for(net, 200 * SECOND);
        expect_nothing_left(net);
        story_end(net);
    }
}

#define STARVE(...) starve(&(struct procedure){__VA_ARGS__})
#define LAMBDA_TO_C "to: c, bidirectional: true"
#define MPLS_TO_C "to: c, switching: mpls, bandwidth: 1G"

Test(signalling, a_lambda_setup)
{
    STARVE(QUIET "a-b; b-c; b-d", "to: d", .adding = LAMBDA_TO_C, .route = "a-b b-c");
}

Test(signalling, a_packet_setup_with_a_loose_hop_and_an_exclusion)
{
    STARVE(PACKETS, "to: d, switching: mpls",
           .adding = MPLS_TO_C
           ", path-computation: explicit, path: [b, {hop: c, loose: true}], exclude: [d]",
           .route = "a-b b-c");
}

Test(signalling, a_protected_setup)
{
    STARVE(QUIET "a-b; b-c; a-d; d-c metric: 20", "to: d",
           .adding = LAMBDA_TO_C ", recovery: secondary", .route = "");
}

Test(signalling, a_change_of_bandwidth)
{
    STARVE(PACKETS, "to: d, switching: mpls", MPLS_TO_C, .changing = "bandwidth: 2G",
           .route = "a-b b-c");
}

Test(signalling, a_change_of_route)
{
    STARVE(LAMBDAS, "to: d", LAMBDA_TO_C, .changing = "path: [b, d]", .route = "a-b b-d d-c");
}

Test(signalling, a_cut_and_its_restoration)
{
    STARVE(LAMBDAS, "to: d", LAMBDA_TO_C, .cutting = "b-c", .route = "a-b b-d d-c");
}

Test(signalling, a_graceful_deletion)
{
    STARVE(LAMBDAS, "to: d", LAMBDA_TO_C, .deleting = true);
}

Test(signalling, a_teardown)
{
    STARVE(PACKETS, "to: d, switching: mpls", MPLS_TO_C, .deleting = true);
}
