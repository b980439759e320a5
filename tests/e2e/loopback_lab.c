#include "tests/e2e/lab.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define LAB PROGRAM("gmpls-lab")

static const char *pair_file(const char *settings_of_a)
{
    return scratch_file(
        "pair.yaml",
        "nodes:\n"
        "  a: {router-id: 192.0.2.1, %s}\n"
        "  b: {router-id: 192.0.2.2}\n"
        "  c: {router-id: 192.0.2.3, external: true}\n"
        "links: [{name: a-b, ends: [{node: a, id: 1, interface: absent}, {node: b, id: 1}]}]\n"
        "tunnels: [{name: blue, from: a, to: b}]\n",
        settings_of_a);
}

Test(loopback_lab, comes_up_tells_its_status_and_goes_down)
{
    const unsigned port = free_udp_port();

    lab_up(pair_file(formatted("snmp: {listen: '127.0.0.1:%u', read-community: public}", port)));
    cr_assert_str_eq(lab_node("a", "snmp"), formatted("udp:127.0.0.1:%u", port));
    cr_assert_str_empty(lab_node("b", "snmp"));
    cr_assert_str_eq(lab_node("c", "state"), "external");
    cr_assert_str_empty(lab_node("c", "pid"));
    await_tunnel("a", "blue", "status", "up");
    cr_assert_eq(occurrences(process_capture(ARGV(LAB, "status")), " running "), 2);

    const struct outcome again = process_run(ARGV(LAB, "up", pair_file("")));
    cr_assert_eq(again.status, 1);
    expect_text(again.errors, "a lab is already running");
    cr_assert(process_exists(lab_process("a")));

    cr_assert_str_eq(process_capture(ARGV(LAB, "--json", "down")), "{\"stopped\": 2}\n");
    cr_assert_not(process_exists(lab_process("a")) || process_exists(lab_process("b")));
    cr_assert_eq(access(lab_node("a", "pcap"), R_OK), 0);
    cr_assert_eq(process_run(ARGV(LAB, "status")).status, 1);
    expect_text(process_capture(ARGV(LAB, "down")), "No lab is running");
}

Test(loopback_lab, hellos_run_both_per_link_and_per_router_id)
{
    lab_up(scratch_file("hello.yaml",
                        "defaults: {rsvp: {hello: 100ms, node-hello: true}}\n"
                        "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n"
                        "links: [{name: a-b, ends: [{node: a, address: 198.51.100.1}, "
                        "{node: b, address: 198.51.100.2}]}]\n"));
    WAIT_UNTIL(occurrences(ASK("a", "show", "neighbors"), "\"up\"") == 2, "two Hello sessions: %s",
               ASK("a", "show", "neighbors"));
}

Test(loopback_lab, a_node_that_cannot_start_takes_the_others_with_it)
{
    lab_prepare();
    cr_assert_eq(mkdir(scratch_path("lab"), 0700), 0);
    cr_assert_eq(mkdir(scratch_path("lab/a.pcap"), 0700), 0);
    const struct outcome outcome = process_run(ARGV(LAB, "up", pair_file("")));

    cr_assert_eq(outcome.status, 1);
    expect_text(outcome.errors, "a.pcap: Is a directory");
    expect_text(outcome.errors, "node a did not start");
    expect_text(file_text(scratch_path("lab/b.log")), "stopping on SIGTERM");
    cr_assert_eq(process_run(ARGV(LAB, "status")).status, 1);
}

Test(loopback_lab, a_reused_process_id_is_left_alone)
{
    lab_up(pair_file(""));
    kill(lab_process("b"), SIGKILL);
    WAIT_UNTIL(!process_exists(lab_process("b")), "b to die");
    struct process *bystander = process_start(ARGV("sleep", "600"));

    process_capture(
        ARGV("sed", "-i",
             formatted("s/\"pid\": %d,/\"pid\": %d,/", lab_process("b"), process_id(bystander)),
             scratch_path("lab/lab.json")));
    expect_text(file_text(scratch_path("lab/lab.json")), formatted(" %d,", process_id(bystander)));
    const struct outcome status = process_run(ARGV(LAB, "status"));

    cr_assert_eq(status.status, 1);
    expect_text(status.output, "stopped");
    cr_assert_str_eq(process_capture(ARGV(LAB, "--json", "down")), "{\"stopped\": 1}\n");
    cr_assert_eq(process_stop(bystander, SIGUSR1), 128 + SIGUSR1);
}

Test(loopback_lab, a_folder_that_others_could_reach_is_refused)
{
    cr_assert_eq(mkdir(scratch_path("open"), 0700), 0);
    cr_assert_eq(chmod(scratch_path("open"), 0755), 0);
    cr_assert_eq(mkdir(scratch_path("private"), 0700), 0);
    cr_assert_eq(symlink("private", scratch_path("link")), 0);
    for (const char *const *name = ARGV("open", "link", "link/"); *name; name++) {
        setenv("GMPLS_LAB", scratch_path(*name), 1);
        const struct outcome outcome = process_run(ARGV(LAB, "status"));
        cr_assert_eq(outcome.status, 1);
        expect_text(outcome.errors, "must be a folder of your own with mode 700");
    }
}

Test(loopback_lab, an_unprivileged_user_can_run_one_but_not_in_namespaces)
{
    const char *lab = scratch_path("gmpls-lab");
    const char *file = pair_file("");

    process_capture(ARGV("cp", LAB, PROGRAM("gmplsd"), scratch_folder()));
    process_capture(ARGV("chmod", "-R", "a+rwX", scratch_folder()));
    setenv("GMPLS_LAB", scratch_path("lab"), 1);
    process_at_end(unprivileged(ARGV(lab, "down")));

    const struct outcome refused = process_run(unprivileged(ARGV(lab, "up", "--netns", file)));
    cr_assert_eq(refused.status, 1);
    expect_text(refused.errors, "--netns needs root");

    expect_text(process_capture(unprivileged(ARGV(lab, "up", file))), "running");
    await_tunnel("a", "blue", "status", "up");
    expect_text(process_capture(unprivileged(ARGV(lab, "down"))), "Stopped 2 daemons");
}

Test(loopback_lab, wrong_usage_and_a_bad_file_give_status_2)
{
    lab_prepare();
    expect_text(process_capture(ARGV(LAB, "--help")), "usage: gmpls-lab");
    cr_assert_str_eq(process_capture(ARGV(LAB, "--version")), "gmpls-lab " GMPLS_VERSION "\n");
    const struct {
        const char *const *argv;
        const char *complaint;
    } cases[] = {
        {ARGV(LAB), "give a command: up, status, exec, down, demo, sim, probe or replay"},
        {ARGV(LAB, "prob"), "did you mean \"probe\"?"},
        {ARGV(LAB, "staus"), "did you mean \"status\"?"},
        {ARGV(LAB, "up"), "up takes 1 to"},
        {ARGV(LAB, "down", "--netns"), "down takes neither"},
        {ARGV(LAB, "up", pair_file("colour: red")), "pair.yaml:2:29: unknown key"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct outcome outcome = process_run(cases[i].argv);
        cr_assert_eq(outcome.status, 2);
        expect_text(outcome.errors, cases[i].complaint);
    }
}
