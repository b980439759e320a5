/* The fixture's agent as a network file sets it up, and net-snmp's programs speaking SNMPv3. */
#pragma once

#include "tests/mib/fixture.h"
#include "tests/mib/live.h"

#define ENGINE "0x80001f8801c0000202"
#define SECRETS "auth-secret: maplesyrup, privacy-secret: buttermilk"
#define AS(user)                                                                                   \
    "-v3", ("-u" user), "-lauthPriv", "-aSHA-256", "-Amaplesyrup", "-xAES", "-Xbuttermilk"

/* Starts the agent with these keys of "snmp", and a listener. Returns the network file's path. */
const char *secured_start(const char *keys);
/* Where that agent listens. */
const char *secured_endpoint(void);
/* For a suite's .init and .fini. */
void secured_prepare(void);
void secured_stop(void);

/* With lines of its configuration file. It prints "SECURITY: VARIABLES END" for each one. */
struct process *start_trapd(const char *endpoint, const char *configuration);
/* Makes an LSP, which then fails: a gmplsTunnelDown. */
void fail_lsp(uint16_t tunnel_id);
