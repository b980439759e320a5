/*
 * Whole messages. Parsing checks everything once and copies nothing; after it, a message's objects
 * are a span that can be walked, searched or stored without further checks.
 */
#pragma once

#include "rsvp/wire/cursor.h"
#include "rsvp/wire/object.h"

enum message_type {
    MESSAGE_PATH = 1,
    MESSAGE_RESV = 2,
    MESSAGE_PATH_ERR = 3,
    MESSAGE_RESV_ERR = 4,
    MESSAGE_PATH_TEAR = 5,
    MESSAGE_RESV_TEAR = 6,
    MESSAGE_RESV_CONF = 7,
    MESSAGE_BUNDLE = 12,
    MESSAGE_ACK = 13,
    MESSAGE_SREFRESH = 15,
    MESSAGE_HELLO = 20,
    MESSAGE_NOTIFY = 21,
    MESSAGE_CHALLENGE = 25,
    MESSAGE_RESPONSE = 26,
    MESSAGE_RECOVERY_PATH = 30,
};

extern const struct keyword message_type_names[];

enum { MESSAGE_HEADER_SIZE = 8, MESSAGE_MAX_SIZE = 65532, MESSAGE_REFRESH_REDUCTION = 0x01 };
enum { MESSAGE_CHECKSUM_AT = 2 };

struct message {
    uint8_t type, flags, send_ttl;
    bool bad_checksum; /* one was sent, and it is wrong */
    bool has_unknown;  /* the class or C-Type of some object */
    struct span whole; /* as long as its header says */
    struct span body;  /* the objects; in a Bundle, the messages, after any INTEGRITY */
};

/*
 * Checks the header, the length of every object and the contents of those whose class and C-Type
 * we know. Left to the procedures, which have error values for them: subobjects, label sets, and a
 * bad SUGGESTED_LABEL, which decodes as no label. Bytes after the message are ignored, so a
 * Bundle is walked by parsing its body and skipping `whole`. False, with the reason; the body is
 * then the objects before the fault.
 */
bool rsvp_parse(struct span bytes, struct message *message, struct phrase *why);

/* The objects of a whole message: its body or, for a Bundle, its INTEGRITY if it has one. */
struct span message_objects(struct span message);

static inline size_t first_object_length(struct span objects)
{
    return objects.length < 2 ? 0 : (size_t)objects.data[0] << 8 | objects.data[1];
}

/* Takes off the first object. False, taking nothing, at the end or if its length is wrong. */
static inline bool take_object(struct span *objects, struct span *raw)
{
    const size_t length = first_object_length(*objects);

    if (length < OBJECT_HEADER_SIZE || length % 4 != 0 || length > objects->length)
        return false;
    *raw = (struct span){objects->data, length};
    *objects = (struct span){objects->data + length, objects->length - length};
    return true;
}

/* These two read an object that take_object gave. */
static inline uint8_t class_in(struct span raw)
{
    return raw.data[2];
}

static inline uint8_t ctype_in(struct span raw)
{
    return raw.data[3];
}

/* Takes off all up to the first object of that class, and that one. */
static inline bool take_object_of(struct span *objects, uint8_t class_num, struct span *raw)
{
    struct span rest = *objects;
    bool found = false;

    while (!found && take_object(&rest, raw))
        found = class_in(*raw) == class_num;
    *objects = rest;
    return found;
}

/* Decodes the first object of `objects` and takes it off. False at the end. */
bool next_object(struct span *objects, struct object *object);
/* Likewise for the next object of one class, skipping the others without decoding them. */
bool next_object_of(struct span *objects, uint8_t class_num, struct object *object);
/* The first object of a class. False, zeroing it, if there is none or its C-Type is unknown. */
bool find_object(struct span objects, uint8_t class_num, struct object *object);

/* Encodes an object from its class and value. An unknown one is written from `raw`. */
void write_object(struct writer *writer, const struct object *object);
#define WRITE_OBJECT(writer, class, ...)                                                           \
    write_object(writer, &(const struct object){.class_num = (class), __VA_ARGS__})

/*
 * A message is its header, then its objects, then the finish, which sets length and checksum. It
 * starts at the start of its writer.
 */
void write_header(struct writer *writer, uint8_t type, uint8_t flags, uint8_t send_ttl);
void finish_message(struct writer *writer);
