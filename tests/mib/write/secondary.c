/* Working, protecting and secondary LSPs, as a manager sees and makes them. */
#include "tests/mib/write/manager.h"

#define INSTANCE(number) " @1." #number A_TO_C RSVP LAMBDA " mplsTunnelRowStatus=createAndGo "
#define HOP(list, address)                                                                         \
    " @" #list ".1.1 mplsTunnelHopRowStatus=createAndGo mplsTunnelHopIpAddr=" address " "

TestSuite(secondary_rows, .fini = stop_managing);

static const char *const network = "a-b; b-c; a-d metric: 2; d-c";

static void expect_rows(const char *node, const char *secondary, const char *status)
{
    expect_column(at(node), "gmplsTunnelTable", "gmplsTunnelSecondary", secondary);
    expect_column(at(node), "mplsTunnelTable", "mplsTunnelOperStatus", status);
}

Test(secondary_rows, each_row_says_what_its_lsp_is_and_the_head_entry_follows_the_one_in_use)
{
    manage(network);
    signal_tunnel(managed, "a", "blue", "to: c, id: 1, recovery: secondary");
    settle(managed);
    expect_indexes(at("a"), "mplsTunnelTable", "1.0" A_TO_C " 1.1" A_TO_C " 1.2" A_TO_C);
    expect_rows("a", "false false true", "up up dormant");
    expect_rows("d", "true", "dormant");
    expect_rows("c", "false true", "up dormant");
    expect_column(at("a"), "mplsTunnelTable", "mplsTunnelPrimaryInstance", "1 1 1");
    expect_column(at("c"), "mplsTunnelTable", "mplsTunnelPrimaryInstance", "1 1");
    expect_indexes(at("d"), "mplsXCTable", "");

    cut(managed, "a-b");
    settle(managed);
    expect_rows("a", "false false", "up up");
    expect_rows("d", "false", "up");
    repair(managed, "a-b");
    settle(managed);
    expect_column(at("a"), "mplsTunnelTable", "mplsTunnelPrimaryInstance", "3 3 3");
    expect_get("a", "mplsTunnelXCPointer.1.0" A_TO_C,
               get("a", "mplsTunnelXCPointer.1.2" A_TO_C).text);
    expect_get("a", "gmplsTunnelsActive.0", "1");
}

Test(secondary_rows, a_manager_s_secondary_instance_stands_in_while_the_primary_is_down)
{
    manage(network);
    set("a",
        HOP(1, "0xc0000202") HOP(2, "0xc0000204") INSTANCE(1) "mplsTunnelHopTableIndex=1" INSTANCE(
            2) "mplsTunnelHopTableIndex=2 gmplsTunnelSecondary=true");
    expect_rows("a", "false true", "up dormant");
    expect_rows("d", "true", "dormant");

    cut(managed, "a-b");
    settle(managed);
    expect_rows("a", "false false", "down up");
    expect_rows("d", "false", "up");

    repair(managed, "a-b");
    settle(managed);
    expect_rows("a", "false true", "up dormant");
    expect_indexes(at("d"), "mplsXCTable", "");
}

Test(secondary_rows, a_manager_chooses_the_recovery_of_a_head_entry)
{
    manage(network);
    expect_refusal("a", INSTANCE(2) "gmplsdTunnelRecovery=onePlusOne", MIB_INCONSISTENT_VALUE,
                   "gmplsdTunnelRecovery", "instance 0");
    set("a", INSTANCE(0) "gmplsdTunnelRecovery=secondary gmplsdTunnelWaitToRestore=1500");
    expect_rows("a", "false false true", "up up dormant");
    expect_get("a", "gmplsdTunnelRecovery.1.2" A_TO_C, "secondary");
    cr_expect_eq(tunnel_with_id(at("a"), 1)->config.wait_to_restore, 1500 * MILLISECOND);

    set("a", "@1.0" A_TO_C " mplsTunnelRowStatus=notInService gmplsdTunnelRecovery=onePlusOne");
    set("a", "@1.0" A_TO_C " mplsTunnelRowStatus=active");
    expect_rows("c", "false false", "up up");
}
