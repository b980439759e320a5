/* The worked examples of the MIB modules' RFCs, sent to real daemons by net-snmp's snmpset. */
#include "tests/e2e/judges.h"

#include <criterion/criterion.h>

#define AGENT "snmp: {listen: '127.0.0.1:%u', read-community: public, write-community: private}"
#define FREEFORM "labels: [0x123456789ABCDEF0, 0xFEDCBA9876543210]"

/* One SET for each block of an example. "@" stands for the index, and a shell splits the words. */
static struct outcome try_set(const char *node, const char *index, const char *words)
{
    while (strchr(words, '@'))
        words = replaced(words, "@", formatted(".%s", index));
    return process_run(ARGV(
        "sh", "-c", formatted("snmpset -v2c -c private %s %s", lab_node(node, "snmp"), words)));
}

static void set(const char *node, const char *index, const char *words)
{
    const struct outcome outcome = try_set(node, index, words);

    cr_assert_eq(outcome.status, 0, "%s\n%s", words, outcome.errors);
}

static const char *values(const char *node, const char *column)
{
    return process_capture(
        ARGV("snmpwalk", "-v2c", "-c", "public", "-Oqv", lab_node(node, "snmp"), column));
}

static void await_values(const char *node, const char *column, const char *expected)
{
    WAIT_UNTIL(strcmp(values(node, column), expected) == 0, "%s at %s to be:\n%snot:\n%s", column,
               node, expected, values(node, column));
}

static void start_pair(const char *head, const char *tail, const char *link)
{
    use_published_modules();
    lab_up(scratch_file("pair.yaml",
                        "nodes:\n  a: {router-id: %s, " AGENT "}\n  b: {router-id: %s, " AGENT "}\n"
                        "links: [{name: a-b, ends: [{node: a, id: 2}, {node: b, id: 2}], %s}]\n",
                        head, free_udp_port(), tail, free_udp_port(), link));
}

/* b's interface A has ifIndex 12, and B has 13. */
static void start_transit(const char *link)
{
    use_published_modules();
    lab_up(scratch_file(
        "transit.yaml",
        "nodes:\n  a: {router-id: 192.0.2.1}\n  b: {router-id: 192.0.2.2, " AGENT "}\n"
        "  c: {router-id: 192.0.2.3}\nlinks:\n"
        "  - {name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1, if-index: 12}], %s}\n"
        "  - {name: b-c, ends: [{node: b, id: 2, if-index: 13}, {node: c, id: 1}], %s}\n",
        free_udp_port(), link, link));
}

/*
 * Where the example and the module disagree: its second mplsTunnelResourceExBurstSize is
 * mplsTunnelResourceFrequency; strict is 1 and false is 2; BITS of 0 are an empty string; and a
 * tunnel whose mplsTunnelSignallingProto is none is not signalled, so it is rsvp here.
 */
