/* What SNMP does to the store of a real daemon, apart from rows of its own. */
#include "tests/e2e/keeper.h"

#include <criterion/criterion.h>

#define IF_ALIAS "1.3.6.1.2.1.31.1.1.1.18.1002"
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
