/* What signalling puts in the tables of the head, a transit node and the tail. */
#include "tests/mib/fixture.h"
#include "tests/mib/live.h"
#include "tests/mib/rows.h"
#include "tests/support/needs.h"

#include <string.h>

#define HEAD_ENTRY "1.0." A_ID "." C_ID

static struct story *story;
static struct node *head, *transit, *tail;

static void stop(void)
{
    live_stop();
    if (story)
        story_end(story);
}

TestSuite(roles, .fini = stop);

static void tell(const char *network)
{
    story = story_of("%s", network);
    head = node_in(story, "a");
    transit = node_in(story, "b");
    tail = node_in(story, "c");
}

/* Returns the index of its LSP's rows. */
static const char *signal_blue(const char *keys)
{
    const struct tunnel *tunnel =
        signal_tunnel(story, "a", "blue", formatted("id: 1, to: c, %s", keys));

    settle(story);
    return formatted("1.%u." A_ID "." C_ID, tunnel->entry.lsp->sender.lsp_id);
}

Test(roles, every_node_has_the_lsps_row_and_only_the_head_a_head_entry)
{
    const char *row;

    tell("a-b; b-c");
    row =
        signal_blue("bidirectional: true, bandwidth: 10G, setup-priority: 4, holding-priority: 2");

    expect_indexes(head, "mplsTunnelTable", formatted(HEAD_ENTRY " %s", row));
    expect_column(head, "mplsTunnelTable", "mplsTunnelRole", "head head");
    expect_column(transit, "mplsTunnelTable", "mplsTunnelRole", "transit");
    expect_column(tail, "mplsTunnelTable", "mplsTunnelRole", "tail");
    for (struct node *const *node = (struct node *[]){head, transit, tail, NULL}; *node; node++) {
        expect_row(*node, "mplsTunnelTable", row, "mplsTunnelName", "blue", "mplsTunnelOperStatus",
                   "up", "mplsTunnelAdminStatus", "up", "mplsTunnelSetupPrio", "4",
                   "mplsTunnelHoldingPrio", "2", "mplsTunnelOwner", "rsvpTe");
        expect_row(*node, "gmplsTunnelTable", row, "gmplsTunnelLSPEncoding", "tunnelLspLambda",
                   "gmplsTunnelSwitchingType", "lsc", "gmplsTunnelDirection", "bidirectional",
                   "gmplsTunnelAttributes", "labelRecordingDesired");
        expect_row(*node, "mplsTunnelResourceTable", "1", "mplsTunnelResourceMaxRate", "10000000");
        expect_row(*node, "mplsTunnelPerfTable", row, "mplsTunnelPerfErrors", "0");
        expect_row(*node, "gmplsTunnelReversePerfTable", row, "gmplsTunnelReversePerfErrors", "0");
        expect_row(*node, "gmplsTunnelErrorTable", row, "gmplsTunnelErrorLastErrorType", "noError");
        expect_row(*node, "mplsTeScalars", "0", "mplsTunnelConfigured", "1", "mplsTunnelActive",
                   "1");
        expect_row(*node, "gmplsTeScalars", "0", "gmplsTunnelsConfigured", "1",
                   "gmplsTunnelsActive", "1");
    }
}

static void expect_recipients(const struct node *node, const char *row, const char *upstream,
                              const char *in_resv, const char *downstream, const char *in_path)
{
    expect_row(node, "gmplsTunnelTable", row, "gmplsTunnelUpstreamNotifyRecipient", upstream,
               "gmplsTunnelSendResvNotifyRecipient", in_resv,
               "gmplsTunnelDownstreamNotifyRecipient", downstream,
               "gmplsTunnelSendPathNotifyRecipient", in_path);
}

Test(roles, the_recipients_are_the_two_ends_where_they_are_valid)
{
    const char *row;

    tell("a-b; b-c");
    row = signal_blue("bidirectional: true");

    expect_recipients(head, HEAD_ENTRY, "none", "none", "192.0.2.3", "192.0.2.1");
    expect_recipients(transit, row, "192.0.2.1", "192.0.2.3", "192.0.2.3", "192.0.2.1");
    expect_recipients(tail, row, "192.0.2.1", "192.0.2.3", "none", "none");
}

