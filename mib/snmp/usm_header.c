/* The clear part of an SNMPv3 message: RFC 3412 section 6, and RFC 3414 section 2.4. */
#include "mib/snmp/usm.h"

#include <string.h>

enum { SEQUENCE = ASN_SEQUENCE | ASN_CONSTRUCTOR };

/* Takes the next value off `rest`, if it has that tag. */
static bool take(struct span *rest, u_char tag, struct span *contents)
{
    size_t length = rest->length;
    u_char found;
    const u_char *start = asn_parse_header((u_char *)rest->data, &length, &found);
    const u_char *end = rest->data + rest->length;

    if (!start || found != tag || start > end || length > (size_t)(end - start))
        return false;
    *contents = (struct span){start, length};
    *rest = (struct span){start + length, (size_t)(end - start) - length};
    return true;
}

/* All of the header's integers are from 0 to 2^31 - 1. */
static bool take_number(struct span *rest, uint32_t *number)
{
    struct span octets;

    if (!take(rest, ASN_INTEGER, &octets) || octets.length == 0 || octets.length > sizeof *number ||
        octets.data[0] > INT8_MAX)
        return false;
    *number = 0;
    for (size_t i = 0; i < octets.length; i++)
        *number = *number << 8 | octets.data[i];
    return true;
}

static bool read_global_data(struct span data, struct usm_header *header)
{
    uint32_t id, largest, model;
    struct span flags;

    if (!take_number(&data, &id) || !take_number(&data, &largest) ||
        !take(&data, ASN_OCTET_STR, &flags) || flags.length != 1 || !take_number(&data, &model))
        return false;
    header->message_id = id;
    header->reportable = flags.data[0] & SNMP_MSG_FLAG_RPRT_BIT;
    return model == SNMP_SEC_MODEL_USM;
}

static bool read_security_parameters(struct span wrapped, struct usm_header *header)
{
    struct span data, engine, user;

    if (!take(&wrapped, SEQUENCE, &data) || !take(&data, ASN_OCTET_STR, &engine) ||
        !take_number(&data, &header->boots) || !take_number(&data, &header->time) ||
        !take(&data, ASN_OCTET_STR, &user) || user.length > USER_NAME_MOST ||
        !take(&data, ASN_OCTET_STR, &header->digest))
        return false;
    header->engine = engine_id_of(engine.data, engine.length);
    memcpy(header->user, user.data, user.length);
    return true;
}

bool usm_header_read(struct span message, struct usm_header *header)
{
    struct span data, global_data, security_parameters;
    uint32_t version;

    *header = (struct usm_header){.message = message};
    return take(&message, SEQUENCE, &data) && take_number(&data, &version) &&
           version == SNMP_VERSION_3 && take(&data, SEQUENCE, &global_data) &&
           read_global_data(global_data, header) &&
           take(&data, ASN_OCTET_STR, &security_parameters) &&
           read_security_parameters(security_parameters, header);
}
