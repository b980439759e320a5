/* Tunnels of other kinds than IPv4 and lambda, and rows that meet those of signalling. */
#include "tests/mib/write/manager.h"

#include <string.h>

#define TUNNEL " @1.0" A_TO_B RSVP " mplsTunnelName=blue mplsTunnelRowStatus=createAndGo "
#define TDM " gmplsTunnelLSPEncoding=tunnelLspSdhSonet gmplsTunnelSwitchingType=tdm "
#define EXTRA " gmplsTunnelExtraParamsPtr=gmplsdTrafficSignal.4 @4 gmplsdTrafficRowStatus=4 "
#define FLEXI_GRID "a-b spectrum: {from: 193.1THz, to: 193.3THz}"

TestSuite(kinds, .fini = stop_managing);

static struct phrase traffic_at_the_tail(void)
{
    cr_assert(is_up(managed, "b", "blue"), "%s", managed->log);
    return traffic_text(&lsp_at(managed, "b", "blue")->request->traffic);
}

/* By the rule of docs/mib.md, 2001:db8::1 is 536939961, and 2001:db8::2 is 536939962. */
Test(kinds, an_ipv6_tunnel_is_indexed_by_the_ids_of_its_ends)
{
    manage("node a router-id: '2001:db8::1'; node b router-id: '2001:db8::2';"
           "a-b ends: [{node: a, address: '2001:db8:1::1'}, {node: b, address: '2001:db8:1::2'}]");
    expect_refusal("a", "@1.0.536939961.536939963" RSVP LAMBDA "mplsTunnelRowStatus=createAndGo",
                   MIB_INCONSISTENT_VALUE, "mplsTunnelRowStatus", "no node of the network file");
    set("a", "@1.0.536939961.536939962" RSVP LAMBDA "mplsTunnelRowStatus=createAndGo"
             " mplsTunnelHopTableIndex=1 @1.1.1 mplsTunnelHopRowStatus=createAndGo"
             " mplsTunnelHopAddrType=ipv6 mplsTunnelHopIpAddr=2001:db8:1::2"
             " mplsTunnelHopIpPrefixLen=128");
    expect_get("b", "mplsTunnelOperStatus.1.1.536939961.536939962", "up");
    /* RFC 3209 section 4.6.1.2. */
    cr_expect_eq(object_in(last_sent(managed, "a", "b", MESSAGE_PATH), 1).raw.data[3], 8);
}

/* RFC 7699 section 4.1: grid 3, spacing 5, n = 8 for 193.15 THz, and m = 3. */
Test(kinds, a_flexi_grid_slot_is_as_wide_as_its_label)
{
    manage(FLEXI_GRID);
    set("a", TUNNEL LAMBDA "mplsTunnelHopTableIndex=1 @1.1.1 mplsTunnelHopRowStatus=4"
                           " mplsTunnelHopIpAddr=198.51.100.2"
                           " gmplsTunnelHopExplicitForwardLabelPtr=gmplsLabelType.0.1.0 @0.1.0"
                           " gmplsLabelRowStatus=4 gmplsLabelType=3"
                           " gmplsLabelFreeform=0x6a00000800030000");
    cr_expect_str_eq(traffic_at_the_tail().text, "37.5GHz");
    cr_expect_eq(label_word(LABEL_OF(&lsp_at(managed, "b", "blue")->in.forward)), 0x6a000008);
}

Test(kinds, extra_parameters_give_a_slot_width_without_a_label)
{
    manage(FLEXI_GRID);
    set("a", TUNNEL LAMBDA EXTRA "gmplsdTrafficSlotWidth=6");
    cr_expect_str_eq(traffic_at_the_tail().text, "75GHz");
    run_for(managed, SECOND);
    expect_refusal("a", "@4 gmplsdTrafficRowStatus=destroy", MIB_INCONSISTENT_VALUE,
                   "gmplsdTrafficRowStatus", "is in use");
}