Test(worked_examples, rfc_3812_section_9)
{
    static const char hop[] =
        "mplsTunnelHopAddrType@ i ipv4 mplsTunnelHopIpPrefixLen@ u 32 mplsTunnelHopInclude@ i true "
        "mplsTunnelHopPathOptionName@ s 'Here to there' mplsTunnelHopEntryPathComp@ i explicit "
        "mplsTunnelHopRowStatus@ i createAndGo ";
    static const char tunnel[] = "1.0.3232261121.3232261377";

    start_pair("192.168.100.1", "192.168.101.1", "switching: psc1");
    set("a", "5",
        "mplsTunnelResourceMaxRate@ u 0 mplsTunnelResourceMeanRate@ u 0 "
        "mplsTunnelResourceMaxBurstSize@ u 0 mplsTunnelResourceMeanBurstSize@ u 0 "
        "mplsTunnelResourceExBurstSize@ u 0 mplsTunnelResourceFrequency@ i unspecified "
        "mplsTunnelResourceWeight@ u 0 mplsTunnelResourceRowStatus@ i createAndGo");
    set("a", "1.1.1",
        formatted("%s mplsTunnelHopIpAddr@ d 192.168.100.1 mplsTunnelHopType@ i strict", hop));
    set("a", "1.1.2",
        formatted("%s mplsTunnelHopIpAddr@ d 192.168.101.1 mplsTunnelHopType@ i loose", hop));
    set("a", tunnel,
        "mplsTunnelName@ s 'My first tunnel' mplsTunnelDescr@ s 'Here to there' "
        "mplsTunnelIsIf@ i true mplsTunnelXCPointer@ o 0.0 mplsTunnelSignallingProto@ i rsvp "
        "mplsTunnelSetupPrio@ i 0 mplsTunnelHoldingPrio@ i 0 mplsTunnelSessionAttributes@ b '' "
        "mplsTunnelLocalProtectInUse@ i false mplsTunnelResourcePointer@ o "
        "mplsTunnelResourceMaxRate.5 "
        "mplsTunnelInstancePriority@ u 1 mplsTunnelHopTableIndex@ u 1 "
        "mplsTunnelIncludeAnyAffinity@ u 0 mplsTunnelIncludeAllAffinity@ u 0 "
        "mplsTunnelExcludeAnyAffinity@ u 0 mplsTunnelPathInUse@ u 1 mplsTunnelRole@ i head "
        "mplsTunnelRowStatus@ i createAndGo");
    await_values("a", "mplsTunnelOperStatus", "up\nup\n");
    await_values("b", "mplsTunnelName", "My first tunnel\n");
    expect_text(snmp_walk("a", "mplsTunnelRole"), "mplsTunnelRole.1.1.3232261121.3232261377 head");

    const struct outcome refused =
        try_set("a", tunnel, "mplsTunnelAdminStatus@ i down mplsTunnelDescr@ s x");

    expect_text(refused.errors, "inconsistentValue");
    expect_text(refused.errors, "Failed object: MPLS-TE-STD-MIB::mplsTunnelDescr");
    cr_assert_str_eq(tunnel_field("a", "My first tunnel", "status"), "up");
}

/*
 * Where the example and the modules disagree: the protocol is rsvp, as above, so
 * mplsTunnelXCPointer is the agent's to fill in; mplsTunnelOwner, mplsTunnelPrimaryInstance and
 * gmplsTunnelHopLabelStatuses are read-only; a RowPointer names the first accessible column; and
 * the modules' names are labelRecordingDesired(0), mplsTunnelHopIpAddr, mplsTunnelHopIpPrefixLen
 * and gmplsFreeformGeneralizedLabel.
 */
