#include "rsvp/wire/message.h"

#include "rsvp/wire/checksum.h"
#include "rsvp/wire/objects/format.h"

/* RFC 2205 section 3.1.1. */
enum { RSVP_VERSION = 1, VERSION_SHIFT = 4, FLAGS_MASK = 0x0f, LENGTH_AT = 6 };

const struct keyword message_type_names[] = {
    {"Path", MESSAGE_PATH},
    {"Resv", MESSAGE_RESV},
    {"PathErr", MESSAGE_PATH_ERR},
    {"ResvErr", MESSAGE_RESV_ERR},
    {"PathTear", MESSAGE_PATH_TEAR},
    {"ResvTear", MESSAGE_RESV_TEAR},
    {"ResvConf", MESSAGE_RESV_CONF},
    {"Bundle", MESSAGE_BUNDLE},
    {"Ack", MESSAGE_ACK},
    {"Srefresh", MESSAGE_SREFRESH},
    {"Hello", MESSAGE_HELLO},
    {"Notify", MESSAGE_NOTIFY},
    {"IntegrityChallenge", MESSAGE_CHALLENGE},
    {"IntegrityResponse", MESSAGE_RESPONSE},
    {"RecoveryPath", MESSAGE_RECOVERY_PATH},
    {NULL, 0},
};

bool next_object(struct span *objects, struct object *object)
{
    struct span raw;

    if (!take_object(objects, &raw))
        return false;
    decode_object(raw, object);
    return true;
}

bool next_object_of(struct span *objects, uint8_t class_num, struct object *object)
{
    struct span raw;

    if (!take_object_of(objects, class_num, &raw))
        return false;
    decode_object(raw, object);
    return true;
}

bool find_object(struct span objects, uint8_t class_num, struct object *object)
{
    static const struct object none;
    struct span raw;

    if (take_object_of(&objects, class_num, &raw)) {
        decode_object(raw, object);
        if (object->status == OBJECT_KNOWN)
            return true;
    }
    *object = none;
    return false;
}

struct span message_objects(struct span message)
{
    struct reader reader = {.rest = message};
    const uint8_t type = (uint8_t)read_u16(&reader);

    read_span(&reader, MESSAGE_HEADER_SIZE - 2);
    if (type != MESSAGE_BUNDLE)
        return reader.rest;

    /* Where a message has its version, an INTEGRITY of any likely length has zero. */
    struct span integrity = {0};
    if (reader.rest.length >= OBJECT_HEADER_SIZE && reader.rest.data[0] >> VERSION_SHIFT == 0 &&
        reader.rest.data[2] == CLASS_INTEGRITY)
        take_object(&reader.rest, &integrity);
    return integrity;
}

static bool parse_header(struct span bytes, struct message *message, struct phrase *why)
{
    struct reader reader = {.rest = bytes};
    const uint8_t first = read_u8(&reader);

    *message = (struct message){.flags = first & FLAGS_MASK, .type = read_u8(&reader)};
    read_u16(&reader);
    message->send_ttl = read_u8(&reader);
    read_u8(&reader);
    const size_t length = read_u16(&reader);

    if (reader.failed) {
        *why = phrase("only %zu of the 8 bytes of an RSVP header are there", bytes.length);
    } else if (first >> VERSION_SHIFT != RSVP_VERSION) {
        *why = phrase("the RSVP version is %d, not 1", first >> VERSION_SHIFT);
    } else if (length < MESSAGE_HEADER_SIZE || length % 4 != 0) {
        *why = phrase("the message length is %zu, not a multiple of 4 from 8 up", length);
    } else if (length > bytes.length) {
        *why = phrase("the message length is %zu, but there are %zu bytes", length, bytes.length);
    } else {
        message->whole = (struct span){bytes.data, length};
        message->body = (struct span){reader.rest.data, 0};
        return true;
    }
    return false;
}

/* Grows the body by each sound object. */
static bool check_objects(struct message *message, struct span objects, struct phrase *why)
{
    struct object object;
    struct span raw;

    while (take_object(&objects, &raw)) {
        const char *fault = decode_object(raw, &object);
        if (fault) {
            *why = phrase("%s (C-Type %u, %zu bytes) at offset %td %s",
                          object_class_name(object.class_num), object.ctype, raw.length,
                          raw.data - message->whole.data, fault);
            return false;
        }
        message->body.length += raw.length;
        message->has_unknown |= object.status != OBJECT_KNOWN;
    }
    if (objects.length == 0)
        return true;

    const size_t length = first_object_length(objects);
    *why = phrase("the object at offset %td has length %zu, %s", objects.data - message->whole.data,
                  length,
                  length > objects.length ? "which passes the end of the message"
                                          : "not a multiple of 4 from 4 up");
    return false;
}

/* RFC 2961 section 3.2. A fault inside one message shows when that one is parsed. */
static bool check_bundled(struct span messages, struct phrase *why)
{
    struct reader reader = {.rest = messages};
    struct message inner;
    struct phrase reason;

    if (messages.length == 0) {
        *why = phrase("the Bundle holds no message");
        return false;
    }
    for (unsigned number = 1; reader.rest.length > 0; number++) {
        if (!parse_header(reader.rest, &inner, &reason)) {
            *why = phrase("in message %u of the Bundle, %s", number, reason.text);
            return false;
        }
        if (inner.type == MESSAGE_BUNDLE) {
            *why = phrase("the Bundle holds another Bundle");
            return false;
        }
        read_span(&reader, inner.whole.length);
    }
    return true;
}

bool rsvp_parse(struct span bytes, struct message *message, struct phrase *why)
{
    if (!parse_header(bytes, message, why))
        return false;

    const uint8_t *checksum = bytes.data + MESSAGE_CHECKSUM_AT;
    message->bad_checksum = (checksum[0] || checksum[1]) && internet_checksum(message->whole) != 0;

    const struct span objects = message_objects(message->whole);
    if (!check_objects(message, objects, why))
        return false;
    if (message->type != MESSAGE_BUNDLE)
        return true;

    const size_t start = MESSAGE_HEADER_SIZE + objects.length;
    const struct span messages = {bytes.data + start, message->whole.length - start};
    if (!check_bundled(messages, why))
        return false;
    message->body = messages;
    return true;
}

void write_header(struct writer *writer, uint8_t type, uint8_t flags, uint8_t send_ttl)
{
    write_u8(writer, RSVP_VERSION << VERSION_SHIFT | (flags & FLAGS_MASK));
    write_u8(writer, type);
    write_u16(writer, 0);
    write_u32(writer, (uint32_t)send_ttl << 24);
}

void finish_message(struct writer *writer)
{
    rewrite_u16(writer, LENGTH_AT, writer->length);
    rewrite_u16(writer, MESSAGE_CHECKSUM_AT, 0);

    /* Zero would say that there is none. All ones is the same number in one's complement. */
    const uint16_t checksum = internet_checksum(written(writer));
    rewrite_u16(writer, MESSAGE_CHECKSUM_AT, checksum ? checksum : UINT16_MAX);
}
