/* RowStatus and StorageType as RFC 2579 has them, and the errors of RFC 3416 section 4.2.5. */
#include "mib/tables/tables.h"
#include "tests/mib/write/manager.h"

#include <stdio.h>
#include <string.h>

#define INCONSISTENT MIB_INCONSISTENT_VALUE

static void start(void)
{
    manage("a-b switching: psc1, bandwidth: 1G");
}

TestSuite(row_status, .init = start, .fini = stop_managing);

/* The columns of the table. A label is notReady until it has a type. */
enum state { A, B, C, D, STATES };

static const char *const ways_to[STATES] = {
    "gmplsLabelRowStatus=destroy",
    "gmplsLabelRowStatus=createAndWait",
    "gmplsLabelRowStatus=createAndWait gmplsLabelType=1",
    "gmplsLabelRowStatus=createAndGo gmplsLabelType=1",
};
static const char *const shown[STATES] = {"noSuchInstance", "notReady", "notInService", "active"};

Test(row_status, every_cell_of_the_state_table)
{
    /* With an error, the state stays. */
    static const struct {
        const char *action;
        struct {
            enum mib_status status;
            enum state next;
        } from[STATES];
    } table[] = {
        {"gmplsLabelRowStatus=createAndGo gmplsLabelType=1",
         {{MIB_OK, D}, {INCONSISTENT, B}, {INCONSISTENT, C}, {INCONSISTENT, D}}},
        {"gmplsLabelRowStatus=createAndGo",
         {{INCONSISTENT, A}, {INCONSISTENT, B}, {INCONSISTENT, C}, {INCONSISTENT, D}}},
        /* Note 1. */
        {"gmplsLabelRowStatus=createAndWait",
         {{MIB_OK, B}, {INCONSISTENT, B}, {INCONSISTENT, C}, {INCONSISTENT, D}}},
        {"gmplsLabelRowStatus=createAndWait gmplsLabelType=1",
         {{MIB_OK, C}, {INCONSISTENT, B}, {INCONSISTENT, C}, {INCONSISTENT, D}}},
        {"gmplsLabelRowStatus=active",
         {{INCONSISTENT, A}, {INCONSISTENT, B}, {MIB_OK, D}, {MIB_OK, D}}},
        /* Note 2, and the NOTE WELL on rows that are active both before and after. */
        {"gmplsLabelRowStatus=active gmplsLabelType=2",
         {{INCONSISTENT, A}, {MIB_OK, D}, {MIB_OK, D}, {INCONSISTENT, D}}},
        /* Note 8: an empty label is complete, but makes no sense. */
        {"gmplsLabelRowStatus=active gmplsLabelType=3 gmplsLabelFreeform=",
         {{INCONSISTENT, A}, {INCONSISTENT, B}, {INCONSISTENT, C}, {INCONSISTENT, D}}},
        {"gmplsLabelRowStatus=notInService",
         {{INCONSISTENT, A}, {INCONSISTENT, B}, {MIB_OK, C}, {MIB_OK, C}}},
        /* Note 3. */
        {"gmplsLabelRowStatus=notInService gmplsLabelType=2",
         {{INCONSISTENT, A}, {MIB_OK, C}, {MIB_OK, C}, {MIB_OK, C}}},
        {"gmplsLabelRowStatus=destroy", {{MIB_OK, A}, {MIB_OK, A}, {MIB_OK, A}, {MIB_OK, A}}},
        /* Notes 4, 1 and 5. */
        {"gmplsLabelMplsLabel=17",
         {{MIB_INCONSISTENT_NAME, A}, {MIB_OK, B}, {MIB_OK, C}, {INCONSISTENT, D}}},
        {"gmplsLabelType=2",
         {{MIB_INCONSISTENT_NAME, A}, {MIB_OK, C}, {MIB_OK, C}, {INCONSISTENT, D}}},
        {"gmplsLabelStorageType=volatile",
         {{MIB_INCONSISTENT_NAME, A}, {MIB_OK, B}, {MIB_OK, C}, {MIB_OK, D}}},
        {"gmplsLabelRowStatus=notReady",
         {{MIB_WRONG_VALUE, A}, {MIB_WRONG_VALUE, B}, {MIB_WRONG_VALUE, C}, {MIB_WRONG_VALUE, D}}},
    };

    for (size_t i = 0; i < COUNT_OF(table); i++) {
        for (enum state state = A; state < STATES; state++) {
            set("a", "@0.1.0 %s", ways_to[A]);
            set("a", "@0.1.0 %s", ways_to[state]);
            expect_get("a", "gmplsLabelRowStatus.0.1.0", shown[state]);
            cr_expect_eq(try_set("a", "@0.1.0 %s", table[i].action).status,
                         table[i].from[state].status, "%s from %s", table[i].action, shown[state]);
            cr_expect_str_eq(get("a", "gmplsLabelRowStatus.0.1.0").text,
                             shown[table[i].from[state].next], "%s from %s", table[i].action,
                             shown[state]);
        }
    }
}

