/* Who may speak SNMPv3, and what each may see: users (RFC 3414), views (RFC 3415) and engines. */
#pragma once

#include "mib/value.h"

/* SnmpEngineID (RFC 3411 section 5). Zeroed, it is none. */
enum { ENGINE_ID_LEAST = 5, ENGINE_ID_MOST = 32 };

struct engine_id {
    uint8_t bytes[ENGINE_ID_MOST];
    size_t length;
};

/* One that no other engine has. */
struct engine_id engine_id_random(void);
/* None unless the bytes are as many as an ID may have. */
struct engine_id engine_id_of(const uint8_t *bytes, size_t length);
/* Hexadecimal, with or without "0x". False if that is no ID that RFC 3411 allows. */
bool engine_id_parse(const char *text, struct engine_id *id);
/* "0x80001f88...", as net-snmp's tools take it. */
struct phrase engine_id_text(const struct engine_id *id);
bool engine_id_equal(const struct engine_id *a, const struct engine_id *b);

/* A row of vacmViewTreeFamilyTable. */
struct view_family {
    struct mib_oid subtree;
    bool any[MIB_MAX_OID]; /* the zeros of its mask */
    bool excluded;
};

struct access_view {
    const char *name;
    struct view_family *families;
    size_t family_count;
};

/* A NULL view holds everything. */
bool access_view_holds(const struct access_view *view, const struct mib_oid *name);
/* Moves a name that the view lacks on to the next that it may hold. False if there is none. */
bool access_view_skip(const struct access_view *view, struct mib_oid *name);

enum authentication { AUTH_SHA256, AUTH_SHA224, AUTH_SHA384, AUTH_SHA512 };
enum privacy { PRIVACY_AES128, PRIVACY_AES192, PRIVACY_AES256, PRIVACY_NONE };
enum user_access { ACCESS_READ_ONLY, ACCESS_READ_WRITE, ACCESS_NONE };

/* usmUserName, and RFC 3414 section 11.2. */
enum { USER_NAME_MOST = 32, USER_SECRET_LEAST = 8 };

struct snmp_user {
    char *name;
    enum authentication authentication;
    enum privacy privacy;
    char *authentication_secret, *privacy_secret;
    enum user_access access;
    const struct access_view *view; /* what it reads, and is notified of */
    const struct access_view *write_view;
};
