/* What the real daemon keeps in its state directory, and what it does without one. */
#include "tests/e2e/keeper.h"
#include "tests/support/needs.h"
#include "tests/support/sql.h"

#include <criterion/criterion.h>
#include <sched.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ADMIN_STATUS = 34, STORAGE_TYPE = 37 };

#define ENGINE_ID "1.3.6.1.6.3.10.2.1.1.0"
#define ENGINE_BOOTS "1.3.6.1.6.3.10.2.1.2.0"

TestSuite(restart, .init = keeper_prepare);

/* Makes a nonVolatile row of mplsTunnelResourceTable. */
static struct outcome keep_resource(unsigned index)
{
    return SNMP("snmpset", formatted(RESOURCE_ENTRY ".9.%u", index), "i", "4",
                formatted(RESOURCE_ENTRY ".10.%u", index), "i", "3");
}

static bool has_resource(unsigned index)
{
    return strcmp(SNMP("snmpget", formatted(RESOURCE_ENTRY ".9.%u", index)).output, "1\n") == 0;
}

static void expect_failure(struct outcome outcome, const char *complaint)
{
    cr_assert_neq(outcome.status, 0, "%s", outcome.output);
    expect_text(outcome.errors, complaint);
}

Test(restart, tunnels_of_gmplsctl_come_back_as_they_were_left_and_those_of_the_file_as_written)
{
    process_await(process_start(keeper_command("b")), "is ready");
    keeper_start();
    cr_assert_str_empty(field(ASK("a", "tunnel", "add", "it's red", "to", "b", "id", "5"), "note"));
    ASK("a", "tunnel", "set", "it's red", "bandwidth", "2G", "path", "{hop: b, id: 1}");
    ASK("a", "tunnel", "add", "green", "to", "b", "id", "6");
    ASK("a", "tunnel", "down", "green");
    cr_assert_eq(SNMP("snmpset", tunnel_oid(ADMIN_STATUS, 5), "i", "3").status, 0);
    ASK("a", "tunnel", "add", "gone", "to", "b");
    ASK("a", "tunnel", "delete", "gone");
    expect_text(TRY("tunnel", "down", "blue").output, "not stored: the tunnel is in the network");
    keeper_restart();

    await_tunnel("a", "it's red", "status", "testing");
    await_tunnel("a", "blue", "status", "up");
    cr_assert_str_eq(tunnel_field("a", "it's red", "bandwidth"), "2000000000");
    cr_assert_str_empty(tunnel_field("a", "gone", "status"));
    cr_assert_str_eq(SNMP("snmpget", tunnel_oid(ADMIN_STATUS, 6), tunnel_oid(STORAGE_TYPE, 5),
                          tunnel_oid(STORAGE_TYPE, 1))
                         .output,
                     "2\n3\n4\n");
    cr_assert_eq(process_stop(keeper.daemon, SIGTERM), 0, "%s", process_output(keeper.daemon));
}

Test(restart, a_tunnel_that_clashes_with_the_file_is_set_aside_until_it_fits_or_is_forgotten)
{
    keeper_start();
    ASK("a", "tunnel", "add", "red", "to", "b", "id", "2");
    ASK("a", "tunnel", "add", "green", "to", "b", "id", "3");
    keeper_amend("tunnels: [{name: white, id: 2, from: a, to: b},"
                 "          {name: green, id: 9, from: a, to: b}]");
    keeper_restart();
    expect_text(process_output(keeper.daemon),
                "the stored tunnel red (ID 2) is set aside: tunnel ID 2 belongs to white");
    expect_failure(TRY("tunnel", "add", "red", "to", "b"), "gmplsctl tunnel forget");
    ASK("a", "tunnel", "add", "black", "to", "b");
    expect_failure(TRY("tunnel", "forget", "black"), "is not set aside");
    ASK("a", "tunnel", "delete", "green");
    keeper_restart();
    expect_text(process_output(keeper.daemon), "green (ID 3) is set aside");
    ASK("a", "tunnel", "forget", "green");
    expect_failure(TRY("tunnel", "forget", "green"), "no stored tunnel called green");
    keeper_amend("");
    keeper_restart();

    cr_assert_str_eq(tunnel_field("a", "red", "id"), "2");
    cr_assert_str_eq(tunnel_field("a", "black", "id"), "4");
    cr_assert_str_empty(tunnel_field("a", "green", "id"));
}

Test(restart, the_engine_keeps_its_id_and_counts_each_start)
{
    const char *id;

    keeper_start();
    id = SNMP("snmpget", ENGINE_ID).output;
    cr_assert_str_eq(SNMP("snmpget", ENGINE_BOOTS).output, "1\n");
    keeper_restart();
    process_stop(keeper.daemon, SIGTERM);
    keeper_start();
    cr_assert_eq(kill(process_id(keeper.daemon), SIGHUP), 0);
    process_await(keeper.daemon, "SIGHUP");
    cr_assert_str_eq(SNMP("snmpget", ENGINE_ID, ENGINE_BOOTS).output, formatted("%s3\n", id));

    keeper.state = scratch_path("another");
    keeper_restart();
    cr_assert_str_neq(SNMP("snmpget", ENGINE_ID).output, id);
}

