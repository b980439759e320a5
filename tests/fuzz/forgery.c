#include "tests/fuzz/forgery.h"

#include "tests/fuzz/scene.h"

#include <stdlib.h>

enum { BUNDLED = 0x80, LONGEST_PERIOD_MS = 40000 };

static const char *const addresses[] = {
    "192.0.2.1",     "192.0.2.2",     "192.0.2.3",    "198.51.100.1", "198.51.100.2",
    "198.51.100.9",  "198.51.100.10", "2001:db8::1",  "2001:db8::2",  "2001:db8::3",
    "2001:db8:1::1", "2001:db8:1::2", "203.0.113.99",
};

static struct address address_numbered(size_t number)
{
    struct address address;

    address_parse(addresses[number % COUNT_OF(addresses)], &address);
    return address;
}

static uint8_t number_of(const struct address *address)
{
    uint8_t number = 0;

    while (number + 1U < COUNT_OF(addresses) &&
           strcmp(addresses[number], address_text(address).text) != 0)
        number++;
    return number;
}

static struct span objects_of(const struct forgery *forgery)
{
    return (struct span){forgery->objects, forgery->length};
}

struct forgery forgery_from(size_t to, const struct packet *packet)
{
    const struct span objects = message_objects(packet->message);
    struct forgery forgery = {.to = to,
                              .source = packet->source,
                              .destination = packet->destination,
                              .type = packet->message.data[1],
                              .flags = packet->message.data[0]};
    struct writer writer = WRITER_ON(forgery.objects);

    write_span(&writer, objects);
    forgery.length = writer.length;
    return forgery;
}

void forgery_read_header(struct forgery *forgery, struct reader *data)
{
    forgery->to = read_u8(data) % SCENE_NODES;
    forgery->source = address_numbered(read_u8(data));
    forgery->destination = address_numbered(read_u8(data));
    forgery->type = read_u8(data);
    forgery->flags = read_u8(data);
    forgery->bundled = forgery->flags & BUNDLED;
    forgery->length = 0;
}

void forgery_write_header(const struct forgery *forgery, struct writer *script)
{
    const uint8_t header[] = {(uint8_t)forgery->to, number_of(&forgery->source),
                              number_of(&forgery->destination), forgery->type, forgery->flags};

    write_span(script, (struct span){header, sizeof header});
}

void forgery_add(struct forgery *forgery, struct span data)
{
    struct writer writer = {forgery->objects, FORGERY_SIZE, forgery->length, false};
    const size_t length = sizeof(uint16_t) + data.length;

    write_u16(&writer, (uint16_t)(length + padding_after(length)));
    write_span(&writer, data);
    write_zeros(&writer, padding_after(length));
    if (!writer.failed)
        forgery->length = writer.length;
}

/* Empty if there is none. */
static struct span first_of(const struct forgery *forgery, uint8_t class_num)
{
    struct span rest = objects_of(forgery);
    struct object object;

    return next_object_of(&rest, class_num, &object) ? object.raw
                                                     : (struct span){forgery->objects, 0};
}

void forgery_remove(struct forgery *forgery, uint8_t class_num)
{
    const struct span raw = first_of(forgery, class_num);
    const size_t at = (size_t)(raw.data - forgery->objects);

    forgery->length -= raw.length;
    memmove(forgery->objects + at, raw.data + raw.length, forgery->length - at);
}

void forgery_flip(struct forgery *forgery, struct reader *data)
{
    const struct span raw = first_of(forgery, read_u8(data));
    uint8_t *bytes = forgery->objects + (raw.data - forgery->objects);

    for (size_t at = OBJECT_HEADER_SIZE + read_u8(data); at < raw.length; at++)
        bytes[at] ^= read_u8(data);
}

bool forgery_asks_for_patience(const struct forgery *forgery)
{
    struct object object;

    for (struct span rest = objects_of(forgery); next_object(&rest, &object);) {
        if (object.status != OBJECT_KNOWN)
            continue;
        if (object.class_num == CLASS_TIME_VALUES && object.refresh_ms > LONGEST_PERIOD_MS)
            return true;
        if (object.class_num == CLASS_RESTART_CAP &&
            (object.restart_cap.restart_ms > LONGEST_PERIOD_MS ||
             object.restart_cap.recovery_ms > LONGEST_PERIOD_MS))
            return true;
    }
    return false;
}

static void write_message(const struct forgery *forgery, struct writer *writer)
{
    static const struct digest_key key = {DIGEST_HMAC_MD5, 4, "fuzz"}; /* as in scene.yaml */
    struct message message;
    struct phrase why;

    write_header(writer, forgery->type, forgery->flags, UINT8_MAX);
    write_span(writer, objects_of(forgery));
    finish_message(writer);
    if (first_of(forgery, CLASS_INTEGRITY).length > 0 &&
        rsvp_parse(written(writer), &message, &why))
        digest_sign(writer->data, writer->length, &key);
}

void forgery_deliver(const struct forgery *forgery, struct sim *sim)
{
    const size_t wrapping = forgery->bundled ? MESSAGE_HEADER_SIZE : 0;
    const size_t length = wrapping + MESSAGE_HEADER_SIZE + forgery->length;
    uint8_t *bytes = malloc(length); /* exactly, so that any overrun is seen */

    REQUIRE(bytes, "out of memory");
    write_message(forgery, &(struct writer){bytes + wrapping, length - wrapping, 0, false});
    if (forgery->bundled) {
        struct writer bundle = {bytes, length, 0, false};
        write_header(&bundle, MESSAGE_BUNDLE, forgery->flags, UINT8_MAX);
        bundle.length = length;
        finish_message(&bundle);
    }
    sim_inject(sim, scene_network()->topology->nodes[forgery->to],
               &(struct packet){.source = forgery->source,
                                .destination = forgery->destination,
                                .ttl = UINT8_MAX,
                                .message = {bytes, length}});
    free(bytes);
}
