/* A real agent in the test's own process, and net-snmp's programs to judge it. */
#pragma once

#include "mib/agent.h"
#include "tests/support/process.h"

#define MPLS_TE ".1.3.6.1.2.1.10.166.3"
#define GMPLS_TE ".1.3.6.1.2.1.10.166.13"

/* "udp:127.0.0.1:PORT", with a free port. */
char *free_endpoint(void);

/* The settings' strings must last. */
void live_start(struct node *node, const struct snmp_settings *settings);
/* Why an agent with these settings cannot start. */
const char *live_refusal(struct node *node, const struct snmp_settings *settings);
/* As a reload would. */
void live_reconfigure(const struct snmp_settings *settings);
/* Runs the loop turn by turn, until the agent has put some work off to a later one. */
void live_await_postponement(void);
/* Does nothing if none runs. */
void live_stop(void);

/* Each keeps the agent answering while it waits. The outcome's output has both streams. */
struct outcome live_wait(struct process *process);
const char *live_await(struct process *process, const char *text);

/* snmp("snmpget", "public", OID...) asks the agent, with numeric output and no MIB files. */
#define snmp(tool, community, ...) live_ask(tool, community, ARGV(__VA_ARGS__))
struct outcome live_ask(const char *tool, const char *community, const char *const *arguments);
/* The same, without waiting for the answer. */
struct process *live_start_asking(const char *tool, const char *community,
                                  const char *const *arguments);
/* Keeps net-snmp's programs away from the host's configuration and state. */
void isolate_snmp_tools(void);

#define expect_text(whole, part)                                                                   \
    do {                                                                                           \
        const char *const whole_text = (whole);                                                    \
        cr_expect_not_null(strstr(whole_text, part), "no \"%s\" in:\n%s", part, whole_text);       \
    } while (0)
