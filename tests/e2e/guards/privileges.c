/* What a running daemon may still do, as the kernel tells it. */
#include "tests/e2e/judges.h"
#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <linux/capability.h>
#include <pwd.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define GMPLSD PROGRAM("gmplsd")
#define BIT(capability) (UINT64_C(1) << (capability))

/* In a network namespace of its own, with raw sockets and the agent on port 161. */
static const char *const *daemon_command(const char *const *launcher, const char *const *options)
{
    const char *file = scratch_file(
        "lone.yaml", "nodes:\n"
                     "  a: {router-id: 192.0.2.1, snmp: {listen: 0.0.0.0, read-community: x}}\n"
                     "  b: {router-id: 192.0.2.2}\n"
                     "links: [{name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1}]}]\n");

    need_root();
    /* The checkout may be closed to other users. */
    if (mkdir(scratch_path("open"), 0) == 0) {
        process_capture(ARGV("cp", GMPLSD, scratch_folder()));
        cr_assert(chmod(scratch_folder(), 0755) == 0 && chmod(scratch_path("open"), 0777) == 0);
    }
    setenv("GMPLS_LAB", scratch_path("open"), 1);
    return joined(joined(ARGV("unshare", "--net"), launcher),
                  joined(ARGV(scratch_path("gmplsd"), "-c", file, "--node", "a", "--socket",
                              scratch_path("open/a.sock")),
                         options));
}

static struct process *start(const char *const *command)
{
    struct process *daemon = process_start(command);

    process_await(daemon, "is ready");
    return daemon;
}

static const char *status_of(const struct process *daemon, const char *key)
{
    const char *line = strstr(file_text(formatted("/proc/%d/status", process_id(daemon))),
                              formatted("\n%s:", key));

    cr_assert_not_null(line, "the kernel does not tell %s", key);
    line = strchr(line, '\t') + 1;
    return formatted("%.*s", (int)strcspn(line, "\n"), line);
}

static void expect_set(const struct process *daemon, const char *set, uint64_t capabilities)
{
    cr_expect_eq(strtoull(status_of(daemon, set), NULL, 16), capabilities, "%s is %s", set,
                 status_of(daemon, set));
}

static void expect_only(const struct process *daemon, uint64_t capabilities)
{
    expect_set(daemon, "CapEff", capabilities);
    expect_set(daemon, "CapPrm", capabilities);
    expect_set(daemon, "CapInh", 0);
    expect_set(daemon, "CapAmb", 0);
    cr_expect_str_eq(status_of(daemon, "NoNewPrivs"), "1");
}

static uid_t owner_of(const char *name)
{
    struct stat file;

    cr_assert_eq(stat(scratch_path(name), &file), 0, "there is no %s", name);
    return file.st_uid;
}

Test(privileges, root_keeps_only_low_ports_and_its_reach_over_files)
{
    const char *state = scratch_path("theirs");

    need_root();
    cr_assert(mkdir(state, 0700) == 0 && chown(state, 65534, 65534) == 0);
    struct process *daemon = start(daemon_command(ARGV("env"), ARGV("--state-dir", state)));

    expect_only(daemon, BIT(CAP_NET_BIND_SERVICE) | BIT(CAP_DAC_OVERRIDE));
    expect_set(daemon, "CapBnd", 0);
    ASK("a", "tunnel", "add", "kept", "to=b");
    cr_expect_eq(process_stop(daemon, SIGTERM), 0);
}

