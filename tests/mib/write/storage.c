/* What the SET engine gives a store, and takes back from it. */
#include "tests/mib/write/manager.h"

#include <stdlib.h>
#include <string.h>

#define TUNNEL "@1.0" A_TO_B " "
#define KEPT_TUNNEL                                                                                \
    TUNNEL RSVP LAMBDA                                                                             \
        "mplsTunnelName=blue mplsTunnelHopTableIndex=1 mplsTunnelRowStatus=4 "                     \
        "mplsTunnelStorageType=nonVolatile "                                                       \
        "@1.1.1 mplsTunnelHopIpAddr=198.51.100.2 mplsTunnelHopRowStatus=4 "                        \
        "gmplsTunnelHopExplicitForwardLabelPtr=gmplsLabelType.0.1.0 "                              \
        "@0.1.0 gmplsLabelType=3 gmplsLabelFreeform=0x24000003 gmplsLabelRowStatus=4"

enum { MOST_ROWS = 8 };

struct kept_row {
    struct mib_oid table, index;
    struct request values;
};

static struct {
    struct kept_row rows[MOST_ROWS];
    size_t count, commits;
    struct tunnel_future tunnel; /* the last that was stored */
    bool full;
    void (*meanwhile)(void);
} disk;

static bool has_parts(const struct mib_oid *oid, struct mib_arc arc)
{
    return oid->length == arc.length && memcmp(oid->parts, arc.parts, arc.length * 4) == 0;
}

static void keep(const struct stored_row *row)
{
    struct kept_row *kept = disk.rows;

    while (kept < disk.rows + disk.count &&
           !(has_parts(&kept->table, row->table) && has_parts(&kept->index, row->index)))
        kept++;
    disk.count += kept == disk.rows + disk.count;
    cr_assert_lt(disk.count, MOST_ROWS);
    memset(kept, 0, sizeof(*kept));
    mib_oid_append(&kept->table, row->table.parts, row->table.length);
    mib_oid_append(&kept->index, row->index.parts, row->index.length);
    kept->values.count = row->value_count;
    for (size_t i = 0; i < row->value_count; i++) {
        struct mib_assignment *value = &kept->values.assignments[i];

        *value = row->values[i];
        if (value->octets.length > 0)
            value->octets.data =
                memcpy(kept->values.octets[i], value->octets.data, value->octets.length);
        mib_oid_append(&kept->values.pointers[i], value->pointer.parts, value->pointer.length);
        value->pointer.parts = kept->values.pointers[i].parts;
    }
}

static bool commit(void *context, const struct stored_change *change, struct phrase *why)
{
    (void)context;
    *why = phrase("the disk is full");
    if (disk.full)
        return false;
    for (size_t i = 0; i < change->row_count; i++)
        keep(&change->rows[i]);
    for (size_t i = 0; i < change->tunnel_count; i++)
        disk.tunnel = change->tunnels[i];
    if (disk.commits++ == 0 && disk.meanwhile)
        disk.meanwhile();
    return true;
}

static size_t rows_kept(void)
{
    size_t count = 0;

    for (size_t i = 0; i < disk.count; i++)
        count += disk.rows[i].values.count > 0;
    return count;
}

static void start(void)
{
    manage("a-b");
    provision_use_store(at("a"), &(struct row_store){.commit = commit});
}

static void restore(void)
{
    struct phrase why;

    for (const struct kept_row *row = disk.rows + disk.count; row-- > disk.rows;) {
        const struct stored_row stored = {{row->table.parts, row->table.length},
                                          {row->index.parts, row->index.length},
                                          row->values.assignments,
                                          row->values.count};

        cr_assert(row->values.count == 0 || provision_restore(at("a"), &stored, &why), "%s",
                  why.text);
    }
    provision_resume(at("a"));
    settle(managed);
}

TestSuite(storage, .init = start, .fini = stop_managing);

