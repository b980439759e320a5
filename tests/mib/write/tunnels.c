/* Signalled tunnels that a manager makes (RFC 3812, RFC 4802), judged by what is sent. */
#include "rsvp/wire/subobject.h"
#include "tests/mib/write/manager.h"

#include <string.h>

#define INCONSISTENT MIB_INCONSISTENT_VALUE
#define HEAD "@1.0" A_TO_C RSVP
#define GO " mplsTunnelRowStatus=createAndGo "
#define HOP(index, address)                                                                        \
    " @" index " mplsTunnelHopRowStatus=createAndGo mplsTunnelHopIpAddr=" address " "
#define RESOURCE(number) " mplsTunnelResourcePointer=mplsTunnelResourceMaxRate." #number " "
#define PACKET "switching: psc1, bandwidth: 1G"

TestSuite(provisioned, .fini = stop_managing);

static const struct sent *last_path(void)
{
    return last_sent(managed, "a", NULL, MESSAGE_PATH);
}

#define ITS_RESOURCE RESOURCE(5)
#define ITS_FIRST_HOP HOP("4.1.10", "198.51.100.2")
#define ITS_SECOND_HOP HOP("4.1.20", "198.51.100.6")

static const char lambda_tunnel[] = HEAD LAMBDA GO
    "mplsTunnelName=blue mplsTunnelSetupPrio=3 mplsTunnelHoldingPrio=2 "
    "mplsTunnelHopTableIndex=4 gmplsTunnelDirection=bidirectional gmplsTunnelGPid=37 "
    "gmplsTunnelLinkProtection=unprotected mplsTunnelExcludeAnyAffinity=8 "
    "mplsTunnelSessionAttributes=fastReroute,recordRoute "
    "gmplsTunnelAttributes=labelRecordingDesired gmplsTunnelSendPathNotifyRecipientType=ipv4 "
    "gmplsTunnelSendPathNotifyRecipient=192.0.2.9" ITS_RESOURCE
    "@5 mplsTunnelResourceMaxRate=10000000 mplsTunnelResourceRowStatus=createAndGo" ITS_FIRST_HOP
    "gmplsTunnelHopExplicitForwardLabel=0x24000002" ITS_SECOND_HOP
    "gmplsTunnelHopExplicitForwardLabelPtr=gmplsLabelType.0.1.0 "
    "@0.1.0 gmplsLabelType=2 gmplsLabelPortWavelength=0x24000002 gmplsLabelRowStatus=createAndGo";

Test(provisioned, every_column_reaches_the_path_message)
{
    manage("a-b; b-c");
    set("a", "%s", lambda_tunnel);
    const struct object attribute = object_in(last_path(), CLASS_SESSION_ATTRIBUTE);
    const struct object request = object_in(last_path(), CLASS_LABEL_REQUEST);
    const struct object notify = object_in(last_path(), CLASS_NOTIFY_REQUEST);

    cr_assert(is_up(managed, "c", "blue"), "%s", managed->log);
    cr_expect(attribute.attribute.setup_priority == 3 && attribute.attribute.holding_priority == 2);
    cr_expect_eq(attribute.attribute.flags, 0x07);
    cr_expect_eq(attribute.attribute.affinities.exclude_any, 8);
    cr_expect(request.label_request.encoding == 8 && request.label_request.switching == 150 &&
              request.label_request.payload == 37);
    cr_expect_str_eq(address_text(&notify.address).text, "192.0.2.9");
    cr_expect_eq(object_in(last_path(), CLASS_SENDER_TSPEC).spec.traffic.bucket.peak, 10000000000);
    cr_expect_eq(count_objects(last_path(), CLASS_UPSTREAM_LABEL), 1);
    cr_expect_eq(lsp_at(managed, "c", "blue")->request->protection, 0x02);
    cr_expect_eq(label_word(LABEL_OF(&lsp_at(managed, "c", "blue")->in.forward)), CHANNEL(2));
    expect_column(at("a"), "mplsTunnelTable", "mplsTunnelOwner", "snmp rsvpTe");
    expect_column(at("a"), "mplsTunnelTable", "mplsTunnelHopTableIndex", "4 4");
    expect_column(at("a"), "gmplsTunnelHopTable", "gmplsTunnelHopLabelStatuses",
                  "forwardPresent forwardPresent");
    expect_indexes(at("a"), "mplsTunnelHopTable", "4.1.10 4.1.20");
    expect_get("a", "mplsTunnelResourcePointer.1.0" A_TO_C, "mplsTunnelResourceMaxRate.5");
}

