/* IF-MIB, TE-LINK-STD-MIB and GMPLSD-MIB, on links from the network file and on tunnels. */
#include "mib/tables/links/te_link.h"
#include "mib/write/provision.h"
#include "tests/mib/fixture.h"
#include "tests/mib/live.h"
#include "tests/mib/rows.h"

#include <string.h>

#define IF_ADMIN_STATUS ".1.3.6.1.2.1.2.2.1.7"
#define GMPLS_INTERFACE ".1.3.6.1.2.1.10.166.15.1.1.1"
#define CHANNELS "switching: lsc, channels: {spacing: 50GHz, first: 193.1THz, count: 4, rate: 100G}"

/* The figure of RFC 4220 section 8.2. */
static const char bundle[] =
    "a-b ends: [{node: a, id: 2}, {node: b, id: 12}], members: [a-b/work, a-b/spare];"
    "a-b/work ends: [{node: a, id: 3}, {node: b, id: 13}], srlgs: [50], " CHANNELS ";"
    "a-b/spare ends: [{node: a, id: 4}, {node: b, id: 14}], srlgs: [10], secondary: "
    "true, " CHANNELS;

static struct story *story;
static struct node *a, *served;

static void stop(void)
{
    live_stop();
    if (served)
        provision_stop(served);
    if (story)
        story_end(story);
}

TestSuite(interfaces, .fini = stop);

static void tell(const char *network)
{
    story = story_of("%s", network);
    a = node_in(story, "a");
}

static void serve(struct node *node)
{
    cr_assert(provision_start(served = node, PROVISION_MAX_ROWS));
    live_start(node, &(struct snmp_settings){.listen = free_endpoint(), .write_community = "w"});
}

static void set(const char *object, const char *type, const char *value)
{
    const struct outcome outcome = snmp("snmpset", "w", object, type, value);

    cr_assert_eq(outcome.status, 0, "%s", outcome.output);
}

Test(interfaces, a_single_link_is_an_mpls_interface_on_a_te_link_on_a_component)
{
    tell("a-b ends: [{node: a, address: 198.51.100.1, if-index: 12},"
         " {node: b, address: 198.51.100.2}], metric: 7, colors: 3, protection: shared, " CHANNELS);

    expect_indexes(a, "ifStackTable", "0.12 12.1002 1002.1003 1003.0");
    expect_column(a, "ifTable", "ifType", "mpls teLink opticalTransport");
    expect_column(a, "ifXTable", "ifName", "a-b/mpls a-b a-b/component");
    expect_row(a, "ifTable", "1002", "ifSpeed", "4294967295", "ifOperStatus", "up");
    expect_row(a, "ifXTable", "1002", "ifHighSpeed", "400000", "ifConnectorPresent", "false");
    expect_row(a, "teLinkTable", "1002", "teLinkLocalIpAddr", "198.51.100.1", "teLinkRemoteIpAddr",
               "198.51.100.2", "teLinkMetric", "7", "teLinkResourceClass", "3",
               "teLinkProtectionType", "shared", "teLinkStorageType", "readOnly");
    expect_row(a, "gmplsdTeLinkTable", "1002", "gmplsdTeLinkType", "pointToPoint", "gmplsdTeLinkId",
               "192.0.2.2");
    expect_row(a, "gmplsdComponentTable", "1003", "gmplsdComponentLabelKind", "dwdm",
               "gmplsdComponentFirstLabel", "193100000", "gmplsdComponentSpacing", "50000");
    cr_expect_eq(cell_at(a, "mplsInterfaceTable", "12", "mplsInterfaceLabelMaxIn").number,
                 CHANNEL(3));
}