Test(storage, rows_come_back_whole_with_their_status)
{
    set("a",
        KEPT_TUNNEL " @0.2.0 gmplsLabelRowStatus=5 gmplsLabelStorageType=nonVolatile "
                    "@3 mplsTunnelResourceRowStatus=5 mplsTunnelResourceStorageType=nonVolatile");
    set("a", "@1.1.2 mplsTunnelHopRowStatus=createAndWait");
    const uint64_t digest = configuration_digest("a");

    set("a", "@4 mplsTunnelResourceRowStatus=createAndGo");
    cr_expect_eq(disk.commits, 2);
    stop_managing();
    start();
    restore();
    cr_expect(is_up(managed, "b", "blue"));
    cr_expect_eq(configuration_digest("a"), digest);
    cr_expect_eq(disk.commits, 2);
    run_for(managed, 2 * PROVISION_IDLE_LIMIT);
    expect_get("a", "gmplsLabelRowStatus.0.2.0", "notReady");
    expect_get("a", "mplsTunnelResourceRowStatus.3", "notInService");
}

Test(storage, a_tunnel_that_was_set_up_after_a_deletion_comes_back_up)
{
    set("a", KEPT_TUNNEL);
    set("a", TUNNEL "gmplsTunnelAdminStatusFlags=deleteInProgress");
    stop_managing();
    start();
    restore();
    expect_get("a", "mplsTunnelAdminStatus.1.0" A_TO_B, "down");
    set("a", TUNNEL "mplsTunnelAdminStatus=up");
    stop_managing();
    start();
    restore();
    expect_get("a", "mplsTunnelOperStatus.1.0" A_TO_B, "up");
}

Test(storage, a_row_keeps_the_admin_status_that_it_showed_when_it_was_set)
{
    set("a", KEPT_TUNNEL);
    set("b", "@1.1" A_TO_B " gmplsTunnelAdminStatusFlags=deleteInProgress");
    expect_get("a", "mplsTunnelAdminStatus.1.0" A_TO_B, "down");
    set("a", TUNNEL "mplsTunnelRowStatus=notInService");
    expect_get("a", "mplsTunnelAdminStatus.1.0" A_TO_B, "down");
    set("a", TUNNEL "mplsTunnelRowStatus=active");
    stop_managing();
    start();
    restore();
    expect_get("a", "mplsTunnelAdminStatus.1.0" A_TO_B, "down");
}

/* gmplsLabelStorageType: "at least as permanent as that of any row that points to it". */
Test(storage, what_a_kept_row_needs_is_kept_with_it)
{
    set("a", KEPT_TUNNEL);
    cr_expect_eq(rows_kept(), 3);
    expect_get("a", "gmplsLabelStorageType.0.1.0", "nonVolatile");
    run_for(managed, SECOND);
    expect_refusal("a", "@0.1.0 gmplsLabelStorageType=volatile", MIB_INCONSISTENT_VALUE,
                   "gmplsLabelStorageType", "which needs it, is nonVolatile");
    set("a", TUNNEL "mplsTunnelStorageType=volatile");
    cr_expect_eq(rows_kept(), 2);
    set("a", TUNNEL "mplsTunnelRowStatus=destroy @1.1.1 mplsTunnelHopRowStatus=destroy");
    cr_expect_eq(rows_kept(), 1);
}

#define BOTH_WAYS                                                                                  \
    "@1.1 mplsOutSegmentRowStatus=4 mplsOutSegmentInterface=1001 mplsOutSegmentTopLabel=603979777" \
    " @1.2 mplsInSegmentRowStatus=4 mplsInSegmentInterface=1001 mplsInSegmentLabel=603979777"      \
    " @1.9.1.0.1.1 mplsXCRowStatus=4 @1.9.1.2.1.0 mplsXCRowStatus=4 "

Test(storage, a_manual_tunnel_keeps_both_of_its_directions)
{
    set("a", BOTH_WAYS TUNNEL "mplsTunnelXCPointer=mplsXCLspId.1.9.1.0.1.1 mplsTunnelRowStatus=4 "
                              "mplsTunnelStorageType=nonVolatile");
    stop_managing();
    start();
    restore();
    expect_column(at("a"), "mplsXCTable", "mplsXCOperStatus", "up up");
}

