/* Static LSPs and manual tunnels (RFC 3813, RFC 4803) at b, whose ifIndexes are 1001 and 1011. */
#include "mib/notifier.h"
#include "tests/mib/write/manager.h"

#include <string.h>

#define INCONSISTENT MIB_INCONSISTENT_VALUE
#define PACKETS "a-b switching: psc1, bandwidth: 1G; b-c switching: psc1, bandwidth: 1G"
#define IN(name, label)                                                                            \
    " @1." #name                                                                                   \
    " mplsInSegmentRowStatus=4 mplsInSegmentInterface=1001 mplsInSegmentLabel=" #label " "
#define OUT(name, label)                                                                           \
    " @1." #name " mplsOutSegmentRowStatus=4 mplsOutSegmentInterface=1011 "                        \
    "mplsOutSegmentTopLabel=" #label " "
#define XC_INDEX "1.9.1.1.1.2"
#define XC " @" XC_INDEX " mplsXCRowStatus=4 "
#define TUNNEL_INDEX "1.1" A_TO_C
#define TUNNEL                                                                                     \
    " @" TUNNEL_INDEX " mplsTunnelName=green mplsTunnelRole=transit mplsTunnelRowStatus=4 "        \
    "mplsTunnelXCPointer=mplsXCLspId." XC_INDEX " "
#define MEGABITS(name, rate)                                                                       \
    " @" #name " mplsTunnelResourceRowStatus=4 mplsTunnelResourceMaxRate=" #rate "000 "

TestSuite(static_lsp, .fini = stop_managing);

Test(static_lsp, a_cross_connect_waits_for_its_segments)
{
    manage(PACKETS);
    set("b", XC IN(1, 21));
    expect_get("b", "mplsXCOperStatus." XC_INDEX, "notPresent");
    set("b", OUT(2, 22) OUT(3, 23));
    expect_row(at("b"), "mplsXCTable", XC_INDEX, "mplsXCOperStatus", "up", "mplsXCOwner", "snmp");
    expect_column(at("b"), "mplsOutSegmentTable", "mplsOutSegmentXCIndex", "0x09 0x00");
    expect_indexes(at("b"), "mplsInSegmentPerfTable", "1.1");
    expect_get("b", "mplsInterfacePerfOutLabelsInUse.1011", "2");
    expect_get("b", "mplsInterfacePerfInLabelsInUse.0", "1");
    expect_get("b", "mplsInSegmentMapIndex.1001.21.2.0.0", "0x01");
    expect_refusal("b", "@1.1 mplsInSegmentRowStatus=destroy", INCONSISTENT,
                   "mplsInSegmentRowStatus", "is in use");
    set("b", "@1.1 mplsInSegmentRowStatus=6 @1.2 mplsOutSegmentRowStatus=6 "
             "@1.3 mplsOutSegmentRowStatus=6 @" XC_INDEX " mplsXCRowStatus=6");
    expect_nothing_left(managed);
    cr_expect_eq(managed->sent_count, 0);
}

Test(static_lsp, packet_labels_come_from_the_pool_of_signalling)
{
    manage(PACKETS);
    set("b", IN(1, 16));
    signal_tunnel(managed, "a", "blue", "to: c");
    run_for(managed, SECOND);
    cr_expect_eq(label_word(LABEL_OF(&lsp_at(managed, "b", "blue")->in.forward)), 17);
    expect_refusal("b", IN(2, 17), INCONSISTENT, "mplsInSegmentRowStatus", "label 17 is in use");
    expect_refusal("b", IN(2, 18) IN(3, 18), INCONSISTENT, "mplsInSegmentRowStatus", "in use");
    /* Nothing of a refused SET stays, and one SET may hand a label on. */
    set("b", IN(2, 18) IN(3, 16) "@1.1 mplsInSegmentRowStatus=destroy");
    expect_indexes(at("b"), "mplsInSegmentMapTable", "1001.16.2.0.0 1001.17.2.0.0 1001.18.2.0.0");
}

