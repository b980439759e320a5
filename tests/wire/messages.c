#include "bytes.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>

#define HELLO "10140000 01000014 000c1601 00000001 00000002"
#define INTEGRITY "00180401 00000000 00000001 00000000 00000002 00000000"

static void expect_refused(struct span bytes, const char *reason)
{
    struct message message;
    struct phrase why = {""};

    cr_expect_not(rsvp_parse(bytes, &message, &why), "accepted %s", hex_text(bytes));
    cr_expect(strstr(why.text, reason), "%s: \"%s\" lacks \"%s\"", hex_text(bytes), why.text,
              reason);
}

static struct message parsed(struct span bytes)
{
    struct message message;
    struct phrase why = {""};

    cr_assert(rsvp_parse(bytes, &message, &why), "%s", why.text);
    return message;
}

Test(messages, a_bad_header_is_refused_with_its_reason)
{
    expect_refused((struct span){0}, "only 0 of the 8 bytes");
    expect_refused(hex("10010000 ff0000"), "only 7 of the 8 bytes");
    expect_refused(hex("20010000 ff000008"), "version is 2");
    expect_refused(hex("10010000 ff000004"), "length is 4, not a multiple of 4 from 8 up");
    expect_refused(hex("10010000 ff00000a 00000000"), "length is 10, not a multiple of 4");
    expect_refused(hex("10010000 ff00000c"), "length is 12, but there are 8 bytes");
}