/* mplsXCStorageType: "the associated in and out segments also have the same StorageType value". */
Test(storage, a_segment_is_not_kept_without_its_cross_connect)
{
    set("a", BOTH_WAYS);
    expect_refusal("a", "@1.2 mplsInSegmentStorageType=nonVolatile", MIB_INCONSISTENT_VALUE,
                   "mplsInSegmentStorageType", "one StorageType");
    set("a", "@1.9.1.2.1.0 mplsXCStorageType=nonVolatile");
    expect_refusal("a", "@1.9.1.2.1.0 mplsXCStorageType=volatile", MIB_INCONSISTENT_VALUE,
                   "mplsXCStorageType", "one StorageType");
    set("a", "@1.9.1.2.1.0 mplsXCStorageType=volatile @1.2 mplsInSegmentStorageType=volatile");
    cr_expect_eq(rows_kept(), 0);
}

Test(storage, a_full_disk_fails_the_set_and_changes_nothing)
{
    disk.full = true;
    expect_refusal("a", KEPT_TUNNEL, MIB_RESOURCE_UNAVAILABLE, "gmplsLabelRowStatus",
                   "disk is full");
    disk.full = false;
    set("a", KEPT_TUNNEL);
    run_for(managed, SECOND);
    disk.full = true;
    expect_refusal("a", TUNNEL "mplsTunnelAdminStatus=down", MIB_RESOURCE_UNAVAILABLE,
                   "mplsTunnelAdminStatus", "disk is full");
    expect_refusal("a", TUNNEL "mplsTunnelRowStatus=destroy", MIB_RESOURCE_UNAVAILABLE,
                   "mplsTunnelRowStatus", "disk is full");
}

Test(storage, a_row_that_no_longer_fits_is_kept_out_of_service)
{
    set("a", KEPT_TUNNEL);
    stop_managing();
    start();
    struct tunnel *rival = signal_tunnel(managed, "a", "red", "to: b, id: 1");

    restore();
    expect_get("a", "mplsTunnelRowStatus.1.0" A_TO_B, "notInService");
    cr_expect(strstr(managed->log, "left notInService") && strstr(managed->log, "belongs to red"));
    cr_expect_eq(rows_kept(), 3);
    tunnel_delete(rival);
    settle(managed);
    set("a", TUNNEL "mplsTunnelRowStatus=active");
    cr_expect(is_up(managed, "b", "blue"));
}

/* Installing fails only for want of memory. A name that is taken after the checks does as well. */
static void take_the_name(void)
{
    add_tunnel(managed, "a", "blue", "to: b, id: 9, admin-status: down");
}

static void take_the_name_and_fill_the_disk(void)
{
    take_the_name();
    disk.full = true;
}

Test(storage, a_set_that_fails_late_is_undone)
{
    disk.meanwhile = take_the_name;
    const struct mib_outcome outcome = try_set("a", KEPT_TUNNEL);

    cr_expect(outcome.status == MIB_COMMIT_FAILED && outcome.index == 6);
    settle(managed);
    cr_expect_eq(rows_kept(), 0);
    cr_expect_eq(managed->sent_count, 0);
    expect_indexes(at("a"), "mplsTunnelHopTable", "");
}

Test(storage, a_set_that_cannot_be_undone_says_so)
{
    disk.meanwhile = take_the_name_and_fill_the_disk;
    const struct mib_outcome outcome = try_set("a", KEPT_TUNNEL);

    cr_expect(outcome.status == MIB_UNDO_FAILED && outcome.index == 0);
}

