/* As the neighbour of another's router: RFC 3473 sections 9.2 to 9.5.3, RFC 5063 section 4. */
#include "tests/support/story/peer.h"

enum { T_BIT = 4, R_BIT = 2 };

struct greeting {
    uint32_t instance, restart_ms, recovery_ms, capabilities;
};

static const struct greeting running = {7, 100000, 0, T_BIT};
static const struct greeting restarted = {8, 100000, 40000, T_BIT | R_BIT};

static void greet(struct story *net, const char *from, struct greeting greeting)
{
    struct draft hello = draft_of(net, from, *from == 'a' ? "a-b" : "b-c", MESSAGE_HELLO);

    DRAFT_ADD(&hello, CLASS_HELLO, .hello.source_instance = greeting.instance);
    DRAFT_WORDS(&hello, 131, 1, greeting.restart_ms, greeting.recovery_ms);
    DRAFT_WORDS(&hello, 134, 1, greeting.capabilities);
    deliver(net, "b", &hello);
}

static void keep_greeting(struct story *net, const char *from, struct greeting greeting,
                          int seconds)
{
    for (int i = 0; i < seconds; i++) {
        greet(net, from, greeting);
        run_for(net, 950 * MILLISECOND);
    }
}

/* a - b - c on packet links, with one LSP. Only b is ours. */
static struct story *carrying(struct draft *path, struct draft *resv)
{
    struct story *net =
        story_of("a-b " PACKET_LINK "; b-c " PACKET_LINK "; node a external: true;"
                 "node c external: true; node b rsvp: {graceful-restart: true, restart-time: 45s}");

    *path = draft_path(net, "a", "a-b", "c");
    *resv = carry_through(net, path);
    return net;
}

Test(restart_neighbor, requests_and_acks_make_the_offer_with_nothing_to_recover)
{
    struct draft path;
    struct draft resv;
    struct story *net = carrying(&path, &resv);

    greet(net, "a", running);
    const struct sent *const hellos[] = {first_sent(net, 0, "b", "a", MESSAGE_HELLO),
                                         last_sent(net, "b", "a", MESSAGE_HELLO)};
    for (size_t i = 0; i < COUNT_OF(hellos); i++) {
        static const uint8_t times[] = {0, 12, 131, 1, 0, 0, 0xaf, 0xc8, 0, 0, 0, 0};
        static const uint8_t bits[] = {0, 8, 134, 1, 0, 0, 0, T_BIT};
        cr_assert_eq(object_in(hellos[i], CLASS_HELLO).hello.ack, i == 1);
        cr_assert_str_eq(classes_in(hellos[i]).text, "22 131 134");
        cr_assert_arr_eq(object_in(hellos[i], CLASS_RESTART_CAP).raw.data, times, sizeof times);
        cr_assert_arr_eq(object_in(hellos[i], CLASS_CAPABILITY).raw.data, bits, sizeof bits);
    }
    story_end(net);

    net = story_of("a-b");
    settle(net);
    cr_assert_str_eq(classes_in(last_sent(net, "b", "a", MESSAGE_HELLO)).text, "22");
    story_end(net);
}

Test(restart_neighbor, silence_is_borne_for_the_restart_time_that_was_offered)
{
    static const struct {
        struct greeting offer;
        usec borne;
    } cases[] = {
        {{7, 0, 0, 0}, 0}, {{7, 20000, 0, 0}, 20 * SECOND}, {{7, 90000, 1, 0}, 90 * SECOND}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct draft path;
        struct draft resv;
        struct story *net = carrying(&path, &resv);
        const usec silent = sim_now(net->sim) + 10500 * MILLISECOND;
        greet(net, "c", cases[i].offer);
        WAIT_FOR(net, 200 * SECOND, !is_up(net, "b", "theirs"));
        cr_assert_eq(sim_now(net->sim), silent + cases[i].borne);
        expect_down(net, "b", "theirs", .code = 25, .value = 11, .link = "b-c");
        story_end(net);
    }
}

Test(restart_neighbor, state_is_kept_unrefreshed_through_an_indeterminate_wait)
{
    const struct greeting forever = {7, 0xffffffff, 0, 0};
    struct draft path;
    struct draft resv;
    struct story *net = carrying(&path, &resv);

    greet(net, "a", forever);
    greet(net, "c", forever);
    const uint32_t instance =
        object_in(last_sent(net, "b", "c", MESSAGE_HELLO), CLASS_HELLO).hello.source_instance;
    run_for(net, 11 * SECOND);
    size_t since = net->sent_count;
    run_for(net, 1000 * SECOND);
    const struct hello hello =
        object_in(last_sent(net, "b", "c", MESSAGE_HELLO), CLASS_HELLO).hello;
    cr_assert(hello.source_instance == instance && hello.destination_instance == 0);
    cr_assert_eq(count_sent(net, since, "b", NULL, MESSAGE_HELLO), net->sent_count - since);
    cr_assert(is_up(net, "b", "theirs"));

    /* Section 9.4: the same instance, so only the channel had failed. */
    since = net->sent_count;
    greet(net, "a", forever);
    greet(net, "c", forever);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_RESV), 1);
    cr_assert_eq(
        count_objects(first_sent(net, since, "b", "c", MESSAGE_PATH), CLASS_RECOVERY_LABEL), 0);
    story_end(net);
}

