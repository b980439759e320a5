/* TE links, components and bundles that a manager builds (RFC 4220). */
#include "mib/notifier.h"
#include "tests/mib/live.h"
#include "tests/mib/write/manager.h"
#include "tests/support/needs.h"

#include <string.h>

/* An unnumbered link to b, whose component has the next ifIndex but ten. */
#define LINK(n, remote)                                                                            \
    " @" #n " teLinkRowStatus=createAndGo teLinkIncomingIfId=" #remote " gmplsdTeLinkId=192.0.2.2" \
    " @1" #n " componentLinkRowStatus=createAndGo @" #n ".1" #n " ifStackStatus=createAndGo "
#define BUNDLE_OF_3_AND_4                                                                          \
    " @2 teLinkRowStatus=createAndGo teLinkIncomingIfId=22 @2.3 ifStackStatus=createAndGo"         \
    " @2.4 ifStackStatus=createAndGo "

static struct notifier notifier;
static const char *heard = "";

static void hear(struct notifier *unused, const struct notification *notification)
{
    struct mib_binding object;

    (void)unused;
    notification_object(notification, 0, &object);
    heard = formatted("%s%s %s %s;", heard, notification_types[notification->kind].name,
                      mib_dotted(object.name.parts + object.name.length - 1, 1).text,
                      mib_value_words(&object.column->syntax, &object.value).text);
}

static void start(void)
{
    manage("a-b ends: [{node: a, id: 100, if-index: 50}, {node: b, id: 100}]; b-c");
    notifier_start(&notifier, at("a"), hear);
    notifier_set_enabled(&notifier, ABOUT_BUNDLES, true);
}

static void stop(void)
{
    live_stop();
    notifier_stop(&notifier);
    stop_managing();
}

TestSuite(links, .init = start, .fini = stop);

static bool keep_nothing(void *context, const struct stored_change *change, struct phrase *why)
{
    (void)why;
    *(size_t *)context += change->row_count;
    return true;
}

static const char *agent;

/* Each word of `variables` is NAME.INDEX=VALUE, with an empty value for no octets. */
static void snmpset(const char *variables)
{
    const char *argv[64] = {
        "snmpset", "-v2c", "-cw", "-M", need_shared("mibs"), "-mTE-LINK-STD-MIB:IF-MIB", agent};
    char *rest = (char *)formatted("%s", variables);
    size_t count = 7;

    for (char *value; (value = strsep(&rest, " "));) {
        argv[count++] = strsep(&value, "=");
        argv[count++] = *value ? "=" : "x";
        argv[count++] = value;
    }
    const struct outcome outcome = live_wait(process_start(argv));
    cr_assert_eq(outcome.status, 0, "%s:\n%s", variables, outcome.output);
}

static void example_te_link(int n, const char *protection)
{
    snmpset(formatted("teLinkAddressType.%d=unknown teLinkLocalIpAddr.%d= teLinkRemoteIpAddr.%d= "
                      "teLinkMetric.%d=5 teLinkProtectionType.%d=%s teLinkWorkingPriority.%d=7 "
                      "teLinkResourceClass.%d=3 teLinkIncomingIfId.%d=0 teLinkOutgoingIfId.%d=%d "
                      "teLinkRowStatus.%d=createAndGo teLinkStorageType.%d=nonVolatile",
                      n, n, n, n, n, protection, n, n, n, n, n, n, n));
}

/*
 * The example wants each ifEntry made beforehand, for which IF-MIB has no means: here it comes with
 * its link's row. It never names the far end either, so the bundle is in effect only after that.
 */