Test(storage, a_link_comes_back_with_its_stacking_which_has_no_storage_type)
{
    set("a", "@3 teLinkRowStatus=createAndGo teLinkIncomingIfId=23 gmplsdTeLinkId=192.0.2.2"
             " @5 componentLinkRowStatus=createAndGo @3.5 ifStackStatus=createAndGo");
    cr_expect_eq(rows_kept(), 0);
    set("a", "@3 teLinkRowStatus=notInService teLinkStorageType=nonVolatile"
             " @5 componentLinkRowStatus=notInService componentLinkStorageType=nonVolatile");
    set("a", "@3 teLinkRowStatus=active @5 componentLinkRowStatus=active");
    cr_expect_eq(rows_kept(), 3);

    stop_managing();
    start();
    restore();
    expect_get("a", "ifOperStatus.900003", "up");
    set("a", "@3 teLinkRowStatus=destroy");
    cr_expect_eq(rows_kept(), 1);
}

Test(storage, a_segment_is_kept_only_on_a_link_that_is)
{
    static const char segment[] = "@1.9 mplsInSegmentInterface=900003 mplsInSegmentLabel=99 "
                                  "mplsInSegmentRowStatus=4 mplsInSegmentStorageType=nonVolatile";

    set("a", "@3 teLinkRowStatus=createAndGo teLinkIncomingIfId=23 gmplsdTeLinkId=192.0.2.2"
             " teLinkStorageType=nonVolatile"
             " @5 componentLinkRowStatus=createAndGo @3.5 ifStackStatus=createAndGo");
    expect_refusal("a", segment, MIB_INCONSISTENT_VALUE, "mplsInSegmentStorageType",
                   "a row of link if-3 is volatile");
    set("a", "@5 componentLinkRowStatus=notInService componentLinkStorageType=nonVolatile");
    set("a", "@5 componentLinkRowStatus=active");
    set("a", "%s", segment);
    stop_managing();
    start();
    restore();
    expect_get("a", "mplsInSegmentRowStatus.1.9", "active");
}

/* ifAlias: "including those which result in a change of the interface's ifIndex value". */
Test(storage, what_is_set_on_an_interface_follows_it_to_another_if_index)
{
    set("a", "@1001 gmplsInterfaceRsvpHelloPeriod=250 gmplsInterfaceSignalingCaps="
             " @1002 ifAlias=circuit-7 ifLinkUpDownTrapEnable=enabled");
    stop_managing();
    manage("a-c; a-b");
    restore();
    expect_get("a", "ifAlias.1002", "");
    expect_row(at("a"), "ifXTable", "1012", "ifAlias", "circuit-7", "ifLinkUpDownTrapEnable",
               "enabled");
    expect_column(at("a"), "gmplsInterfaceTable", "gmplsInterfaceRsvpHelloPeriod", "0 0 250");
    cr_expect(link_at(managed, "a", "a-b")->manual_only);
}

Test(storage, a_stored_row_does_not_hide_the_tunnel_that_has_taken_its_index)
{
    set("a", KEPT_TUNNEL);
    stop_managing();
    start();
    signal_tunnel(managed, "a", "red", "to: b, id: 1");
    restore();
    expect_get("a", "mplsTunnelName.1.0" A_TO_B, "blue");
    expect_get("a", "mplsTunnelName.1.65536" A_TO_B, "red");
}

Test(storage, a_set_that_has_sent_a_message_is_not_refused_but_finished_later)
{
    set("a", "@2.0" A_TO_B RSVP LAMBDA "mplsTunnelName=red mplsTunnelRowStatus=createAndGo");
    disk.meanwhile = take_the_name;
    set("a", KEPT_TUNNEL " @2.0" A_TO_B " mplsTunnelRowStatus=destroy");
    cr_expect_null(entry_at(managed, "b", "red"));
    cr_expect(strstr(managed->log, "is active but not in effect"));
    expect_get("a", "mplsTunnelOperStatus.1.0" A_TO_B, "down");

    tunnel_delete(tunnel_with_id(at("a"), 9));
    WAIT_FOR(managed, 2 * SECOND, is_up(managed, "b", "blue"));
}

/* As gmplsctl would have. */
static void add_kept_tunnel(const char *name, uint16_t id)
{
    struct tunnel *tunnel = signal_tunnel(managed, "a", name, phrase("to: b, id: %u", id).text);

    tunnel->config.origin = ORIGIN_CONTROL;
    tunnel->kept = true;
    run_for(managed, SECOND);
}