Test(restart, without_a_state_directory_nothing_is_kept_and_all_say_so)
{
    const char *id;

    keeper.state = NULL;
    keeper_start();
    expect_text(process_output(keeper.daemon), "without --state-dir nothing is kept");
    expect_text(TRY("tunnel", "add", "red", "to", "b", "id", "2").output, "not stored");
    cr_assert_str_eq(SNMP("snmpget", tunnel_oid(STORAGE_TYPE, 2)).output, "2\n");
    expect_failure(keep_resource(1), "inconsistentValue");
    id = SNMP("snmpget", ENGINE_ID).output;
    keeper_restart();
    cr_assert_str_neq(SNMP("snmpget", ENGINE_ID).output, id);
    cr_assert_str_eq(SNMP("snmpget", ENGINE_BOOTS).output, "1\n");

    process_stop(keeper.daemon, SIGTERM);
    keeper_amend("nodes: {a: {snmp: {engine-id: 0x80001f8801c0000201}}}");
    expect_failure(process_run(keeper_command("a")), "add --state-dir");
}

Test(restart, a_directory_that_is_in_use_or_from_a_later_version_stops_the_start)
{
    keeper_start();
    expect_failure(process_run(keeper_command("a")),
                   formatted("another gmplsd is using %s;", keeper.state));
    cr_assert_str_eq(SNMP("snmpget", ENGINE_BOOTS).output, "1\n");
    process_stop(keeper.daemon, SIGKILL);
    run_sql(keeper.state, "PRAGMA user_version = 2");
    expect_failure(process_run(keeper_command("a")), "state.db has format 2");
}

Test(restart, a_change_that_cannot_be_stored_is_not_made)
{
    sqlite3 *other;

    keeper_start();
    ASK("a", "tunnel", "add", "red", "to", "b", "id", "2");
    cr_assert_eq(sqlite3_open(scratch_path("state/state.db"), &other), SQLITE_OK);
    cr_assert_eq(sqlite3_exec(other, "BEGIN EXCLUSIVE", NULL, NULL, NULL), SQLITE_OK);
    expect_failure(TRY("tunnel", "down", "red"), "another program has locked");
    expect_failure(TRY("tunnel", "delete", "red"), "another program has locked");
    expect_failure(SNMP("snmpset", tunnel_oid(ADMIN_STATUS, 1), "i", "2",
                        tunnel_oid(ADMIN_STATUS, 2), "i", "2"),
                   "resourceUnavailable");
    sqlite3_close(other);

    cr_assert_str_eq(
        SNMP("snmpget", tunnel_oid(ADMIN_STATUS, 1), tunnel_oid(ADMIN_STATUS, 2)).output, "1\n1\n");
    ASK("a", "tunnel", "delete", "red");
}

/* It is seen only by this test and what that starts, and goes with them. */
static void mount_small_disk(void)
{
    need_root();
    cr_assert_eq(mkdir(keeper.state, 0700), 0);
    cr_assert_eq(unshare(CLONE_NEWNS), 0);
    cr_assert_eq(mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL), 0);
    cr_assert_eq(mount("none", keeper.state, "tmpfs", 0, "size=256k"), 0);
}

Test(restart, a_full_disk_fails_the_request_and_loses_nothing)
{
    const char *ballast = scratch_path("state/ballast");
    /* More than a page of the store, so that the file has to grow. */
    const char *hops = "b";
    unsigned rows = 1;

    for (size_t i = 1; i < 100; i++)
        hops = formatted("%s,{hop: 10.0.0.%zu, loose: true}", hops, i);
    mount_small_disk();
    keeper_start();
    ASK("a", "tunnel", "add", "red", "to", "b", "bandwidth", "1G");
    ASK("a", "tunnel", "add", "green", "to", "b");
    cr_assert_eq(keep_resource(1).status, 0);
    expect_failure(process_run(ARGV("cp", "/dev/zero", ballast)), "No space left");

    expect_failure(TRY("tunnel", "add", "long", "to", "b", "path", hops), "state.db is full");
    expect_failure(TRY("tunnel", "set", "red", "bandwidth", "2G", "path", hops), "is full");
    cr_assert_str_empty(tunnel_field("a", "long", "id"));
    cr_assert_str_eq(tunnel_field("a", "red", "bandwidth"), "1000000000");
    while (keep_resource(rows + 1).status == 0)
        cr_assert_lt(++rows, 100);
    expect_failure(keep_resource(rows + 1), "resourceUnavailable");
    cr_assert_not(has_resource(rows + 1));
    ASK("a", "tunnel", "delete", "green");
    keeper_restart();
    cr_assert(has_resource(1) && has_resource(rows) && !has_resource(rows + 1));
    cr_assert_str_empty(tunnel_field("a", "long", "id"));
    cr_assert_str_empty(tunnel_field("a", "green", "id"));
    cr_assert_str_eq(tunnel_field("a", "red", "bandwidth"), "1000000000");

    cr_assert_eq(unlink(ballast), 0);
    ASK("a", "tunnel", "add", "long", "to", "b", "path", hops);
    cr_assert_eq(umount2(keeper.state, MNT_DETACH), 0);
}

Test(restart, a_new_lab_starts_afresh)
{
    lab_up(scratch_path("network.yaml"));
    cr_assert_str_empty(field(ASK("a", "tunnel", "add", "red", "to", "b"), "note"));
    process_capture(ARGV(PROGRAM("gmpls-lab"), "down"));
    lab_up(scratch_path("network.yaml"));

    cr_assert_str_eq(tunnel_field("a", "blue", "id"), "1");
    cr_assert_str_empty(tunnel_field("a", "red", "id"));
}
