/* Which notifications go out, with what, and when. */
#include "tests/mib/fixture.h"

#include <string.h>

enum { MOST_KEPT = 6000 };

static struct notifier notifier;
static struct {
    struct notification notification;
    usec time;
} sent[MOST_KEPT];
static size_t sent_count;

static void keep(struct notifier *sender, const struct notification *notification)
{
    if (sent_count < MOST_KEPT) {
        sent[sent_count].notification = *notification;
        sent[sent_count].time = node_now(sender->node);
    }
    sent_count++;
}

static void start(void)
{
    fixture_start();
    notifier_start(&notifier, fixture.node, keep);
    notifier_set_enabled(&notifier, ABOUT_TUNNELS, true);
}

static void stop(void)
{
    notifier_stop(&notifier);
    fixture_stop();
}

TestSuite(notifier, .init = start, .fini = stop);

static void announce(const struct lsp *lsp, enum event_type type, size_t times)
{
    while (times-- > 0)
        node_announce(fixture.node, &(struct node_event){.type = type, .entry = &lsp->entry});
}

Test(notifier, each_event_has_its_notification)
{
    const struct failure failure = fibre_cut();
    struct lsp *lambda = add_transit_lsp(1, 1, SWITCHING_LSC);

    lsp_set_status(lambda, OPER_UP);
    announce(lambda, EVENT_TUNNEL_REROUTED, 1);
    announce(lambda, EVENT_TUNNEL_REOPTIMIZED, 1);
    announce(lambda, EVENT_TUNNEL_REMOVED, 1);
    node_announce(fixture.node,
                  &(struct node_event){.type = EVENT_LINK_DOWN, .link = fixture.node->links[0]});
    lsp_fail(lambda, &failure);
    lsp_fail(add_transit_lsp(2, 1, SWITCHING_MPLS), &failure);
    pass_time(0);

    cr_assert_eq(sent_count, 5);
    cr_expect_eq(sent[0].notification.kind, MPLS_TUNNEL_UP);
    cr_expect_eq(sent[0].notification.oper_status, OPER_UP, "the state that it enters");
    cr_expect_eq(sent[1].notification.kind, MPLS_TUNNEL_REROUTED);
    cr_expect_eq(sent[2].notification.kind, MPLS_TUNNEL_REOPTIMIZED);
    cr_expect_eq(sent[3].notification.kind, GMPLS_TUNNEL_DOWN);
    cr_expect_eq(sent[3].notification.oper_status, OPER_UP, "the state that it leaves");
    cr_expect_eq(sent[4].notification.kind, MPLS_TUNNEL_DOWN);
    cr_expect_eq(sent[4].notification.oper_status, OPER_DORMANT);
}

Test(notifier, a_delayed_notification_has_the_values_of_its_event)
{
    const struct failure failure = fibre_cut();
    struct lsp *lsp = add_transit_lsp(9, 4, SWITCHING_LSC);
    const struct notification *down = &sent[1].notification;

    notifier_set_max_rate(&notifier, 1);
    pass_time(3 * SECOND);
    lsp_set_status(lsp, OPER_UP);
    lsp_fail(lsp, &failure);
    lsp_free(lsp);
    pass_time(SECOND - 1);
    cr_assert_eq(sent_count, 1);
    pass_time(1);

    cr_assert_eq(sent_count, 2);
    cr_expect_eq(down->up_time, 300);
    cr_expect(down->index.tunnel_id == 9 && down->index.instance == 4);
    cr_expect(down->failure_type == FAILURE_PROTOCOL && down->code == 25 && down->subcode == 11);
    cr_expect_str_eq(address_text(&down->reporter).text, "192.0.2.2");
}

Test(notifier, no_second_holds_more_than_the_rate_and_little_of_it_is_wasted)
{
    static const uint32_t rates[] = {1, 7, 1000, 1999, 2500};
    const struct lsp *lsp = add_transit_lsp(1, 1, SWITCHING_LSC);

    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const uint32_t rate = rates[i];

        sent_count = 0;
        notifier_set_max_rate(&notifier, rate);
        announce(lsp, EVENT_TUNNEL_REROUTED, 1);
        pass_time(900 * MILLISECOND);
        announce(lsp, EVENT_TUNNEL_REROUTED, 2 * (size_t)rate);
        pass_time(2020 * MILLISECOND);
        cr_assert_eq(sent_count, 2 * rate + 1, "at %u a second", rate);
        for (size_t first = 0; first + rate < sent_count; first++)
            if (sent[first + rate].time - sent[first].time < SECOND)
                cr_assert_fail("too many at %u a second, from number %zu", rate, first);
        pass_time(SECOND);
    }
}

Test(notifier, without_a_limit_a_burst_goes_in_slices)
{
    announce(add_transit_lsp(1, 1, SWITCHING_LSC), EVENT_TUNNEL_REROUTED, 1000);
    cr_expect_eq(sent_count, 0, "none is sent from within the event");
    pass_time(0);
    cr_expect(sent_count > 0 && sent_count <= 64);
    pass_time(100 * MILLISECOND);
    cr_expect_eq(sent_count, 1000);
    cr_expect_eq(fixture.node->timers.count, 0);
}

Test(notifier, a_full_queue_drops_and_counts_the_newest)
{
    const struct lsp *lsp = add_transit_lsp(1, 1, SWITCHING_LSC);

    notifier_set_max_rate(&notifier, 1);
    announce(lsp, EVENT_TUNNEL_REROUTED, NOTIFIER_MAX_QUEUED + 5);
    cr_expect_eq(notifier.dropped, 5);
    cr_expect_not_null(strstr(fixture.last_log.text, "raise mplsTunnelNotificationMaxRate"));
    pass_time(0);

    notifier_set_max_rate(&notifier, 0);
    pass_time(MILLISECOND);
    cr_expect_gt(sent_count, 1, "a new rate ends the pause of the old one");
    pass_time(10 * SECOND);
    cr_expect_eq(sent_count, NOTIFIER_MAX_QUEUED);
    cr_expect_not_null(strstr(fixture.last_log.text, "5 SNMP notifications were dropped"));
}

Test(notifier, nothing_is_issued_while_disabled_nor_kept_for_later)
{
    const struct lsp *lsp = add_transit_lsp(1, 1, SWITCHING_LSC);

    announce(lsp, EVENT_TUNNEL_REROUTED, 3);
    notifier_set_enabled(&notifier, ABOUT_TUNNELS, false);
    announce(lsp, EVENT_TUNNEL_REROUTED, 3);
    notifier_set_enabled(&notifier, ABOUT_TUNNELS, true);
    announce(lsp, EVENT_TUNNEL_REOPTIMIZED, 1);
    pass_time(SECOND);

    cr_assert_eq(sent_count, 1);
    cr_expect_eq(sent[0].notification.kind, MPLS_TUNNEL_REOPTIMIZED);
}