Test(links, the_example_of_rfc_4220_section_7)
{
    size_t stored = 0;

    provision_use_store(at("a"), &(struct row_store){&stored, keep_nothing});
    agent = free_endpoint();
    live_start(at("a"), &(struct snmp_settings){.listen = (char *)agent, .write_community = "w"});
    example_te_link(2, "dedicated1For1");
    snmpset("ifStackStatus.0.2=createAndGo");
    example_te_link(3, "unprotected");
    snmpset("ifStackStatus.2.3=createAndGo");
    example_te_link(4, "unprotected");
    snmpset("ifStackStatus.2.4=createAndGo");
    snmpset("teLinkSrlgRowStatus.3.10=createAndGo teLinkSrlgStorageType.3.10=nonVolatile");
    snmpset("teLinkSrlgRowStatus.4.50=createAndGo teLinkSrlgStorageType.4.50=nonVolatile");
    snmpset("componentLinkPreferredProtection.5=primary componentLinkRowStatus.5=createAndGo "
            "componentLinkStorageType.5=nonVolatile");
    snmpset("ifStackStatus.3.5=createAndGo");
    snmpset("componentLinkPreferredProtection.6=secondary componentLinkRowStatus.6=createAndGo "
            "componentLinkStorageType.6=nonVolatile");
    snmpset("ifStackStatus.4.6=createAndGo");

    cr_expect_eq(stored, 12);
    expect_get("a", "ifType.2", "teLink");
    expect_get("a", "ifOperStatus.2", "notPresent");
    expect_get("a", "ifNumber.0", "8");
    expect_get("a", "gmplsdTeLinkFault.3", "its far end is not known; set gmplsdTeLinkId.2");

    set("a", "@2 teLinkRowStatus=notInService gmplsdTeLinkId=192.0.2.2 teLinkIncomingIfId=2"
             " @3 teLinkRowStatus=notInService teLinkIncomingIfId=3"
             " @4 teLinkRowStatus=notInService teLinkIncomingIfId=4");
    set("a", "@2 teLinkRowStatus=active @3 teLinkRowStatus=active @4 teLinkRowStatus=active"
             " @0.2 ifStackStatus=destroy @1.2 ifStackStatus=createAndGo");
    /* The table of section 8.2, around the network file's link. */
    expect_indexes(at("a"), "ifStackTable",
                   "0.1 0.50 1.2 2.3 2.4 3.5 4.6 5.0 6.0 50.1002 1002.1003 1003.0");
    expect_indexes(at("a"), "teLinkSrlgTable", "2.10 2.50 3.10 4.50");
    expect_indexes(at("a"), "componentLinkDescriptorTable", "5.1 6.1 1003.1");
    expect_get("a", "ifType.1", "mpls");
    expect_get("a", "ifOperStatus.2", "up");
    expect_get("a", "gmplsdTeLinkFault.3", "");
}

Test(links, a_link_has_the_labels_and_descriptors_of_its_rows)
{
    set("a",
        LINK(3, 23) "@13 componentLinkMaxResBandwidth=0x52ba43b7 gmplsdComponentLabelKind=dwdm"
                    " gmplsdComponentFirstLabel=193000000 gmplsdComponentSpacing=100000"
                    " gmplsdComponentLabelCount=4 @13.9 componentLinkDescrRowStatus=createAndGo"
                    " componentLinkDescrSwitchingCapability=lambdaSwitch "
                    "componentLinkDescrEncodingType=ethernet"
                    " componentLinkDescrMaxLspBandwidthPrio0=0x51ba43b7");

    cr_expect_str_eq(label_space_text(&link_at(managed, "a", "if-3")->config->labels).text,
                     "4 channels of 100GHz from 193THz");
    expect_indexes(at("a"), "teLinkDescriptorTable", "3.9 1002.1");
    expect_get("a", "teLinkDescrEncodingType.3.9", "ethernet");
    expect_get("a", "teLinkDescrMaxLspBandwidthPrio7.3.9", "100G");
    expect_get("a", "teLinkBandwidthUnreserved.3.0", "400G");
    expect_get("a", "ifType.13", "opticalTransport");
}