Test(interfaces, a_bundle_is_stacked_as_the_rfc_draws_it_and_sums_its_members)
{
    tell(bundle);
    signal_tunnel(story, "a", "blue",
                  "to: b, bandwidth: 100G, setup-priority: 6, holding-priority: 6");

    expect_indexes(a, "ifStackTable",
                   "0.1001 1001.1002 1002.1012 1002.1022 1012.1013 1013.0 1022.1023 1023.0");
    expect_indexes(a, "teLinkSrlgTable", "1002.10 1002.50 1012.50 1022.10");
    expect_column(a, "teLinkTable", "teLinkIncomingIfId", "12 13 14");
    expect_column(a, "teLinkTable", "teLinkMaximumReservableBandwidth", "800G 400G 400G");
    expect_row(a, "teLinkBandwidthTable", "1002.5", "teLinkBandwidthUnreserved", "800G");
    expect_row(a, "teLinkBandwidthTable", "1002.6", "teLinkBandwidthUnreserved", "700G");
    expect_row(a, "componentLinkBandwidthTable", "1013.7", "componentLinkBandwidthUnreserved",
               "300G");
    expect_row(a, "teLinkDescriptorTable", "1002.1", "teLinkDescrSwitchingCapability",
               "lambdaSwitch", "teLinkDescrMaxLspBandwidthPrio7", "100G");
    expect_column(a, "componentLinkTable", "componentLinkCurrentProtection", "primary secondary");

    run_for(story, 5 * SECOND);
    cut(story, "a-b/work");
    expect_column(a, "ifTable", "ifOperStatus", "up up lowerLayerDown down up up");
    expect_column(a, "componentLinkTable", "componentLinkCurrentProtection", "secondary primary");
    cr_expect_geq(cell_at(a, "ifTable", "1013", "ifLastChange").number, 500);
}

Test(interfaces, a_bandwidth_is_an_ieee_single_of_bits)
{
    /* 10^10 is 1.1641532... times 2^33. */
    static const uint8_t ten_gigabits[] = {0x50, 0x15, 0x02, 0xf9},
                         not_a_number[] = {0x7f, 0xc0, 0, 0};
    const struct mib_value value = mib_bandwidth(10000000000),
                           inexact = mib_bandwidth(100000000000);
    uint64_t rate;

    cr_expect_arr_eq(mib_value_octets(&value).data, ten_gigabits, 4);
    cr_expect(mib_bandwidth_read(mib_value_octets(&inexact), &rate) && rate == 100000000000);
    cr_expect_not(mib_bandwidth_read((struct span){not_a_number, 4}, &rate));
}

Test(interfaces, a_tunnel_that_is_an_interface_sits_on_the_link_that_it_uses)
{
    tell("a-b; a-c; c-b");
    signal_tunnel(story, "a", "blue", "id: 7, to: b, is-interface: true, bandwidth: 1G");

    expect_column(a, "mplsTunnelTable", "mplsTunnelIfIndex", "1000007 1000007");
    expect_row(a, "ifTable", "1000007", "ifType", "mplsTunnel", "ifSpeed", "1000000000",
               "ifOperStatus", "up");
    expect_row(a, "ifXTable", "1000007", "ifName", "blue");
    expect_text(indexes_of(a, "ifStackTable"), "0.1011 0.1000007 1001.1002");
    expect_text(indexes_of(a, "ifStackTable"), "1000007.1001");
    expect_column(node_in(story, "b"), "mplsTunnelTable", "mplsTunnelIsIf", "false");
    cr_expect_eq(count_objects(last_sent(story, "a", "b", MESSAGE_PATH), 193), 0);

    cut(story, "a-b");
    WAIT_FOR(story, 10 * SECOND, strstr(indexes_of(a, "ifStackTable"), "1000007.1011"));
    expect_text(indexes_of(a, "ifStackTable"), "0.1001 0.1000007 1001.1002");
    change_tunnel(story, "a", "blue", "is-interface: false");
    cr_expect_null(strstr(indexes_of(a, "ifTable"), "1000007"));
}