Test(storage, a_tunnel_of_gmplsctl_is_destroyed_once_it_has_left_the_store)
{
    add_kept_tunnel("green", 3);
    expect_refusal("a", "@3.0" A_TO_B " mplsTunnelRowStatus=notInService", MIB_INCONSISTENT_VALUE,
                   "mplsTunnelRowStatus", "can be destroyed");
    disk.full = true;
    expect_refusal("a", KEPT_TUNNEL " @3.0" A_TO_B " mplsTunnelRowStatus=destroy",
                   MIB_RESOURCE_UNAVAILABLE, "gmplsLabelRowStatus", "disk is full");

    disk.full = false;
    cr_assert_eq(
        try_set("a", "@3.0" A_TO_B " mplsTunnelRowStatus=6 mplsTunnelAdminStatus=down").status,
        MIB_OK);
    expect_get("a", "mplsTunnelRowStatus.3.0" A_TO_B, "noSuchInstance");
    cr_expect(disk.commits == 1 && disk.tunnel.goes && disk.tunnel.config.id == 3);
    run_for(managed, 60 * SECOND);
    expect_nothing_left(managed);
}

Test(storage, the_variable_of_the_tunnel_that_cannot_be_stored_is_blamed)
{
    add_kept_tunnel("green", 3);
    disk.full = true;
    expect_refusal("a",
                   "@1 mplsTunnelResourceRowStatus=4 @3.0" A_TO_B " mplsTunnelAdminStatus=down",
                   MIB_RESOURCE_UNAVAILABLE, "mplsTunnelAdminStatus", "disk is full");
}

Test(storage, a_tunnel_of_gmplsctl_is_stored_again_when_its_set_is_undone)
{
    add_kept_tunnel("green", 3);
    disk.meanwhile = take_the_name;
    cr_expect_eq(try_set("a", KEPT_TUNNEL " @3.0" A_TO_B " mplsTunnelRowStatus=destroy").status,
                 MIB_COMMIT_FAILED);
    cr_expect(disk.commits == 2 && !disk.tunnel.goes && disk.tunnel.config.id == 3);
    cr_expect(is_up(managed, "a", "green"));
}

Test(storage, a_tunnel_that_is_set_by_two_of_its_rows_is_stored_as_it_runs)
{
    add_kept_tunnel("green", 3);
    expect_refusal(
        "a", "@3.0" A_TO_B " mplsTunnelAdminStatus=down @3.1" A_TO_B " mplsTunnelAdminStatus=up",
        MIB_INCONSISTENT_VALUE, "mplsTunnelAdminStatus", "two values");
    set("a", "@3.0" A_TO_B " mplsTunnelAdminStatus=testing @3.1" A_TO_B
             " gmplsTunnelAdminStatusFlags=reflect");
    const struct tunnel_config *running = &tunnel_named(at("a"), "green")->config;

    cr_expect(running->admin_status == ADMIN_STATUS_TESTING &&
              running->admin_flags == ADMIN_REFLECT);
    cr_expect(disk.tunnel.config.admin_status == ADMIN_STATUS_TESTING &&
              disk.tunnel.config.admin_flags == ADMIN_REFLECT);
}

Test(storage, the_alias_of_a_chosen_mpls_interface_is_kept_once_its_link_is)
{
    set("a", "@3 teLinkRowStatus=createAndGo teLinkIncomingIfId=23 gmplsdTeLinkId=192.0.2.2"
             " @5 componentLinkRowStatus=createAndGo componentLinkStorageType=nonVolatile"
             " @3.5 ifStackStatus=createAndGo @7.3 ifStackStatus=createAndGo");
    set("a", "@7 ifAlias=circuit-7");
    set("a", "@3 teLinkRowStatus=notInService teLinkStorageType=nonVolatile");
    set("a", "@3 teLinkRowStatus=active");
    stop_managing();
    start();
    restore();
    expect_get("a", "ifAlias.7", "circuit-7");
}