Test(worked_examples, rfc_4802_section_7)
{
    static const char tunnel[] = "1.1.3221225985.3221225986";

    start_pair("192.0.2.1", "192.0.2.2", FREEFORM ", protection: shared");
    set("a", tunnel,
        "mplsTunnelName@ s 'My first tunnel' mplsTunnelDescr@ s 'Here to there and back again' "
        "mplsTunnelIsIf@ i true mplsTunnelSignallingProto@ i rsvp mplsTunnelSetupPrio@ i 0 "
        "mplsTunnelHoldingPrio@ i 0 mplsTunnelSessionAttributes@ b recordRoute "
        "mplsTunnelLocalProtectInUse@ i false mplsTunnelResourcePointer@ o "
        "mplsTunnelResourceMaxRate.6 "
        "mplsTunnelInstancePriority@ u 1 mplsTunnelHopTableIndex@ u 1 "
        "mplsTunnelIncludeAnyAffinity@ u 0 mplsTunnelIncludeAllAffinity@ u 0 "
        "mplsTunnelExcludeAnyAffinity@ u 0 mplsTunnelPathInUse@ u 1 mplsTunnelRole@ i head "
        "mplsTunnelRowStatus@ i createAndWait");
    set("a", tunnel,
        "gmplsTunnelUnnumIf@ i true gmplsTunnelAttributes@ b labelRecordingDesired "
        "gmplsTunnelLSPEncoding@ i tunnelLspLambda gmplsTunnelSwitchingType@ i lsc "
        "gmplsTunnelLinkProtection@ b shared gmplsTunnelGPid@ i lambda gmplsTunnelSecondary@ i "
        "false "
        "gmplsTunnelDirection@ i bidirectional gmplsTunnelPathComp@ i explicit "
        "gmplsTunnelSendPathNotifyRecipientType@ i ipv4 gmplsTunnelSendPathNotifyRecipient@ x "
        "C0000201 "
        "gmplsTunnelAdminStatusFlags@ b '' gmplsTunnelExtraParamsPtr@ o 0.0");
    set("a", "6",
        "mplsTunnelResourceMaxRate@ u 0 mplsTunnelResourceMeanRate@ u 0 "
        "mplsTunnelResourceMaxBurstSize@ u 0 mplsTunnelResourceRowStatus@ i createAndGo");
    set("a", "1.1.1",
        "mplsTunnelHopAddrType@ i ipv4 mplsTunnelHopIpAddr@ d 192.0.2.1 mplsTunnelHopIpPrefixLen@ "
        "u 9 "
        "mplsTunnelHopType@ i strict mplsTunnelHopRowStatus@ i createAndWait");
    set("a", "1.1.2",
        "mplsTunnelHopAddrType@ i ipv4 mplsTunnelHopIpAddr@ d 192.0.2.2 mplsTunnelHopIpPrefixLen@ "
        "u 9 "
        "mplsTunnelHopType@ i loose mplsTunnelHopRowStatus@ i createAndGo");
    set("a", "2.1.0",
        "gmplsLabelType@ i gmplsFreeformGeneralizedLabel gmplsLabelFreeform@ x FEDCBA9876543210 "
        "gmplsLabelRowStatus@ i createAndGo");
    set("a", "1.1.1",
        "gmplsTunnelHopExplicitForwardLabelPtr@ o gmplsLabelType.2.1.0 "
        "gmplsTunnelHopExplicitReverseLabelPtr@ o gmplsLabelType.2.1.0");
    set("a", "1.1.1", "mplsTunnelHopRowStatus@ i active");
    cr_assert_eq(messages_received("b", "Path"), 0);
    set("a", tunnel, "mplsTunnelRowStatus@ i active");

    await_values("a", "mplsTunnelOperStatus", "up\n");
    expect_text(snmp_walk("b", "mplsTunnelRole"), formatted("mplsTunnelRole.%s tail", tunnel));
    await_values("b", "gmplsTunnelDirection", "bidirectional\n");
    await_values("b", "gmplsTunnelUpstreamNotifyRecipient", "\"C0 00 02 01 \"\n");
    cr_assert_geq(occurrences(values("b", "gmplsLabelFreeform"), "FE DC BA 98 76 54 32 10"), 2);
    audit_mibs("a");
}

/* The example's mplsOutSegmentLabelPtr is the module's mplsOutSegmentTopLabelPtr. */
Test(worked_examples, rfc_3813_section_7)
{
    start_transit("switching: psc1");
    set("b", "1.2.4.0.0.0.21.1.1",
        "mplsXCLspId@ x 0102 mplsXCLabelStackIndex@ x 00 mplsXCRowStatus@ i createAndGo");
    await_values("b", "mplsXCOperStatus", "notPresent\n");
    set("b", "4.0.0.0.21",
        "mplsInSegmentLabel@ u 21 mplsInSegmentNPop@ i 1 mplsInSegmentInterface@ i 12 "
        "mplsInSegmentLabelPtr@ o 0.0 mplsInSegmentTrafficParamPtr@ o 0.0 "
        "mplsInSegmentRowStatus@ i createAndGo");
    set("b", "1.1",
        "mplsOutSegmentInterface@ i 13 mplsOutSegmentPushTopLabel@ i true mplsOutSegmentTopLabel@ "
        "u 22 "
        "mplsOutSegmentTrafficParamPtr@ o 0.0 mplsOutSegmentTopLabelPtr@ o 0.0 "
        "mplsOutSegmentRowStatus@ i createAndGo");
    await_values("b", "mplsXCOperStatus", "up\n");
    await_values("b", "mplsInSegmentXCIndex", "\"02 \"\n");
    await_values("b", "mplsOutSegmentXCIndex", "\"02 \"\n");
}

