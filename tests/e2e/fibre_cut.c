/* The product's main job, over raw IP between namespaces, as outside programs see it. */
#include "tests/e2e/judges.h"

#include <criterion/criterion.h>
#include <signal.h>

/* Tunnel 7 from 192.0.2.1 to 192.0.2.3: its head entry. */
#define ROW ".7.0.3221225985.3221225987"
/* RFC 6205 section 3.2: DWDM grid 1, spacing 2 (50 GHz), n = 2, which is 193.2 THz. */
#define LAMBDA "603979778"

struct links {
    const char *a_to_b, *b_to_c;         /* their ends in the file */
    const char *b_control, *c_control;   /* between which RSVP runs for b-c */
    const char *b_interface, *b_end_tlv; /* b's end of b-c as tshark shows it, and as a TLV */
    const char *last_hop;                /* a line of mplsTunnelARHopTable's second row */
};

static const struct links numbered_in_band = {
    "{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}",
    "{node: b, address: 198.51.100.5}, {node: c, address: 198.51.100.6}",
    "198.51.100.5",
    "198.51.100.6",
    "198.51.100.5 ",
    "00 01 00 08 C6 33 64 05",
    ".2 \"C6 33 64 06 \"",
};

static const struct links unnumbered_out_of_band = {
    "{node: a, id: 11, control: 203.0.113.1}, {node: b, id: 21, control: 203.0.113.2}",
    "{node: b, id: 22, control: 203.0.113.2}, {node: c, id: 31, control: 203.0.113.3}",
    "203.0.113.2",
    "203.0.113.3",
    "192.0.2.2 22",
    "00 03 00 0C C0 00 02 02 00 00 00 16",
    ".2 \"00 00 00 1F \"",
};

static void start_chain(const struct links *links)
{
    lab_up_in_namespaces(scratch_file(
        "chain.yaml",
        "defaults:\n"
        "  rsvp: {linger: 60s, retry-first: 60s}\n"
        "  snmp:\n"
        "    listen: udp:127.0.0.1:161\n"
        "    read-community: public\n"
        "    traps: [{to: 'udp:127.0.0.1:1162', community: public}]\n"
        "nodes:\n"
        "  a: {router-id: 192.0.2.1}\n"
        "  b: {router-id: 192.0.2.2}\n"
        "  c: {router-id: 192.0.2.3}\n"
        "links:\n"
        "  - {name: a-b, ends: [%s], channels: {spacing: 50GHz, first: 193.1THz, count: 8}}\n"
        "  - {name: b-c, ends: [%s], channels: {spacing: 50GHz, first: 193.2THz, count: 8}}\n",
        links->a_to_b, links->b_to_c));
}

static void signal_lambda(void)
{
    ASK("a", "tunnel", "add", "blue", "id=7", "to=c", "bandwidth=100G", "bidirectional=true");
    await_tunnel("a", "blue", "status", "up");
}

static void expect_tables_while_up(const struct links *links)
{
    const char *head = snmp_walk("a", "mplsStdMIB");

    expect_text(head, "mplsTunnelName" ROW " blue\n");
    expect_text(head, "mplsTunnelOperStatus" ROW " up\n");
    expect_text(head, "gmplsTunnelLSPEncoding" ROW " tunnelLspLambda\n");
    expect_text(head, "gmplsTunnelSwitchingType" ROW " lsc\n");
    expect_text(head, "gmplsTunnelDirection" ROW " bidirectional\n");
    expect_text(snmp_walk("a", "mplsTunnelARHopTable"), links->last_hop);
    cr_assert_eq(occurrences(snmp_walk("a", "gmplsTunnelARHopTable"), " " LAMBDA "\n"), 4,
                 "both hops have the wavelength both ways");
    expect_text(snmp_walk("b", "mplsTunnelRole"), ".3221225985.3221225987 transit\n");
    expect_text(snmp_walk("c", "mplsTunnelRole"), ".3221225985.3221225987 tail\n");
}

static void expect_trap(struct process *receiver)
{
    const char *down = "snmpTrapOID.0 = gmplsTunnelDown\n"
                       "mplsTunnelAdminStatus" ROW " = up\n"
                       "mplsTunnelOperStatus" ROW " = up\n"
                       "gmplsTunnelErrorLastErrorType" ROW " = protocol\n"
                       "gmplsTunnelErrorReporterType" ROW " = ipv4\n"
                       "gmplsTunnelErrorReporter" ROW " = \"C0 00 02 02 \"\n"
                       "gmplsTunnelErrorCode" ROW " = 25\n"
                       "gmplsTunnelErrorSubcode" ROW " = 11\n"
                       "end\n";

    process_await(receiver, "gmplsTunnelErrorSubcode");
    expect_text(process_await(receiver, " = 11\nend\n"), down);
    expect_text(process_output(receiver), "snmpTrapOID.0 = mplsTunnelUp\n");
}

