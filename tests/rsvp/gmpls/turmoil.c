/* The GMPLS procedures all at once, over a control network that loses and reorders packets. */
#include "tests/rsvp/gmpls/peers.h"

enum { SEEDS = 6, STEPS = 60, TUNNELS = 4 };

static const char *const nodes[] = {"a", "b", "c", "d"};
static const char *const links[] = {"a-b", "b-c", "c-d"};

static unsigned draw(uint64_t *state, unsigned below)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)(*state >> 33) % below;
}

static const char *head_of(unsigned tunnel)
{
    return tunnel % 2 ? "a" : "d";
}

static struct phrase name_of(unsigned tunnel)
{
    return phrase("t%u", tunnel);
}

static void take_a_step(struct story *net, uint64_t *state)
{
    static const char *const changes[] = {"admin-status: up", "admin-status: down",
                                          "admin-status: testing", "bandwidth: 1G",
                                          "bandwidth: 2G"};
    const unsigned tunnel = draw(state, TUNNELS);
    const unsigned action = draw(state, 8);

    if (action < 4) {
        change_tunnel(net, head_of(tunnel), name_of(tunnel).text, "%s",
                      changes[draw(state, COUNT_OF(changes))]);
    } else if (action < 7) {
        const struct entry *entry = entry_at(net, nodes[draw(state, 4)], name_of(tunnel).text);
        if (entry && entry->lsp)
            lsp_request_admin_flags(entry->lsp, draw(state, 8), &(struct phrase){""});
    } else {
        const char *link = links[draw(state, COUNT_OF(links))];
        cut(net, link);
        run_for(net, draw(state, 3) * MILLISECOND);
        repair(net, link);
    }
    run_for(net, draw(state, 2) ? draw(state, 500) : draw(state, 700) * MILLISECOND);
}

Test(turmoil, once_it_is_over_every_tunnel_comes_up_and_deletion_leaves_nothing)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        struct story *net = story_of("a-b; b-c ends: [{node: b, id: 1}, {node: c, id: 1}]; c-d;"
                                     "node b converts-wavelength: %s; node c rsvp: {path-notify: "
                                     "self, resv-notify: self}",
                                     seed % 2 ? "true" : "false");
        uint64_t state = seed;

        sim_set_faults(net->sim, &(struct sim_faults){10, 10, 20});
        for (unsigned i = 0; i < TUNNELS; i++)
            add_tunnel(net, head_of(i), name_of(i).text, "to: %s, bidirectional: true",
                       head_of(i + 1));
        for (int i = 0; i < STEPS; i++)
            take_a_step(net, &state);
        sim_set_faults(net->sim, &(struct sim_faults){0});
        run_for(net, 100 * SECOND);
        for (unsigned i = 0; i < TUNNELS; i++)
            change_tunnel(net, head_of(i), name_of(i).text, "admin-status: up, admin-flags: []");
        run_for(net, 300 * SECOND);
        for (unsigned i = 0; i < TUNNELS; i++) {
            for (size_t k = 0; k < COUNT_OF(nodes); k++)
                cr_assert(is_up(net, nodes[k], name_of(i).text), "seed %u: t%u is not up at %s",
                          (unsigned)seed, i, nodes[k]);
        }
        for (unsigned i = 0; i < TUNNELS; i++)
            tunnel_delete(tunnel_named(node_in(net, head_of(i)), name_of(i).text));
        run_for(net, 100 * SECOND);
        expect_nothing_left(net);
        story_end(net);
    }
}