Test(privileges, a_user_owns_what_the_daemon_makes_and_finds_it_again)
{
    const struct passwd *nobody = getpwnam("nobody");
    const uid_t user = nobody->pw_uid;
    const gid_t group = nobody->pw_gid;
    const char *const options[] = {"--user", "nobody", "--state-dir", scratch_path("state"), NULL};
    struct process *daemon = start(daemon_command(ARGV("setpriv", "--groups=0,1"), options));

    expect_only(daemon, BIT(CAP_NET_BIND_SERVICE));
    expect_set(daemon, "CapBnd", 0);
    cr_expect_str_eq(status_of(daemon, "Uid"), formatted("%u\t%u\t%u\t%u", user, user, user, user));
    cr_expect_str_eq(status_of(daemon, "Gid"),
                     formatted("%u\t%u\t%u\t%u", group, group, group, group));
    cr_expect_str_eq(status_of(daemon, "Groups"), formatted("%u ", group));

    ASK("a", "tunnel", "add", "kept", "to=b");
    ASK("a", "capture", "start", scratch_path("open/a.pcap"));
    cr_expect(owner_of("state") == user && owner_of("state/state.db") == user &&
              owner_of("open/a.sock") == user && owner_of("open/a.pcap") == user);
    ASK("a", "capture", "stop");
    expect_text(process_run(ARGV(PROGRAM("gmplsctl"), "--node", "a", "capture", "start",
                                 scratch_path("roots.pcap")))
                    .errors,
                "Permission denied");
    cr_expect_eq(process_stop(daemon, SIGTERM), 0);
    cr_expect_neq(access(scratch_path("open/a.sock"), F_OK), 0);

    start(daemon_command(ARGV("env"), options));
    cr_expect_str_eq(tunnel_field("a", "kept", "name"), "kept");
}

Test(privileges, a_user_can_still_reload_and_move_the_agent_to_another_low_port)
{
    const char *more = scratch_file("more.yaml", "nodes: {a: {snmp: {contact: before}}}");
    struct process *daemon =
        start(daemon_command(ARGV("env"), ARGV("--user", "nobody", "-c", more)));

    scratch_file("more.yaml", "nodes: {a: {snmp: {listen: '0.0.0.0:261'}}}");
    ASK("a", "reload");
    expect_text(file_text(formatted("/proc/%d/net/udp", process_id(daemon))), "00000000:0105");
}

/* As systemd's User= with AmbientCapabilities= starts it. */
Test(privileges, ambient_capabilities_are_given_up_too)
{
    const struct process *daemon = start(daemon_command(
        ARGV("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "--pdeathsig=keep",
             "--inh-caps=+net_raw,+net_bind_service,+dac_read_search",
             "--ambient-caps=+net_raw,+net_bind_service,+dac_read_search"),
        ARGV("--user", "nobody")));

    expect_only(daemon, BIT(CAP_NET_BIND_SERVICE));
}

Test(privileges, what_a_user_cannot_do_is_said_at_the_start)
{
    struct outcome outcome = process_run(daemon_command(ARGV("env"), ARGV("--user", "no one")));

    cr_expect_eq(outcome.status, 1);
    expect_text(outcome.errors, "there is no user \"no one\"");

    outcome = process_run(
        daemon_command(ARGV("setpriv", "--bounding-set=-setuid"), ARGV("--user", "nobody")));
    cr_expect_eq(outcome.status, 1);
    expect_text(outcome.errors, "cannot become user nobody");

    cr_assert(mkdir(scratch_path("roots"), 0700) == 0 &&
              chmod(scratch_path("lone.yaml"), 0600) == 0);
    outcome = process_run(daemon_command(
        ARGV("env"), ARGV("--user", "nobody", "--state-dir", scratch_path("roots"))));
    cr_expect_eq(outcome.status, 1);
    expect_text(outcome.errors, "a reload will fail until user nobody may read");
    expect_text(outcome.errors, "hand it over with `chown -R nobody`");
    cr_expect_eq(owner_of("roots"), 0);
}

Test(privileges, the_folder_of_the_default_socket_is_made_for_the_user)
{
    const char *file =
        scratch_file("lone.yaml", "nodes: {a: {router-id: 192.0.2.1, rsvp: {transport: udp}}}");
    struct stat socket;

    need_root();
    const struct process *daemon =
        start(ARGV("unshare", "--net", "--mount", "sh", "-ec",
                   "mount -t tmpfs -o mode=755 run /run; exec \"$@\"", "sh", GMPLSD, "-c", file,
                   "--node", "a", "--user", "nobody"));

    cr_assert_eq(
        stat(formatted("/proc/%d/root/run/gmplsd/gmplsd.sock", process_id(daemon)), &socket), 0);
    cr_expect_eq(socket.st_uid, getpwnam("nobody")->pw_uid);
}