Test(links, what_cannot_be_a_link_is_refused)
{
    static const struct {
        const char *words;
        enum mib_status status;
        const char *name, *reason;
    } cases[] = {
        {"@1001 teLinkRowStatus=createAndGo", MIB_NO_CREATION, "teLinkRowStatus", "from 1 to 1000"},
        {"@50 teLinkRowStatus=createAndGo", MIB_NO_CREATION, "teLinkRowStatus", "network file"},
        {"@1002.7 teLinkSrlgRowStatus=createAndGo", MIB_NO_CREATION, "teLinkSrlgRowStatus",
         "network file"},
        {"@1002.1003 ifStackStatus=destroy", MIB_NOT_WRITABLE, "ifStackStatus", "network file"},
        {"@7.7 teLinkSrlgRowStatus=createAndGo", MIB_INCONSISTENT_VALUE, "teLinkSrlgRowStatus",
         "teLinkTable"},
        {"@3 componentLinkRowStatus=createAndGo", MIB_INCONSISTENT_VALUE, "componentLinkRowStatus",
         "not both"},
        {"@4.13 ifStackStatus=createAndGo", MIB_INCONSISTENT_VALUE, "ifStackStatus",
         "below 3 already"},
        {"@3.4 ifStackStatus=createAndGo @4.3 ifStackStatus=createAndGo", MIB_INCONSISTENT_VALUE,
         "ifStackStatus", "cannot be a member"},
        {"@7 teLinkRowStatus=createAndGo gmplsdTeLinkId=192.0.2.9", MIB_INCONSISTENT_VALUE,
         "teLinkRowStatus", "no other node"},
        {"@7 teLinkRowStatus=createAndGo teLinkAddressType=ipv4", MIB_INCONSISTENT_VALUE,
         "teLinkRowStatus", "teLinkAddressType"},
        {"@7 componentLinkRowStatus=createAndGo componentLinkMaxResBandwidth=0xbf800000",
         MIB_WRONG_VALUE, "componentLinkMaxResBandwidth", "value"},
        {LINK(5, 100), MIB_INCONSISTENT_VALUE, "teLinkRowStatus", "already used by link a-b"},
        {LINK(5, 25) "@15 gmplsdComponentLabelKind=cwdm gmplsdComponentFirstLabel=1472",
         MIB_INCONSISTENT_VALUE, "teLinkRowStatus", "not on the grid"},
    };

    set("a", LINK(3, 23) LINK(4, 24));
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal("a", cases[i].words, cases[i].status, cases[i].name, cases[i].reason);
}

Test(links, a_bundle_whose_members_disagree_is_announced_once_and_kept_out_of_use)
{
    set("a", LINK(3, 23) LINK(4, 24) "@4 teLinkMetric=9" BUNDLE_OF_3_AND_4);
    set("a", "@3.1 teLinkSrlgRowStatus=createAndGo");

    cr_expect_str_eq(heard, "gmplsdBundleMismatch 2 if-4 has metric 9, but if-3 has 1; all members "
                            "of if-2 must have the same;");
    expect_get("a", "ifOperStatus.3", "notPresent");
    set("a", "@4 teLinkRowStatus=notInService teLinkMetric=1");
    set("a", "@4 teLinkRowStatus=active");
    expect_column(at("a"), "ifTable", "ifOperStatus", "up up up up up up up up up");
}

Test(links, one_in_use_changes_only_its_srlgs_and_outlasts_the_others)
{
    set("a", LINK(3, 23) LINK(4, 24));
    notifier_set_enabled(&notifier, ABOUT_CROSS_CONNECTS, true);
    set("a", "@1.9 mplsInSegmentInterface=900004 mplsInSegmentLabel=99 "
             "mplsInSegmentRowStatus=createAndGo"
             " @1.1.1.9.1.0 mplsXCRowStatus=createAndGo");
    const struct link *link = link_at(managed, "a", "if-4");

    expect_refusal("a", "@14 componentLinkRowStatus=destroy", MIB_INCONSISTENT_VALUE,
                   "componentLinkRowStatus", "in use");
    set("a", "@4.8 teLinkSrlgRowStatus=createAndGo @3 teLinkRowStatus=destroy");
    cr_expect(link == link_at(managed, "a", "if-4") && link_in_srlg(link->config, 8));
    cr_expect_null(node_link_named(at("a"), "if-3"));
    set("a", "@14 ifAdminStatus=down");
    cr_expect_str_eq(heard, "mplsXCUp 0 up;mplsXCDown 0 down;");
}

Test(links, a_row_takes_its_parts_and_its_stacking_with_it)
{
    set("a", LINK(3, 23) LINK(4, 24) BUNDLE_OF_3_AND_4 "@4.8 teLinkSrlgRowStatus=createAndGo");
    set("a", "@4 teLinkRowStatus=destroy @14 componentLinkRowStatus=destroy");

    expect_indexes(at("a"), "teLinkSrlgTable", "");
    expect_indexes(at("a"), "ifStackTable",
                   "0.50 0.900002 2.3 3.13 13.0 50.1002 1002.1003 1003.0 900002.2");
    set("a",
        "@2 teLinkRowStatus=destroy @3 teLinkRowStatus=destroy @13 componentLinkRowStatus=destroy");
    expect_indexes(at("a"), "ifTable", "50 1002 1003");
}