/* Besides the names above, the example gives a RowPointer as a table and an index. */
Test(worked_examples, rfc_4803_section_6)
{
    static const struct {
        const char *in, *out, *direction, *connect;
        unsigned from, to;
    } ways[] = {
        {"4.0.0.0.21", "4.0.0.0.18", "forward", "1.1", 12, 13},
        {"4.0.0.0.22", "4.0.0.0.19", "reverse", "1.2", 13, 12},
    };
    static const char label[] = "gmplsLabelType@ i gmplsFreeformGeneralizedLabel "
                                "gmplsLabelRowStatus@ i createAndGo gmplsLabelFreeform@ x ";

    start_transit(FREEFORM);
    set("b", "12.1.0", formatted("%s123456789ABCDEF0", label));
    set("b", "13.1.0", formatted("%sFEDCBA9876543210", label));
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        set("b", ways[i].in,
            formatted("mplsInSegmentLabel@ u 0 mplsInSegmentNPop@ i 1 mplsInSegmentInterface@ i %u "
                      "mplsInSegmentTrafficParamPtr@ o 0.0 mplsInSegmentLabelPtr@ o "
                      "gmplsLabelType.%u.1.0 "
                      "mplsInSegmentRowStatus@ i createAndWait",
                      ways[i].from, ways[i].from));
        set("b", ways[i].out,
            formatted("mplsOutSegmentInterface@ i %u mplsOutSegmentPushTopLabel@ i true "
                      "mplsOutSegmentTopLabel@ u 0 mplsOutSegmentTrafficParamPtr@ o 0.0 "
                      "mplsOutSegmentTopLabelPtr@ o gmplsLabelType.%u.1.0 "
                      "mplsOutSegmentRowStatus@ i createAndWait",
                      ways[i].to, ways[i].to));
        set("b", ways[i].in, formatted("gmplsInSegmentDirection@ i %s", ways[i].direction));
        set("b", ways[i].out, formatted("gmplsOutSegmentDirection@ i %s", ways[i].direction));
        set("b", formatted("%s.%s.%s", ways[i].connect, ways[i].in, ways[i].out),
            "mplsXCLspId@ x 0102 mplsXCLabelStackIndex@ x 00 mplsXCRowStatus@ i createAndGo");
    }
    await_values("b", "mplsXCOperStatus", "notPresent\nnotPresent\n");
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        set("b", ways[i].in, "mplsInSegmentRowStatus@ i active");
        set("b", ways[i].out, "mplsOutSegmentRowStatus@ i active");
    }
    await_values("b", "mplsXCOperStatus", "up\nup\n");
    await_values("b", "gmplsOutSegmentDirection", "forward\nreverse\n");
    cr_assert_eq(occurrences(ASK("b", "show", "spectrum"), "\"static\""), 4);
    ASK("b", "link", "fail", "a-b");
    await_values("b", "mplsXCOperStatus", "down\ndown\n");
}

Test(worked_examples, gmplsctl_shows_a_managers_tunnel_and_leaves_its_rows_true)
{
    static const char tunnel[] = "5.2.3221225985.3221225986";

    start_pair("192.0.2.1", "192.0.2.2", "switching: psc1");
    set("a", tunnel, "mplsTunnelSignallingProto@ i rsvp mplsTunnelRowStatus@ i createAndGo");
    await_tunnel("a", "5.2", "status", "up");
    expect_text(
        process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "tunnel", "delete", "5.2")).errors,
        "set its mplsTunnelRowStatus to destroy");
    expect_text(process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "tunnel", "set", "5.2",
                                 "bandwidth", "1G"))
                    .errors,
                "was made through SNMP");
    ASK("a", "tunnel", "down", "5.2");
    await_values("a", "mplsTunnelAdminStatus", "down\n");
}

Test(worked_examples, gmplsctl_leaves_its_id_to_a_row_that_is_out_of_service)
{
    static const char tunnel[] = "1.0.3221225985.3221225986";

    start_pair("192.0.2.1", "192.0.2.2", "switching: psc1");
    set("a", tunnel, "mplsTunnelSignallingProto@ i rsvp mplsTunnelRowStatus@ i createAndWait");
    expect_text(process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "tunnel", "add", "red", "to",
                                 "b", "id", "1"))
                    .errors,
                "tunnel ID 1 belongs to a row of mplsTunnelTable");
    ASK("a", "tunnel", "add", "red", "to", "b");
    set("a", tunnel, "mplsTunnelRowStatus@ i active");
    await_tunnel("a", "1", "status", "up");
    ASK("a", "tunnel", "down", "1");
    await_tunnel("a", "1", "status", "down");
    expect_text(
        process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "tunnel", "reoptimize", "1")).errors,
        "tunnel 1 is not up");
}
