/* `gmplsctl traps`, fed by net-snmp's snmptrap and by a real agent. */
#include "tests/mib/traps/listener.h"

#include <jansson.h>
#include <signal.h>
#include <string.h>

TestSuite(traps, .init = listener_start, .fini = listener_stop);

static const char *network_file(const char *agent_of_b)
{
    return scratch_file("network.yaml",
                        "nodes:\n"
                        "  a: {router-id: 192.0.2.1}\n"
                        "  b:\n"
                        "    router-id: 192.0.2.2\n"
                        "    snmp: {listen: \"%s\", read-community: secret}\n"
                        "  c: {router-id: 192.0.2.3}\n"
                        "links:\n"
                        "  - name: b-c\n"
                        "    ends: [{node: b, id: 2}, {node: c, id: 1}]\n"
                        "    switching: psc1\n"
                        "    bandwidth: 10G\n"
                        "  - name: a-b\n"
                        "    ends: [{node: a, id: 1}, {node: b, id: 1}]\n"
                        "    switching: psc1\n"
                        "    bandwidth: 10G\n"
                        "tunnels:\n"
                        "  - {name: blue, id: 9, from: a, to: c, switching: mpls}\n",
                        agent_of_b);
}

Test(traps, the_cause_is_in_words_whatever_the_order_of_the_variables)
{
    struct process *receiver = receive("--count", "1");
    const char *output;

    send_trap(GMPLS_TUNNEL_DOWN_OID, ERROR(6), "u", "11", ".1.3.6.1.4.1.9.1", "s", "extra",
              ERROR(4), "x", "C0000202", OPER_STATUS, "i", "1", ERROR(5), "u", "25", ERROR(1), "i",
              "2");
    output = printed(receiver);

    expect_text(output, "Z gmplsTunnelDown from udp:127.0.0.1:");
    expect_text(output, ": tunnel 9 (LSP 4, 192.0.2.1 to 192.0.2.3) is down, was up\n"
                        "    cause:    Notify Error / LSP Locally Failed (25/11)\n"
                        "    reporter: 192.0.2.2\n");
}

Test(traps, json_has_the_names_of_the_network_file)
{
    struct process *receiver = receive("--json", "--count=1", "-c", network_file(free_endpoint()));
    json_t *line, *expected;

    send_trap(GMPLS_TUNNEL_DOWN_OID, OPER_STATUS, "i", "5", ERROR(1), "i", "2", ERROR(4), "a",
              "192.0.2.2", ERROR(5), "i", "25", ERROR(6), "i", "11");
    line = json_loads(strchr(printed(receiver), '{'), 0, NULL);
    expected = json_pack(
        "{ss ss si s{ss si si ss ss ss ss} ss s{ss si si ss ss ss ss}}", "notification",
        "gmplsTunnelDown", "oid", "1.3.6.1.2.1.10.166.13.0.1", "uptime", 700, "tunnel", "name",
        "blue", "id", 9, "instance", 4, "ingress", "192.0.2.1", "ingress_node", "a", "egress",
        "192.0.2.3", "egress_node", "c", "oper_status", "dormant", "error", "type", "protocol",
        "code", 25, "subcode", 11, "cause", "Notify Error / LSP Locally Failed (25/11)", "reporter",
        "192.0.2.2", "reporter_node", "b", "remedy", "Check the fibre and the ports at both ends.");

    cr_expect(json_object_del(line, "time") == 0 && json_object_del(line, "from") == 0);
    cr_expect(json_equal(line, expected), "%s", process_output(receiver));
    json_decref(line);
    json_decref(expected);
}

Test(traps, missing_mistyped_and_foreign_variables_lose_nothing_else)
{
    struct process *receiver = receive("--count", "5");
    const char *output;

    send_trap(GMPLS_TUNNEL_DOWN_OID);
    send_trap(GMPLS_TUNNEL_DOWN_OID, OPER_STATUS, "s", "up", ERROR(5), "o", ".1.3", ERROR(4), "i",
              "7", ERROR(1), "i", "5", (MPLS_TE ".2.2.1.5.1.1.1.1"), "s", "another tunnel");
    send_trap(MPLS_NOTIFICATION(1), (MPLS_TE ".2.2.1.35.9"), "i", "3", (MPLS_TE ".2.2.1.35"), "i",
              "3");
    send_trap(MPLS_NOTIFICATION(3), (MPLS_TE ".2.2.1.5" ROW), "x", "1B5B324A0AFF41");
    send_trap(".1.3.6.1.6.3.1.1.5.1");
    output = printed(receiver);

    expect_text(output, ": a tunnel that it does not name is down\n");
    expect_text(output, ": tunnel 9 (LSP 4, 192.0.2.1 to 192.0.2.3) is down\n"
                        "    cause:    the node lacks resources\n"
                        "    remedy:   Check the sender's memory and LSP limit.\n2");
    expect_text(output, ": a tunnel that it does not name is testing\n");
    expect_text(output, ": tunnel ?[2J??A (ID 9, LSP 4, 192.0.2.1 to 192.0.2.3) was rerouted\n");
    expect_text(output, "Z 1.3.6.1.6.3.1.1.5.1 from udp:127.0.0.1:");
}

