#include "rsvp/channel/state/agenda.h"

#include "tests/support/story/story.h"

#include <stdlib.h>

enum { APPOINTMENTS = 3000, CHANGES = 20000 };

static struct story *net;
static struct appointment appointments[APPOINTMENTS];
static size_t pending;

static void keep(struct appointment *appointment)
{
    cr_assert_eq(appointment->due, sim_now(net->sim));
    cr_assert_not(appointment_is_pending(appointment));
    pending--;
}

Test(agenda, each_appointment_is_kept_on_time_unless_it_is_moved_or_cancelled)
{
    static struct agenda agenda;
    unsigned short seed[3] = {1, 2, 3};

    net = story_of("defaults rsvp: {hello: 0s}; a-b");
    agenda_open(&agenda, node_in(net, "a"), keep);
    for (size_t i = 0; i < CHANGES; i++) {
        struct appointment *one = &appointments[nrand48(seed) % APPOINTMENTS];
        pending -= appointment_is_pending(one);
        if (i % 5 == 0)
            agenda_cancel(&agenda, one);
        else
            agenda_book(&agenda, one, sim_now(net->sim) + (nrand48(seed) >> nrand48(seed) % 32));
        pending += appointment_is_pending(one);
        if (i % 100 == 0)
            run_for(net, nrand48(seed) % SECOND);
    }
    cr_assert_gt(pending, 0);
    run_for(net, INT32_MAX);
    cr_assert_eq(pending, 0);
    expect_nothing_left(net);
    story_end(net);
}
