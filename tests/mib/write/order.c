/* RFC 3416 section 4.2.5: a SET's assignments take effect "as if simultaneously". */
#include "mib/notifier.h"
#include "tests/mib/write/manager.h"

TestSuite(order, .fini = stop_managing);

static unsigned notifications;

static void count(struct notifier *notifier, const struct notification *notification)
{
    (void)notifier, (void)notification;
    notifications++;
}

/* The scalar's parent is also that of the two tables, and its number lies between their columns'.
 */
Test(order, a_set_that_enables_notifications_reports_its_own_effect_in_any_order)
{
    static const char *const variables[] = {"@0 mplsTunnelNotificationEnable=true",
                                            "@1.0" A_TO_B " mplsTunnelAdminStatus=down",
                                            "@1 mplsTunnelResourceRowStatus=createAndGo"};
    static const size_t orders[][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                       {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        const struct phrase words = phrase("%s %s %s", variables[orders[i][0]],
                                           variables[orders[i][1]], variables[orders[i][2]]);
        const struct request *request = request_of(words.text);
        struct notifier notifier;

        manage("a-b");
        signal_tunnel(managed, "a", "blue", "id: 1, to: b");
        notifier_start(&notifier, at("a"), count);
        notifications = 0;
        const struct mib_view view = {.node = at("a"), .notifier = &notifier};

        cr_assert_eq(mib_set(&view, request->assignments, request->count).status, MIB_OK);
        settle(managed);
        cr_expect_eq(notifications, 1, "%u notifications for %s", notifications, words.text);
        notifier_stop(&notifier);
        stop_managing();
    }
}