/* Notes 6 and 7. */
Test(row_status, a_row_in_use_leaves_only_with_its_user)
{
    set("a",
        "@5 mplsTunnelResourceRowStatus=createAndGo @1.0" A_TO_B RSVP
        "mplsTunnelResourcePointer=mplsTunnelResourceMaxRate.5 mplsTunnelRowStatus=createAndGo");
    expect_refusal("a", "@5 mplsTunnelResourceRowStatus=notInService", INCONSISTENT,
                   "mplsTunnelResourceRowStatus", "take mplsTunnelTable row 1.0" A_TO_B " out of");
    expect_refusal("a", "@5 mplsTunnelResourceRowStatus=destroy", INCONSISTENT,
                   "mplsTunnelResourceRowStatus", "is in use");
    set("a", "@5 mplsTunnelResourceRowStatus=destroy @1.0" A_TO_B " mplsTunnelRowStatus=destroy");
    expect_indexes(at("a"), "mplsTunnelResourceTable", "");
}

Test(row_status, a_column_that_is_still_needed_has_no_instance)
{
    const struct mib_view view = {.node = at("a")};
    struct mib_binding binding = {.name = MIB_OID(GMPLS_LABEL_MIB, 1, 2)};

    set("a", "@0.1.0 %s @0.2.0 %s", ways_to[B], ways_to[C]);
    expect_get("a", "gmplsLabelType.0.1.0", "noSuchInstance");
    expect_get("a", "gmplsLabelFreeform.0.1.0", "0x00");
    cr_assert_eq(mib_get_next(&view, &binding), MIB_OK);
    cr_expect_str_eq(mib_dotted(binding.name.parts, binding.name.length).text,
                     "1.3.6.1.2.1.10.166.16.1.2.1.4.0.2.0");
}

Test(row_status, new_rows_have_their_defvals)
{
    set("a", "@1.0" A_TO_B " mplsTunnelRowStatus=createAndWait "
             "@1.1.1 mplsTunnelHopRowStatus=createAndWait");
    expect_row(at("a"), "mplsTunnelTable", "1.0" A_TO_B, "mplsTunnelName", "", "mplsTunnelIsIf",
               "false", "mplsTunnelOwner", "snmp", "mplsTunnelRole", "head", "mplsTunnelXCPointer",
               "zeroDotZero", "mplsTunnelSignallingProto", "none", "mplsTunnelSetupPrio", "0",
               "mplsTunnelLocalProtectInUse", "false", "mplsTunnelOperStatus", "down",
               "mplsTunnelRowStatus", "notInService", "mplsTunnelStorageType", "volatile");
    expect_row(at("a"), "mplsTunnelHopTable", "1.1.1", "mplsTunnelHopAddrType", "ipv4",
               "mplsTunnelHopIpAddr", "0.0.0.0", "mplsTunnelHopIpPrefixLen", "32",
               "mplsTunnelHopInclude", "true");
    expect_indexes(at("a"), "mplsTunnelPerfTable", "1.0" A_TO_B);
    expect_indexes(at("a"), "gmplsTunnelTable", "");
    set("a", "@1.0" A_TO_B " gmplsTunnelSecondary=false");
    expect_row(at("a"), "gmplsTunnelTable", "1.0" A_TO_B, "gmplsTunnelUnnumIf", "false",
               "gmplsTunnelLSPEncoding", "tunnelLspNotGmpls", "gmplsTunnelDirection", "forward",
               "gmplsTunnelPathComp", "dynamicFull", "gmplsTunnelAdminStatusFlags", "none");
    expect_get("a", "mplsTunnelConfigured.0", "0");
}

