/*
 * The table of objects. It is indexed by class and then by C-Type, so nothing is searched. To add
 * an object, give it a member in `struct object`, a format in objects/, and a row here.
 */
#include "rsvp/wire/message.h"
#include "rsvp/wire/objects/format.h"

struct ctype_row {
    const struct object_format *format;
    enum address_family family;
};

struct class_row {
    const char *name;
    uint8_t (*ctype_of)(const struct object *object); /* NULL if its last C-Type is its only one */
    const struct ctype_row *ctypes;                   /* NULL if it is opaque, with any C-Type */
    size_t ctype_count;
};

/* clang-format off */
#define CTYPES(...) \
    (const struct ctype_row[]){__VA_ARGS__}, COUNT_OF(((const struct ctype_row[]){__VA_ARGS__}))
#define CLASS(name, ctype_of, ...) [CLASS_##name] = {#name, ctype_of, CTYPES(__VA_ARGS__)}
#define OPAQUE_CLASS(name) [CLASS_##name] = {#name, NULL, NULL, 0}

#define PLAIN(ctype, format) [ctype] = {&format##_format, ADDRESS_NONE}
#define IPV4(ctype, format) [ctype] = {&format##_format, ADDRESS_IPV4}
#define IPV6(ctype, format) [ctype] = {&format##_format, ADDRESS_IPV6}
#define LABELS PLAIN(1, label), PLAIN(2, label), PLAIN(3, label)
#define TRAFFIC PLAIN(2, token_bucket), PLAIN(4, sonet), PLAIN(8, flexi_grid)

static const struct class_row classes[UINT8_MAX + 1] = {
    /* RFC 2205 appendix A, with the C-Types of RFC 3209, 3473, 4606 and 7792 */
    OPAQUE_CLASS(NULL),
    CLASS(SESSION,              session_ctype,   IPV4(7, session), IPV6(8, session)),
    CLASS(RSVP_HOP,             hop_ctype,       IPV4(1, hop), IPV6(2, hop),
                                                 IPV4(3, hop), IPV6(4, hop)),
    CLASS(TIME_VALUES,          NULL,            PLAIN(1, time_values)),
    CLASS(ERROR_SPEC,           error_ctype,     IPV4(1, error), IPV6(2, error),
                                                 IPV4(3, error), IPV6(4, error)),
    OPAQUE_CLASS(SCOPE),
    CLASS(STYLE,                NULL,            PLAIN(1, style)),
    CLASS(FLOWSPEC,             traffic_ctype,   TRAFFIC),
    CLASS(FILTER_SPEC,          sender_ctype,    IPV4(7, sender), IPV6(8, sender)),
    CLASS(SENDER_TEMPLATE,      sender_ctype,    IPV4(7, sender), IPV6(8, sender)),
    CLASS(SENDER_TSPEC,         traffic_ctype,   TRAFFIC),
    CLASS(ADSPEC,               NULL,            PLAIN(2, adspec)),
    OPAQUE_CLASS(POLICY_DATA),
    CLASS(RESV_CONFIRM,         address_ctype,   IPV4(1, address), IPV6(2, address)),
    /* RFC 2747 */
    CLASS(INTEGRITY,            NULL,            PLAIN(1, integrity)),
    CLASS(CHALLENGE,            NULL,            PLAIN(1, challenge)),
    /* RFC 2961 */
    CLASS(MESSAGE_ID,           NULL,            PLAIN(1, message_id)),
    CLASS(MESSAGE_ID_ACK,       acknowledgement_ctype, PLAIN(1, message_id), PLAIN(2, message_id)),
    CLASS(MESSAGE_ID_LIST,      NULL,            PLAIN(1, id_list)),
    /* RFC 3209 */
    CLASS(LABEL,                label_ctype,     LABELS),
    CLASS(LABEL_REQUEST,        label_request_ctype, PLAIN(1, label_request),
                                                     PLAIN(4, label_request)),
    CLASS(EXPLICIT_ROUTE,       NULL,            PLAIN(1, route)),
    CLASS(RECORD_ROUTE,         NULL,            PLAIN(1, route)),
    CLASS(HELLO,                hello_ctype,     PLAIN(1, hello), PLAIN(2, hello)),
    CLASS(SESSION_ATTRIBUTE,    attribute_ctype, PLAIN(1, attribute), PLAIN(7, attribute)),
    /* RFC 3473 */
    CLASS(RECOVERY_LABEL,       label_ctype,     LABELS),
    CLASS(UPSTREAM_LABEL,       label_ctype,     LABELS),
    CLASS(LABEL_SET,            NULL,            PLAIN(1, label_set)),
    CLASS(PROTECTION,           protection_ctype, PLAIN(1, protection), PLAIN(2, protection)),
    CLASS(SUGGESTED_LABEL,      label_ctype,     LABELS),
    CLASS(ACCEPTABLE_LABEL_SET, NULL,            PLAIN(1, label_set)),
    CLASS(RESTART_CAP,          NULL,            PLAIN(1, restart_cap)),
    CLASS(NOTIFY_REQUEST,       address_ctype,   IPV4(1, address), IPV6(2, address)),
    CLASS(ADMIN_STATUS,         NULL,            PLAIN(1, admin_status)),
    /* RFC 3477 */
    CLASS(LSP_TUNNEL_INTERFACE_ID, NULL,         PLAIN(1, tunnel_interface)),
    /* RFC 4872 */
    CLASS(ASSOCIATION,          association_ctype, IPV4(1, association), IPV6(2, association)),
    /* RFC 4874 */
    CLASS(EXCLUDE_ROUTE,        NULL,            PLAIN(1, route)),
    /* RFC 5063 */
    CLASS(CAPABILITY,           NULL,            PLAIN(1, capability)),
};
/* clang-format on */

