#include "sim/probe/language/layout.h"

#include "rsvp/wire/rate.h"
#include "sim/probe/language/words.h"

/* clang-format off */
#define FIELDS(...) .fields = (const struct field[]){__VA_ARGS__, {0}}
#define BLANK(...) .blank = (const uint32_t[]){__VA_ARGS__}
#define CLASS(name, type, words) .class_num = CLASS_##name, .ctype = (type), .size = 4 + 4 * (words)

/* Word 0 is the object's header, and bit 0 is the highest. */
#define NUMBER(name, word, bit, width) {name, 32 * (word) + (bit), width, FIELD_NUMBER}
#define BITS(name, word, bit, width) {name, 32 * (word) + (bit), width, FIELD_BITS}
#define FLAG(name, word, bit) NUMBER(name, word, bit, 1)
#define WORD(name, word, kind) {name, 32 * (word), 32, FIELD_##kind}

#define SENDER FIELDS(WORD("address", 1, ADDRESS), NUMBER("lsp", 2, 16, 16))
#define LABEL FIELDS(WORD("label", 1, BITS))
#define LABEL_SET FIELDS(NUMBER("action", 1, 0, 8), BITS("reserved", 1, 8, 10), \
                         NUMBER("type", 1, 18, 14)), BLANK(LABEL_GENERALIZED)
#define MESSAGE_ID FIELDS(FLAG("ack", 1, 7), NUMBER("epoch", 1, 8, 24), WORD("id", 2, NUMBER))
/* RFC 2210 sections 3.1 and 3.2.1. */
#define BUCKET(service) \
    FIELDS(NUMBER("service", 2, 0, 8), WORD("rate", 4, RATE), WORD("burst", 5, SIZE), \
           WORD("peak", 6, RATE), WORD("min_unit", 7, NUMBER), WORD("max_size", 8, NUMBER)), \
    BLANK(7, (service) << 24 | 6, 0x7f000005, 0, 0, 0, 0, 0)

/* In the order of RFC 3473 section 10.1. */
static const struct object_layout layouts[] = {
    {LAYOUT_IP, .size = IP_LAYOUT_SIZE,
     FIELDS(NUMBER("ttl", 0, 8 * IP_TTL_AT, 8), FLAG("alert", 0, 8 * IP_ALERT_AT + 7))},
    {LAYOUT_HEADER, .size = MESSAGE_HEADER_SIZE,
     FIELDS(NUMBER("version", 0, 0, 4), BITS("flags", 0, 4, 4), FLAG("capable", 0, 7),
            NUMBER("type", 0, 8, 8), BITS("checksum", 0, 16, 16), NUMBER("ttl", 1, 0, 8),
            BITS("reserved", 1, 8, 8), NUMBER("length", 1, 16, 16))},
    {CLASS(INTEGRITY, 1, 0)},
    {CLASS(MESSAGE_ID_ACK, 1, 2), MESSAGE_ID},
    {CLASS(MESSAGE_ID, 1, 2), MESSAGE_ID},
    {CLASS(MESSAGE_ID_LIST, 1, 1), FIELDS(NUMBER("epoch", 1, 8, 24))},
    {CLASS(HELLO, 1, 2), FIELDS(WORD("source", 1, BITS), WORD("destination", 2, BITS))},
    {CLASS(RESTART_CAP, 1, 2), FIELDS(WORD("restart", 1, NUMBER), WORD("recovery", 2, NUMBER))},
    {CLASS(SESSION, 7, 3),
     FIELDS(WORD("endpoint", 1, ADDRESS), NUMBER("tunnel", 2, 16, 16),
            WORD("extended", 3, ADDRESS))},
    {CLASS(RSVP_HOP, 1, 2), ITEMS_TLVS,
     FIELDS(WORD("address", 1, ADDRESS), WORD("handle", 2, NUMBER))},
    {CLASS(TIME_VALUES, 1, 1), FIELDS(WORD("refresh", 1, NUMBER))},
    {CLASS(ERROR_SPEC, 1, 2), ITEMS_TLVS,
     FIELDS(WORD("node", 1, ADDRESS), BITS("flags", 2, 0, 8), FLAG("removed", 2, 5),
            NUMBER("code", 2, 8, 8), NUMBER("value", 2, 16, 16))},
    {CLASS(ACCEPTABLE_LABEL_SET, 1, 1), LABEL_SET},
    {CLASS(RESV_CONFIRM, 1, 1), FIELDS(WORD("address", 1, ADDRESS))},
    {CLASS(SCOPE, 1, 0)},
    {CLASS(EXPLICIT_ROUTE, 1, 0), ITEMS_EXPLICIT},
    {CLASS(LABEL_REQUEST, 1, 1),
     FIELDS(NUMBER("encoding", 1, 0, 8), NUMBER("switching", 1, 8, 8), BITS("reserved", 1, 0, 16),
            BITS("payload", 1, 16, 16))},
    {CLASS(PROTECTION, 1, 1),
     FIELDS(FLAG("secondary", 1, 0), BITS("reserved", 1, 1, 25), BITS("link", 1, 26, 6))},
    {CLASS(LABEL_SET, 1, 1), LABEL_SET},
    {CLASS(SESSION_ATTRIBUTE, 7, 1), ITEMS_NAME,
     FIELDS(NUMBER("setup", 1, 0, 8), NUMBER("holding", 1, 8, 8), BITS("flags", 1, 16, 8),
            NUMBER("name_length", 1, 24, 8))},
    {CLASS(NOTIFY_REQUEST, 1, 1), FIELDS(WORD("address", 1, ADDRESS))},
    {CLASS(ADMIN_STATUS, 1, 1),
     FIELDS(FLAG("reflect", 1, 0), BITS("reserved", 1, 1, 28), FLAG("testing", 1, 29),
            FLAG("down", 1, 30), FLAG("deleting", 1, 31))},
    {CLASS(LSP_TUNNEL_INTERFACE_ID, 1, 2),
     FIELDS(WORD("address", 1, ADDRESS), WORD("interface", 2, NUMBER))},
    {CLASS(POLICY_DATA, 1, 0)},
    {CLASS(NULL, 0, 0)},
    {LAYOUT_ANY_CLASS, .ctype = 1, .size = OBJECT_HEADER_SIZE},
    {CLASS(STYLE, 1, 1), FIELDS(BITS("style", 1, 8, 24))},
    {CLASS(FLOWSPEC, 2, 8), BUCKET(SERVICE_CONTROLLED_LOAD)},
    {CLASS(FILTER_SPEC, 7, 2), SENDER},
    {CLASS(LABEL, 1, 1), LABEL},
    {CLASS(SENDER_TEMPLATE, 7, 2), SENDER},
    {CLASS(SENDER_TSPEC, 2, 8), BUCKET(SERVICE_GENERAL)},
    /* RFC 2210 section 3.3: the general parameters, and an empty controlled-load fragment. */
    {CLASS(ADSPEC, 2, 11),
     FIELDS(WORD("hops", 4, NUMBER), WORD("bandwidth", 6, RATE), WORD("latency", 8, NUMBER),
            WORD("mtu", 10, NUMBER)),
     BLANK(10, 0x01000008, 0x04000001, 0, 0x06000001, 0, 0x08000001, 0, 0x0a000001, 0, 0x05000000)},
    {CLASS(RECORD_ROUTE, 1, 0), ITEMS_RECORDED},
    {CLASS(SUGGESTED_LABEL, 2, 1), LABEL},
    {CLASS(RECOVERY_LABEL, 2, 1), LABEL},
    {CLASS(UPSTREAM_LABEL, 2, 1), LABEL},
};