Test(row_status, each_error_names_its_variable)
{
    static const struct {
        const char *words, *name;
        enum mib_status status;
    } cases[] = {
        {"@1.0" A_TO_B " mplsTunnelOperStatus=up", "mplsTunnelOperStatus", MIB_NOT_WRITABLE},
        {"@1.1.1 mplsTunnelHopLspId=0x010203", "mplsTunnelHopLspId", MIB_WRONG_LENGTH},
        {"@1.0" A_TO_B " gmplsTunnelAttributes=0x0000000000", "gmplsTunnelAttributes",
         MIB_WRONG_LENGTH},
        {"@1.0" A_TO_B " gmplsTunnelAttributes=0x0080", "gmplsTunnelAttributes", MIB_WRONG_VALUE},
        {"@1.0" A_TO_B " mplsTunnelSetupPrio=8", "mplsTunnelSetupPrio", MIB_WRONG_VALUE},
        {"@1.0" A_TO_B " mplsTunnelName=0x610a62", "mplsTunnelName", MIB_WRONG_VALUE},
        {"@1.0" A_TO_B " mplsTunnelName=0x6100", "mplsTunnelName", MIB_WRONG_VALUE},
        {"@1.0" A_TO_B " mplsTunnelSignallingProto=crldp", "mplsTunnelSignallingProto",
         MIB_WRONG_VALUE},
        {"@1.0" A_TO_B " mplsTunnelResourcePointer=mplsTunnelResourceMeanRate.1",
         "mplsTunnelResourcePointer", MIB_WRONG_VALUE},
        {"@1 mplsTunnelResourceStorageType=permanent", "mplsTunnelResourceStorageType",
         MIB_WRONG_VALUE},
        {"@1 mplsTunnelResourceStorageType=readOnly", "mplsTunnelResourceStorageType",
         MIB_WRONG_VALUE},
        {"@0 mplsTunnelResourceRowStatus=createAndGo", "mplsTunnelResourceRowStatus",
         MIB_NO_CREATION},
        {"@1.1 mplsTunnelResourceRowStatus=createAndGo", "mplsTunnelResourceRowStatus",
         MIB_NO_CREATION},
        {"@1000001 mplsTunnelResourceRowStatus=createAndGo", "mplsTunnelResourceRowStatus",
         MIB_NO_CREATION},
        {"@65536.0" A_TO_B " mplsTunnelRowStatus=createAndWait", "mplsTunnelRowStatus",
         MIB_NO_CREATION},
        {"@1 mplsTunnelResourceMaxRate=1", "mplsTunnelResourceMaxRate", MIB_INCONSISTENT_NAME},
        {"@9 mplsTunnelResourceWeight=1 mplsTunnelResourceWeight=2", "mplsTunnelResourceWeight",
         INCONSISTENT},
        {"@9 mplsTunnelResourceMaxRate=1 mplsTunnelResourceMeanRate=2",
         "mplsTunnelResourceMeanRate", INCONSISTENT},
        {"@9 mplsTunnelResourceStorageType=nonVolatile", "mplsTunnelResourceStorageType",
         INCONSISTENT},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char words[512];

        /* What goes before and after it would have been signalled. */
        snprintf(words, sizeof(words),
                 "@9 mplsTunnelResourceRowStatus=createAndGo %s @7.0" A_TO_B RSVP
                 "mplsTunnelRowStatus=createAndGo",
                 cases[i].words);
        expect_refusal("a", words, cases[i].status, cases[i].name, "");
    }
    struct request *request =
        request_of("@9 mplsTunnelResourceRowStatus=4 mplsTunnelResourceMaxRate=1");

    request->assignments[1].tag = TAG_INTEGER;
    cr_expect_eq(send_request("a", request).status, MIB_WRONG_TYPE);
    cr_expect_eq(send_request("a", request).index, 2);
    cr_expect(strstr(managed->log, "refused an SNMP SET at variable 2: mplsTunnelResourceMaxRate"));
}