#define XC_STATUS(name) (".1.3.6.1.2.1.10.166.2.1.10.1.10." name ".1.0.1.7")
#define GMPLSD ".1.3.6.1.4.1.8072.9999.9999.3473"

static const char *hear_of_cross_connects_and_links(struct process *receiver)
{
    send_trap(".1.3.6.1.2.1.10.166.2.0.1", XC_STATUS("5.0.0.0.1.0"), "i", "1",
              XC_STATUS("5.0.0.1.44.0"), "i", "1");
    send_trap(".1.3.6.1.2.1.10.166.2.0.2", XC_STATUS("1.9"), "i", "2", XC_STATUS("1.9"), "i", "2");
    send_trap((GMPLSD ".0.1"), (GMPLSD ".1.5.1.7.2"), "s", "if-4 has metric 9");
    send_trap(".1.3.6.1.6.3.1.1.5.3", ".1.3.6.1.2.1.2.2.1.1.1003", "i", "1003");
    return printed(receiver);
}

Test(traps, cross_connects_bundles_and_interfaces_are_named)
{
    const char *words = hear_of_cross_connects_and_links(receive("--count", "4"));
    const char *json = hear_of_cross_connects_and_links(receive("--count", "4", "--json"));

    expect_text(strstr(words, "Z mplsXCUp from "),
                ": cross-connects 0x0000000100 to 0x0000012c00\n");
    expect_text(strstr(words, "Z mplsXCDown from "), ": cross-connect 0x09\n");
    expect_text(strstr(words, "Z gmplsdBundleMismatch from "), ": ifIndex 2: if-4 has metric 9\n");
    expect_text(strstr(words, "Z linkDown from "), ": ifIndex 1003\n");
    expect_text(json, "\"first_cross_connect\": \"0x0000000100\", "
                      "\"last_cross_connect\": \"0x0000012c00\"}\n");
    expect_text(json, "\"bundle\": 2, \"mismatch\": \"if-4 has metric 9\"}\n");
    expect_text(json, "\"if_index\": 1003}\n");
}

Test(traps, version_1_traps_and_informs_are_taken_but_not_another_community)
{
    struct process *receiver = receive("--community", "public");

    process_capture(ARGV("snmptrap", "-v2c", "-c", "other", listener, "1", MPLS_NOTIFICATION(1)));
    process_capture(ARGV("snmptrap", "-v1", "-c", "public", listener, MPLS_TE, "127.0.0.1", "6",
                         "2", "700", OPER_STATUS, "i", "1"));
    process_capture(ARGV("snmpinform", "-v2c", "-r0", "-t20", "-c", "public", listener, "1",
                         MPLS_NOTIFICATION(4)));

    expect_text(process_await(receiver, "was reoptimized\n"), "Z mplsTunnelDown from");
    expect_text(process_output(receiver), "ignoring notifications with another community");
    cr_expect_null(strstr(process_output(receiver), "mplsTunnelUp"));
    cr_expect_eq(process_stop(receiver, SIGINT), 0);
}

/* Starts b's agent, and has an LSP through b fail. The trap leaves once time passes. */
static struct lsp *fail_at_b(char *agent)
{
    static struct trap_receiver receiver;
    const struct failure failure = fibre_cut();
    struct lsp *lsp = add_transit_lsp(9, 4, SWITCHING_LSC);

    receiver = (struct trap_receiver){listener, .community = "public"};
    lsp_set_name(lsp, "as signalled");
    lsp_set_status(lsp, OPER_UP);
    live_start(fixture.node, &(struct snmp_settings){agent, "secret", .receivers = &receiver, 1});
    lsp_fail(lsp, &failure);
    return lsp;
}

