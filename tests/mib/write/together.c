/* One SET for a link and for what is on it. */
#include "tests/mib/write/manager.h"

#include <string.h>

#define FIBRE(far)                                                                                 \
    " @2 teLinkRowStatus=4 teLinkIncomingIfId=2 gmplsdTeLinkId=" far " @2.3 ifStackStatus=4"       \
    " @3 componentLinkRowStatus=4 gmplsdComponentLabelKind=dwdm gmplsdComponentLabelCount=2"       \
    " gmplsdComponentFirstLabel=193100000 gmplsdComponentSpacing=50000 "
#define NO_FIBRE " @2 teLinkRowStatus=destroy @3 componentLinkRowStatus=destroy "
#define SEGMENT(name, channel)                                                                     \
    " @1." #name " mplsInSegmentInterface=900002 mplsInSegmentLabel=0x2400000" #channel            \
    " mplsInSegmentRowStatus=createAndGo "
#define TUNNEL                                                                                     \
    " @1.0" A_TO_B RSVP LAMBDA "mplsTunnelName=blue mplsTunnelHopTableIndex=1"                     \
    " mplsTunnelRowStatus=4 @1.1.1 mplsTunnelHopRowStatus=4 mplsTunnelHopAddrType=unnum"           \
    " mplsTunnelHopIpAddr=192.0.2.2 mplsTunnelHopAddrUnnum=0x00000002 "

static void start(void)
{
    manage("a-b");
}

TestSuite(together, .init = start, .fini = stop_managing);

Test(together, a_link_comes_and_goes_with_its_segments_in_either_order)
{
    set("a", SEGMENT(1, 0) "@1.9.1.1.1.0 mplsXCRowStatus=4" FIBRE("192.0.2.2") SEGMENT(2, 1));
    expect_get("a", "mplsXCOperStatus.1.9.1.1.1.0", "up");
    expect_get("a", "mplsInterfacePerfInLabelsInUse.900002", "2");

    expect_refusal("a", NO_FIBRE "@1.2 mplsInSegmentRowStatus=destroy", MIB_INCONSISTENT_VALUE,
                   "teLinkRowStatus", "is in use");
    set("a", NO_FIBRE "@1.1 mplsInSegmentRowStatus=6 @1.2 mplsInSegmentRowStatus=6"
                      " @1.9.1.1.1.0 mplsXCRowStatus=6");
    expect_indexes(at("a"), "ifTable", "1001 1002 1003");
}

Test(together, a_segment_that_does_not_fit_the_link_to_be_refuses_both)
{
    expect_refusal("a", FIBRE("192.0.2.2") SEGMENT(1, 2), MIB_INCONSISTENT_VALUE,
                   "mplsInSegmentLabel", "2 channels");
    expect_refusal("a", FIBRE("192.0.2.2") SEGMENT(1, 1) SEGMENT(2, 1), MIB_INCONSISTENT_VALUE,
                   "mplsInSegmentRowStatus", "in use");
    set("a", FIBRE("192.0.2.2"));
    expect_refusal("a", NO_FIBRE SEGMENT(1, 0), MIB_INCONSISTENT_VALUE, "mplsInSegmentInterface",
                   "not in mplsInterfaceTable");
}

Test(together, a_segment_is_judged_by_the_link_as_the_set_changes_it)
{
    set("a", FIBRE("192.0.2.2") " @4 componentLinkRowStatus=5");
    set("a", SEGMENT(1, 5) "@3 componentLinkRowStatus=destroy @2.4 ifStackStatus=4"
                           " @4 componentLinkRowStatus=active gmplsdComponentLabelKind=dwdm"
                           " gmplsdComponentLabelCount=8 gmplsdComponentFirstLabel=193100000"
                           " gmplsdComponentSpacing=50000");
    expect_get("a", "mplsInterfacePerfInLabelsInUse.900002", "1");
}

Test(together, a_link_comes_and_goes_with_a_tunnel_over_it)
{
    /* The simulated nodes share one topology, so only one of them can have such a link. */
    managed->loses = loses_all;
    set("a", TUNNEL FIBRE("192.0.2.2") "@2 ifAlias=spare");
    cr_expect_not_null(fibre_next_claim(&link_at(managed, "a", "if-2")->transmit, NULL));
    cr_expect_gt(count_sent(managed, 0, "a", NULL, MESSAGE_PATH), 0);
    expect_get("a", "ifAlias.2", "spare");

    set("a", NO_FIBRE "@1.0" A_TO_B " mplsTunnelRowStatus=6 @1.1.1 mplsTunnelHopRowStatus=6");
    cr_expect_gt(count_sent(managed, 0, "a", NULL, MESSAGE_PATH_TEAR), 0);
    cr_expect_null(tunnel_with_id(at("a"), 1));
    expect_indexes(at("a"), "gmplsdSettingTable", "");
}
