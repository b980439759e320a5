/* MPLS-LSR-STD-MIB, GMPLS-LSR-STD-MIB and the labels of segments, on signalled LSPs. */
#include "mib/notifier.h"
#include "tests/mib/fixture.h"
#include "tests/mib/rows.h"
#include "tests/support/process.h"

#include <string.h>

/* The indexes of a node's first cross-connect and its segments, by the rule of docs/mib.md. */
#define XC "5.0.0.0.1.0"
#define FORWARD_SEGMENT "5.0.0.0.1.1"
#define REVERSE_SEGMENT "5.0.0.0.1.2"
#define NO_SEGMENT "1.0"

static struct story *story;
static struct node *head, *transit, *tail;

static void stop(void)
{
    story_end(story);
}

TestSuite(segments, .fini = stop);

static void signal_over(const char *link_keys, const char *keys)
{
    story = story_of("a-b %s; b-c %s", link_keys, link_keys);
    head = node_in(story, "a");
    transit = node_in(story, "b");
    tail = node_in(story, "c");
    signal_tunnel(story, "a", "blue", formatted("to: c, %s", keys));
    settle(story);
}

/* The index of the row that a RowPointer names. */
static const char *follow(const char *table, const char *index, const char *column)
{
    return formatted("%s", strchr(cell_at(transit, table, index, column).text.text, '.') + 1);
}

Test(segments, both_directions_share_a_cross_connect_and_the_ends_lack_a_side)
{
    signal_over("", "bidirectional: true");

    expect_indexes(head, "mplsXCTable",
                   XC "." NO_SEGMENT "." FORWARD_SEGMENT " " XC "." REVERSE_SEGMENT "." NO_SEGMENT);
    expect_indexes(transit, "mplsXCTable",
                   XC "." FORWARD_SEGMENT "." FORWARD_SEGMENT " " XC "." REVERSE_SEGMENT
                      "." REVERSE_SEGMENT);
    expect_indexes(tail, "mplsXCTable",
                   XC "." NO_SEGMENT "." REVERSE_SEGMENT " " XC "." FORWARD_SEGMENT "." NO_SEGMENT);
    expect_column(transit, "mplsXCTable", "mplsXCOperStatus", "up up");
    expect_column(transit, "mplsInSegmentTable", "mplsInSegmentInterface", "1001 1011");
    expect_column(transit, "mplsOutSegmentTable", "mplsOutSegmentInterface", "1011 1001");
    expect_column(transit, "mplsOutSegmentTable", "mplsOutSegmentNextHopAddr",
                  "198.51.100.6 198.51.100.1");
    expect_column(transit, "gmplsInSegmentTable", "gmplsInSegmentDirection", "forward reverse");
    expect_column(transit, "gmplsOutSegmentTable", "gmplsOutSegmentDirection", "forward reverse");
    expect_column(transit, "mplsInterfacePerfTable", "mplsInterfacePerfInLabelsInUse", "0 1 1");
}

Test(segments, pointers_lead_from_the_tunnel_to_its_wavelength)
{
    signal_over("", "path: [{hop: b, label: 193.15THz}]");
    const char *tunnel = indexes_of(transit, "mplsTunnelTable");
    const char *row = follow("mplsTunnelTable", tunnel, "mplsTunnelXCPointer");
    const char *label = follow("mplsInSegmentTable", FORWARD_SEGMENT, "mplsInSegmentLabelPtr");

    expect_row(transit, "mplsXCTable", row, "mplsXCInSegmentIndex", "0x0000000101", "mplsXCLspId",
               formatted("0x%04x", lsp_at(story, "b", "blue")->sender.lsp_id), "mplsXCOwner",
               "rsvpTe");
    expect_row(transit, "gmplsLabelTable", label, "gmplsLabelInterface", "1001", "gmplsLabelType",
               "gmplsPortWavelengthLabel", "gmplsLabelPortWavelength", "193.15THz");
    cr_expect_eq(cell_at(transit, "gmplsLabelTable", label, "gmplsLabelPortWavelength").number,
                 CHANNEL(1));
    expect_indexes(transit, "mplsInSegmentMapTable",
                   formatted("1001.0.16.1.3.6.1.2.1.10.166.16.1.2.1.4.%s", label));

    cut(story, "b-c");
    settle(story);
    expect_column(transit, "mplsTunnelTable", "mplsTunnelXCPointer", "zeroDotZero");
    expect_indexes(transit, "mplsInSegmentTable", "");
    expect_indexes(transit, "gmplsLabelTable", "");
}

