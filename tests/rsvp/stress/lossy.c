/* A network that loses, duplicates and reorders. GMPLS_SEED picks another run. */
#include "tests/support/story/peer.h"

#include <stdlib.h>

#define LAMBDA_LINK "channels: {spacing: 50GHz, first: 191THz, count: 104}"

/* A tenth are lambdas, half of them from each end, so that their setups cross. */
static struct tunnel *add_numbered(struct story *net, uint32_t number)
{
    static const char *const packet_kinds[][2] = {
        {"a", "to: d, switching: mpls, bandwidth: 1M"},
        {"d", "to: a, switching: psc1, bandwidth: 1M, bidirectional: true"},
        {"b", "to: d, switching: mpls, bandwidth: 1M, style: ff"},
    };
    const char *const *kind = packet_kinds[number % COUNT_OF(packet_kinds)];

    if (number % 10 == 0)
        return add_tunnel(net, number % 20 ? "a" : "d", phrase("t%u", number).text,
                          "to: %s, switching: lsc, bidirectional: true", number % 20 ? "d" : "a");
    return add_tunnel(net, kind[0], phrase("t%u", number).text, "%s", kind[1]);
}

static void signal_and_delete(const char *rsvp_keys, uint32_t count)
{
    struct story *net =
        story_of("defaults rsvp: {%s}; a-b " LAMBDA_LINK "; b-c " LAMBDA_LINK "; c-d " LAMBDA_LINK
                 "; a-b/2 " PACKET_LINK "; b-c/2 " PACKET_LINK "; c-d/2 " PACKET_LINK,
                 rsvp_keys);
    struct tunnel **tunnels = calloc(count, sizeof(struct tunnel *));
    const char *seed = getenv("GMPLS_SEED");

    sim_reseed(net->sim, seed ? strtoull(seed, NULL, 10) : 1);
    sim_set_faults(net->sim, &(struct sim_faults){.loss = 30, .duplication = 10, .reordering = 20});
    for (uint32_t i = 0; i < count; i++)
        tunnels[i] = add_numbered(net, i);
    for (uint32_t up = 0; up < count;) {
        run_for(net, SECOND);
        cr_assert(sim_now(net->sim) < 300 * SECOND, "only %u are up", up);
        up = 0;
        for (uint32_t i = 0; i < count; i++)
            up += tunnels[i]->entry.status == OPER_UP;
    }
    if (seed)
        cr_log_warn("all were up after %d s and %zu messages, with %zu failures",
                    (int)(sim_now(net->sim) / SECOND), net->sent_count,
                    count_noticed(net, 0, NULL, NULL, EVENT_TUNNEL_DOWN));

    for (uint32_t i = 0; i < count; i++)
        tunnel_delete(tunnels[i]);
    /* Where every tear is lost, each node in turn waits out the state's lifetime. */
    run_for(net, 700 * SECOND);
    sim_set_faults(net->sim, &(struct sim_faults){0});
    run_for(net, 70 * SECOND);
    expect_nothing_left(net);
    free(tunnels);
    story_end(net);
}

Test(lossy, a_thousand_lsps_come_up_and_their_deletion_leaves_nothing)
{
    signal_and_delete("", 1000);
}

Test(lossy, they_do_with_signed_messages)
{
    signal_and_delete("keys: [{id: 1, secret: x, algorithm: hmac-sha-256}]", 60);
}

Test(lossy, they_do_without_acknowledgements)
{
    signal_and_delete("refresh-reduction: false", 60);
}
