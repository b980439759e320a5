#include "bytes.h"
#include "samples.h"

#include <criterion/criterion.h>

#define EXPECT_BYTES(digits, class, ...)                                                           \
    cr_expect_str_eq(hex_text(encoded(&(struct object){.class_num = (class), __VA_ARGS__})), digits)

Test(objects, decode_as_the_rfcs_draw_them)
{
    for (size_t i = 0; i < sample_count; i++) {
        const struct object object = decoded(samples[i].digits);
        const char *fields = fields_text(&object);
        cr_expect_eq(object.status, OBJECT_KNOWN, "%s", samples[i].digits);
        cr_expect_str_eq(fields, samples[i].fields, "%s\nis not\n%s", fields, samples[i].fields);
    }
}

Test(objects, encode_as_the_rfcs_draw_them)
{
    for (size_t i = 0; i < sample_count; i++) {
        struct object object = decoded(samples[i].digits);
        object.raw = (struct span){0};
        const char *digits = hex_text(encoded(&object));
        cr_expect_str_eq(digits, hex_text(hex(samples[i].digits)), "%s", digits);
    }
}

Test(objects, every_known_class_has_a_sample)
{
    bool sampled[UINT8_MAX + 1] = {false};

    for (size_t i = 0; i < sample_count; i++)
        sampled[hex(samples[i].digits).data[2]] = true;
    for (size_t i = 0; i < COUNT_OF(sampled); i++)
        cr_expect_eq(sampled[i], object_class_name(i) != NULL, "class %zu", i);
}

Test(objects, take_their_ctype_and_defaults_from_the_value)
{
    const struct traffic rate = {.bucket = {.rate = 8000, .peak = RATE_UNLIMITED}};

    EXPECT_BYTES("00280108 20010db8 00000000 00000000 00000002 00000001 "
                 "00000000 00000000 00000000 00000000",
                 CLASS_SESSION, .session = {.endpoint = ip("2001:db8::2"), .tunnel_id = 1});
    EXPECT_BYTES("00140303 c0000201 00000000 00010008 c6336401", CLASS_RSVP_HOP,
                 .hop = {.address = ip("192.0.2.1"), .tlvs = hex("00010008 c6336401")});
    EXPECT_BYTES("00240c02 00000007 01000006 7f000005 447a0000 00000000 7f800000 00000000 00000000",
                 CLASS_SENDER_TSPEC, .spec.traffic = rate);
    EXPECT_BYTES("00240902 00000007 05000006 7f000005 447a0000 00000000 7f800000 00000000 00000000",
                 CLASS_FLOWSPEC, .spec.traffic = rate);
    EXPECT_BYTES("00300902 0000000a 02000009 7f000005 447a0000 00000000 7f800000 00000000 00000000 "
                 "82000002 447a0000 00000000",
                 CLASS_FLOWSPEC, .spec = {.service = SERVICE_GUARANTEED, .traffic = rate});
    EXPECT_BYTES("0008cf07 00000000", CLASS_SESSION_ATTRIBUTE, .attribute.name = {0});
    EXPECT_BYTES("000c1701 00345678 00000000", CLASS_MESSAGE_ID, .message_id.epoch = 0x12345678);
}