Test(messages, a_bad_object_is_refused_with_its_reason)
{
    static const char *const cases[][2] = {
        {"00000501", "offset 8 has length 0, not a multiple of 4"},
        {"00041401 00060501 00000000", "offset 12 has length 6, not a multiple of 4"},
        {"000ccc01 00000000", "length 12, which passes the end"},
        {"000c0107 c0000203 00000001", "SESSION (C-Type 7, 12 bytes) at offset 8 is too short"},
        {"00100108 c0000203 00000001 c0000201", "SESSION (C-Type 8, 16 bytes) at offset 8 is too"},
        {"000c0501 00007530 00000000", "TIME_VALUES (C-Type 1, 12 bytes) at offset 8 is too long"},
        {"00140301 c0000201 00000000 00010008 c0000201", "is too long"},
        {"00100303 c0000201 00000000 00010000", "a TLV with a wrong length"},
        {"00100603 c0000201 00000000 00010008", "a TLV with a wrong length"},
        {"000ccf07 07070005 61626364", "is too short"},
        {"0008cf07 08070000", "priority above 7"},
        {"0008cf07 07080000", "priority above 7"},
        {"00041002", "label of a length"},
        {"000c1001 00000010 00000011", "label of a length"},
        {"00082303 00000001", "label of a length"},
        {"00042401", "is too short"},
        {"00041901", "is too short"},
        {"00100401 00000000 00000001 00000000", "is too short"},
        {"00040c02", "is too short"},
        {"00080c02 00000007", "is too short"},
        {"00080c02 10000000", "version 0"},
        {"00080c02 00000000", "no token bucket"},
        {"000c0902 00000001 05000000", "no token bucket"},
        {"000c0c02 00000001 01000006", "service or parameter with a wrong length"},
        {"00100c02 00000002 01000001 7f000005", "service or parameter with a wrong length"},
        {"00140c02 00000003 01000002 7f000001 00000000", "parameter with a wrong length"},
        {"00100d02 00000002 01000001 04000000", "parameter with a wrong length"},
        {"00100d02 00000002 01000000 05000001", "parameter with a wrong length"},
        {"000c0d02 00000000 05000000", "is too long"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refused(message_of(MESSAGE_PATH, cases[i][0]), cases[i][1]);
}

Test(messages, a_refused_one_keeps_the_objects_before_the_fault)
{
    struct message message;
    struct phrase why;

    cr_assert_not(
        rsvp_parse(message_of(MESSAGE_PATH, "00041401 00040501 00041501"), &message, &why));
    cr_expect_str_eq(hex_text(message.body), "00041401");
}

Test(messages, a_label_may_have_64_bytes_and_no_more)
{
    cr_expect_eq(decoded(formatted("00441002 %0128d", 1)).label.length, 64);
    expect_refused(message_of(MESSAGE_RESV, formatted("00481002 %0136d", 1)), "label of a length");
}

Test(messages, a_bad_bundle_is_refused_with_its_reason)
{
    expect_refused(message_of(MESSAGE_BUNDLE, ""), "holds no message");
    expect_refused(message_of(MESSAGE_BUNDLE, INTEGRITY), "holds no message");
    expect_refused(message_of(MESSAGE_BUNDLE, "00040401 " HELLO), "INTEGRITY");
    expect_refused(message_of(MESSAGE_BUNDLE, "100c0000 0100001c " HELLO), "another Bundle");
    expect_refused(message_of(MESSAGE_BUNDLE, HELLO " 10140000 01000014"),
                   "in message 2 of the Bundle, the message length is 20");
}

Test(messages, a_bundles_body_is_its_messages)
{
    /* The second starts with a checksum that looks like INTEGRITY's class and C-Type. */
    const struct message plain = parsed(message_of(MESSAGE_BUNDLE, "100d0401 01000008"));
    const struct message signed_one = parsed(message_of(MESSAGE_BUNDLE, INTEGRITY HELLO HELLO));

    cr_expect_str_eq(hex_text(plain.body), "100d0401 01000008");
    cr_expect_eq(message_objects(plain.whole).length, 0);
    cr_expect_str_eq(hex_text(signed_one.body), HELLO " " HELLO);
    cr_expect_str_eq(hex_text(message_objects(signed_one.whole)), INTEGRITY);
    cr_expect_str_eq(hex_text(parsed(signed_one.body).whole), HELLO);
}

static struct span hello(struct writer writer, uint32_t instance)
{
    write_header(&writer, MESSAGE_HELLO, MESSAGE_REFRESH_REDUCTION, 1);
    WRITE_OBJECT(&writer, CLASS_HELLO, .hello.source_instance = instance);
    finish_message(&writer);
    return writer.failed ? (struct span){0} : written(&writer);
}

Test(messages, are_finished_with_their_length_and_checksum)
{
    uint8_t buffer[20];

    /* 1114 + 0100 + 0014 + 000c + 1601 + 0001 = 2836, whose complement is d7c9. */
    cr_expect_str_eq(hex_text(hello(WRITER_ON(buffer), 1)),
                     "1114d7c9 01000014 000c1601 00000001 00000000");
    const struct message message = parsed((struct span){buffer, sizeof buffer});
    cr_expect(message.type == 20 && message.flags == 1 && message.send_ttl == 1);
    cr_expect_not(message.bad_checksum);
    buffer[19] ^= 1;
    cr_expect(parsed(message.whole).bad_checksum);
    cr_expect_not(parsed(hex(HELLO)).bad_checksum, "zero means that none was sent");
    cr_expect_str_eq(hex_text(hello(WRITER_ON(buffer), 0xd7ca)),
                     "1114ffff 01000014 000c1601 0000d7ca 00000000");
    cr_expect_not(parsed(message.whole).bad_checksum);
}

Test(messages, never_outgrow_their_buffer)
{
    for (size_t size = 1; size < 20; size++) {
        uint8_t *buffer = malloc(size);
        cr_expect_eq(hello((struct writer){.data = buffer, .capacity = size}, 1).length, 0);
        free(buffer);
    }
}

Test(messages, are_searched_by_class)
{
    struct span objects = hex("00081001 00000010 00080501 00007530 00081001 00000011 00040101");
    struct object object;

    cr_assert(find_object(objects, CLASS_TIME_VALUES, &object));
    cr_expect_eq(object.refresh_ms, 30000);
    cr_expect_not(find_object(objects, CLASS_STYLE, &object));
    cr_expect_eq(object.style, 0);
    cr_expect_not(find_object(objects, CLASS_SESSION, &object), "its C-Type is unknown");
    for (uint32_t label = 16; label <= 17; label++) {
        cr_assert(next_object_of(&objects, CLASS_LABEL, &object));
        cr_expect_eq(label_word(&object.label), label);
    }
    cr_expect_not(next_object_of(&objects, CLASS_LABEL, &object));
}