Test(segments, a_packet_label_is_shown_by_value_and_the_implicit_null_is_not_pushed)
{
    signal_over("switching: psc1, bandwidth: 10G", "switching: mpls, bandwidth: 1G");
    signal_tunnel(story, "a", "red", "to: c, switching: mpls");

    expect_column(transit, "mplsInSegmentTable", "mplsInSegmentLabel", "16 17");
    expect_row(transit, "mplsInSegmentTable", FORWARD_SEGMENT, "mplsInSegmentLabelPtr",
               "zeroDotZero", "mplsInSegmentAddrFamily", "ipV4");
    expect_column(head, "mplsOutSegmentTable", "mplsOutSegmentPushTopLabel", "true true");
    expect_column(transit, "mplsOutSegmentTable", "mplsOutSegmentPushTopLabel", "false false");
    expect_indexes(transit, "mplsInSegmentMapTable", "1001.16.2.0.0 1001.17.2.0.0");
    expect_indexes(tail, "mplsInSegmentMapTable", "1001.3.2.0.0");
    expect_column(transit, "mplsInterfacePerfTable", "mplsInterfacePerfInLabelsInUse", "2 2 2");
    expect_column(head, "mplsInterfacePerfTable", "mplsInterfacePerfOutLabelsInUse", "2 2");
    expect_row(head, "mplsInterfaceTable", "1001", "mplsInterfaceLabelMinIn", "16",
               "mplsInterfaceTotalBandwidth", "10000000", "mplsInterfaceAvailableBandwidth",
               "9000000", "mplsInterfaceLabelParticipationType", "perPlatform");
}

Test(segments, time_slots_are_decoded_and_a_concatenation_has_a_row_for_each)
{
    signal_over("switching: tdm, sonet: STM-16", "signal: VC-4-2v");

    cr_expect_str_eq(follow("mplsInSegmentTable", FORWARD_SEGMENT, "mplsInSegmentLabelPtr"),
                     "1001.2147483652.1");
    expect_row(transit, "gmplsLabelTable", "1001.2147483652.1", "gmplsLabelType", "gmplsSdhLabel",
               "gmplsLabelSonetSdhSignalIndex", "1");
    expect_row(transit, "gmplsLabelTable", "1001.2147483652.2", "gmplsLabelSonetSdhSignalIndex",
               "2");
}

static const char *heard = "";

static void hear(struct notifier *notifier, const struct notification *notification)
{
    (void)notifier;
    heard = formatted("%s%s", heard, notification_types[notification->kind].name);
    for (size_t i = 0; i < 2; i++) {
        struct mib_binding object;

        notification_object(notification, i, &object);
        heard = formatted("%s %s=%ju", heard,
                          mib_dotted(object.name.parts + 13, object.name.length - 13).text,
                          (uintmax_t)object.value.number);
    }
}

Test(segments, cross_connects_that_change_together_are_one_range_if_enabled)
{
    struct notifier notifier;

    signal_over("", "bidirectional: true");
    notifier_start(&notifier, transit, hear);
    signal_tunnel(story, "a", "red", "to: c");
    cr_expect_str_eq(heard, "");

    notifier_set_enabled(&notifier, ABOUT_CROSS_CONNECTS, true);
    signal_tunnel(story, "a", "green", "to: c");
    cr_expect_str_eq(heard, "mplsXCUp 5.0.0.0.3.0.5.0.0.0.3.1.5.0.0.0.3.1=1 "
                            "5.0.0.0.3.0.5.0.0.0.3.1.5.0.0.0.3.1=1");
    heard = "";
    cut(story, "b-c");
    settle(story);
    cr_expect_str_eq(heard, "mplsXCDown " XC "." FORWARD_SEGMENT "." FORWARD_SEGMENT "=2 "
                            "5.0.0.0.3.0.5.0.0.0.3.1.5.0.0.0.3.1=2");
    notifier_stop(&notifier);
}