Test(traps, the_agent_in_the_file_is_asked_for_the_name_the_link_and_the_help)
{
    char *agent = free_endpoint();
    struct process *receiver = receive("--count", "1", "-c", network_file(agent));

    fail_at_b(agent);
    pass_time(0);

    expect_text(
        printed(receiver),
        "Z gmplsTunnelDown from b: tunnel as signalled (ID 9, LSP 4, a to c) is down, was up\n"
        "    cause:    Notify Error / LSP Locally Failed (25/11)\n"
        "    reporter: b (192.0.2.2)\n"
        "    link:     b-c (192.0.2.2 interface 2)\n"
        "    help:     repair link b-c\n");
}

Test(traps, a_newer_error_is_not_passed_off_as_the_cause)
{
    char *agent = free_endpoint();
    struct process *receiver = receive("--count=1", "--fetch", agent, "--fetch-community=secret");

    entry_set_failure(&fail_at_b(agent)->entry,
                      &(struct failure){FAILURE_PATH_COMPUTATION, .help = phrase("add a link")});
    pass_time(0);

    expect_text(printed(receiver), "(25/11)\n"
                                   "    reporter: 192.0.2.2\n"
                                   "    remedy:   Check the fibre and the ports at both ends.\n"
                                   "    later:    no route could be computed\n"
                                   "    help:     add a link\n");
}

Test(traps, a_silent_agent_costs_only_the_details_and_holds_up_no_other_trap)
{
    char *agent = free_endpoint();
    struct process *receiver = receive("--count=2", "--fetch", agent, "--fetch-community=secret");
    const char *output;

    /* So that both have arrived before the first can time out. */
    kill(process_id(receiver), SIGSTOP);
    send_trap(GMPLS_TUNNEL_DOWN_OID, OPER_STATUS, "i", "1");
    send_trap(MPLS_NOTIFICATION(4));
    kill(process_id(receiver), SIGCONT);
    output = printed(receiver);

    expect_text(strstr(output, "was reoptimized\n"), "gmplsTunnelDown");
    expect_text(output,
                formatted("    note:     no answer from %s; check its address and read community\n",
                          agent));
}

Test(traps, a_flapping_tunnel_keeps_its_order_when_not_all_can_be_asked_about)
{
    enum { FLAPS = 65 }; /* two more traps than there may be questions */
    char *agent = free_endpoint();
    struct process *receiver =
        receive(formatted("--count=%d", 2 * FLAPS), "--fetch", agent, "--fetch-community=wrong");

    kill(process_id(receiver), SIGSTOP);
    struct lsp *lsp = fail_at_b(agent);

    for (int i = 0; i < FLAPS; i++) {
        lsp_set_status(lsp, OPER_UP);
        lsp_set_status(lsp, OPER_DOWN);
        pass_time(MILLISECOND);
    }
    kill(process_id(receiver), SIGCONT);
    const char *output = printed(receiver);

    expect_text(output, "note:     too many notifications came at once");
    for (int i = 0; i < 2 * FLAPS; i++) {
        const char *expected = i % 2 ? "Z mplsTunnelUp " : "Z gmplsTunnelDown ";

        output = strstr(output + 1, "Z ");
        cr_assert(output && strncmp(output, expected, strlen(expected)) == 0, "trap %d", i);
    }
}

Test(traps, a_forwarded_trap_is_its_first_senders)
{
    struct process *receiver = receive("--count=3", "--no-fetch", "-c", network_file("127.0.0.1"));
    const char *output;

    send_trap(MPLS_NOTIFICATION(1), ".1.3.6.1.6.3.18.1.3.0", "a", "192.0.2.3");
    send_trap(MPLS_NOTIFICATION(2), ".1.3.6.1.6.3.18.1.3.0", "a", "192.0.2.99");
    process_capture(ARGV("snmptrap", "-v1", "-c", "public", listener, GMPLS_TE, "192.0.2.1", "6",
                         "1", "700", ERROR(5), "u", "24", ERROR(6), "u", "2"));
    output = printed(receiver);

    expect_text(output, "Z mplsTunnelUp from c: ");
    expect_text(strstr(output, "Z mplsTunnelDown from udp:127.0.0.1:"), " for 192.0.2.99: ");
    expect_text(output, "Z gmplsTunnelDown from a: tunnel blue (ID 9, LSP 4, a to c) is down\n"
                        "    cause:    Routing Problem / Bad strict node (24/2)\n");
}

#define IPV6 "20010DB8000000000000000000000002"