Test(kinds, extra_parameters_give_any_sonet_signal_to_a_tunnel_or_a_segment)
{
    manage("a-b switching: tdm, sonet: STM-16");
    expect_refusal("a", TUNNEL TDM EXTRA "gmplsdTrafficSignal=VC-5", MIB_WRONG_VALUE,
                   "gmplsdTrafficSignal", "value");
    expect_refusal("a", TUNNEL TDM EXTRA, MIB_INCONSISTENT_VALUE, "gmplsdTrafficRowStatus",
                   "not both");
    expect_refusal("a", TUNNEL LAMBDA EXTRA "gmplsdTrafficSignal=VC-4", MIB_INCONSISTENT_VALUE,
                   "gmplsTunnelExtraParamsPtr", "needs the switching type tdm");
    set("a", TUNNEL TDM EXTRA "gmplsdTrafficSignal=VC-4-7v");
    cr_expect_str_eq(traffic_at_the_tail().text, "VC-4-7v");

    set("a", "@5 gmplsdTrafficRowStatus=4 gmplsdTrafficSignal=VC-4-4c @1.1 mplsInSegmentRowStatus=4"
             " mplsInSegmentInterface=1001 mplsInSegmentLabel=0x10000"
             " gmplsInSegmentExtraParamsPtr=gmplsdTrafficSignal.5");
    const struct static_segment *segment =
        LIST_FIRST(&link_at(managed, "a", "a-b")->receive.statics);

    cr_expect_str_eq(traffic_text(&segment->config.traffic).text, "VC-4-4c");
}

Test(kinds, local_repair_is_for_a_manager_to_record_only_on_a_manual_tunnel)
{
    manage("a-b");
    expect_refusal("a", TUNNEL LAMBDA "mplsTunnelLocalProtectInUse=true", MIB_INCONSISTENT_VALUE,
                   "mplsTunnelLocalProtectInUse", "recorded route");
    set("a", "@1.0" A_TO_B " mplsTunnelRowStatus=createAndGo mplsTunnelLocalProtectInUse=true");
    expect_get("a", "mplsTunnelLocalProtectInUse.1.0" A_TO_B, "true");
}

Test(kinds, a_pointer_of_a_row_out_of_service_shows_only_while_it_leads_to_a_row)
{
    static const char pointer[] = "mplsTunnelResourcePointer.1.0" A_TO_B;

    manage("a-b");
    set("a", "@1.0" A_TO_B " mplsTunnelRowStatus=createAndWait @5 mplsTunnelResourceRowStatus=5"
             " @1.0" A_TO_B " mplsTunnelResourcePointer=mplsTunnelResourceMaxRate.5");
    const struct phrase shown = get("a", pointer);

    set("a", "@5 mplsTunnelResourceRowStatus=destroy");
    expect_get("a", pointer, get("a", "mplsTunnelXCPointer.1.0" A_TO_B).text);
    cr_expect_str_neq(get("a", pointer).text, shown.text);
    set("a", "@5 mplsTunnelResourceRowStatus=createAndGo");
    expect_get("a", pointer, shown.text);
}

Test(kinds, a_row_out_of_service_does_not_hide_a_signalled_lsp)
{
    manage("a-b; b-c");
    set("b", "@1.1" A_TO_C " mplsTunnelRowStatus=createAndWait mplsTunnelRole=transit");
    signal_tunnel(managed, "a", "blue", "to: c, id: 1");
    expect_indexes(at("b"), "mplsTunnelTable", "1.1" A_TO_C " 1.65537" A_TO_C);
    expect_column(at("b"), "mplsTunnelTable", "mplsTunnelOperStatus", "down up");
}

/* RFC 2750: Policy control failure, generic rejection. */
Test(kinds, a_path_for_a_manual_tunnel_is_refused_by_policy)
{
    manage("a-b; b-c");
    set("b", "@1.1" A_TO_C " mplsTunnelRowStatus=4 mplsTunnelRole=transit mplsTunnelName=green");
    add_tunnel(managed, "a", "blue", "to: c, id: 1");
    expect_down(managed, "a", "blue", .code = 2, .value = 3, .reporter = "b", .help = "log");
    cr_expect(strstr(managed->log, "the manual tunnel green has its ends and tunnel ID 1"));
}