Test(objects, are_accepted_in_loose_forms_and_sent_in_the_exact_one)
{
    static const struct {
        const char *what, *in, *out;
    } cases[] = {
        {"reserved bits", "00100107 c0000203 ffff0102 c0000201",
         "00100107 c0000203 00000102 c0000201"},
        {"reserved bits", "000c0b07 c0000201 ffff0103", "000c0b07 c0000201 00000103"},
        {"reserved bits", "00080801 fffffff2", "00080801 00000012"},
        {"reserved bits", "00081301 ffff0800", "00081301 00000800"},
        {"reserved bits", "00082501 7fffffc4", "00082501 00000004"},
        {"reserved bits", "00082401 00ffff02", "00082401 00000002"},
        {"reserved bits", "000c1701 fe000001 00000009", "000c1701 00000001 00000009"},
        {"reserved bits", "00080c08 0003ffff", "00080c08 00030000"},
        {"handshake flag as drawn", "00140401 80ff0000 00000001 00000000 00000002",
         "00140401 01000000 00000001 00000000 00000002"},
        {"name length with padding", "000ccf07 07070004 61620000", "000ccf07 07070004 61620000"},
        {"spare padding", "0010cf07 07070002 6162ffff 00000000", "000ccf07 07070002 61620000"},
        {"empty ERO", "00041401", "00041401"},
        {"empty RRO", "00041501", "00041501"},
        {"IF_ID without TLVs", "000c0303 c0000201 00000007", "000c0301 c0000201 00000007"},
        {"padded TLV", "00140303 c0000201 00000000 02040005 61000000",
         "00140303 c0000201 00000000 02040005 61000000"},
        {"ADSPEC out of order",
         "002c0d02 00000009 01000008 0a000001 000005dc 08000001 00000009 04000001 00000003 "
         "06000001 49989680",
         "002c0d02 00000009 01000008 04000001 00000003 06000001 49989680 08000001 00000009 "
         "0a000001 000005dc"},
        {"ADSPEC with a hop count and an unknown parameter",
         "00180d02 00000004 01000003 63000000 04000001 00000003",
         "002c0d02 00000009 01000008 04000001 00000003 06000001 7f800000 08000001 00000000 "
         "0a000001 0000ffff"},
        {"ADSPEC without general parameters", "000c0d02 00000001 05000000",
         "00100d02 00000002 01000000 05000000"},
        {"null service beside a token bucket",
         "00300c02 0000000a 06000002 80000001 000005dc "
         "01000006 7f000005 447a0000 00000000 447a0000 00000000 00000000",
         "00240c02 00000007 01000006 7f000005 447a0000 00000000 447a0000 00000000 00000000"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct object object = decoded(cases[i].in);
        const char *digits = hex_text(encoded(&object));
        cr_expect_str_eq(digits, cases[i].out, "%s: %s", cases[i].what, digits);
    }
}

Test(objects, of_unknown_classes_and_ctypes_are_kept_as_they_came)
{
    static const char *const unknown_ctypes[] = {
        "000c0101 c0000201 11000050",
        "000c0b01 c0000201 00000050",
        "00040a0c",
        "00041302",
        "00041303",
        "00042503",
        "00041902",
        "00040c06",
        "00040901",
        "00041000",
        "000401ff",
    };

    for (size_t i = 0; i < COUNT_OF(unknown_ctypes); i++) {
        const struct object object = decoded(unknown_ctypes[i]);
        cr_expect_eq(object.status, OBJECT_UNKNOWN_CTYPE, "%s", unknown_ctypes[i]);
        cr_expect_str_eq(hex_text(encoded(&object)), unknown_ctypes[i]);
    }
    const struct object private = decoded("0008cc01 01020304");
    cr_expect_eq(private.status, OBJECT_UNKNOWN_CLASS);
    cr_expect_str_eq(fields_text(&private), "data=0x01020304");
    cr_expect_eq(decoded("00040eff").status, OBJECT_KNOWN, "POLICY_DATA may have any C-Type");
}

Test(objects, a_senseless_rate_or_service_is_left_for_the_procedures_to_refuse)
{
    static const char *const specs[] = {
        "00240c02 00000007 01000006 7f000005 7fc00000 00000000 00000000 00000000 00000000",
        "00240c02 00000007 01000006 7f000005 c47a0000 00000000 00000000 00000000 00000000",
        "00240c02 00000007 01000006 7f000005 7f800000 00000000 00000000 00000000 00000000",
        "000c0c02 00000001 63000000",
    };

    for (size_t i = 0; i < COUNT_OF(specs); i++)
        cr_expect_eq(decoded(specs[i]).spec.traffic.bucket.rate, RATE_UNLIMITED, "%s", specs[i]);
}

Test(objects, a_bad_suggested_label_is_no_label)
{
    const struct object object = decoded("00088103 00000001");

    cr_expect_eq(object.status, OBJECT_KNOWN);
    cr_expect_not(label_is_set(&object.label));
}

Test(objects, that_cannot_be_encoded_fail_the_writer)
{
    static uint8_t buffer[1 << 17];
    static const uint8_t long_value[1 << 16];
    const struct object objects[] = {
        {.class_num = 204},
        {.class_num = CLASS_LABEL, .label = {.type = 9, .length = 4}},
        {.class_num = CLASS_SESSION_ATTRIBUTE, .attribute.name = {long_value, 256}},
        {.class_num = CLASS_RECORD_ROUTE, .subobjects = {long_value, 65532}},
    };

    for (size_t i = 0; i < COUNT_OF(objects); i++) {
        struct writer writer = WRITER_ON(buffer);
        write_object(&writer, &objects[i]);
        cr_expect(writer.failed, "object %zu", i);
    }
}