Test(links, a_forgotten_bundle_takes_its_parts_with_it_too)
{
    set("a", LINK(3, 23) LINK(4, 24) BUNDLE_OF_3_AND_4 "@2.8 teLinkSrlgRowStatus=createAndGo");
    set("a", "@2 teLinkRowStatus=notInService");
    run_for(managed, PROVISION_IDLE_LIMIT);

    expect_get("a", "teLinkRowStatus.2", "noSuchInstance");
    expect_get("a", "ifStackStatus.2.3", "noSuchInstance");
    expect_indexes(at("a"), "teLinkSrlgTable", "");
    set("a", LINK(5, 25));
}

Test(links, a_setup_above_the_working_priority_keeps_off_a_secondary_member)
{
    struct lsp_request request = tunnel_config_default(SWITCHING_PSC1).request;

    set("a", LINK(3, 23) LINK(4, 24) BUNDLE_OF_3_AND_4
        "@2 teLinkWorkingPriority=4 @14 componentLinkPreferredProtection=secondary");
    request.setup_priority = 4;
    cr_expect_eq(link_fit(link_at(managed, "a", "if-4")->config, &request), LINK_FITS);
    request.setup_priority = 3;
    cr_expect_eq(link_fit(link_at(managed, "a", "if-4")->config, &request), MISFIT_PROTECTION);
    cr_expect_eq(link_fit(link_at(managed, "a", "if-3")->config, &request), LINK_FITS);
}

Test(links, each_priority_has_its_own_maximum_lsp_bandwidth)
{
    struct lsp_request request = tunnel_config_default(SWITCHING_PSC1).request;

    /* 400G on the component, 100G from priority 0 and 10G from priority 4. */
    set("a", LINK(3, 23) LINK(4, 24) BUNDLE_OF_3_AND_4
        "@13 componentLinkMaxResBandwidth=0x52ba43b7 @13.1 componentLinkDescrRowStatus=createAndGo"
        " componentLinkDescrSwitchingCapability=packetSwitch1 componentLinkDescrEncodingType=packet"
        " componentLinkDescrMaxLspBandwidthPrio0=0x51ba43b7"
        " componentLinkDescrMaxLspBandwidthPrio4=0x501502f9");
    expect_get("a", "componentLinkDescrMaxLspBandwidthPrio3.13.1", "100G");
    expect_get("a", "teLinkDescrMaxLspBandwidthPrio3.2.1", "100G");
    expect_get("a", "teLinkDescrMaxLspBandwidthPrio7.2.1", "10G");

    request.traffic = traffic_of_rate(UINT64_C(40000000000));
    request.setup_priority = 3;
    cr_expect_eq(link_fit(link_at(managed, "a", "if-2")->config, &request), LINK_FITS);
    request.setup_priority = 4;
    cr_expect_eq(link_fit(link_at(managed, "a", "if-2")->config, &request), MISFIT_BANDWIDTH);
}

Test(links, a_component_has_the_freeform_labels_that_it_lists)
{
    static const char segment[] = "@0.1.0 gmplsLabelRowStatus=4 gmplsLabelType=3"
                                  " gmplsLabelFreeform=0x1112131415161718 @1.9"
                                  " mplsInSegmentInterface=900003 mplsInSegmentRowStatus=4"
                                  " mplsInSegmentLabelPtr=gmplsLabelType.0.1.0";

    expect_refusal("a", LINK(3, 23) "@13 gmplsdComponentFreeformLabels=0x04010203", MIB_WRONG_VALUE,
                   "gmplsdComponentFreeformLabels", "value");
    expect_refusal("a", LINK(3, 23) "@13 gmplsdComponentLabelKind=freeform", MIB_INCONSISTENT_VALUE,
                   "teLinkRowStatus", "needs gmplsdComponentFreeformLabels");
    set("a", LINK(3, 23) "@13 gmplsdComponentLabelKind=freeform"
                         " gmplsdComponentFreeformLabels=0x04010203040405060708");
    expect_get("a", "gmplsdComponentLabelCount.13", "2");
    expect_refusal("a", segment, MIB_INCONSISTENT_VALUE, "mplsInSegmentLabelPtr", "needs a label");
    set("a", "@13 componentLinkRowStatus=notInService");
    set("a",
        "@13 componentLinkRowStatus=active"
        " gmplsdComponentFreeformLabels=0x0401020304081112131415161718 %s",
        segment);
    expect_get("a", "mplsInterfacePerfInLabelsInUse.900003", "1");
}