Test(static_lsp, of_many_segments_the_first_that_does_not_fit_is_blamed)
{
    manage(PACKETS);
    set("b", IN(1, 21));
    const struct mib_outcome outcome =
        try_set("b", OUT(1, 21) IN(5, 21) IN(2, 22) IN(4, 22) IN(3, 23) IN(6, 26));

    cr_expect_eq(outcome.status, INCONSISTENT);
    cr_expect_eq(outcome.index, 10, "variable %zu is blamed", outcome.index);
    cr_expect(strstr(outcome.why.text, "row 1.4: label 22 is in use"), "%s", outcome.why.text);
    expect_get("b", "mplsInterfacePerfInLabelsInUse.1001", "1");
}

Test(static_lsp, bandwidth_is_reserved_above_every_priority)
{
    manage(PACKETS);
    set("b",
        MEGABITS(1, 600) OUT(1, 22) "mplsOutSegmentTrafficParamPtr=mplsTunnelResourceMaxRate.1");
    expect_refusal("b", OUT(2, 23) "mplsOutSegmentTrafficParamPtr=mplsTunnelResourceMaxRate.1",
                   INCONSISTENT, "mplsOutSegmentRowStatus", "link b-c does not have 600M free");
    add_tunnel(managed, "a", "blue", "to: c, bandwidth: 500M, setup-priority: 0");
    expect_down(managed, "a", "blue", .code = 1, .value = 2, .reporter = "b");
    set("b", "@1.1 mplsOutSegmentRowStatus=notInService");
    WAIT_FOR(managed, 120 * SECOND, is_up(managed, "a", "blue"));
}

Test(static_lsp, a_wavelength_cannot_be_preempted)
{
    manage("a-b; b-c");
    set("b", IN(1, 0x24000000) OUT(2, 0x24000000) XC);
    signal_tunnel(managed, "a", "blue", "to: c, setup-priority: 0");
    cr_expect_eq(label_word(LABEL_OF(&lsp_at(managed, "b", "blue")->out->forward)), CHANNEL(1));
    add_tunnel(managed, "b", "red", "to: c, setup-priority: 0, path: [{hop: c, label: 193.1THz}]");
    expect_down(managed, "b", "red", .type = FAILURE_PATH_COMPUTATION, .code = 24, .value = 5);
    expect_get("b", "mplsXCOperStatus." XC_INDEX, "up");
}

