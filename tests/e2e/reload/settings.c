#include "tests/e2e/reload/edit.h"

#include <criterion/criterion.h>

TestSuite(reload_settings, .init = triangle_start);

static long refreshes_of(const char *period_ms)
{
    return (long)occurrences(
        DISSECT(lab_node("b", "pcap"),
                formatted("ip.src == 192.0.2.1 && rsvp.refresh_interval == %s", period_ms),
                "rsvp.msg"),
        "\n");
}

/* RFC 2205 section 3.7: state that is refreshed only by number would keep its former lifetime. */
Test(reload_settings, new_timers_reach_the_neighbours)
{
    const char *blue = lsp_in_use("blue");

    edit("hello: 0s", "hello: 0s, refresh: 2s, neighbors: {b: {hello: 500ms}}");
    cr_assert_str_eq(reload("a"), "setting rsvp.refresh added\nsetting rsvp.neighbors added\n");
    WAIT_UNTIL(strcmp(field(ASK("a", "show", "neighbors"), "hello"), "up") == 0, "Hellos with b");
    expect_text(ASK("a", "show", "neighbors"), "\"hello\": \"off\"");
    WAIT_UNTIL(messages_received("b", "Srefresh") > 0, "a summary refresh");
    edit("refresh: 2s", "refresh: 1h");
    reload("a");
    WAIT_UNTIL(refreshes_of("3600000") > 0, "a Path with the new period");
    cr_assert_str_eq(lsp_in_use("blue"), blue);
    triangle_stop();
}

static void signal_another(const char *name)
{
    ASK("a", "tunnel", "add", name, "to", "b");
    lsp_in_use(name);
    ASK("a", "tunnel", "delete", name);
}

Test(reload_settings, keys_come_and_roll_over)
{
    const char *blue = lsp_in_use("blue");

    edit("hello: 0s", "hello: 0s, keys: [{id: 1, secret: first secret}]");
    for (const char *const *node = ARGV("a", "b", "c"); *node; node++)
        cr_assert_str_eq(reload(*node), "setting rsvp.keys added\n");
    signal_another("one");
    const long challenges = messages_received("a", "IntegrityChallenge");

    cr_assert_gt(challenges, 0);
    edit("keys: [", "keys: [{id: 2, secret: second secret, send-from: 2099-01-01T00:00:00Z}, ");
    reload("b");
    signal_another("two");
    cr_assert_eq(messages_received("a", "IntegrityChallenge"), challenges, "key 1 was forgotten");

    edit(", send-from: 2099-01-01T00:00:00Z}, {id: 1, secret: first secret}", "}");
    for (const char *const *node = ARGV("a", "b", "c"); *node; node++)
        reload(*node);
    signal_another("three");
    expect_text(DISSECT(lab_node("b", "pcap"), "rsvp.integrity.key_identifier == 00:00:00:00:00:02",
                        "ip.src"),
                "192.0.2.1");
    cr_assert_str_eq(lsp_in_use("blue"), blue);
    cr_assert_null(strstr(lab_log("a"), "d secret"));
    triangle_stop();
}

/* snmpEngineBoots.0, by net-snmp's own client. "" if the agent does not answer. */
static const char *boots(const char *agent, const char *const *credentials)
{
    keep_snmp_tools_from_the_host();
    return process_run(joined(joined(ARGV("snmpget", "-m", "", "-Oqv", "-r0"), credentials),
                              ARGV(agent, "1.3.6.1.6.3.10.2.1.2.0")))
        .output;
}

#define USER(secret)                                                                               \
    ARGV("-t20", "-v3", "-unoc", "-lauthPriv", "-aSHA-256", "-A", secret, "-xAES",                 \
         "-Xhunter2-privacy")

Test(reload_settings, the_agent_changes_and_stays_the_same_engine)
{
    const char *first = lab_node("a", "snmp");
    const char *second = formatted("udp:127.0.0.1:%u", free_udp_port());

    edit("read-community: public",
         "read-community: other, users: {noc: {auth-secret: hunter2-auth, "
         "privacy-secret: hunter2-privacy}}");
    cr_assert_str_eq(reload("a"),
                     "setting snmp.read-community changed\nsetting snmp.users added\n");
    cr_assert_str_eq(boots(first, ARGV("-t20", "-v2c", "-cother")), "1\n");
    cr_assert_str_empty(boots(first, ARGV("-t0.1", "-v2c", "-cpublic")));
    WAIT_UNTIL(strstr(lab_log("a"), "its community is neither"), "the refusal to be logged");
    cr_assert_str_eq(boots(first, USER("hunter2-auth")), "1\n");

    edit("hunter2-auth", "hunter3-auth");
    edit(first, formatted("udp:%s", lab_node("b", "rsvp")));
    expect_refused("a", 1, "Address already in use");
    cr_assert_str_eq(boots(first, USER("hunter2-auth")), "1\n");
    edit(formatted("udp:%s", lab_node("b", "rsvp")), second);
    reload("a");
    cr_assert_str_eq(boots(second, USER("hunter3-auth")), "1\n");
    cr_assert_str_empty(boots(second, USER("hunter2-auth")));
    cr_assert_str_empty(boots(first, ARGV("-t0.1", "-v2c", "-cother")));
    triangle_stop();
}

/* The receiver starts late, so its inform has to outlast a reload. */
Test(reload_settings, a_node_gets_a_receiver_and_keeps_what_it_owes_it)
{
    const char *receiver = formatted("udp:127.0.0.1:%u", free_udp_port());

    edit("b: {router-id: 192.0.2.2}",
         formatted("b: {router-id: 192.0.2.2, snmp: {traps: [{to: '%s', community: public, "
                   "inform: true, timeout: 200ms, retries: 200}]}}",
                   receiver));
    cr_assert_str_eq(reload("b"), "setting snmp.traps added\n");
    ASK("b", "link", "fail", "b-c");
    await_tunnel("b", "blue", "status", "down");
    edit("retries: 200", "retries: 250");
    reload("b");
    process_await(process_start(ARGV(PROGRAM("gmplsctl"), "traps", "--listen", receiver,
                                     "--community", "public")),
                  "LSP Locally Failed");
    triangle_stop();
}