Test(provisioned, the_order_of_variables_does_not_matter)
{
    uint64_t seed = 1;
    uint64_t digest = 0;

    for (unsigned round = 0; round < 20; round++) {
        struct request *request = request_of(lambda_tunnel);

        for (size_t i = request->count; round > 0 && i > 1; i--) {
            seed = seed * 6364136223846793005U + 1442695040888963407U;
            const size_t other = (seed >> 33) % i;
            const struct mib_assignment last = request->assignments[i - 1];

            request->assignments[i - 1] = request->assignments[other];
            request->assignments[other] = last;
        }
        manage("a-b; b-c");
        cr_assert_eq(send_request("a", request).status, MIB_OK);
        settle(managed);
        cr_assert(is_up(managed, "c", "blue"));
        cr_assert(round == 0 || configuration_digest("a") == digest);
        digest = configuration_digest("a");
        stop_managing();
    }
}

Test(provisioned, a_row_that_makes_no_sense_is_refused_with_its_column)
{
    static const struct {
        const char *words, *name, *reason;
    } cases[] = {
        {HEAD GO RESOURCE(5), "mplsTunnelResourcePointer", "no manager has made"},
        {HEAD GO RESOURCE(5) "@5 mplsTunnelResourceRowStatus=5", "mplsTunnelResourcePointer",
         "not active"},
        {HEAD GO "mplsTunnelHopTableIndex=1", "mplsTunnelHopTableIndex", "hop list 1"},
        {HEAD GO "mplsTunnelHopTableIndex=1 @1.1.1 mplsTunnelHopRowStatus=5",
         "mplsTunnelHopTableIndex", "1.1.1 is not active"},
        {HEAD GO "mplsTunnelHopTableIndex=1 mplsTunnelPathInUse=2" HOP("1.1.1", "192.0.2.2"),
         "mplsTunnelPathInUse", "no path option 2"},
        {HEAD GO "mplsTunnelRole=transit", "mplsTunnelRole", "at its head"},
        {HEAD GO "mplsTunnelHoldingPrio=1", "mplsTunnelRowStatus", "preempt each other"},
        {HEAD GO "mplsTunnelName=taken", "mplsTunnelRowStatus", "exists already"},
        {"@9.7" A_TO_C RSVP GO, "mplsTunnelRowStatus", "belongs to taken"},
        {"@1.0.7.3221225987" RSVP GO, "mplsTunnelRowStatus", "must be 3221225985"},
        {HEAD GO "gmplsTunnelLSPEncoding=8 gmplsTunnelSwitchingType=0", "gmplsTunnelSwitchingType",
         "needs"},
        {HEAD GO "gmplsTunnelSendPathNotifyRecipient=192.0.2.1",
         "gmplsTunnelSendPathNotifyRecipient", "type"},
        {HEAD GO
         "gmplsTunnelSendResvNotifyRecipientType=1 gmplsTunnelSendResvNotifyRecipient=192.0.2.1",
         "gmplsTunnelSendResvNotifyRecipient", "not valid at the head"},
        {HEAD GO "@1.2" A_TO_B RSVP GO, "mplsTunnelRowStatus", "another egress"},
        {HOP("1.1.1", "2001:db8::1"), "mplsTunnelHopIpAddr", "AddrType"},
        {HOP("1.1.1", "192.0.2.2") "mplsTunnelHopIpPrefixLen=33", "mplsTunnelHopIpPrefixLen",
         "longer"},
        {HOP("1.1.1", "192.0.2.2") "mplsTunnelHopAddrType=unnum", "mplsTunnelHopRowStatus",
         "AddrUnnum"},
        {HOP("1.1.1", "192.0.2.2") "gmplsTunnelHopExplicitReverseLabelPtr=gmplsLabelType.0.1.0",
         "gmplsTunnelHopExplicitReverseLabelPtr", "no manager has made"},
    };

    manage("a-b; b-c");
    signal_tunnel(managed, "a", "taken", "to: c, id: 9");
    run_for(managed, SECOND);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal("a", cases[i].words, INCONSISTENT, cases[i].name, cases[i].reason);
}

Test(provisioned, a_tunnel_is_changed_by_taking_it_out_of_service)
{
    manage("a-b; b-c");
    set("a", HEAD LAMBDA GO "mplsTunnelName=blue");
    run_for(managed, SECOND);
    expect_refusal("a", HEAD, INCONSISTENT, "mplsTunnelSignallingProto", "notInService first");
    expect_refusal("a", "@1.0" A_TO_C " gmplsTunnelGPid=37", INCONSISTENT, "gmplsTunnelGPid", "");
    set("a", HEAD "mplsTunnelRowStatus=notInService mplsTunnelName=red");
    cr_expect_null(entry_at(managed, "c", "blue"));
    expect_get("a", "mplsTunnelConfigured.0", "0");
    set("a", HEAD "mplsTunnelRowStatus=active");
    cr_expect(is_up(managed, "c", "red"));
    set("a", HEAD "mplsTunnelRowStatus=destroy");
    expect_nothing_left(managed);
}