static void expect_wire(const char *file, const struct links *links)
{
    const char *packets =
        DISSECT(file, "rsvp && !icmp", "rsvp.msg", "ip.src", "ip.dst", "ip.opt.ra",
                "rsvp.label_request.lsp_encoding_type", "rsvp.label_request.switching_type",
                "rsvp.label.generalized_label", "rsvp.error.error_code", "rsvp.error_value",
                "rsvp.ifid_tlv.ipv4_address", "rsvp.ifid_tlv.interface_id");

    expect_sound_capture(file);
    /* A Path for a lambda with suggested and upstream labels, its Resv, and the Notify. */
    expect_text(packets, formatted("1 %s %s  8 150 " LAMBDA "," LAMBDA "   %s\n", links->b_control,
                                   links->c_control, links->b_interface));
    expect_text(packets, formatted("2 %s %s    " LAMBDA "  ", links->c_control, links->b_control));
    expect_text(packets,
                formatted("21 192.0.2.2 192.0.2.1    " LAMBDA " 25 11 %s\n", links->b_interface));
}

static void cut_by_command(void)
{
    ASK("b", "link", "fail", "b-c");
}

static void repair_by_command(void)
{
    ASK("b", "link", "repair", "b-c");
}

/* Both ends report a cut, so c is held back until a has heard from b. */
static void cut_by_carrier(void)
{
    kill(lab_process("c"), SIGSTOP);
    process_capture(at_node("c", ARGV("ip", "link", "set", "dev", "b-c", "down")));
    await_tunnel("a", "blue", "status", "down");
    kill(lab_process("c"), SIGCONT);
}

static void repair_by_carrier(void)
{
    process_capture(at_node("c", ARGV("ip", "link", "set", "dev", "b-c", "up")));
}

static void tell_the_story(const struct links *links, void (*cut)(void), void (*repair)(void))
{
    start_chain(links);
    struct process *receiver = snmp_receiver("a");
    const struct wiretap tap = wiretap_start("b");

    signal_lambda();
    expect_tables_while_up(links);
    cut();
    expect_trap(receiver);
    const char *errors = snmp_walk("a", "gmplsTunnelErrorTable");

    expect_text(errors, formatted("gmplsTunnelErrorTLVs" ROW " \"%s \"\n", links->b_end_tlv));
    expect_text(snmp_walk("a", "gmplsTunnelErrorHelpString" ROW), "b-c");
    expect_text(snmp_walk("a", "mplsTunnelOperStatus" ROW), " down\n");
    expect_wire(wiretap_stop_after(tap, "rsvp.msg == 21 && ip.dst == 192.0.2.1"), links);
    cr_assert_eq(occurrences(process_output(receiver), "= gmplsTunnelDown"), 1);
    repair();
    await_link("b", "b-c", "up");
}

Test(fibre_cut, numbered_in_band_by_command)
{
    tell_the_story(&numbered_in_band, cut_by_command, repair_by_command);
}

Test(fibre_cut, numbered_in_band_by_carrier_loss)
{
    tell_the_story(&numbered_in_band, cut_by_carrier, repair_by_carrier);
}

Test(fibre_cut, unnumbered_out_of_band_by_command)
{
    tell_the_story(&unnumbered_out_of_band, cut_by_command, repair_by_command);
}

Test(fibre_cut, unnumbered_out_of_band_by_carrier_loss)
{
    tell_the_story(&unnumbered_out_of_band, cut_by_carrier, repair_by_carrier);
}

Test(fibre_cut, the_mibs_are_faultless_in_every_role_before_and_after)
{
    static const char *const nodes[] = {"a", "b", "c"};

    start_chain(&numbered_in_band);
    ASK("a", "tunnel", "add", "blue", "to=c", "bandwidth=100G", "bidirectional=true", "path=b",
        "restore=false");
    await_tunnel("a", "blue", "status", "up");
    for (size_t i = 0; i < COUNT_OF(nodes); i++)
        audit_mibs(nodes[i]);
    cut_by_carrier();
    for (size_t i = 0; i < COUNT_OF(nodes); i++) {
        await_tunnel(nodes[i], "blue", "status", "down");
        audit_mibs(nodes[i]);
    }
}
