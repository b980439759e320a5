/* The hop tables and gmplsLabelTable, against the DESCRIPTIONs of RFC 3812, 4802 and 4803. */
#include "tests/mib/fixture.h"
#include "tests/mib/rows.h"

#include <string.h>

TestSuite(hops, .init = fixture_start, .fini = fixture_stop);

Test(hops, each_path_option_is_followed_by_the_exclusions_that_a_hop_can_express)
{
    struct tunnel *tunnel =
        add_head_entry("{name: blue, id: 1, to: c, switching: lsc,"
                       " paths: [[192.0.2.3], [{hop: 203.0.113.7, loose: true}, c]],"
                       " exclude: [{srlg: 7}, 192.0.2.1], avoid: [203.0.113.9]}");

    add_head_lsp(tunnel, 7)->computed->path_option = 2;

    expect_indexes(fixture.node, "mplsTunnelHopTable", "1.1.1 1.1.2 1.2.1 1.2.2 1.2.3");
    expect_column(fixture.node, "mplsTunnelHopTable", "mplsTunnelHopIpAddr",
                  "192.0.2.3 192.0.2.1 203.0.113.7 192.0.2.3 192.0.2.1");
    expect_column(fixture.node, "mplsTunnelHopTable", "mplsTunnelHopInclude",
                  "true false true true false");
    expect_row(fixture.node, "mplsTunnelHopTable", "1.2.1", "mplsTunnelHopType", "loose",
               "mplsTunnelHopEntryPathComp", "dynamic");
    expect_column(fixture.node, "mplsTunnelTable", "mplsTunnelHopTableIndex", "1 1");
    expect_column(fixture.node, "mplsTunnelTable", "mplsTunnelPathInUse", "2 2");
}

Test(hops, a_list_with_nothing_to_show_is_not_pointed_at)
{
    add_head_entry("{name: blue, id: 1, to: c, switching: lsc, exclude: [{srlg: 7}]}");
    add_head_entry("{name: red, id: 2, to: c, switching: lsc, exclude: [192.0.2.1]}");

    expect_indexes(fixture.node, "mplsTunnelHopTable", "1.1.1");
    expect_column(fixture.node, "mplsTunnelTable", "mplsTunnelHopTableIndex", "0 1");
}

Test(hops, every_kind_of_subobject_has_its_columns)
{
    const struct hop prefix = {HOP_PREFIX, .address = ip("2001:db8::"), .prefix_length = 48};
    const struct hop unnumbered = {HOP_UNNUMBERED, 1, .address = ip("192.0.2.3")};
    const struct hop system = {HOP_AS_NUMBER, 64500, .loose = true};
    struct lsp *lsp = add_transit_lsp(9, 4, SWITCHING_LSC);

    lsp_set_given(lsp, ROUTE(prefix, unnumbered, system));
    lsp_set_computed(lsp, ROUTE(unnumbered, system));

    expect_column(fixture.node, "mplsTunnelHopTable", "mplsTunnelHopAddrType",
                  "ipv6 unnum asnumber");
    expect_row(fixture.node, "mplsTunnelHopTable", "1.1.1", "mplsTunnelHopIpAddr",
               "2001:db8::", "mplsTunnelHopIpPrefixLen", "48", "mplsTunnelHopLspId", "0x0000");
    expect_column(fixture.node, "mplsTunnelHopTable", "mplsTunnelHopAddrUnnum", "none 1 none");
    expect_column(fixture.node, "mplsTunnelHopTable", "mplsTunnelHopAsNumber", "none none 64500");
    expect_row(fixture.node, "mplsTunnelCHopTable", "1.1", "mplsTunnelCHopIpAddr", "192.0.2.3",
               "mplsTunnelCHopAddrUnnum", "1");
    expect_column(fixture.node, "mplsTunnelCHopTable", "mplsTunnelCHopType", "strict loose");
    expect_column(fixture.node, "mplsTunnelTable", "mplsTunnelPathInUse", "1");
    expect_column(fixture.node, "gmplsTunnelTable", "gmplsTunnelPathComp", "dynamicPartial");
}

