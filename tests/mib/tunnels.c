/* The tables with a row per tunnel, against the DESCRIPTIONs of RFC 3812 and RFC 4802. */
#include "tests/mib/fixture.h"
#include "tests/mib/rows.h"

#define HEAD_ENTRY "1.0." B_ID "." C_ID
#define TRANSIT_ROW "9.4." A_ID "." C_ID

TestSuite(tunnels, .init = fixture_start, .fini = fixture_stop);

Test(tunnels, a_head_entry_without_an_lsp_shows_its_configuration)
{
    add_head_entry("{name: blue, id: 1, to: c, switching: lsc, bidirectional: true, pinned: true,"
                   " description: the long way, setup-priority: 5, holding-priority: 3,"
                   " include-any-colors: 1, include-all-colors: 2, exclude-colors: 4,"
                   " admin-flags: [testing], notify: 192.0.2.9}");

    expect_row(fixture.node, "mplsTunnelTable", HEAD_ENTRY, "mplsTunnelIngressLSRId", "192.0.2.2",
               "mplsTunnelName", "blue", "mplsTunnelDescr", "the long way", "mplsTunnelOwner",
               "other", "mplsTunnelRole", "head", "mplsTunnelSignallingProto", "rsvp",
               "mplsTunnelSetupPrio", "5", "mplsTunnelHoldingPrio", "3",
               "mplsTunnelSessionAttributes", "isPersistent,isPinned,recordRoute",
               "mplsTunnelIncludeAnyAffinity", "1", "mplsTunnelIncludeAllAffinity", "2",
               "mplsTunnelExcludeAnyAffinity", "4", "mplsTunnelXCPointer", "zeroDotZero",
               "mplsTunnelResourcePointer", "mplsTunnelResourceMaxRate.1",
               "mplsTunnelHopTableIndex", "0", "mplsTunnelPathInUse", "0",
               "mplsTunnelARHopTableIndex", "0", "mplsTunnelCreationTime", "0",
               "mplsTunnelOperStatus", "dormant", "mplsTunnelStorageType", "volatile");
    expect_row(fixture.node, "gmplsTunnelTable", HEAD_ENTRY, "gmplsTunnelAttributes",
               "labelRecordingDesired", "gmplsTunnelLSPEncoding", "tunnelLspLambda",
               "gmplsTunnelSwitchingType", "lsc", "gmplsTunnelDirection", "bidirectional",
               "gmplsTunnelPathComp", "dynamicFull", "gmplsTunnelAdminStatusFlags", "testing",
               "gmplsTunnelSendPathNotifyRecipient", "192.0.2.9",
               "gmplsTunnelDownstreamNotifyRecipientType", "unknown");
    expect_row(fixture.node, "gmplsTunnelErrorTable", HEAD_ENTRY, "gmplsTunnelErrorLastErrorType",
               "noError", "gmplsTunnelErrorTLVs", "0x00", "gmplsTunnelErrorHelpString", "");
}

Test(tunnels, times_are_hundredths_of_a_second_from_the_start_of_the_node)
{
    struct tunnel *tunnel = add_head_entry("{name: blue, id: 1, to: c, switching: lsc}");
    struct lsp *first = add_head_lsp(tunnel, 7);

    pass_time(2 * SECOND);
    lsp_set_status(first, OPER_UP);
    tunnel_set_status(tunnel, OPER_UP);
    pass_time(3 * SECOND);
    lsp_set_status(add_head_lsp(tunnel, 8), OPER_UP);
    entry_note_path_change(&tunnel->entry);
    pass_time(SECOND);

    expect_row(fixture.node, "mplsTunnelTable", HEAD_ENTRY, "mplsTunnelCreationTime", "200",
               "mplsTunnelTotalUpTime", "400", "mplsTunnelPrimaryInstance", "8",
               "mplsTunnelPrimaryUpTime", "100", "mplsTunnelPathChanges", "1",
               "mplsTunnelLastPathChange", "100", "mplsTunnelStateTransitions", "1");
    expect_row(fixture.node, "mplsTunnelTable", "1.8." B_ID "." C_ID, "mplsTunnelCreationTime",
               "200", "mplsTunnelTotalUpTime", "400", "mplsTunnelInstanceUpTime", "100",
               "mplsTunnelOwner", "rsvpTe");
    expect_row(fixture.node, "mplsTeScalars", "0", "mplsTunnelConfigured", "1", "mplsTunnelActive",
               "1");
}

