/* Programs that are not ours, which say what our daemons did: net-snmp's tools and Wireshark's. */
#pragma once

#include "tests/e2e/lab.h"

/* From its configuration and state. The functions below do this by themselves. */
void keep_snmp_tools_from_the_host(void);
/* From now on, net-snmp's tools know the names of all the published modules. */
void use_published_modules(void);
/* A walk of the node's agent, with the names of the published modules: "NAME.INDEX VALUE" lines. */
const char *snmp_walk(const char *node, const char *object);
/* Words of NAME.INDEX=VALUE, or =x:DIGITS for octets, as one SET of the community "private". */
void snmp_set(const char *node, const char *variables);
/* snmptrapd, listening on port 1162 in the node's namespace. It prints "NAME.INDEX = VALUE". */
struct process *snmp_receiver(const char *node);
/* Holds all that the agent serves of both TE modules against their definitions. */
void audit_mibs(const char *node);

struct wiretap {
    struct process *process;
    const char *file;
};

/* Captures all IP packets that pass the interfaces of the node's namespace. */
struct wiretap wiretap_start(const char *node);
/* Stops once tshark finds a packet for the display filter, and returns the file. */
const char *wiretap_stop_after(struct wiretap tap, const char *filter);

/* The fields of each packet that passes the filter: a line each, with spaces between. */
#define DISSECT(file, filter, ...) dissect(file, filter, ARGV(__VA_ARGS__))
const char *dissect(const char *file, const char *filter, const char *const *fields);
/* It must hold RSVP, with nothing malformed and every checksum right. */
void expect_sound_capture(const char *file);