Test(provisioned, a_row_goes_and_comes_back_without_waiting_for_graceful_deletion)
{
    manage("a-b; b-c");
    for (unsigned instance = 0; instance < 8; instance += 7) {
        set("a", "@1.%u" A_TO_C RSVP LAMBDA GO "mplsTunnelName=blue", instance);
        cr_assert_eq(try_set("a", "@1.%u" A_TO_C " mplsTunnelRowStatus=destroy", instance).status,
                     MIB_OK);
        expect_get("a", phrase("mplsTunnelRowStatus.1.%u" A_TO_C, instance).text, "noSuchInstance");
        set("a", "@1.%u" A_TO_C RSVP LAMBDA GO "mplsTunnelName=red", instance);
        run_for(managed, SECOND);
        cr_expect(is_up(managed, "a", "red") && is_up(managed, "c", "red"), "%s", managed->log);
        set("a", "@1.%u" A_TO_C " mplsTunnelRowStatus=destroy", instance);
        expect_nothing_left(managed);
    }
}

Test(provisioned, destroyed_rows_are_passed_over_while_their_lsps_are_deleted)
{
    manage("a-b; b-c; a-b/2 " PACKET "; b-c/2 " PACKET);
    set("a", "@1.7" A_TO_C RSVP LAMBDA GO "@2.7" A_TO_C RSVP GO "@3.7" A_TO_C RSVP LAMBDA GO);
    set("a", "@4.7" A_TO_C RSVP LAMBDA GO);
    managed->loses = loses_all;
    set("a", "@1.7" A_TO_C " mplsTunnelRowStatus=6 @3.7" A_TO_C " mplsTunnelRowStatus=6");

    cr_assert_eq(at("a")->lsp_count, 4);
    expect_indexes(at("a"), "mplsTunnelTable", "2.7" A_TO_C " 4.7" A_TO_C);
    expect_indexes(at("a"), "gmplsTunnelTable", "4.7" A_TO_C);
    run_for(managed, 60 * SECOND);
    cr_expect_null(tunnel_with_id(at("a"), 1));
    expect_indexes(at("a"), "gmplsTunnelTable", "4.7" A_TO_C);
}

Test(provisioned, each_path_option_has_its_own_exclusions)
{
    manage("a-b; b-c; a-d; d-c");
    set("a", HOP("1.10.1", "192.0.2.4") "mplsTunnelHopInclude=false");
    set("a", HOP("1.20.1", "198.51.100.6") "mplsTunnelHopInclude=false");
    set("a", HEAD LAMBDA GO "mplsTunnelName=blue mplsTunnelHopTableIndex=1 mplsTunnelPathInUse=20");
    cr_expect_str_eq(route_taken(managed, "a", "blue").text, "a-d d-c");
    expect_get("a", "mplsTunnelPathInUse.1.0" A_TO_C, "20");
    cut(managed, "d-c");
    WAIT_FOR(managed, 60 * SECOND,
             strcmp(get("a", "mplsTunnelPathInUse.1.0" A_TO_C).text, "10") == 0 &&
                 is_up(managed, "a", "blue"));
    cr_expect_str_eq(route_taken(managed, "a", "blue").text, "a-b b-c");
}

Test(provisioned, a_hop_that_joins_a_list_in_use_moves_the_tunnel)
{
    for (unsigned instance = 0; instance < 8; instance += 7) {
        manage("a-b; b-c; a-d metric: 5; d-c");
        set("a",
            "@1.%u" A_TO_C RSVP LAMBDA GO "mplsTunnelName=blue mplsTunnelHopTableIndex=1" HOP(
                "1.1.9", "192.0.2.3") "mplsTunnelHopType=loose",
            instance);
        set("a", "@1.1.5 mplsTunnelHopRowStatus=createAndWait mplsTunnelHopIpAddr=192.0.2.4");
        cr_expect_str_eq(route_taken(managed, "a", "blue").text, "a-b b-c");
        set("a", "@1.1.5 mplsTunnelHopRowStatus=active");
        WAIT_FOR(managed, 10 * SECOND, is_up(managed, "a", "blue"));
        cr_expect_str_eq(route_taken(managed, "a", "blue").text, "a-d d-c");
        cr_expect_eq(lsp_at(managed, "a", "blue")->sender.lsp_id, instance ? instance : 2);
        cr_expect_not(is_up(managed, "b", "blue"));
        stop_managing();
    }
}

