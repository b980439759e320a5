/* Live nodes are fed damaged copies of what they have sent. GMPLS_SEED picks another run. */
#include "tests/support/story/peer.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 3000 };

static uint32_t draw(uint64_t *state, size_t bound)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((*state >> 33) % bound);
}

/* Acks and Hellos would otherwise be most of what there is to choose from. */
static const struct sent *pick(const struct story *net, uint64_t *random)
{
    for (;;) {
        const size_t recent = net->sent_count < 200 || draw(random, 4) == 0 ? net->sent_count : 200;
        const struct sent *sent = net->sent[net->sent_count - 1 - draw(random, recent)];
        if (sent->to && (sent->message.type <= MESSAGE_RESV || draw(random, 6) == 0))
            return sent;
    }
}

static struct object any_object(const struct draft *draft, uint64_t *random)
{
    struct span rest = {draft->objects, draft->length};
    struct object chosen = {0};
    size_t seen = 0;

    for (struct object object; next_object(&rest, &object);)
        if (draw(random, ++seen) == 0)
            chosen = object;
    return chosen;
}

static void damage(const struct story *net, struct draft *draft, uint64_t *random)
{
    const struct draft other = draft_from(&pick(net, random)->packet);
    struct object foreign = any_object(&other, random);
    uint8_t *byte = &draft->objects[draw(random, draft->length + 1)];

    foreign.status = OBJECT_UNKNOWN_CLASS; /* which is copied as it stands */
    switch (draw(random, 8)) {
    case 0:
        draft->type = (uint8_t)(1 + draw(random, MESSAGE_RESV_CONF));
        break;
    case 1:
        draft_remove(draft, any_object(draft, random).class_num);
        break;
    case 2:
        draft_add(draft, &foreign);
        break;
    case 3:
    case 4:
        draft_set(draft, &foreign);
        break;
    case 5:
        *byte = (uint8_t)draw(random, UINT8_MAX + 1);
        break;
    default:
        *byte ^= (uint8_t)(1 << draw(random, 8));
    }
}

/* Such a state rightly stays for longer than the test can wait. */
static bool has_long_period(const struct draft *draft)
{
    struct object time;

    find_object((struct span){draft->objects, draft->length}, CLASS_TIME_VALUES, &time);
    return time.refresh_ms > 40000;
}

Test(damage, tunnels_recover_from_it_and_their_deletion_leaves_nothing)
{
    static const char *const tunnels[][3] = {
        {"a", "blue", "to: d, switching: lsc, bidirectional: true"},
        {"d", "red", "to: a, switching: lsc, bidirectional: true, setup-priority: 3"},
        {"a", "green", "to: d, switching: mpls, bandwidth: 4G"},
        {"a", "grey", "to: c, switching: psc1, bidirectional: true, bandwidth: 1G"},
        {"b", "loose",
         "to: d, switching: mpls, path-computation: explicit, style: ff, "
         "path: [{hop: d, loose: true}]"},
    };
    struct story *net = story_of("a-b; b-c; c-d; b-d metric: 9; a-b/2 " PACKET_LINK
                                 "; b-c/2 " PACKET_LINK "; c-d/2 " PACKET_LINK);
    const char *seed = getenv("GMPLS_SEED");
    uint64_t random = seed ? strtoull(seed, NULL, 10) : 1;

    for (size_t i = 0; i < COUNT_OF(tunnels); i++)
        signal_tunnel(net, tunnels[i][0], tunnels[i][1], tunnels[i][2]);
    for (unsigned round = 0; round < ROUNDS; round++) {
        const struct sent *sent = pick(net, &random);
        struct draft draft = draft_from(&sent->packet);
        const size_t before = net->sent_count;
        /* With its old number it would mostly be dropped as overtaken. */
        if (draw(&random, 4) != 0)
            draft_remove(&draft, CLASS_MESSAGE_ID);
        for (uint32_t faults = draw(&random, 3); faults > 0; faults--)
            damage(net, &draft, &random);
        if (has_long_period(&draft))
            continue;
        deliver(net, sent->to, &draft);
        if (net->sent_count > before + 5000)
            cr_assert_fail("round %u started an endless exchange", round);
    }
    cr_assert_gt(drops_at(net, "b", DROP_MALFORMED), 0);
    cr_assert_gt(count_sent(net, 0, NULL, NULL, MESSAGE_PATH_ERR), 0);

    run_for(net, 700 * SECOND);
    for (size_t i = 0; i < COUNT_OF(tunnels); i++) {
        struct tunnel *tunnel = tunnel_named(node_in(net, tunnels[i][0]), tunnels[i][1]);
        /* Damage may amount to a request that it be taken out of service. */
        cr_assert(tunnel->entry.status == OPER_UP || tunnel->config.admin_flags != 0 ||
                      tunnel->config.admin_status != ADMIN_STATUS_UP,
                  "%s has not recovered: %s", tunnels[i][1],
                  tunnel->entry.failure ? tunnel->entry.failure->help.text : "");
        tunnel_delete(tunnel);
    }
    run_for(net, 300 * SECOND);
    expect_nothing_left(net);
    story_end(net);
}
