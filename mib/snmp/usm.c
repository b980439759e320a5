#include "mib/snmp/usm.h"

#include <net-snmp/library/lcd_time.h>
#include <stdlib.h>
#include <string.h>

static const int authentication_types[] = {
    [AUTH_SHA224] = NETSNMP_USMAUTH_HMAC128SHA224,
    [AUTH_SHA256] = NETSNMP_USMAUTH_HMAC192SHA256,
    [AUTH_SHA384] = NETSNMP_USMAUTH_HMAC256SHA384,
    [AUTH_SHA512] = NETSNMP_USMAUTH_HMAC384SHA512,
};

static const int privacy_types[] = {
    [PRIVACY_AES128] = USM_CREATE_USER_PRIV_AES,
    [PRIVACY_AES192] = USM_CREATE_USER_PRIV_AES192,
    [PRIVACY_AES256] = USM_CREATE_USER_PRIV_AES256,
    [PRIVACY_NONE] = USM_CREATE_USER_PRIV_NONE,
};

struct protocol_name {
    const oid *parts;
    size_t length;
};

static struct protocol_name authentication_of(const struct snmp_user *user)
{
    struct protocol_name name = {0};

    name.parts = sc_get_auth_oid(authentication_types[user->authentication], &name.length);
    return name;
}

void usm_become(const struct engine_id *engine, uint32_t boots)
{
    netsnmp_ds_set_boolean(NETSNMP_DS_LIBRARY_ID, NETSNMP_DS_LIB_DISABLE_V3, !engine);
    if (!engine)
        return;
    set_exact_engineID(engine->bytes, engine->length);
    /* The only setter that the library exports takes the count before this start, as text. */
    engineBoots_conf("", phrase("%u", boots - 1).text);
    usm_set_clock(engine, boots, (uint32_t)snmpv3_local_snmpEngineTime());
}

bool usm_is_local(const struct engine_id *engine)
{
    struct engine_id local;

    local.length = snmpv3_get_engineID(local.bytes, sizeof local.bytes);
    return engine_id_equal(engine, &local);
}

void usm_set_clock(const struct engine_id *engine, uint32_t boots, uint32_t time)
{
    set_enginetime(engine->bytes, (u_int)engine->length, boots, time, TRUE);
}

/* RFC 3414 section 2.6 and RFC 7860 section 9.3. Both keys use the authentication's hash. */
static bool derive(const struct snmp_user *user, const char *secret, struct master_key *key)
{
    const struct protocol_name hash = authentication_of(user);

    key->length = sizeof key->bytes;
    return generate_Ku(hash.parts, (u_int)hash.length, (const u_char *)secret, strlen(secret),
                       key->bytes, &key->length) == SNMPERR_SUCCESS;
}

static bool localize(const struct snmp_user *user, const struct master_key *key,
                     const struct engine_id *engine, u_char **local, size_t *length)
{
    const struct protocol_name hash = authentication_of(user);

    *length = sizeof key->bytes;
    *local = calloc(1, *length);
    return *local && generate_kul(hash.parts, (u_int)hash.length, engine->bytes, engine->length,
                                  key->bytes, key->length, *local, length) == SNMPERR_SUCCESS;
}

bool credentials_derive(struct credentials *credentials, const struct snmp_user *user)
{
    credentials->user = user;
    return derive(user, user->authentication_secret, &credentials->authentication) &&
           (user->privacy == PRIVACY_NONE ||
            derive(user, user->privacy_secret, &credentials->privacy));
}

static bool set_protocol(oid **parts, size_t *length, struct protocol_name name)
{
    free(*parts);
    *parts = snmp_duplicate_objid(name.parts, name.length);
    *length = name.length;
    return *parts != NULL;
}

static bool set_privacy(struct usmUser *entry, const struct credentials *credentials,
                        const struct engine_id *engine)
{
    const struct snmp_user *user = credentials->user;
    struct protocol_name cipher = {0};

    if (user->privacy == PRIVACY_NONE)
        return true;
    cipher.parts = sc_get_priv_oid(privacy_types[user->privacy], &cipher.length);
    return set_protocol(&entry->privProtocol, &entry->privProtocolLen, cipher) &&
           localize(user, &credentials->privacy, engine, &entry->privKey, &entry->privKeyLen) &&
           usm_extend_user_kul(entry, sizeof credentials->privacy.bytes) == SNMPERR_SUCCESS;
}

