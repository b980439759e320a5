/* Damaged messages, each in a block of its own size, so that the sanitizers see any overrun. */
#include "bytes.h"
#include "rsvp/wire/digest.h"
#include "rsvp/wire/ip.h"
#include "samples.h"

#include <criterion/criterion.h>

enum { ROUNDS = 40000 };

static uint32_t random_below(uint32_t limit)
{
    static uint64_t state = 3473;

    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 33) % limit;
}

/* The caller frees its data. */
static struct span damaged(struct span bytes)
{
    const size_t length = random_below(16) == 0 ? 1 + random_below(bytes.length) : bytes.length;
    uint8_t *copy = memcpy(malloc(length), bytes.data, length);

    for (uint32_t count = 1 + random_below(3); count > 0; count--)
        copy[random_below(length)] = random_below(2) ? random_below(256) : 4 * random_below(8);
    return (struct span){copy, length};
}

/* What we send for an object must parse, and be sent unchanged by the next node. */
static void check_reencoding(const struct object *object)
{
    uint8_t buffers[2][512];
    struct writer first = WRITER_ON(buffers[0]);
    struct writer second = WRITER_ON(buffers[1]);
    struct message message;
    struct object again;
    struct phrase why = {""};

    write_header(&first, MESSAGE_PATH, 0, 1);
    write_object(&first, object);
    finish_message(&first);
    if (first.failed || !rsvp_parse(written(&first), &message, &why) ||
        !next_object(&message.body, &again))
        cr_assert_fail("%s was re-encoded badly: %s", hex_text(object->raw), why.text);
    write_object(&second, &again);
    if (second.length != again.raw.length ||
        memcmp(second.data, again.raw.data, second.length) != 0)
        cr_assert_fail("%s changes at every hop", hex_text(object->raw));
}

static bool exercise(struct span bytes)
{
    static const struct digest_key key = {DIGEST_HMAC_MD5, 3, "key"};
    struct message message;
    struct object object;
    struct phrase why = {""};

    if (!rsvp_parse(bytes, &message, &why)) {
        if (why.text[0] == '\0')
            cr_assert_fail("%s was refused without a reason", hex_text(bytes));
        return false;
    }
    if (digest_verify(message.whole, &key))
        cr_assert_fail("%s passed as authentic", hex_text(bytes));
    for (struct span objects = message_objects(message.whole); next_object(&objects, &object);) {
        fields_text(&object);
        check_reencoding(&object);
    }
    return true;
}

Test(mutation, damaged_messages_are_refused_or_handled)
{
    struct span *messages = calloc(sample_count + 1, sizeof *messages);
    size_t accepted = 0;

    for (size_t i = 0; i < sample_count; i++)
        messages[i] = message_of(MESSAGE_PATH, samples[i].digits);
    messages[sample_count] = message_of(
        MESSAGE_BUNDLE, "00140401 00000000 00000001 00000000 00000002 100d0000 01000008");
    for (size_t round = 0; round < ROUNDS; round++) {
        const struct span bytes = damaged(messages[round % (sample_count + 1)]);
        accepted += exercise(bytes);
        free((void *)bytes.data);
    }
    free(messages);
    cr_expect(accepted > ROUNDS / 4 && accepted < ROUNDS * 3 / 4, "%zu accepted", accepted);
}

Test(mutation, damaged_ip_headers_give_no_bytes_from_outside)
{
    const struct span packets[] = {
        hex("47000024 00000000 402e0000 c0000201 c0000202 01070304 94040000 100d0000 01000008"),
        hex("60000000 00180040 20010db8 00000000 00000000 00000001 20010db8 00000000 00000000 "
            "00000002 2c000502 00010100 2e000000 00000001 100d0000 01000008"),
    };
    size_t accepted = 0;

    for (size_t round = 0; round < ROUNDS; round++) {
        const struct span bytes = damaged(packets[round % COUNT_OF(packets)]);
        struct packet packet;
        if (parse_ip_packet(bytes, &packet)) {
            const struct span message = packet.message;
            if (message.data < bytes.data ||
                message.data + message.length > bytes.data + bytes.length)
                cr_assert_fail("%s", hex_text(bytes));
            accepted++;
        }
        free((void *)bytes.data);
    }
    cr_expect(accepted > ROUNDS / 4 && accepted < ROUNDS, "%zu accepted", accepted);
}
