/* Real daemons under a manager that has nothing but net-snmp's tools. */
#include "tests/e2e/judges.h"
#include "tests/support/needs.h"

#include <criterion/criterion.h>

Test(managed, the_audit_sees_every_object_of_the_six_modules_and_no_fault)
{
    lab_up(scratch_file("managed.yaml", "%s",
                        replaced(file_text(EXAMPLE("managed")), "udp:127.0.0.1:1161",
                                 formatted("udp:127.0.0.1:%u", free_udp_port()))));
    for (const char *const *name = ARGV("lambda", "slots", "packets"); *name; name++)
        await_tunnel("a", *name, "status", "up");
    /* Signalling never pushes a second label. */
    snmp_set("a", "mplsLabelStackLabel.1.1.1=99 mplsLabelStackRowStatus.1.1.1=createAndGo");
    /* Its pointer is left with no row to lead to. */
    snmp_set("a", "gmplsLabelRowStatus.0.1.0=createAndGo gmplsLabelType.0.1.0=1 "
                  "mplsLabelStackRowStatus.1.1.2=createAndWait "
                  "mplsLabelStackLabelPtr.1.1.2=gmplsLabelType.0.1.0");
    snmp_set("a", "gmplsLabelRowStatus.0.1.0=destroy");

    expect_text(
        process_capture(ARGV("python3", need_shared("tools/mib-audit"),
                             lab_node("a", "snmp") + strlen("udp:"), "public", "--complete")),
        "\n0 faults\n");
}

/* A bundle of two fibres with a wavelength each. Both ends number them alike. */
static void build_bundle(const char *node, const char *far_router)
{
    snmp_set(
        node,
        formatted("teLinkRowStatus.2=createAndWait teLinkIncomingIfId.2=2 gmplsdTeLinkId.2=x:%s",
                  far_router));
    for (int n = 5; n <= 6; n++)
        snmp_set(node,
                 formatted("componentLinkRowStatus.%d=createAndGo ifStackStatus.2.%d=createAndGo "
                           "gmplsdComponentIncomingIfId.%d=%d gmplsdComponentLabelKind.%d=dwdm "
                           "gmplsdComponentFirstLabel.%d=193100000 gmplsdComponentSpacing.%d=50000 "
                           "gmplsdComponentLabelCount.%d=1",
                           n, n, n, n, n, n, n, n));
    snmp_set(node, "teLinkRowStatus.2=active");
}

Test(managed, a_link_that_is_built_by_snmpset_alone_carries_an_lsp)
{
    lab_up(scratch_file("unlinked.yaml",
                        "defaults: {snmp: {read-community: public, write-community: private}}\n"
                        "nodes:\n"
                        "  a: {router-id: 192.0.2.1, snmp: {listen: 'udp:127.0.0.1:%u'}}\n"
                        "  b: {router-id: 192.0.2.2, snmp: {listen: 'udp:127.0.0.1:%u'}}\n"
                        "tunnels:\n"
                        "  - {name: blue, from: a, to: b, switching: lsc, bidirectional: true}\n"
                        "  - {name: red, from: a, to: b, switching: lsc}\n",
                        free_udp_port(), free_udp_port()));
    await_tunnel("a", "blue", "status", "down");
    build_bundle("b", "c0000201");
    build_bundle("a", "c0000202");
    await_tunnel("a", "blue", "status", "up");
    await_tunnel("a", "red", "status", "up");
    cr_expect_eq(occurrences(snmp_walk("b", "mplsInSegmentInterface"), " 900002\n"), 2);

    snmp_set("a", "ifAdminStatus.2=down");
    await_tunnel("a", "blue", "status", "down");
    await_tunnel("a", "red", "status", "down");
    snmp_set("a", "teLinkRowStatus.2=destroy");
    cr_expect_null(strstr(ASK("a", "show", "links"), "if-2"));

    snmp_set("a", "componentLinkRowStatus.5=destroy componentLinkRowStatus.6=destroy");
    build_bundle("a", "c0000202");
    await_tunnel("a", "blue", "status", "up");
}
