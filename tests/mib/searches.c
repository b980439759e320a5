/* A view that hides most rows of a large table, so that a GETNEXT takes many turns of the loop. */
#include "tests/mib/secured.h"

#include <signal.h>
#include <string.h>

#define ROLE MPLS_TE ".2.2.1.10"
#define PRIORITY MPLS_TE ".2.2.1.13"
#define ROW(id) "." #id ".7." A_ID "." C_ID
#define END "No more variables left in this MIB View (It is past the end of the MIB tree)\n"

enum { TUNNELS = 2000, SHOWN_EVERY = 700 };

/* Only the tunnels 700 and 1400 have the instance 7. */
static void start(void)
{
    secured_prepare();
    for (unsigned id = 1; id <= TUNNELS; id++)
        add_transit_lsp(id, id % SHOWN_EVERY == 0 ? 7 : 4, SWITCHING_MPLS);
    secured_start("read-community: public, users: {u: {view: few, " SECRETS "}},"
                  "views: {few: {include: ['" ROLE ".*.7', '" PRIORITY ".*.7']}}");
}

TestSuite(searches, .init = start, .fini = secured_stop);

Test(searches, a_walk_gives_the_rows_of_the_view_in_either_form)
{
    /* clang-format off */
    static const char rows[] = ROLE ROW(700) " = INTEGER: 2\n"
                               ROLE ROW(1400) " = INTEGER: 2\n"
                               PRIORITY ROW(700) " = INTEGER: 7\n"
                               PRIORITY ROW(1400) " = INTEGER: 7\n"
                               PRIORITY ROW(1400) " = " END;
    /* clang-format on */

    for (const char *const *tool = ARGV("snmpwalk", "snmpbulkwalk"); *tool; tool++) {
        const char *walk = snmp(*tool, "", AS("u"), ".1").output;

        cr_expect_str_eq(walk, rows, "%s", walk);
    }
}

/* RFC 3416 section 4.2.3: endOfMibView has the name that was asked for, and so no hidden one. */
Test(searches, each_variable_of_a_message_has_its_own)
{
    const char *answer = snmp("snmpbulkget", "", AS("u"), "-Cn1", "-Cr2", (PRIORITY ROW(1400)),
                              (ROLE), (ROLE ROW(1400)))
                             .output;

    /* clang-format off */
    cr_expect_str_eq(answer, PRIORITY ROW(1400) " = " END
                             ROLE ROW(700) " = INTEGER: 2\n"
                             PRIORITY ROW(700) " = INTEGER: 7\n"
                             ROLE ROW(1400) " = INTEGER: 2\n"
                             PRIORITY ROW(1400) " = INTEGER: 7\n", "%s", answer);
    /* clang-format on */
}

static struct process *begin_search(void)
{
    struct process *manager = live_start_asking("snmpgetnext", "", ARGV(AS("u"), (ROLE), (ROLE)));

    live_await_postponement();
    return manager;
}

Test(searches, rows_may_go_between_its_turns)
{
    struct process *manager = begin_search();

    for (unsigned id = 1; id <= SHOWN_EVERY; id++)
        lsp_free(entry_from(fixture.node, &(struct entry_index){0}, false)->lsp);

    cr_expect_str_eq(live_wait(manager).output,
                     ROLE ROW(1400) " = INTEGER: 2\n" ROLE ROW(1400) " = INTEGER: 2\n");
}

Test(searches, one_is_not_answered_once_a_reload_has_removed_its_user)
{
    struct process *manager = begin_search();

    live_reconfigure(
        &(struct snmp_settings){.listen = free_endpoint(), .read_community = "public"});

    expect_text(snmp("snmpgetnext", "public", (ROLE)).output, ROLE ".1.4.");
    cr_expect_str_empty(process_output(manager));
    process_stop(manager, SIGKILL);
}

Test(searches, the_agent_may_stop_during_one)
{
    struct process *manager = begin_search();

    live_stop();

    cr_expect_str_empty(process_output(manager));
    process_stop(manager, SIGKILL);
}