Test(roles, the_routes_are_given_at_the_head_and_recorded_everywhere)
{
    tell("a-b; b-c");
    signal_blue("bidirectional: true, path: [{hop: b, label: 193.15THz}]");

    expect_column(head, "mplsTunnelHopTable", "mplsTunnelHopIpAddr", "192.0.2.2");
    expect_column(head, "gmplsTunnelHopTable", "gmplsTunnelHopExplicitForwardLabel", "193.15THz");
    expect_column(head, "mplsTunnelTable", "mplsTunnelPathInUse", "1 1");
    expect_column(head, "mplsTunnelCHopTable", "mplsTunnelCHopIpAddr", "198.51.100.2 198.51.100.6");
    expect_column(head, "gmplsTunnelCHopTable", "gmplsTunnelCHopExplicitForwardLabel",
                  "193.15THz 193.15THz");
    expect_text(column_of(transit, "mplsTunnelHopTable", "mplsTunnelHopIpAddr"), "198.51.100.6");
    expect_indexes(transit, "mplsTunnelCHopTable", "");
    /* RFC 3209 section 4.4.3: each node records the interface by which the message leaves it. */
    expect_column(head, "mplsTunnelARHopTable", "mplsTunnelARHopIpAddr",
                  "198.51.100.2 198.51.100.6");
    expect_column(transit, "mplsTunnelARHopTable", "mplsTunnelARHopIpAddr",
                  "198.51.100.1 198.51.100.6");
    expect_column(tail, "mplsTunnelARHopTable", "mplsTunnelARHopIpAddr",
                  "198.51.100.1 198.51.100.5");
    for (struct node *const *node = (struct node *[]){head, transit, tail, NULL}; *node; node++) {
        expect_column(*node, "gmplsTunnelARHopTable", "gmplsTunnelARHopExplicitForwardLabel",
                      "193.15THz 193.15THz");
        expect_column(*node, "gmplsTunnelARHopTable", "gmplsTunnelARHopExplicitReverseLabel",
                      "193.15THz 193.15THz");
    }
}

Test(roles, a_cut_leaves_its_cause_in_every_role)
{
    const char *row;

    tell("a-b; b-c");
    row = signal_blue("bidirectional: true, restore: false");
    cut(story, "b-c");
    settle(story);

    expect_row(head, "mplsTunnelTable", HEAD_ENTRY, "mplsTunnelOperStatus", "down");
    /* The TLV is of type 1, and names b's end of the link, 198.51.100.5. */
    expect_row(head, "gmplsTunnelErrorTable", HEAD_ENTRY, "gmplsTunnelErrorLastErrorType",
               "protocol", "gmplsTunnelErrorReporter", "192.0.2.2", "gmplsTunnelErrorCode", "25",
               "gmplsTunnelErrorSubcode", "11", "gmplsTunnelErrorTLVs", "0x00010008c6336405");
    expect_text(
        cell_at(head, "gmplsTunnelErrorTable", HEAD_ENTRY, "gmplsTunnelErrorHelpString").text.text,
        "b-c");
    for (struct node *const *node = (struct node *[]){transit, tail, NULL}; *node; node++) {
        expect_row(*node, "mplsTunnelTable", row, "mplsTunnelOperStatus", "down");
        expect_row(*node, "gmplsTunnelErrorTable", row, "gmplsTunnelErrorCode", "25",
                   "gmplsTunnelErrorSubcode", "11");
        expect_column(*node, "gmplsTeScalars", "gmplsTunnelsActive", "0");
    }
}

static const char *audit(struct node *node)
{
    const struct snmp_settings settings = {.listen = free_endpoint(), .read_community = "public"};
    const char *tool = need_shared("tools/mib-audit");
    struct outcome outcome;

    live_start(node, &settings);
    outcome = live_wait(
        process_start(ARGV(tool, settings.listen + strlen("udp:"), "public", "MPLS-TE-STD-MIB",
                           "GMPLS-TE-STD-MIB", "GMPLS-LABEL-STD-MIB")));
    live_stop();
    cr_expect_eq(outcome.status, 0, "at %s:\n%s", node->self->name, outcome.output);
    return outcome.output;
}

Test(roles, the_audit_finds_no_fault_in_any_role)
{
    const char *at_head;

    tell("a-b; b-c ends: [{node: b, id: 2}, {node: c, id: 1}];"
         "a-b/2 switching: psc1, bandwidth: 10G; b-c/2 switching: psc1, bandwidth: 10G;"
         "a-b/3 spectrum: {from: 193THz, to: 194THz}; b-c/3 spectrum: {from: 193THz, to: 194THz}");
    signal_blue("switching: lsc, bidirectional: true, path: [b]");
    signal_tunnel(story, "a", "plain", "to: c, switching: mpls, bandwidth: 1G");
    signal_tunnel(story, "a", "packet", "to: c, switching: psc1");
    signal_tunnel(story, "a", "slot", "to: c, switching: lsc, width: 37.5GHz");
    add_tunnel(story, "a", "hopeless", "to: c, switching: psc1, bandwidth: 400G");
    settle(story);

    at_head = audit(head);
    cr_expect_null(strstr(at_head, "no instance of"), "%s", at_head);
    expect_text(audit(transit), "GMPLS-LABEL-STD-MIB: 15 of 15 objects seen");
    cut(story, "b-c");
    settle(story);
    audit(tail);
}