bool credentials_install(const struct credentials *credentials, const struct engine_id *engine)
{
    const struct snmp_user *user = credentials->user;
    struct usmUser *entry = usm_create_user();

    if (!entry)
        return false;
    entry->name = strdup(user->name);
    entry->secName = strdup(user->name);
    entry->engineID = netsnmp_memdup(engine->bytes, engine->length);
    entry->engineIDLen = engine->length;
    if (entry->name && entry->secName && entry->engineID &&
        set_protocol(&entry->authProtocol, &entry->authProtocolLen, authentication_of(user)) &&
        localize(user, &credentials->authentication, engine, &entry->authKey, &entry->authKeyLen) &&
        set_privacy(entry, credentials, engine)) {
        usm_add_user(entry);
        /* This makes the engine known, and leaves alone a clock that was learnt securely. */
        set_enginetime(engine->bytes, (u_int)engine->length, 0, 0, FALSE);
        return true;
    }
    usm_free_user(entry);
    return false;
}

void usm_remove(const struct snmp_user *user, const struct engine_id *engine)
{
    struct usmUser *entry = usm_get_user(engine->bytes, engine->length, user->name);

    if (entry) {
        usm_remove_user(entry);
        usm_free_user(entry);
    }
}

int usm_level(const struct snmp_user *user)
{
    return user->privacy == PRIVACY_NONE ? SNMP_SEC_LEVEL_AUTHNOPRIV : SNMP_SEC_LEVEL_AUTHPRIV;
}

static bool set_security(netsnmp_pdu *pdu, const char *name, int level)
{
    pdu->version = SNMP_VERSION_3;
    pdu->securityModel = SNMP_SEC_MODEL_USM;
    pdu->securityLevel = level;
    pdu->securityName = strdup(name);
    pdu->securityNameLen = strlen(name);
    pdu->contextName = strdup("");
    return pdu->securityName && pdu->contextName;
}

bool pdu_set_user(netsnmp_pdu *pdu, const struct snmp_user *user, const struct engine_id *engine,
                  const struct engine_id *context)
{
    pdu->securityEngineID = netsnmp_memdup(engine->bytes, engine->length);
    pdu->securityEngineIDLen = engine->length;
    pdu->contextEngineID = netsnmp_memdup(context->bytes, context->length);
    pdu->contextEngineIDLen = context->length;
    return pdu->securityEngineID && pdu->contextEngineID &&
           set_security(pdu, user->name, usm_level(user));
}

netsnmp_pdu *usm_discovery_request(void)
{
    netsnmp_pdu *pdu = snmp_pdu_create(SNMP_MSG_GET);

    if (pdu && set_security(pdu, "", SNMP_SEC_LEVEL_NOAUTH))
        return pdu;
    snmp_free_pdu(pdu);
    return NULL;
}

const char *usm_fault(int error)
{
    switch (error) {
    case SNMPERR_USM_UNKNOWNSECURITYNAME:
    case SNMPERR_UNKNOWN_USER_NAME:
        return "the user is unknown";
    case SNMPERR_USM_AUTHENTICATIONFAILURE:
    case SNMPERR_AUTHENTICATION_FAILURE:
        return "the user's auth or auth-secret differs";
    case SNMPERR_USM_UNSUPPORTEDSECURITYLEVEL:
    case SNMPERR_UNSUPPORTED_SEC_LEVEL:
    case SNMPERR_USM_DECRYPTIONERROR:
    case SNMPERR_DECRYPTION_ERR:
        return "the user's privacy or privacy-secret differs";
    default:
        return NULL;
    }
}

bool credentials_signed(const struct credentials *credentials, const struct usm_header *header)
{
    const struct protocol_name hash = authentication_of(credentials->user);
    u_char *blanked = netsnmp_memdup(header->message.data, header->message.length);
    u_char *key = NULL;
    size_t length;
    bool genuine = blanked && localize(credentials->user, &credentials->authentication,
                                       &header->engine, &key, &length);

    if (genuine) {
        /* RFC 3414 section 6.3.2. */
        memset(blanked + (header->digest.data - header->message.data), 0, header->digest.length);
        genuine = sc_check_keyed_hash(hash.parts, hash.length, key, (u_int)length, blanked,
                                      (u_int)header->message.length, header->digest.data,
                                      (u_int)header->digest.length) == SNMPERR_SUCCESS;
    }
    free(key);
    free(blanked);
    return genuine;
}