Test(traps, a_reporter_may_have_any_type_of_address)
{
    static const char *const cases[][3] = {
        {"2", IPV6, "reporter: 2001:db8::2\n"},
        {"3", "C000020300000007", "reporter: 192.0.2.3\n"},
        {"4", IPV6 "00000007", "reporter: 2001:db8::2\n"},
        {"16", "6F786331", "reporter: oxc1\n"},
        {"1", "00000000", "remedy:"},
        {"0", "", "remedy:"},
    };
    struct process *receiver = receive(formatted("--count=%zu", COUNT_OF(cases)));

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        send_trap(GMPLS_TUNNEL_DOWN_OID, ERROR(4), "x", cases[i][1], ERROR(3), "i", cases[i][0],
                  ERROR(5), "u", "31", ERROR(6), "u", formatted("%zu", i + 1));
    const char *output = printed(receiver);

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_text(output, formatted("(31/%zu)\n    %s", i + 1, cases[i][2]));
}

Test(traps, a_code_alone_is_named_and_another_routers_own_value_is_not)
{
    struct process *receiver = receive("--count=4", "-c", network_file(free_endpoint()));
    const char *output;

    send_trap(GMPLS_TUNNEL_DOWN_OID, ERROR(1), "i", "2", ERROR(5), "u", "0", ERROR(6), "u", "0");
    send_trap(GMPLS_TUNNEL_DOWN_OID, ERROR(5), "u", "2");
    send_trap(GMPLS_TUNNEL_DOWN_OID, ERROR(5), "u", "22", ERROR(6), "u", "1", ERROR(4), "x", IPV6);
    send_trap(GMPLS_TUNNEL_DOWN_OID, ERROR(5), "u", "22", ERROR(6), "u", "2", ERROR(4), "a",
              "192.0.2.2");
    output = printed(receiver);

    expect_text(output, "cause:    a signalling error with no code (0 is Confirmation)\n");
    expect_text(output, "cause:    Policy Control failure (2)\n"
                        "    remedy:   Check that node's policy and log.\n");
    expect_text(output, "cause:    Traffic Control System error (22/1)\n");
    expect_text(output, " error / Switch did not answer in time (22/2)\n");
}

Test(traps, an_agent_that_the_user_did_not_give_is_not_asked)
{
    char *agent = free_endpoint();
    struct process *receiver =
        receive("--count=1", "--community=public", "-c", network_file(free_endpoint()));

    fail_at_b(agent);
    pass_time(0);

    expect_text(printed(receiver), "tunnel blue (ID 9");
    expect_text(snmp("snmpget", "secret", ".1.3.6.1.2.1.11.1.0").output, "Counter32: 1\n");
}

Test(traps, ipv6_carries_the_trap_and_the_question)
{
    char *agent = (char *)formatted("udp6:[::1]:%u", free_udp_port());
    struct process *receiver;

    if (!strstr(file_text("/proc/net/if_inet6"), "00000000000000000000000000000001"))
        cr_skip_test("this host has no IPv6 loopback");
    listener = (char *)formatted("udp6:[::1]:%u", free_udp_port());
    receiver = receive("--count", "1", "-c", network_file(agent));
    fail_at_b(agent);
    pass_time(0);

    expect_text(printed(receiver), "link:     b-c");
}

Test(traps, wrong_usage_and_a_taken_port_are_explained)
{
    static const char *const cases[][3] = {
        {"--listen", "localhost:162", "not a numeric UDP address"},
        {"--count", "0", "--count takes a number from 1"},
        {"--fetch", "127.0.0.1", "add --fetch-community"},
        {"--exec", "echo $HOME", "no shell reads it"},
        {"--exec-jobs", "65", "from 1 to 64"},
        {"--exec-timeout", "5", "a time such as 30s"},
        {"--listen", NULL, "needs a value"},
        {"--lisen", "x", "--lisen is not an option of traps"},
        {"--count=1", "-vv", "-v is not an option of traps"},
        {"-c", "/nonexistent.yaml", "/nonexistent.yaml"},
    };
    struct outcome outcome;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome = process_run(ARGV(PROGRAM("gmplsctl"), "traps", cases[i][0], cases[i][1]));
        cr_expect_eq(outcome.status, 2, "%s", cases[i][0]);
        expect_text(outcome.errors, cases[i][2]);
    }
    receive("--count", "1");
    outcome = process_run(ARGV(PROGRAM("gmplsctl"), "traps", "--listen", listener));
    cr_expect_eq(outcome.status, 1);
    expect_text(outcome.errors, "Address already in use");
}
