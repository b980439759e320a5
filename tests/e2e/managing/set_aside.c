/* A stored tunnel that the network file has since come to clash with. */
#include "tests/e2e/managing/keeper.h"

#include <criterion/criterion.h>

TestSuite(set_aside, .init = keeper_prepare);

Test(set_aside, a_tunnel_waits_until_it_fits_again_or_is_forgotten)
{
    static const char clash[] = "tunnels: [{name: grey, id: 7, from: a, to: b}]";

    keeper_start();
    ASK("a", "tunnel", "add", "red", "id=7", "to=b");
    expect_text(TRY("tunnel", "forget", "red").errors, "is not set aside");
    keeper_amend(clash);
    keeper_restart();
    expect_text(process_output(keeper.daemon), "the stored tunnel red (ID 7) is set aside");
    cr_assert_str_eq(tunnel_field("a", "grey", "id"), "7");
    expect_text(TRY("tunnel", "add", "red", "to=b").errors, "`gmplsctl tunnel forget NAME`");

    keeper_amend("");
    keeper_restart();
    cr_assert_str_eq(tunnel_field("a", "red", "id"), "7");

    keeper_amend(clash);
    keeper_restart();
    cr_assert_str_eq(field(ASK("a", "tunnel", "forget", "red"), "result"), "forgotten");
    cr_assert_eq(TRY("tunnel", "forget", "red").status, 1);
    keeper_amend("");
    keeper_restart();
    cr_assert_str_empty(tunnel_field("a", "red", "id"));
}