Test(restart_neighbor, a_restarted_next_hop_gets_its_label_back_until_it_answers)
{
    struct draft path;
    struct draft resv;
    struct story *net = carrying(&path, &resv);

    greet(net, "c", running);
    size_t since = net->sent_count;
    keep_greeting(net, "c", restarted, 3);
    cr_assert_geq(count_sent(net, since, "b", "c", MESSAGE_PATH), 3);
    const struct sent *sent = last_sent(net, "b", "c", MESSAGE_PATH);
    cr_assert_eq(label_in(sent, CLASS_RECOVERY_LABEL), 100);
    cr_assert_eq(object_in(sent, CLASS_RECOVERY_LABEL).ctype, 1);

    deliver(net, "b", &resv);
    since = net->sent_count;
    keep_greeting(net, "c", restarted, 46);
    cr_assert_eq(
        count_objects(first_sent(net, since, "b", "c", MESSAGE_PATH), CLASS_RECOVERY_LABEL), 0);
    cr_assert_eq(count_noticed(net, 0, "b", NULL, EVENT_TUNNEL_DOWN), 0);
    story_end(net);
}

Test(restart_neighbor, a_restarted_previous_hop_gets_recovery_paths_and_no_resv_until_its_path)
{
    struct draft path;
    struct draft resv;
    struct story *net = carrying(&path, &resv);
    const struct sent *given = last_sent(net, "b", "a", MESSAGE_RESV);

    greet(net, "a", running);
    size_t since = net->sent_count;
    keep_greeting(net, "a", restarted, 29);
    cr_assert_geq(count_sent(net, since, "b", "a", 30), 3);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_RESV), 0);

    const struct sent *sent = last_sent(net, "b", "a", 30);
    struct draft expected = path;
    const struct object hop = object_in(given, CLASS_RSVP_HOP);
    draft_set(&expected, &hop);
    DRAFT_WORDS(&expected, 34, 1, label_in(given, CLASS_LABEL));
    cr_assert_eq(sent->message.body.length, expected.length);
    cr_assert_arr_eq(sent->message.body.data, expected.objects, expected.length);
    cr_assert(address_equal(&sent->packet.destination, &given->packet.destination));

    since = net->sent_count;
    deliver(net, "b", &path);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_RESV), 1);
    keep_greeting(net, "a", restarted, 15);
    cr_assert_eq(count_sent(net, since, "b", "a", 30), 0);
    story_end(net);
}

Test(restart_neighbor, no_recovery_path_goes_to_a_node_that_wants_none)
{
    struct draft path;
    struct draft resv;
    struct story *net = carrying(&path, &resv);

    greet(net, "a", running);
    const size_t since = net->sent_count;
    keep_greeting(net, "a", (struct greeting){8, 100000, 40000, T_BIT}, 39);
    cr_assert_eq(count_sent(net, since, "b", "a", 30), 0);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_RESV), 0);
    keep_greeting(net, "a", (struct greeting){8, 100000, 0, T_BIT}, 6);
    cr_assert_eq(count_sent(net, since, "b", "a", MESSAGE_RESV), 1);
    story_end(net);
}

Test(restart_neighbor, one_that_restarts_without_its_cross_connects_is_not_helped)
{
    struct draft path;
    struct draft resv;
    struct story *net = carrying(&path, &resv);

    greet(net, "c", running);
    run_for(net, 20 * SECOND);
    greet(net, "c", (struct greeting){8, 100000, 0, T_BIT});
    expect_down(net, "b", "theirs", .code = 25, .value = 11, .link = "b-c");
    story_end(net);
}

Test(restart_neighbor, an_offer_between_node_ids_holds_for_the_links)
{
    struct draft path;
    struct draft resv;
    struct story *net = carrying(&path, &resv);

    for (uint32_t instance = 7; instance <= 8; instance++) {
        struct draft hello = {
            .type = MESSAGE_HELLO,
            .packet = {.source = ip("192.0.2.3"), .destination = ip("192.0.2.2")}};
        DRAFT_ADD(&hello, CLASS_HELLO, .hello.source_instance = instance);
        DRAFT_WORDS(&hello, 131, 1, 100000, 40000);
        deliver(net, "b", &hello);
    }
    cr_assert_eq(label_in(last_sent(net, "b", "c", MESSAGE_PATH), CLASS_RECOVERY_LABEL), 100);
    story_end(net);
}