Test(tunnels, a_plain_mpls_lsp_has_an_error_row_but_no_gmpls_row)
{
    add_transit_lsp(9, 4, SWITCHING_MPLS);

    expect_indexes(fixture.node, "mplsTunnelPerfTable", TRANSIT_ROW);
    expect_indexes(fixture.node, "gmplsTunnelErrorTable", TRANSIT_ROW);
    expect_indexes(fixture.node, "gmplsTunnelTable", "");
    expect_indexes(fixture.node, "gmplsTunnelReversePerfTable", "");
    expect_column(fixture.node, "mplsTeScalars", "mplsTunnelConfigured", "1");
    expect_column(fixture.node, "gmplsTeScalars", "gmplsTunnelsConfigured", "0");
}

Test(tunnels, each_recipient_has_its_own_pair_of_columns)
{
    lsp_set_recipients(add_transit_lsp(9, 4, SWITCHING_LSC),
                       &(struct recipients){.upstream = ip("192.0.2.11"),
                                            .in_resv = ip("2001:db8::12"),
                                            .downstream = ip("192.0.2.13")});

    expect_row(
        fixture.node, "gmplsTunnelTable", TRANSIT_ROW, "gmplsTunnelUpstreamNotifyRecipientType",
        "ipv4", "gmplsTunnelUpstreamNotifyRecipient", "192.0.2.11",
        "gmplsTunnelSendResvNotifyRecipientType", "ipv6", "gmplsTunnelSendResvNotifyRecipient",
        "2001:db8::12", "gmplsTunnelDownstreamNotifyRecipient", "192.0.2.13",
        "gmplsTunnelSendPathNotifyRecipientType", "unknown", "gmplsTunnelSendPathNotifyRecipient",
        "none");
}

Test(tunnels, signalled_flags_become_named_bits)
{
    struct lsp *lsp = add_transit_lsp(9, 4, SWITCHING_PSC1);

    lsp->admin_flags = 0x80000003;
    CHANGE_REQUEST(lsp, protection, 0x14);
    CHANGE_REQUEST(lsp, session_flags, 0x01);
    CHANGE_REQUEST(lsp, payload, 0x0800);

    expect_row(fixture.node, "gmplsTunnelTable", TRANSIT_ROW, "gmplsTunnelAdminStatusFlags",
               "reflect,administrativelyDown,deleteInProgress", "gmplsTunnelLinkProtection",
               "shared,dedicatedOnePlusOne", "gmplsTunnelAttributes", "none", "gmplsTunnelGPid",
               "unknown");
    expect_column(fixture.node, "mplsTunnelTable", "mplsTunnelSessionAttributes",
                  "fastReroute,recordRoute");
}

Test(tunnels, rates_are_kilobits_and_stop_at_the_greatest)
{
    CHANGE_REQUEST(
        add_transit_lsp(1, 1, SWITCHING_MPLS), traffic.bucket,
        ((struct token_bucket){.rate = 10000000, .peak = RATE_UNLIMITED, .burst = 1000}));
    CHANGE_REQUEST(add_transit_lsp(2, 1, SWITCHING_LSC), traffic, traffic_of_rate(9600000000000));
    CHANGE_REQUEST(add_transit_lsp(3, 1, SWITCHING_MPLS), traffic, traffic_of_rate(8));

    expect_column(fixture.node, "mplsTunnelResourceTable", "mplsTunnelResourceMaxRate",
                  "4294967295 4294967295 1");
    expect_column(fixture.node, "mplsTunnelResourceTable", "mplsTunnelResourceMeanRate",
                  "10000 4294967295 1");
    expect_row(fixture.node, "mplsTunnelResourceTable", "1", "mplsTunnelResourceMaxBurstSize",
               "1000");
}

