#include "tests/mib/traps/listener.h"

char *listener;

void listener_start(void)
{
    fixture_start();
    isolate_snmp_tools();
    listener = free_endpoint();
}

void listener_stop(void)
{
    live_stop();
    fixture_stop();
}

struct process *listening(struct process *receiver)
{
    process_await(receiver, formatted("listening on %s\n", listener));
    return receiver;
}

const char *printed(struct process *receiver)
{
    const struct outcome outcome = live_wait(receiver);

    cr_assert_eq(outcome.status, 0, "%s", outcome.output);
    return outcome.output;
}