static const struct field header_fields[] = {
    NUMBER("length", 0, 0, 16), NUMBER("class", 0, 16, 8), NUMBER("ctype", 0, 24, 8),
};
/* clang-format on */

const char *layout_name(const struct object_layout *layout)
{
    static const char *const names[] = {
        [LAYOUT_ANY_CLASS] = "OBJECT", [LAYOUT_HEADER] = "HEADER", [LAYOUT_IP] = "IP"};

    return layout->kind == LAYOUT_CLASS ? object_class_name(layout->class_num)
                                        : names[layout->kind];
}

const struct object_layout *layout_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        if (strcmp(layout_name(&layouts[i]), name) == 0)
            return &layouts[i];
    return NULL;
}

const struct field *layout_field(const struct object_layout *layout, size_t position)
{
    for (const struct field *field = layout->fields; field && field->name; field++)
        if (position-- == 0)
            return field;
    if (layout->kind == LAYOUT_HEADER || layout->kind == LAYOUT_IP)
        return NULL;
    return position < COUNT_OF(header_fields) ? &header_fields[position] : NULL;
}

const struct field *field_named(const struct object_layout *layout, const char *name)
{
    const struct field *field;

    for (size_t i = 0; (field = layout_field(layout, i)); i++)
        if (strcmp(field->name, name) == 0)
            break;
    return field;
}

bool field_is_within(const struct field *field, size_t length)
{
    return (size_t)field->at + field->width <= 8 * length;
}

uint32_t field_get(const struct field *field, const uint8_t *bytes)
{
    uint32_t value = 0;

    for (unsigned bit = field->at; bit < field->at + field->width; bit++)
        value = value << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
    return value;
}

void field_set(const struct field *field, uint8_t *bytes, uint32_t value)
{
    for (unsigned bit = field->at + field->width; bit-- > field->at; value >>= 1) {
        const unsigned mask = 0x80U >> bit % 8;
        bytes[bit / 8] = (uint8_t)(value & 1 ? bytes[bit / 8] | mask : bytes[bit / 8] & ~mask);
    }
}

struct phrase field_text(const struct field *field, uint32_t value)
{
    const struct address address = address_from_ipv4(value);

    if (field->kind == FIELD_ADDRESS)
        return address_text(&address);
    if (field->kind == FIELD_RATE)
        return rate_text(rate_from_float(value));
    if (field->kind == FIELD_BITS)
        return phrase("0x%x", value);
    return phrase("%u", field->kind == FIELD_SIZE ? size_from_float(value) : value);
}

bool field_parse(const struct field *field, const char *text, uint32_t *value, struct phrase *why)
{
    const uint64_t most =
        field->kind == FIELD_RATE ? UINT64_MAX / 2 : UINT32_MAX >> (32 - field->width);
    struct address address;
    uint64_t number;

    if (field->kind == FIELD_ADDRESS) {
        if (!ipv4_parse(text, &address, why))
            return false;
        *value = address_id(&address);
        return true;
    }
    if (!amount_parse(text, most, &number, why))
        return false;
    *value = field->kind == FIELD_RATE   ? rate_to_float(number)
             : field->kind == FIELD_SIZE ? size_to_float((uint32_t)number)
                                         : (uint32_t)number;
    return true;
}