Test(hops, a_label_of_32_bits_is_shown_by_value_and_zero_is_a_label)
{
    struct hop lambda = hop_to("198.51.100.2"), packet = hop_to("198.51.100.10");

    lambda.reverse = label_from_word(LABEL_GENERALIZED, 0x24000001);
    packet.forward = label_from_word(LABEL_MPLS, 0);
    packet.forward_global = true;
    packet.flags = 0x03;
    lsp_set_recorded(add_transit_lsp(1, 1, SWITCHING_LSC), ROUTE(lambda));
    lsp_set_recorded(add_transit_lsp(2, 1, SWITCHING_PSC1), ROUTE(packet));

    expect_row(fixture.node, "gmplsTunnelARHopTable", "1.1", "gmplsTunnelARHopLabelStatuses",
               "reversePresent", "gmplsTunnelARHopExplicitReverseLabel", "193.15THz",
               "gmplsTunnelARHopExplicitReverseLabelPtr", "zeroDotZero",
               "gmplsTunnelARHopExplicitForwardLabel", "none");
    cr_expect_eq(cell_at(fixture.node, "gmplsTunnelARHopTable", "1.1",
                         "gmplsTunnelARHopExplicitReverseLabel")
                     .number,
                 0x24000001);
    expect_row(fixture.node, "gmplsTunnelARHopTable", "2.1", "gmplsTunnelARHopLabelStatuses",
               "forwardPresent,forwardGlobal", "gmplsTunnelARHopExplicitForwardLabel", "0",
               "gmplsTunnelARHopProtection", "localAvailable,localInUse");
    expect_column(fixture.node, "mplsTunnelTable", "mplsTunnelLocalProtectInUse", "false true");
    expect_indexes(fixture.node, "gmplsLabelTable", "");
}

/* The index of the row of gmplsLabelTable that a cell points at. */
static struct phrase pointed_at(const char *table, const char *index, const char *column)
{
    static const char first_column[] = "gmplsLabelType.";
    const struct mib_cell cell = cell_at(fixture.node, table, index, column);

    cr_assert_eq(strncmp(cell.text.text, first_column, strlen(first_column)), 0, "%s",
                 cell.text.text);
    return phrase("%s", cell.text.text + strlen(first_column));
}

Test(hops, a_longer_label_is_a_row_of_the_label_table)
{
    struct lsp *lsp = add_transit_lsp(9, 4, SWITCHING_LSC);
    struct hop hop = hop_to("203.0.113.7");
    struct phrase forward, reverse;

    hop.forward = label_of(LABEL_GENERALIZED, WORDS(0x6a00fff8, 0x00040000));
    hop.reverse = label_of(LABEL_WAVEBAND, WORDS(7, 100, 103));
    lsp_set_given(lsp, ROUTE(hop_to("192.0.2.3"), hop));
    forward = pointed_at("gmplsTunnelHopTable", "1.1.2", "gmplsTunnelHopExplicitForwardLabelPtr");
    reverse = pointed_at("gmplsTunnelHopTable", "1.1.2", "gmplsTunnelHopExplicitReverseLabelPtr");

    expect_row(fixture.node, "gmplsLabelTable", forward.text, "gmplsLabelSubindex", "0",
               "gmplsLabelType", "gmplsFreeformGeneralizedLabel", "gmplsLabelFreeform",
               "0x6a00fff800040000", "gmplsLabelWavebandId", "0", "gmplsLabelRowStatus", "active");
    expect_row(fixture.node, "gmplsLabelTable", reverse.text, "gmplsLabelType",
               "gmplsWavebandLabel", "gmplsLabelWavebandId", "7", "gmplsLabelWavebandStart", "100",
               "gmplsLabelWavebandEnd", "103", "gmplsLabelFreeform", "0x00");
    lsp_free(lsp);
    expect_indexes(fixture.node, "gmplsLabelTable", "");
}

Test(hops, concatenated_time_slots_are_rows_in_order_of_subindex)
{
    struct lsp *lsp = add_transit_lsp(9, 4, SWITCHING_TDM);
    struct hop hop = hop_to("203.0.113.7");
    struct phrase first;

    CHANGE_REQUEST(lsp, traffic.kind, TRAFFIC_SONET);
    hop.forward = label_of(LABEL_GENERALIZED, WORDS(0x00091234, 0x00020000));
    lsp_set_computed(lsp, ROUTE(hop));
    first = pointed_at("gmplsTunnelCHopTable", "1.1", "gmplsTunnelCHopExplicitForwardLabelPtr");

    expect_column(fixture.node, "gmplsLabelTable", "gmplsLabelSubindex", "1 2");
    expect_column(fixture.node, "gmplsLabelTable", "gmplsLabelSonetSdhSignalIndex", "9 2");
    expect_row(fixture.node, "gmplsLabelTable", first.text, "gmplsLabelType", "gmplsSdhLabel",
               "gmplsLabelSdhVc", "1", "gmplsLabelSdhVcBranch", "2", "gmplsLabelSonetSdhBranch",
               "3", "gmplsLabelSonetSdhGroupBranch", "4");
}
