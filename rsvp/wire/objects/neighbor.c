/* The objects that concern two neighbours and no LSP: liveness, delivery and authentication. */
#include "rsvp/wire/objects/format.h"

/* HELLO: RFC 3209 section 5.2. */

enum { CTYPE_HELLO_REQUEST = 1, CTYPE_HELLO_ACK = 2 };

uint8_t hello_ctype(const struct object *object)
{
    return object->hello.ack ? CTYPE_HELLO_ACK : CTYPE_HELLO_REQUEST;
}

static void decode_hello(struct decoding *decoding, struct object *object)
{
    object->hello.ack = object->ctype == CTYPE_HELLO_ACK;
    object->hello.source_instance = read_u32(&decoding->in);
    object->hello.destination_instance = read_u32(&decoding->in);
}

static void encode_hello(struct writer *out, const struct object *object)
{
    write_u32(out, object->hello.source_instance);
    write_u32(out, object->hello.destination_instance);
}

static void print_hello(struct field_sink *sink, const struct object *object)
{
    sink->flag(sink, "ack", object->hello.ack);
    sink->number(sink, "source_instance", object->hello.source_instance);
    sink->number(sink, "destination_instance", object->hello.destination_instance);
}

const struct object_format hello_format = {decode_hello, encode_hello, print_hello};

/* RESTART_CAP: RFC 3473 section 9.1. */

static void decode_restart_cap(struct decoding *decoding, struct object *object)
{
    object->restart_cap.restart_ms = read_u32(&decoding->in);
    object->restart_cap.recovery_ms = read_u32(&decoding->in);
}

static void encode_restart_cap(struct writer *out, const struct object *object)
{
    write_u32(out, object->restart_cap.restart_ms);
    write_u32(out, object->restart_cap.recovery_ms);
}

static void print_restart_cap(struct field_sink *sink, const struct object *object)
{
    sink->number(sink, "restart_ms", object->restart_cap.restart_ms);
    sink->number(sink, "recovery_ms", object->restart_cap.recovery_ms);
}

const struct object_format restart_cap_format = {decode_restart_cap, encode_restart_cap,
                                                 print_restart_cap};

/* CAPABILITY: RFC 5063 section 4.2. */

static void decode_capability(struct decoding *decoding, struct object *object)
{
    object->capabilities = read_u32(&decoding->in);
}

static void encode_capability(struct writer *out, const struct object *object)
{
    write_u32(out, object->capabilities);
}

static void print_capability(struct field_sink *sink, const struct object *object)
{
    sink->flag(sink, "sends_recovery_path", object->capabilities & CAPABLE_SENDS_RECOVERY_PATH);
    sink->flag(sink, "wants_recovery_path", object->capabilities & CAPABLE_WANTS_RECOVERY_PATH);
    sink->flag(sink, "recovery_srefresh", object->capabilities & CAPABLE_RECOVERY_SREFRESH);
    sink->flag(sink, "ri_rsvp", object->capabilities & CAPABLE_RI_RSVP);
    sink->flag(sink, "flow_control", object->capabilities & CAPABLE_FLOW_CONTROL);
}

const struct object_format capability_format = {decode_capability, encode_capability,
                                                print_capability};

/* MESSAGE_ID, MESSAGE_ID_ACK and MESSAGE_ID_NACK: RFC 2961 sections 4.2 and 4.3. */

enum { CTYPE_ACK = 1, CTYPE_NACK = 2 };
enum { ACK_DESIRED = 0x01000000 };

uint8_t acknowledgement_ctype(const struct object *object)
{
    return object->message_id.nack ? CTYPE_NACK : CTYPE_ACK;
}

static void decode_message_id(struct decoding *decoding, struct object *object)
{
    const uint32_t word = read_u32(&decoding->in);

    object->message_id = (struct message_id){
        .ack_desired = object->class_num == CLASS_MESSAGE_ID && (word & ACK_DESIRED),
        .nack = object->ctype == CTYPE_NACK,
        .epoch = word & EPOCH_MASK,
        .number = read_u32(&decoding->in),
    };
}

static void encode_message_id(struct writer *out, const struct object *object)
{
    const struct message_id *id = &object->message_id;
    const bool ack_desired = object->class_num == CLASS_MESSAGE_ID && id->ack_desired;

    write_u32(out, (ack_desired ? ACK_DESIRED : 0) | (id->epoch & EPOCH_MASK));
    write_u32(out, id->number);
}

