#include "tests/e2e/managing/keeper.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>

struct keeper keeper;

void keeper_prepare(void)
{
    keeper.state = scratch_path("state");
    keeper.agent = formatted("udp:127.0.0.1:%u", free_udp_port());
    scratch_file("network.yaml",
                 "defaults: {rsvp: {transport: udp, udp-address: 127.0.0.1}}\n"
                 "nodes:\n"
                 "  a:\n"
                 "    router-id: 192.0.2.1\n"
                 "    rsvp: {udp-port: %u}\n"
                 "    snmp: {listen: '%s', read-community: public, write-community: private}\n"
                 "  b: {router-id: 192.0.2.2, rsvp: {udp-port: %u}}\n"
                 "links: [{name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1}]}]\n"
                 "tunnels: [{name: blue, from: a, to: b}]\n",
                 free_udp_port(), keeper.agent, free_udp_port());
    keeper_amend("");
    /* So that gmplsctl --node finds the sockets, and net-snmp's tools nothing of the host's. */
    setenv("GMPLS_LAB", scratch_folder(), 1);
    setenv("SNMPCONFPATH", "/dev/null", 1);
    setenv("SNMP_PERSISTENT_DIR", "/dev/null", 1);
    setenv("MIBS", "", 1);
}

void keeper_amend(const char *text)
{
    scratch_file("more.yaml", "%s\n", text);
}

const char *const *keeper_command(const char *node)
{
    const bool keeps = keeper.state && strcmp(node, "a") == 0;

    return joined(ARGV(PROGRAM("gmplsd"), "-c", scratch_path("network.yaml"), "-c",
                       scratch_path("more.yaml"), "--node", node),
                  ARGV("--socket", scratch_path(formatted("%s.sock", node)), "--pcap",
                       scratch_path(formatted("%s.pcap", node)), keeps ? "--state-dir" : NULL,
                       keeper.state));
}

void keeper_start(void)
{
    keeper.daemon = process_start(keeper_command("a"));
    process_await(keeper.daemon, "is ready");
}

void keeper_restart(void)
{
    cr_assert_eq(process_stop(keeper.daemon, SIGKILL), 128 + SIGKILL, "%s",
                 process_output(keeper.daemon));
    keeper_start();
}

const char *tunnel_oid(unsigned column, unsigned id)
{
    return formatted(TUNNEL_ENTRY ".%u.%u.0.3221225985.3221225986", column, id);
}
