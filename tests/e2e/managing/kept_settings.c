/* What SNMP does to the store of a real daemon, apart from rows of its own. */
#include "tests/e2e/managing/keeper.h"
#include "tests/support/sql.h"

#include <arpa/inet.h>
#include <criterion/criterion.h>
#include <stdio.h>

#define IF_ALIAS "1.3.6.1.2.1.31.1.1.1.18.1002"
#define CAPABILITIES "1.3.6.1.2.1.10.166.15.1.1.1.1.1001"
#define HELLO_PERIOD "1.3.6.1.2.1.10.166.15.1.1.1.2.1001"
#define PLATFORM_HELLO_PERIOD "1.3.6.1.2.1.10.166.15.1.1.1.2.0"

TestSuite(kept_settings, .init = keeper_prepare);

Test(kept_settings, they_and_the_loss_of_a_tunnel_of_gmplsctl_outlast_sigkill)
{
    keeper_start();
    cr_assert_eq(TRY("tunnel", "add", "green", "id=9", "to=b", "switching=lsc").status, 0);
    cr_assert_eq(SNMP("snmpset", IF_ALIAS, "s", "circuit-7", HELLO_PERIOD, "u", "250",
                      PLATFORM_HELLO_PERIOD, "u", "700", tunnel_oid(36, 9), "i", "6")
                     .status,
                 0);
    keeper_restart();

    cr_expect_str_eq(SNMP("snmpget", IF_ALIAS, HELLO_PERIOD, PLATFORM_HELLO_PERIOD).output,
                     "\"circuit-7\"\n250\n700\n");
    cr_expect_neq(TRY("show", "tunnel", "green").status, 0);
}

/* The "file change counter" of SQLite's header. */
static uint32_t transactions_so_far(void)
{
    enum { COUNTER_WORD = 6 };
    FILE *file = fopen(formatted("%s/state.db", keeper.state), "rbe");
    uint32_t header[COUNTER_WORD + 1];

    cr_assert(file && fread(header, sizeof header, 1, file) == 1);
    fclose(file);
    return ntohl(header[COUNTER_WORD]);
}

static struct outcome set_two_tunnels_and_a_row(void)
{
    return SNMP("snmpset", tunnel_oid(36, 8), "i", "6", tunnel_oid(34, 9), "i", "2", IF_ALIAS, "s",
                "circuit-7");
}

Test(kept_settings, a_set_of_rows_and_of_tunnels_of_gmplsctl_is_one_transaction)
{
    keeper_start();
    cr_assert_eq(TRY("tunnel", "add", "red", "id=8", "to=b", "switching=lsc").status, 0);
    cr_assert_eq(TRY("tunnel", "add", "green", "id=9", "to=b", "switching=lsc").status, 0);
    run_sql(keeper.state,
            "CREATE TRIGGER refuse BEFORE INSERT ON cells BEGIN SELECT raise(ABORT, 'no'); END");
    const uint32_t before = transactions_so_far();

    expect_text(set_two_tunnels_and_a_row().errors, "resourceUnavailable");
    cr_expect_eq(transactions_so_far(), before);
    run_sql(keeper.state, "DROP TRIGGER refuse");
    cr_assert_eq(set_two_tunnels_and_a_row().status, 0);
    cr_expect_eq(transactions_so_far(), before + 2);
    keeper_restart();

    cr_expect_str_eq(SNMP("snmpget", tunnel_oid(34, 9), IF_ALIAS).output, "2\n\"circuit-7\"\n");
    cr_expect_neq(TRY("show", "tunnel", "red").status, 0);
}

Test(kept_settings, they_outlast_a_reload_that_builds_their_link_anew)
{
    keeper_start();
    cr_assert_eq(SNMP("snmpset", HELLO_PERIOD, "u", "250", CAPABILITIES, "x", "00").status, 0);
    keeper_amend("defaults: {rsvp: {hello: 7s}}\n"
                 "links: [{name: a-b, ends: [{node: a, id: 1}, {node: b, id: 2}]}]");
    expect_text(TRY("reload").output, "replaced");

    cr_expect_str_eq(SNMP("snmpget", "-Ox", HELLO_PERIOD, CAPABILITIES).output, "250\n\"00 \"\n");
}
