/* `gmplsctl traps --exec`. */
#include "tests/mib/traps/listener.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define NAME (MPLS_TE ".2.2.1.5" ROW)

TestSuite(trap_hook, .init = listener_start, .fini = listener_stop);

/* Zombies too. */
static size_t children_of(const struct process *process)
{
    const pid_t id = process_id(process);
    size_t count = 0;

    for (const char *at = file_text(formatted("/proc/%d/task/%d/children", id, id)); *at; at++)
        count += *at == ' ';
    return count;
}

static void send_named(const char *name)
{
    send_trap(MPLS_NOTIFICATION(1), NAME, "s", name);
}

Test(trap_hook, values_come_as_text_in_an_environment_without_secrets)
{
    setenv("API_TOKEN", "hunter2", 1);
    setenv("GMPLS_TRAP_NODE", "stale", 1);
    struct process *receiver = receive("--count=1", "--community=public", "--exec", "env");

    send_trap(GMPLS_TUNNEL_DOWN_OID, NAME, "s", "$(echo x); `y` 'z", ERROR(5), "u", "25", ERROR(6),
              "u", "11");
    const char *output = printed(receiver);

    expect_text(output, "\nGMPLS_TRAP_NOTIFICATION=gmplsTunnelDown\n");
    expect_text(output, "\nGMPLS_TRAP_TUNNEL_NAME=$(echo x); `y` 'z\n");
    expect_text(output, "\nGMPLS_TRAP_ERROR_SUBCODE=11\n");
    expect_text(output, "\nGMPLS_TRAP_ERROR_REMEDY=Check the fibre");
    expect_text(output, "\nGMPLS_TRAP_JSON={\"time\": ");
    expect_text(output, "\nPATH=");
    for (const char *const *secret = ARGV("public", "hunter2", "stale"); *secret; secret++)
        cr_expect_null(strstr(output, *secret), "%s", output);
}

Test(trap_hook, arguments_are_passed_as_they_are_and_no_descriptor_is)
{
    struct process *echo = receive("--count=1", "--exec=echo", "$GMPLS_TRAP_OID", "--json", "*");

    send_named("blue");
    expect_text(printed(echo), " is up\n$GMPLS_TRAP_OID --json *\n");

    struct process *list = receive("--count=1", "--exec", "ls", "-m", "/proc/self/fd");

    send_named("blue");
    expect_text(printed(list), "\n0, 1, 2, 3\n"); /* the last is the folder that ls reads */
}

Test(trap_hook, a_file_that_is_no_program_is_not_given_to_a_shell)
{
    const char *script = scratch_file("script", "echo shell was here\n");

    chmod(script, S_IRWXU);
    struct process *receiver = receive("--count=1", "--exec", script);

    send_named("blue");
    expect_text(printed(receiver), "script cannot be run: Exec format error\n");
}

Test(trap_hook, only_so_many_run_at_once_and_each_is_reaped)
{
    const char *gate = scratch_path("gate");
    struct process *receiver =
        receive("--exec-jobs=2", "--exec", "sh", "-c",
                "until [ -e \"$0\" ]; do sleep 0.02; done; exit \"$GMPLS_TRAP_TUNNEL_NAME\"", gate);

    for (const char *const *name = ARGV("11", "12", "13", "14"); *name; name++)
        send_named(*name);
    process_await(receiver, "tunnel 14 ");
    cr_expect_eq(children_of(receiver), 2);

    scratch_file("gate", "open");
    for (int status = 11; status <= 14; status++)
        process_await(receiver, formatted("sh failed with status %d\n", status));
    WAIT_UNTIL(children_of(receiver) == 0, "the commands to be reaped");
    cr_expect_eq(process_stop(receiver, SIGTERM), 0);
}

Test(trap_hook, a_command_that_hangs_is_ended_and_the_next_runs)
{
    struct process *receiver = receive("--count=2", "--exec-timeout=50ms", "--exec", "sleep", "99");

    send_named("blue");
    send_named("red");
    expect_text(strstr(printed(receiver), "sleep takes too long") + 1, "sleep takes too long");
}

Test(trap_hook, stopping_ends_even_a_stubborn_command_and_counts_those_not_run)
{
    struct process *receiver =
        receive("--exec", "sh", "-c", "trap '' TERM; echo deaf $$; sleep 99");

    send_named("blue");
    send_named("red");
    process_await(receiver, "tunnel red ");
    const long id = strtol(strstr(process_await(receiver, "deaf "), "deaf ") + 5, NULL, 10);

    cr_expect_eq(process_stop(receiver, SIGTERM), 0);
    expect_text(process_output(receiver), "sh was not run for 1 of the notifications\n");
    cr_expect_neq(kill((pid_t)id, 0), 0);
}