/* RFC 4802 section 7, and MplsTunnelInstanceIndex in RFC 3811. */
Test(provisioned, an_instance_is_signalled_under_its_lsp_id)
{
    manage("a-b; b-c");
    set("a", "@1.7" A_TO_C RSVP LAMBDA GO "@1.9" A_TO_C RSVP LAMBDA GO);
    expect_indexes(at("a"), "mplsTunnelTable", "1.7" A_TO_C " 1.9" A_TO_C);
    expect_indexes(at("c"), "mplsTunnelTable", "1.7" A_TO_C " 1.9" A_TO_C);
    expect_column(at("a"), "mplsTunnelTable", "mplsTunnelOperStatus", "up up");
    expect_get("a", "gmplsTunnelsActive.0", "1");
    cr_expect(strstr(managed->log, "tunnel 1.7 is up"));

    cut(managed, "b-c");
    WAIT_FOR(managed, SECOND,
             strcmp(column_of(at("a"), "mplsTunnelTable", "mplsTunnelOperStatus"), "down down") ==
                 0);
    cr_expect_eq(count_noticed(managed, 0, "a", NULL, EVENT_TUNNEL_DOWN), 2);
    repair(managed, "b-c");
    WAIT_FOR(managed, 120 * SECOND,
             strcmp(column_of(at("a"), "mplsTunnelTable", "mplsTunnelOperStatus"), "up up") == 0);
    set("a", "@1.7" A_TO_C " mplsTunnelRowStatus=destroy");
    expect_indexes(at("c"), "mplsTunnelTable", "1.9" A_TO_C);
    expect_get("a", "gmplsTunnelsActive.0", "1");
}

Test(provisioned, a_head_entry_keeps_clear_of_its_numbered_instances)
{
    manage("a-b " PACKET "; b-c " PACKET);
    set("a", HEAD GO "@1.1" A_TO_C RSVP GO);
    expect_indexes(at("c"), "mplsTunnelTable", "1.1" A_TO_C " 1.2" A_TO_C);
    expect_column(at("a"), "mplsTunnelTable", "mplsTunnelOwner", "snmp snmp rsvpTe");
}

Test(provisioned, instances_that_point_at_one_resource_row_share_its_bandwidth)
{
    static const struct {
        const char *second;
        uint32_t style;
        uint64_t reserved;
    } cases[] = {
        {"@1.2" A_TO_C RESOURCE(5), STYLE_SHARED_EXPLICIT, 300000000},
        {"@1.2" A_TO_C RESOURCE(6), STYLE_FIXED_FILTER, 500000000},
        /* RSVP shares only within a session. */
        {"@2.2" A_TO_C RESOURCE(5), STYLE_SHARED_EXPLICIT, 600000000},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        manage("a-b " PACKET "; b-c " PACKET);
        set("a",
            "@5 mplsTunnelResourceMeanRate=300000 mplsTunnelResourceRowStatus=createAndGo "
            "@6 mplsTunnelResourceMaxRate=200000 mplsTunnelResourceRowStatus=createAndGo "
            "@1.1" A_TO_C RSVP GO RESOURCE(5) "%s" RSVP GO,
            cases[i].second);
        expect_column(at("a"), "mplsTunnelTable", "mplsTunnelOperStatus", "up up");
        cr_expect_eq(object_in(last_sent(managed, "b", "a", MESSAGE_RESV), CLASS_STYLE).style,
                     cases[i].style);
        cr_expect_eq(link_at(managed, "b", "b-c")->transmit.reserved[7], cases[i].reserved);
        run_for(managed, SECOND);
        expect_refusal(
            "a", i == 1 ? "@1.3" A_TO_C RSVP GO RESOURCE(5) : "@1.3" A_TO_C RSVP GO RESOURCE(6),
            INCONSISTENT, "mplsTunnelResourcePointer", "instance 1");
        stop_managing();
    }
}

