/* The real `gmplsctl traps` on a free port, and snmptrap to feed it. */
#pragma once

#include "tests/mib/fixture.h"
#include "tests/mib/live.h"

#define ROW ".9.4." A_ID "." C_ID
#define GMPLS_TUNNEL_DOWN_OID (GMPLS_TE ".0.1")
#define MPLS_NOTIFICATION(number) (MPLS_TE ".0." #number)
#define OPER_STATUS (MPLS_TE ".2.2.1.35" ROW)
#define ERROR(column) (GMPLS_TE ".2.6.1." #column ROW)

/* Where it listens. */
extern char *listener;

void listener_start(void);
void listener_stop(void);

/* Returns the receiver once it listens. */
struct process *listening(struct process *receiver);
#define receive(...)                                                                               \
    listening(process_start(ARGV(PROGRAM("gmplsctl"), "traps", "--listen", listener, __VA_ARGS__)))
#define send_trap(...)                                                                             \
    process_capture(ARGV("snmptrap", "-v2c", "-c", "public", listener, "700", __VA_ARGS__))
/* All that it has printed by its end, which must be a good one. */
const char *printed(struct process *receiver);