/* RFC 3477 section 3.1: 12 bytes, class 193, C-Type 1, the router ID and the interface ID. */
Test(interfaces, each_end_of_an_unnumbered_tunnel_names_its_own_interface)
{
    static const uint8_t forward[] = {0, 12, 193, 1, 192, 0, 2, 1, 0x00, 0x0f, 0x42, 0x47};
    static const uint8_t reverse[] = {0, 12, 193, 1, 192, 0, 2, 3, 0x00, 0x10, 0xc8, 0xe1};

    tell("a-b; b-c");
    struct tunnel *blue =
        signal_tunnel(story, "a", "blue", "id: 7, to: c, is-interface: true, unnumbered: true");
    const struct node *b = node_in(story, "b"), *c = node_in(story, "c");

    cr_expect_arr_eq(object_in(last_sent(story, "b", "c", MESSAGE_PATH), 193).raw.data, forward,
                     12);
    cr_expect_arr_eq(object_in(last_sent(story, "b", "a", MESSAGE_RESV), 193).raw.data, reverse,
                     12);
    expect_column(c, "mplsTunnelTable", "mplsTunnelIfIndex", "1100001");
    expect_column(c, "gmplsTunnelTable", "gmplsTunnelUnnumIf", "true");
    expect_text(indexes_of(c, "ifStackTable"), "1100001.1001");
    expect_column(b, "mplsTunnelTable", "mplsTunnelIsIf", "false");

    tunnel_delete(blue);
    settle(story);
    expect_indexes(c, "ifTable", "1001 1002 1003");
}

Test(interfaces, the_hello_period_takes_effect)
{
    tell("a-b");
    settle(story);
    serve(a);
    expect_column(a, "gmplsInterfaceTable", "gmplsInterfaceRsvpHelloPeriod", "3000 3000");
    expect_row(a, "gmplsdNeighborTable", "1", "gmplsdNeighborName", "b", "gmplsdNeighborHelloState",
               "up", "gmplsdNeighborRemoteAddr", "198.51.100.2");

    set(GMPLS_INTERFACE ".2.1001", "u", "100");
    size_t since = story->sent_count;
    run_for(story, 950 * MILLISECOND);
    cr_expect_eq(count_sent(story, since, "a", "b", MESSAGE_HELLO), 10);
    cr_expect_eq(cell_at(a, "gmplsdMessageTable", "20", "gmplsdMessageOutMessages").number,
                 count_sent(story, 0, "a", "b", MESSAGE_HELLO));
    kill_node(story, "b");
    run_for(story, 400 * MILLISECOND);
    expect_column(a, "gmplsdNeighborTable", "gmplsdNeighborHelloState", "lost");

    set(GMPLS_INTERFACE ".2.1001", "u", "0");
    since = story->sent_count;
    run_for(story, 10 * SECOND);
    cr_expect_eq(count_sent(story, since, "a", "b", MESSAGE_HELLO), 0);
    expect_text(snmp("snmpset", "w", GMPLS_INTERFACE ".2.1001", "u", "1").output, "wrongValue");
}

Test(interfaces, without_signalling_a_link_keeps_its_lsps_and_takes_no_more)
{
    tell("a-b");
    signal_tunnel(story, "a", "blue", "to: b");
    serve(node_in(story, "b"));
    set(GMPLS_INTERFACE ".1.1001", "x", "00");

    add_tunnel(story, "a", "red", "to: b");
    expect_down(story, "a", "red", .code = 24, .value = 5, .reporter = "b");
    run_for(story, 200 * SECOND);
    cr_expect(is_up(story, "a", "blue"));
}

Test(interfaces, a_link_from_the_file_can_be_disabled_but_not_changed)
{
    tell("a-b");
    signal_tunnel(story, "a", "blue", "to: b");
    serve(a);

    expect_text(snmp("snmpset", "w", ".1.3.6.1.2.1.10.200.1.1.1.4.1002", "u", "9").output,
                "notWritable");
    set(IF_ADMIN_STATUS ".1002", "i", "2");
    expect_down(story, "a", "blue", .code = 25, .value = 11, .link = "a-b");
    set(IF_ADMIN_STATUS ".1002", "i", "1");
    WAIT_FOR(story, 60 * SECOND, is_up(story, "a", "blue"));
}