Test(row_status, managers_may_make_only_so_many_rows)
{
    provision_stop(at("a"));
    cr_assert(provision_start(at("a"), 2));
    set("a",
        "@1 mplsTunnelResourceRowStatus=createAndGo @7 mplsTunnelResourceRowStatus=createAndGo");
    expect_get("a", "mplsTunnelResourceIndexNext.0", "0");
    expect_refusal("a", "@1.1.1 mplsTunnelHopRowStatus=createAndWait", MIB_RESOURCE_UNAVAILABLE,
                   "mplsTunnelHopRowStatus", "2 rows");
    set("a", "@1.1.1 mplsTunnelHopRowStatus=createAndWait @1 mplsTunnelResourceRowStatus=destroy");
}

Test(row_status, index_next_objects_pass_over_rows_that_are_out_of_service)
{
    set("a", "@1.0" A_TO_B " mplsTunnelRowStatus=createAndWait @4.1.1 mplsTunnelHopRowStatus=5 "
             "@1000000 mplsTunnelResourceRowStatus=5 @1 mplsTunnelResourceRowStatus=5 "
             "@3.8.0 gmplsLabelRowStatus=5 @5.2.0 gmplsLabelRowStatus=5");
    expect_get("a", "mplsTunnelIndexNext.0", "2");
    expect_get("a", "mplsTunnelHopListIndexNext.0", "5");
    expect_get("a", "mplsTunnelResourceIndexNext.0", "2");
    expect_get("a", "gmplsLabelIndexNext.0", "9");
}

Test(row_status, a_forgotten_row_is_removed)
{
    set("a", "@0.1.0 %s @0.2.0 %s @0.3.0 %s @0.4.0 %s", ways_to[B], ways_to[C], ways_to[C],
        ways_to[D]);
    run_for(managed, PROVISION_IDLE_LIMIT / 2);
    set("a", "@0.3.0 gmplsLabelMplsLabel=17");
    run_for(managed, PROVISION_IDLE_LIMIT / 2);
    expect_indexes(at("a"), "gmplsLabelTable", "0.3.0 0.4.0");
    cr_expect(strstr(managed->log, "removed gmplsLabelTable row 0.2.0"));
}

Test(row_status, rows_of_the_file_and_of_signalling_stay)
{
    signal_tunnel(managed, "a", "blue", "to: b, id: 1")->config.origin = ORIGIN_FILE;
    expect_refusal("a", "@1.0" A_TO_B " mplsTunnelRowStatus=destroy", INCONSISTENT,
                   "mplsTunnelRowStatus", "the network file");
    expect_refusal("a", "@1.0" A_TO_B " mplsTunnelStorageType=volatile", MIB_WRONG_VALUE,
                   "mplsTunnelStorageType", "the network file");
    expect_refusal("a", "@1.0" A_TO_B " mplsTunnelName=red", MIB_NOT_WRITABLE, "mplsTunnelName",
                   "");
    expect_refusal("b", "@1.1" A_TO_B " mplsTunnelRowStatus=createAndGo", INCONSISTENT,
                   "mplsTunnelRowStatus", "signalling");
    expect_refusal("b", "@1.1" A_TO_B " mplsTunnelStorageType=nonVolatile", MIB_NOT_WRITABLE,
                   "mplsTunnelStorageType", "signalling");
    set("b", "@1.1" A_TO_B " mplsTunnelRowStatus=active");
}
