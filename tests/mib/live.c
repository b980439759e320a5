#include "tests/mib/live.h"

#include <criterion/criterion.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

static struct {
    struct event_base *base;
    struct agent *agent;
    const char *address;
} live;

char *free_endpoint(void)
{
    return (char *)formatted("udp:127.0.0.1:%u", free_udp_port());
}

void isolate_snmp_tools(void)
{
    setenv("SNMPCONFPATH", "/dev/null", 1);
    setenv("SNMP_PERSISTENT_DIR", "/dev/null", 1);
    setenv("MIBS", "", 1);
}

static bool try_start(struct node *node, const struct snmp_settings *settings, struct phrase *why)
{
    live.base = event_base_new();
    live.agent = agent_new(node, live.base, settings, why);
    live.address = settings->listen;
    return live.agent != NULL;
}

void live_start(struct node *node, const struct snmp_settings *settings)
{
    struct phrase why;

    cr_assert(try_start(node, settings, &why), "%s", why.text);
    isolate_snmp_tools();
}

const char *live_refusal(struct node *node, const struct snmp_settings *settings)
{
    struct phrase why;

    cr_assert_not(try_start(node, settings, &why));
    live_stop();
    return formatted("%s", why.text);
}

void live_reconfigure(const struct snmp_settings *settings)
{
    struct phrase why;

    cr_assert(agent_reconfigure(live.agent, live.base, settings, &why), "%s", why.text);
    live.address = settings->listen;
}

static int events_after_a_turn(void)
{
    event_base_loop(live.base, EVLOOP_ONCE | EVLOOP_NONBLOCK);
    return event_base_get_num_events(live.base, EVENT_BASE_COUNT_ADDED);
}

void live_await_postponement(void)
{
    const int idle = event_base_get_num_events(live.base, EVENT_BASE_COUNT_ADDED);

    WAIT_UNTIL(events_after_a_turn() > idle, "work to be put off");
}

void live_stop(void)
{
    agent_free(live.agent);
    if (live.base)
        event_base_free(live.base);
    live.agent = NULL;
    live.base = NULL;
}

static void answer_briefly(void)
{
    if (!live.base)
        return;
    event_base_loopexit(live.base, &(struct timeval){.tv_usec = 20000});
    event_base_dispatch(live.base);
}

static bool has_ended(const struct process *process)
{
    siginfo_t end = {0};

    answer_briefly();
    return waitid(P_PID, process_id(process), &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid;
}

struct outcome live_wait(struct process *process)
{
    int status;

    WAIT_UNTIL(has_ended(process), "a program to end, after:\n%s", process_output(process));
    status = process_wait(process);
    return (struct outcome){status, process_output(process), ""};
}

static bool has_printed(const struct process *process, const char *text)
{
    answer_briefly();
    return strstr(process_output(process), text) != NULL;
}

const char *live_await(struct process *process, const char *text)
{
    WAIT_UNTIL(has_printed(process, text), "\"%s\" in:\n%s", text, process_output(process));
    return process_output(process);
}

struct process *live_start_asking(const char *tool, const char *community,
                                  const char *const *arguments)
{
    const char *argv[160] = {tool, "-v2c", "-On", "-r0", "-t20", "-c", community};
    size_t count = 7;

    while (**arguments == '-')
        argv[count++] = *arguments++;
    argv[count++] = live.address;
    while (*arguments)
        argv[count++] = *arguments++;
    return process_start(argv);
}

struct outcome live_ask(const char *tool, const char *community, const char *const *arguments)
{
    return live_wait(live_start_asking(tool, community, arguments));
}