/* RFC 4606: a rate picks the signal, and the parts of a label are its time slots. */
Test(provisioned, a_time_slot_comes_from_the_label_table)
{
    manage("a-b switching: tdm, sonet: STM-16");
    set("a", "@0.1.1 gmplsLabelType=5 gmplsLabelSonetSdhSignalIndex=3 gmplsLabelRowStatus=4 "
             "@5 mplsTunnelResourceMaxRate=150000 mplsTunnelResourceRowStatus=createAndGo");
    set("a", HOP("1.1.1", "198.51.100.2") "gmplsTunnelHopExplicitForwardLabelPtr=%s",
        "gmplsLabelType.0.1.1");
    set("a", "@1.0" A_TO_B RSVP GO ITS_RESOURCE "mplsTunnelName=blue mplsTunnelHopTableIndex=1 "
             "gmplsTunnelLSPEncoding=5 gmplsTunnelSwitchingType=tdm");
    cr_assert(is_up(managed, "b", "blue"), "%s", managed->log);
    cr_expect_str_eq(traffic_text(&lsp_at(managed, "b", "blue")->request->traffic).text, "VC-4");
    cr_expect_eq(label_word(LABEL_OF(&lsp_at(managed, "b", "blue")->in.forward)), 0x00030000);
}

Test(provisioned, the_head_signals_administrative_changes_at_once)
{
    for (unsigned from_snmp = 0; from_snmp < 2; from_snmp++) {
        manage("a-b; b-c");
        if (from_snmp)
            set("a", HEAD LAMBDA GO "mplsTunnelName=blue");
        else
            signal_tunnel(managed, "a", "blue", "to: c, id: 1")->config.origin = ORIGIN_FILE;
        set("a", "@1.0" A_TO_C " gmplsTunnelAdminStatusFlags=administrativelyDown");
        cr_expect_eq(object_in(last_path(), CLASS_ADMIN_STATUS).admin_flags, 0x80000002);
        expect_get("c", "mplsTunnelAdminStatus.1.1" A_TO_C, "down");
        set("a", "@1.0" A_TO_C " gmplsTunnelAdminStatusFlags= mplsTunnelAdminStatus=testing");
        cr_expect_eq(object_in(last_path(), CLASS_ADMIN_STATUS).admin_flags, 0x80000004);
        set("a", "@1.0" A_TO_C " mplsTunnelAdminStatus=down");
        cr_expect_null(entry_at(managed, "c", "blue"));
        set("a", "@1.0" A_TO_C " mplsTunnelAdminStatus=up");
        cr_expect(is_up(managed, "c", "blue"));
        set("a", "@1.0" A_TO_C " gmplsTunnelAdminStatusFlags=deleteInProgress");
        cr_expect_null(entry_at(managed, "c", "blue"));
        expect_get("a", "mplsTunnelAdminStatus.1.0" A_TO_C, "down");
        set("a", "@1.0" A_TO_C " mplsTunnelAdminStatus=up");
        cr_expect(is_up(managed, "c", "blue"));
        stop_managing();
    }
}

/* RFC 3473 sections 7.2 and 7.3. */
Test(provisioned, other_nodes_ask_the_head)
{
    manage("a-b; b-c");
    set("a",
        "@1.7" A_TO_C RSVP LAMBDA GO "@2.7" A_TO_C RSVP LAMBDA GO
        "gmplsTunnelSendPathNotifyRecipientType=1 gmplsTunnelSendPathNotifyRecipient=192.0.2.1");
    run_for(managed, SECOND);
    expect_refusal("b", "@1.7" A_TO_C " mplsTunnelAdminStatus=testing", INCONSISTENT,
                   "mplsTunnelAdminStatus", "has not asked for Notify");
    set("b", "@2.7" A_TO_C " mplsTunnelAdminStatus=testing");
    expect_get("a", "mplsTunnelOperStatus.2.7" A_TO_C, "testing");
    set("c", "@1.7" A_TO_C " gmplsTunnelAdminStatusFlags=deleteInProgress");
    expect_get("a", "mplsTunnelAdminStatus.1.7" A_TO_C, "down");

    set("a", "@1.7" A_TO_C " mplsTunnelStorageType=volatile");
    expect_get("a", "mplsTunnelAdminStatus.1.7" A_TO_C, "down");
    set("a", "@1.7" A_TO_C " mplsTunnelAdminStatus=up");
    expect_get("c", "mplsTunnelOperStatus.1.7" A_TO_C, "up");
}

Test(provisioned, the_head_may_name_its_own_downstream_recipient)
{
    manage("a-b; b-c");
    set("a",
        HEAD LAMBDA GO "@2.0" A_TO_C RSVP LAMBDA GO "gmplsTunnelDownstreamNotifyRecipientType=1 "
                       "gmplsTunnelDownstreamNotifyRecipient=192.0.2.2");
    expect_get("a", "gmplsTunnelDownstreamNotifyRecipient.1.0" A_TO_C, "192.0.2.3");
    expect_get("a", "gmplsTunnelDownstreamNotifyRecipient.2.0" A_TO_C, "192.0.2.2");
}