/* NULL if the class or the C-Type is unknown. */
static const struct ctype_row *row_of(uint8_t class_num, uint8_t ctype)
{
    static const struct ctype_row opaque = {&opaque_format, ADDRESS_NONE};
    const struct class_row *class = &classes[class_num];

    if (!class->ctypes)
        return class->name ? &opaque : NULL;
    return ctype < class->ctype_count && class->ctypes[ctype].format ? &class->ctypes[ctype] : NULL;
}

static struct span contents_of(struct span raw)
{
    return (struct span){raw.data + OBJECT_HEADER_SIZE, raw.length - OBJECT_HEADER_SIZE};
}

const char *object_class_name(uint8_t class_num)
{
    return classes[class_num].name;
}

const char *decode_object(struct span raw, struct object *object)
{
    const struct ctype_row *row = row_of(class_in(raw), ctype_in(raw));

    if (!row) {
        *object = (struct object){.class_num = class_in(raw), .ctype = ctype_in(raw), .raw = raw};
        object->status = classes[class_in(raw)].name ? OBJECT_UNKNOWN_CTYPE : OBJECT_UNKNOWN_CLASS;
        return NULL;
    }
    object->class_num = class_in(raw);
    object->ctype = ctype_in(raw);
    object->status = OBJECT_KNOWN;
    object->raw = raw;

    struct decoding decoding = {.in.rest = contents_of(raw), .family = row->family};
    row->format->decode(&decoding, object);
    if (decoding.in.failed)
        return "is too short for its contents";
    if (!decoding.fault && decoding.in.rest.length > 0)
        return "is too long for its contents";
    return decoding.fault;
}

static uint8_t ctype_to_write(const struct object *object)
{
    const struct class_row *class = &classes[object->class_num];

    if (class->ctype_of)
        return class->ctype_of(object);
    return class->ctypes ? (uint8_t)(class->ctype_count - 1) : object->ctype;
}

void write_object(struct writer *writer, const struct object *object)
{
    if (object->status != OBJECT_KNOWN) {
        write_span(writer, object->raw);
        return;
    }
    const size_t start = writer->length;
    const uint8_t ctype = ctype_to_write(object);
    const struct ctype_row *row = row_of(object->class_num, ctype);
    if (!row) {
        writer->failed = true;
        return;
    }
    write_u32(writer, (uint32_t)object->class_num << 8 | ctype);
    row->format->encode(writer, object);
    write_zeros(writer, padding_after(writer->length - start));
    rewrite_u16(writer, start, writer->length - start);
}

void print_object(struct field_sink *sink, const struct object *object)
{
    const struct ctype_row *row = row_of(object->class_num, object->ctype);

    if (row)
        row->format->print(sink, object);
    else
        sink->bytes(sink, "data", contents_of(object->raw));
}
