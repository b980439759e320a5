/* Traps and informs of both versions, to snmptrapd and to `gmplsctl traps`. */
#include "mib/snmp/library.h"
#include "tests/mib/secured.h"

#include <signal.h>
#include <string.h>

#define USERS "engine-id: " ENGINE ", users: {noc: {" SECRETS "}}"
#define TRAPD_USER "noc SHA-256 maplesyrup AES buttermilk\nauthUser log noc priv\n"
#define DOWN(id) "OID: " GMPLS_TE ".0.1\t" MPLS_TE ".2.2.1.34." #id ".4."

TestSuite(informs, .init = secured_prepare, .fini = secured_stop);

static const char *all_four_kinds(const char *to)
{
    return formatted(USERS ", traps: [{to: '%s', community: public}, {to: '%s', user: noc},"
                           "{to: '%s', community: public, inform: true},"
                           "{to: '%s', user: noc, inform: true}]",
                     to, to, to, to);
}

Test(informs, snmptrapd_takes_traps_and_informs_of_both_versions)
{
    static const char *const kinds[] = {
        "TRAP2, SNMP v2c, community public: ", "INFORM, SNMP v2c, community public: ",
        "TRAP2, SNMP v3, user noc, context : ", "INFORM, SNMP v3, user noc, context : "};
    const char *to = free_endpoint();
    struct process *trapd = start_trapd(to, "authCommunity log public\ncreateUser " TRAPD_USER
                                            "createUser -e " ENGINE " " TRAPD_USER);

    secured_start(all_four_kinds(to));
    fail_lsp(9);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        expect_text(strstr(live_await(trapd, kinds[i]), kinds[i]), DOWN(9));
}

Test(informs, one_that_waits_keeps_its_text)
{
    const char *to = free_endpoint();
    struct process *trapd = start_trapd(to, "authCommunity log public");

    secured_start(formatted("traps: {to: '%s', community: public, inform: true}", to));
    struct observer *agent = LIST_FIRST(&fixture.node->observers);

    agent->mismatched(agent, 2, "if-4 has metric 9");
    pass_time(0);

    live_await(trapd, ".3473.1.5.1.7.2 = STRING: \"if-4 has metric 9\" END");
}

Test(informs, wait_in_order_for_a_receiver_that_restarts_as_another_engine)
{
    const char *to = free_endpoint();
    struct process *trapd = start_trapd(to, "engineID first\ncreateUser " TRAPD_USER);
    const char *output;

    secured_start(formatted(
        USERS ", traps: {to: '%s', user: noc, inform: true, timeout: 200ms, retries: 255}", to));
    fail_lsp(1);
    live_await(trapd, DOWN(1));
    process_stop(trapd, SIGKILL);
    fail_lsp(2);
    fail_lsp(3);
    /* The agent runs, and so tries in vain, while this is answered. */
    snmp("snmpget", "", AS("noc"), ".1.3.6.1.2.1.1.5.0");
    trapd = start_trapd(to, "engineID second\ncreateUser " TRAPD_USER);
    output = live_await(trapd, DOWN(3));

    expect_text(output, DOWN(2));
    cr_expect(strstr(output, DOWN(2)) < strstr(output, DOWN(3)), "%s", output);
}

static bool has_logged(const char *text)
{
    snmp("snmpget", "", AS("noc"), ".1.3.6.1.2.1.1.5.0");
    return strstr(fixture.last_log.text, text) != NULL;
}

Test(informs, those_that_are_given_up_are_logged_with_the_reason_and_counted)
{
    const char *to = free_endpoint();
    struct process *trapd =
        start_trapd(to, "createUser noc SHA-256 maplesugar AES buttermilk\nauthUser log noc");

    secured_start(formatted(
        USERS ", traps: {to: '%s', user: noc, inform: true, timeout: 500ms, retries: 1}", to));
    fail_lsp(1);
    WAIT_UNTIL(has_logged("gave up"), "the inform to be given up");
    expect_text(fixture.last_log.text,
                formatted("gave up informing %s of gmplsTunnelDown: it reports that the user's "
                          "auth or auth-secret differs",
                          to));
    process_stop(trapd, SIGKILL);
    start_trapd(to, "createUser " TRAPD_USER);
    fail_lsp(2);
    WAIT_UNTIL(has_logged("acknowledges informs again; 1 did not reach it"), "an acknowledgement");
}

/* In SNMPv2c with the community "other". The agent draws its request IDs from this process. */
static void expect_no_acknowledgement_by_another(const char *security, const char *trapd_lines)
{
    const char *to = free_endpoint();
    struct process *trapd = start_trapd(to, trapd_lines);
    netsnmp_session settings;

    secured_start(formatted(USERS ", traps: {to: '%s', %s, inform: true, timeout: 2s, retries: 0}",
                            to, security));
    fail_lsp(1);
    live_await(trapd, DOWN(1));
    has_logged("");
    process_stop(trapd, SIGKILL);
    netsnmp_pdu *response = snmp_pdu_create(SNMP_MSG_RESPONSE);

    response->reqid = snmp_get_next_reqid() + 1;
    fail_lsp(2);
    has_logged("");
    snmp_sess_init(&settings);
    settings.peername = (char *)secured_endpoint();
    void *session = snmp_sess_open(&settings);

    cr_assert(pdu_set_community(response, "other") && snmp_sess_send(session, response));
    snmp_sess_close(session);
    WAIT_UNTIL(has_logged("gave up"), "the inform to be given up");
}