static void print_message_id(struct field_sink *sink, const struct object *object)
{
    if (object->class_num == CLASS_MESSAGE_ID)
        sink->flag(sink, "ack_desired", object->message_id.ack_desired);
    else
        sink->flag(sink, "nack", object->message_id.nack);
    sink->number(sink, "epoch", object->message_id.epoch);
    sink->number(sink, "id", object->message_id.number);
}

const struct object_format message_id_format = {decode_message_id, encode_message_id,
                                                print_message_id};

/* MESSAGE_ID_LIST: RFC 2961 section 5.1. */

static void decode_id_list(struct decoding *decoding, struct object *object)
{
    object->id_list.epoch = read_u32(&decoding->in) & EPOCH_MASK;
    object->id_list.numbers = read_rest(&decoding->in);
}

static void encode_id_list(struct writer *out, const struct object *object)
{
    write_u32(out, object->id_list.epoch & EPOCH_MASK);
    write_span(out, object->id_list.numbers);
}

static void print_id_list(struct field_sink *sink, const struct object *object)
{
    struct reader numbers = {.rest = object->id_list.numbers};

    sink->number(sink, "epoch", object->id_list.epoch);
    sink->open_list(sink, "ids");
    while (numbers.rest.length > 0)
        sink->number(sink, NULL, read_u32(&numbers));
    sink->close(sink);
}

const struct object_format id_list_format = {decode_id_list, encode_id_list, print_id_list};

/* INTEGRITY: RFC 2747 section 2.1. */

#define KEY_ID_MASK UINT64_C(0xffffffffffff)

/*
 * The RFC draws the handshake flag, "bit 0", as the highest bit. Cisco's routers and Wireshark take
 * it for the lowest, so that is the one we send. Either is accepted.
 */
enum { FLAGS_SHIFT = 56, HANDSHAKE_AS_DRAWN = 0x80, HANDSHAKE_AS_USED = 0x01 };

static void decode_integrity(struct decoding *decoding, struct object *object)
{
    const uint64_t first = read_u64(&decoding->in);

    object->integrity.handshake = first >> FLAGS_SHIFT & (HANDSHAKE_AS_DRAWN | HANDSHAKE_AS_USED);
    object->integrity.key_id = first & KEY_ID_MASK;
    object->integrity.sequence = read_u64(&decoding->in);
    object->integrity.digest = read_rest(&decoding->in);
}

static void encode_integrity(struct writer *out, const struct object *object)
{
    const struct integrity *integrity = &object->integrity;
    const uint64_t flags = integrity->handshake ? HANDSHAKE_AS_USED : 0;

    write_u64(out, flags << FLAGS_SHIFT | (integrity->key_id & KEY_ID_MASK));
    write_u64(out, integrity->sequence);
    if (integrity->digest.data)
        write_span(out, integrity->digest);
    else
        write_zeros(out, integrity->digest.length);
}

static void print_integrity(struct field_sink *sink, const struct object *object)
{
    sink->flag(sink, "handshake", object->integrity.handshake);
    print_hexadecimal(sink, "key_id", object->integrity.key_id);
    print_hexadecimal(sink, "sequence", object->integrity.sequence);
    sink->bytes(sink, "digest", object->integrity.digest);
}

const struct object_format integrity_format = {decode_integrity, encode_integrity, print_integrity};

/* CHALLENGE: RFC 2747 section 4.3. */

static void decode_challenge(struct decoding *decoding, struct object *object)
{
    object->challenge.key_id = read_u64(&decoding->in) & KEY_ID_MASK;
    object->challenge.cookie = read_u64(&decoding->in);
}

static void encode_challenge(struct writer *out, const struct object *object)
{
    write_u64(out, object->challenge.key_id & KEY_ID_MASK);
    write_u64(out, object->challenge.cookie);
}

static void print_challenge(struct field_sink *sink, const struct object *object)
{
    print_hexadecimal(sink, "key_id", object->challenge.key_id);
    print_hexadecimal(sink, "cookie", object->challenge.cookie);
}

const struct object_format challenge_format = {decode_challenge, encode_challenge, print_challenge};