Test(static_lsp, rows_that_make_no_sense_are_refused)
{
    static const struct {
        const char *network, *words, *name, *reason;
    } cases[] = {
        {PACKETS, "@1.1 mplsInSegmentRowStatus=4 mplsInSegmentLabel=21", "mplsInSegmentRowStatus",
         "needs mplsInSegmentInterface"},
        {PACKETS, "@1.1 mplsInSegmentRowStatus=4 mplsInSegmentInterface=0",
         "mplsInSegmentRowStatus", "needs mplsInSegmentLabel"},
        {PACKETS, "@1.1 mplsOutSegmentRowStatus=4 mplsOutSegmentInterface=1002",
         "mplsOutSegmentInterface", "not in mplsInterfaceTable"},
        {PACKETS, IN(1, 7), "mplsInSegmentRowStatus", "not a packet label"},
        {PACKETS, IN(1, 21) "mplsInSegmentNPop=9", "mplsInSegmentNPop", "8 deep"},
        {PACKETS, OUT(1, 21) "mplsOutSegmentNextHopAddrType=dns", "mplsOutSegmentNextHopAddrType",
         "IPv4"},
        {PACKETS, XC "@1.8.1.1.1.0 mplsXCRowStatus=4", "mplsXCRowStatus", "another mplsXCIndex"},
        {PACKETS, XC "mplsXCLabelStackIndex=0x01", "mplsXCLabelStackIndex", "no manager has made"},
        {PACKETS,
         XC
         "mplsXCLabelStackIndex=0x01 @1.1.1 mplsLabelStackRowStatus=4 mplsLabelStackLabel=30" OUT(
             2, 0) "mplsOutSegmentPushTopLabel=false",
         "mplsXCLabelStackIndex", "pushes a packet label"},
        {PACKETS, TUNNEL, "mplsTunnelXCPointer", "no manager has made"},
        {PACKETS, "@1.1" A_TO_C " mplsTunnelRowStatus=4 mplsTunnelRole=tail", "mplsTunnelRole",
         "not that of b"},
        {"a-b; b-c", IN(1, 0x24000009), "mplsInSegmentLabel", "needs a label of link a-b"},
        {"a-b; b-c", IN(1, 0x24000000) OUT(2, 0x24000001) XC, "mplsXCRowStatus",
         "does not convert"},
        {"a-b; b-c switching: psc1, bandwidth: 1G", IN(1, 0x24000000) OUT(2, 22) XC,
         "mplsXCRowStatus", "switching type"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        manage(cases[i].network);
        expect_refusal("b", cases[i].words, INCONSISTENT, cases[i].name, cases[i].reason);
        expect_nothing_left(managed);
        stop_managing();
    }
}

Test(static_lsp, indexes_are_offered_and_those_of_signalling_kept_apart)
{
    static const char *const impossible[] = {"1.0.1.1.1.1", "1.1.1.0.1.0", "1.1.0.1.1",
                                             "5.0.0.0.1.0.1.1.1.1", "1.1.1.256.1.1"};

    manage(PACKETS);
    for (size_t i = 0; i < COUNT_OF(impossible); i++)
        cr_expect_eq(try_set("b", "@%s mplsXCRowStatus=4", impossible[i]).status, MIB_NO_CREATION);
    expect_get("b", "mplsXCIndexNext.0", "0x00000001");
    set("b", "@4.0.0.0.255.1.1.1.1 mplsXCRowStatus=5 @4.255.255.255.255 mplsInSegmentRowStatus=5 "
             "@4.0.0.0.0 mplsInSegmentRowStatus=5");
    expect_get("b", "mplsXCIndexNext.0", "0x00000100");
    expect_get("b", "mplsInSegmentIndexNext.0", "0x00000001");
}

Test(static_lsp, a_manual_tunnel_follows_its_links)
{
    manage("a-b; b-c");
    signal_tunnel(managed, "b", "own", "to: a, id: 1");
    set("b", IN(1, 0x24000002) OUT(2, 0x24000002) XC TUNNEL LAMBDA);
    expect_get("b", "mplsTunnelOperStatus." TUNNEL_INDEX, "up");
    expect_get("b", "mplsTunnelXCPointer." TUNNEL_INDEX, "mplsXCLspId." XC_INDEX);
    expect_get("b", "mplsTunnelSignallingProto." TUNNEL_INDEX, "none");
    expect_get("b", "gmplsTunnelsActive.0", "2");
    cut(managed, "b-c");
    expect_down(managed, "b", "green", .type = FAILURE_LOCAL_OTHER, .link = "b-c");
    expect_get("b", "mplsXCOperStatus." XC_INDEX, "down");
    repair(managed, "b-c");
    settle(managed);
    expect_get("b", "mplsXCOperStatus." XC_INDEX, "up");
    cr_expect_eq(count_noticed(managed, 0, "b", "green", EVENT_TUNNEL_UP), 2);
    cr_expect_eq(count_sent(managed, 0, "b", "c", MESSAGE_PATH), 0);
}

static struct phrase notified;

static void note(struct notifier *notifier, const struct notification *notification)
{
    struct mib_binding last;

    (void)notifier;
    notification_object(notification, 1, &last);
    notified = phrase("%s%s %s %u;", notified.text, notification_types[notification->kind].name,
                      mib_dotted(last.name.parts + 13, last.name.length - 13).text,
                      (unsigned)last.value.number);
}

Test(static_lsp, a_cross_connect_notifies_as_its_link_fails_and_returns)
{
    struct notifier notifier;

    manage(PACKETS);
    notifier_start(&notifier, at("b"), note);
    notifier_set_enabled(&notifier, ABOUT_CROSS_CONNECTS, true);
    set("b", IN(1, 21) OUT(2, 22) XC);
    cut(managed, "a-b");
    settle(managed);
    repair(managed, "a-b");
    settle(managed);
    notifier_stop(&notifier);
    cr_expect_str_eq(notified.text,
                     "mplsXCUp " XC_INDEX " 1;mplsXCDown " XC_INDEX " 2;mplsXCUp " XC_INDEX " 1;",
                     "%s", notified.text);
}

Test(static_lsp, a_tunnel_with_neither_protocol_nor_cross_connect_says_so)
{
    manage(PACKETS);
    set("a", "@1.0" A_TO_C " mplsTunnelName=green mplsTunnelRowStatus=4");
    expect_down(managed, "a", "green", .type = FAILURE_LOCAL_CONFIGURATION, .help = "to rsvp");
    cr_expect_eq(managed->sent_count, 0);
}

static struct {
    enum switch_answer answer;
    struct phrase asked;
    struct cross_connect last;
    uint32_t number, requests, disconnected;
} fabric;

static enum switch_answer connect_static(void *context, const struct cross_connect *wanted)
{
    (void)context;
    fabric.last = *wanted;
    fabric.number = wanted->number;
    fabric.requests++;
    fabric.asked = phrase("%u to %u", label_word(&wanted->ports[FORWARD_IN].label),
                          label_word(&wanted->ports[FORWARD_OUT].label));
    for (size_t i = 0; i < wanted->stack.beneath_count; i++)
        fabric.asked = phrase("%s/%u", fabric.asked.text, wanted->stack.beneath[i]);
    return fabric.answer;
}

static void disconnect(void *context, uint32_t number)
{
    (void)context;
    fabric.disconnected = number;
}

Test(static_lsp, the_switch_is_asked_and_may_answer_late_or_refuse)
{
    manage(PACKETS);
    at("b")->driver = (struct switch_driver){.connect = connect_static, .disconnect = disconnect};
    fabric.answer = SWITCH_PENDING;
    set("b", IN(1, 21) OUT(2, 22) XC "mplsXCLabelStackIndex=0x07" TUNNEL
                                     "@1.7.2 mplsLabelStackLabel=31 mplsLabelStackRowStatus=4 "
                                     "@1.7.1 mplsLabelStackLabel=30 mplsLabelStackRowStatus=4");
    cr_expect_str_eq(fabric.asked.text, "21 to 22/30/31");
    expect_get("b", "mplsTunnelOperStatus." TUNNEL_INDEX, "dormant");
    switch_answered(at("b"), fabric.number, false);
    expect_down(managed, "b", "green", .type = FAILURE_LOCAL_RESOURCES, .help = "has refused");

    set("b", "@" XC_INDEX " mplsXCRowStatus=active");
    switch_answered(at("b"), fabric.number, true);
    expect_get("b", "mplsTunnelOperStatus." TUNNEL_INDEX, "up");
    set("b", "@" TUNNEL_INDEX " mplsTunnelAdminStatus=down");
    cr_expect_eq(fabric.disconnected, fabric.number);
    expect_get("b", "mplsXCOperStatus." XC_INDEX, "down");
}

Test(static_lsp, a_switch_that_has_forgotten_is_asked_again_and_a_silent_one_given_up)
{
    manage(PACKETS);
    at("b")->driver = (struct switch_driver){
        .connect = connect_static, .disconnect = disconnect, .timeout = SECOND};
    set("b", IN(1, 21) OUT(2, 22) XC);
    switch_listed(at("b"), &fabric.last, 1);
    cr_expect(fabric.requests == 1 && fabric.disconnected == 0);

    fabric.answer = SWITCH_PENDING;
    switch_listed(at("b"), NULL, 0);
    cr_expect_eq(fabric.requests, 2);
    expect_get("b", "mplsXCOperStatus." XC_INDEX, "dormant");
    run_for(managed, SECOND);
    expect_get("b", "mplsXCOperStatus." XC_INDEX, "down");
    cr_expect_eq(fabric.disconnected, fabric.number);
}