Test(informs, one_of_a_user_is_not_acknowledged_by_a_community)
{
    expect_no_acknowledgement_by_another("user: noc", "createUser " TRAPD_USER);
}

Test(informs, one_of_a_community_is_not_acknowledged_by_another)
{
    expect_no_acknowledgement_by_another("community: public", "authCommunity log public");
}

Test(informs, a_user_is_told_only_of_what_is_in_its_view)
{
    const char *to = free_endpoint();
    struct process *trapd = start_trapd(to, "createUser -e " ENGINE " " TRAPD_USER);

    secured_start(formatted("engine-id: " ENGINE ", users: {noc: {view: v, " SECRETS "}},"
                            "views: {v: {include: 1.3, exclude: " MPLS_TE ".2.2.1.*.1}},"
                            "traps: {to: '%s', user: noc}",
                            to));
    fail_lsp(1);
    fail_lsp(2);

    cr_expect_null(strstr(live_await(trapd, DOWN(2)), DOWN(1)));
}

static struct process *receive(const char *listener, const char *file, const char *count)
{
    struct process *receiver = process_start(
        ARGV(PROGRAM("gmplsctl"), "traps", "--listen", listener, "-c", file, "--count", count));

    process_await(receiver, "listening on");
    return receiver;
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

Test(informs, gmplsctl_takes_all_four_and_asks_a_node_that_has_only_users)
{
    const char *to = free_endpoint();
    struct process *receiver = receive(to, secured_start(all_four_kinds(to)), "4");
    struct outcome outcome;

    fail_lsp(9);
    outcome = live_wait(receiver);

    cr_expect_eq(outcome.status, 0);
    cr_expect_eq(count_of(outcome.output, "gmplsTunnelDown from b: "), 4, "%s", outcome.output);
    cr_expect_eq(count_of(outcome.output, "    help: "), 2, "%s", outcome.output);
}

#define SEND(tool, ...) process_wait(process_start(ARGV(tool, AS("noc"), "-r0", __VA_ARGS__)))

Test(informs, gmplsctl_takes_snmpinform_and_snmptrap_only_with_a_files_secrets)
{
    const char *to = free_endpoint();
    const char *file = scratch_file(
        "users.yaml", "nodes:\n"
                      "  a: {router-id: 192.0.2.1, snmp: {users: {noc: {" SECRETS "}}}}\n"
                      "  b: {router-id: 192.0.2.2, snmp: {users: {noc: {auth-secret: elsewhere, "
                      "privacy: none}}}}\n");
    struct process *receiver = receive(to, file, "3");
    struct outcome outcome;

    SEND("snmptrap", "-Amaplesugar", "-e0x8000000001020304", to, "0", "1.3.6.1.4.1.8072.66");
    SEND("snmptrap", "-lauthNoPriv", "-e0x8000000001020304", to, "0", "1.3.6.1.4.1.8072.66");
    SEND("snmptrap", "-lnoAuthNoPriv", "-e0x8000000001020304", to, "0", "1.3.6.1.4.1.8072.66");
    cr_expect_neq(SEND("snmpinform", "-Amaplesugar", to, "0", "1.3.6.1.4.1.8072.66"), 0);
    SEND("snmptrap", "-e0x8000000001020304", to, "0", "1.3.6.1.4.1.8072.1");
    cr_expect_eq(SEND("snmpinform", "-t20", to, "0", "1.3.6.1.4.1.8072.2"), 0);
    cr_expect_eq(
        SEND("snmpinform", "-t20", "-lauthNoPriv", "-Aelsewhere", to, "0", "1.3.6.1.4.1.8072.3"),
        0);
    outcome = live_wait(receiver);

    cr_expect_eq(count_of(outcome.output, "ignoring SNMPv3 notifications"), 1, "%s",
                 outcome.output);
    cr_expect_eq(count_of(outcome.output, "1.3.6.1.4.1.8072."), 3, "%s", outcome.output);
    cr_expect_null(strstr(outcome.output, "8072.66"), "%s", outcome.output);
}

Test(informs, gmplsctl_wipes_communities_from_the_process_list)
{
    struct process *receiver =
        process_start(ARGV(PROGRAM("gmplsctl"), "traps", "--listen", free_endpoint(), "--community",
                           "hunter2", "--fetch-community=hunter3"));
    const char *words;

    process_await(receiver, "listening on");
    words = process_capture(ARGV("cat", "-v", formatted("/proc/%d/cmdline", process_id(receiver))));

    expect_text(words, "--fetch-community=");
    cr_expect_null(strstr(words, "hunter"), "%s", words);
}

Test(informs, a_receiver_that_missed_one_is_discovered_again_even_without_retries)
{
    const char *to = free_endpoint();
    struct process *trapd = start_trapd(to, "engineID first\ncreateUser " TRAPD_USER);

    secured_start(formatted(
        USERS ", traps: {to: '%s', user: noc, inform: true, timeout: 2s, retries: 0}", to));
    fail_lsp(1);
    live_await(trapd, DOWN(1));
    process_stop(trapd, SIGKILL);
    trapd = start_trapd(to, "engineID second\ncreateUser " TRAPD_USER);
    fail_lsp(2);
    WAIT_UNTIL(has_logged("gave up informing"), "the inform to be given up");
    fail_lsp(3);
    live_await(trapd, DOWN(3));
}