Test(tunnels, a_short_counter_is_the_low_half_of_the_long_one)
{
    struct lsp *lsp =
        add_head_lsp(add_head_entry("{name: blue, id: 1, to: c, switching: psc1}"), 7);

    session_extras(lsp->session)->counted =
        (struct two_way_counters){{0x100000005, 0x200000006, 7}, {1, 2, 3}};

    expect_row(fixture.node, "mplsTunnelPerfTable", HEAD_ENTRY, "mplsTunnelPerfPackets", "5",
               "mplsTunnelPerfHCPackets", "4294967301", "mplsTunnelPerfBytes", "6",
               "mplsTunnelPerfHCBytes", "8589934598", "mplsTunnelPerfErrors", "7");
    expect_row(fixture.node, "gmplsTunnelReversePerfTable", HEAD_ENTRY,
               "gmplsTunnelReversePerfPackets", "1", "gmplsTunnelReversePerfHCBytes", "2",
               "gmplsTunnelReversePerfErrors", "3");
}

Test(tunnels, the_error_row_holds_the_last_failure)
{
    struct lsp *lsp = add_transit_lsp(9, 4, SWITCHING_LSC);
    const struct failure failure = fibre_cut();

    pass_time(5 * SECOND);
    lsp_fail(lsp, &failure);

    expect_row(fixture.node, "gmplsTunnelErrorTable", TRANSIT_ROW, "gmplsTunnelErrorLastErrorType",
               "protocol", "gmplsTunnelErrorLastTime", "500", "gmplsTunnelErrorReporterType",
               "ipv4", "gmplsTunnelErrorReporter", "192.0.2.2", "gmplsTunnelErrorCode", "25",
               "gmplsTunnelErrorSubcode", "11", "gmplsTunnelErrorTLVs",
               "0x0003000cc000020200000002", "gmplsTunnelErrorHelpString", "repair link b-c");
}

Test(tunnels, an_ipv6_lsp_is_indexed_by_the_exclusive_or_of_each_address)
{
    const struct session_key key = {ip("2001:db8::3"), ip("2001:db8::1"), 9};
    const struct sender sender = {ip("2001:db8::1"), 4};

    lsp_new(fixture.node, &key, &sender, ROLE_TRANSIT, &(struct lsp_request){0});

    /* 0x20010db8 ^ 1 and 0x20010db8 ^ 3. */
    expect_indexes(fixture.node, "mplsTunnelTable", "9.4.536939961.536939963");
}

Test(tunnels, a_cursor_outlives_its_row)
{
    const struct mib_table *table = mib_table_named("MPLSTUNNELTABLE");
    struct lsp *first = add_transit_lsp(5, 1, SWITCHING_LSC);
    struct mib_index cursor = {0};
    struct mib_row row;

    add_transit_lsp(9, 1, SWITCHING_LSC);
    cr_assert(mib_read_row(fixture.node, table, &cursor, &row));
    lsp_free(first);
    add_transit_lsp(4, 1, SWITCHING_LSC);
    add_transit_lsp(6, 1, SWITCHING_LSC);

    cr_assert(mib_read_row(fixture.node, table, &cursor, &row));
    cr_expect_eq(row.index_count, 4);
    cr_expect(row.cells[0].is_number && row.cells[0].number == 6);
    cr_expect_not(row.cells[2].is_number);
    cr_assert(mib_read_row(fixture.node, table, &cursor, &row));
    cr_expect_not(mib_read_row(fixture.node, table, &cursor, &row));
    cr_expect_null(mib_table_named("mplsTunnel"));
}
