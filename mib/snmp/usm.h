/* net-snmp's user-based security model (RFC 3414): this process's engine, and its users' keys. */
#pragma once

#include "mib/security.h"
#include "mib/snmp/library.h"

/* Turns SNMPv3 on, as that engine, or off with NULL. The library must have started. */
void usm_become(const struct engine_id *engine, uint32_t boots);
/* Whether that is the engine that the process has become. */
bool usm_is_local(const struct engine_id *engine);
/* Believes what another engine says of its clock, even if that has gone back. */
void usm_set_clock(const struct engine_id *engine, uint32_t boots, uint32_t time);

/* A user with its secrets turned into keys, which takes milliseconds. */
struct credentials {
    const struct snmp_user *user;
    struct master_key {
        uint8_t bytes[USM_AUTH_KU_LEN];
        size_t length;
    } authentication, privacy;
};

bool credentials_derive(struct credentials *credentials, const struct snmp_user *user);
/* Lets the user speak with that engine, in place of any namesake. False when out of memory. */
bool credentials_install(const struct credentials *credentials, const struct engine_id *engine);
void usm_remove(const struct snmp_user *user, const struct engine_id *engine);

/* The one security level at which a user is taken at its word. */
int usm_level(const struct snmp_user *user);
/* `engine` is the authoritative one. False when out of memory. */
bool pdu_set_user(netsnmp_pdu *pdu, const struct snmp_user *user, const struct engine_id *engine,
                  const struct engine_id *context);
/* RFC 3414 section 4: the request that makes an engine name itself. NULL when out of memory. */
netsnmp_pdu *usm_discovery_request(void);
/* Words for the library's error on a message that arrived. NULL unless a person should hear it. */
const char *usm_fault(int error);

/* What an SNMPv3 message says in the clear, before anybody has checked it. */
struct usm_header {
    struct span message, digest;
    long message_id;
    bool reportable; /* so its receiver is the authoritative engine */
    struct engine_id engine;
    uint32_t boots, time;
    char user[USER_NAME_MOST + 1];
};

/* False for any other message. The header borrows the bytes. */
bool usm_header_read(struct span message, struct usm_header *header);
/* Whether these credentials made the message's digest. */
bool credentials_signed(const struct credentials *credentials, const struct usm_header *header);
