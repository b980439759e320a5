#include "bytes.h"
#include "rsvp/wire/subobject.h"
#include "samples.h"

#include <criterion/criterion.h>

static const char *rewritten(struct span subobjects, enum route_object in)
{
    uint8_t buffer[256];
    struct writer writer = WRITER_ON(buffer);
    struct subobject subobject;

    while (next_subobject(&subobjects, in, &subobject))
        write_subobject(&writer, in, &subobject);
    cr_assert_not(writer.failed);
    return hex_text(written(&writer));
}

Test(subobjects, encode_as_the_rfcs_draw_them)
{
    static const uint8_t classes[] = {[ROUTE_EXPLICIT] = CLASS_EXPLICIT_ROUTE,
                                      [ROUTE_RECORD] = CLASS_RECORD_ROUTE,
                                      [ROUTE_EXCLUDE] = CLASS_EXCLUDE_ROUTE};
    size_t routes = 0;

    for (size_t i = 0; i < sample_count; i++) {
        struct object route;
        for (size_t in = 0; in < COUNT_OF(classes); in++)
            if (find_object(hex(samples[i].digits), classes[in], &route)) {
                cr_expect_str_eq(rewritten(route.subobjects, in), hex_text(route.subobjects));
                routes++;
            }
    }
    cr_expect_eq(routes, COUNT_OF(classes));
}

Test(subobjects, lose_their_reserved_bits)
{
    cr_expect_str_eq(
        rewritten(hex("0108c000 020220ff 040cffff c0000202 00000007 03087f02 24000003"),
                  ROUTE_EXPLICIT),
        "0108c000 02022000 040c0000 c0000202 00000007 03080002 24000003");
}

Test(subobjects, a_malformed_one_ends_the_route)
{
    static const char *const routes[] = {
        "01",
        "01000000 0108c000 02022000",
        "63060000 00000000",
        "0110c000 02022000",
        "0104c000 0108c000 02022000",
        "010cc000 02022000 00000000",
        "0108c000 02022100",
        "03040002",
        "030c0001 00000010 00000011",
        "04080000 c0000202",
    };

    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        struct span route = hex(routes[i]);
        struct subobject subobject;
        cr_assert(next_subobject(&route, ROUTE_EXPLICIT, &subobject));
        cr_expect_eq(subobject.kind, SUBOBJECT_MALFORMED, "%s", routes[i]);
        cr_expect_str_eq(hex_text(subobject.raw), routes[i]);
        cr_expect_not(next_subobject(&route, ROUTE_EXPLICIT, &subobject));
    }
}

Test(subobjects, of_another_kind_of_route_are_unknown_and_kept)
{
    static const struct {
        enum route_object in;
        const char *digits;
    } cases[] = {
        {ROUTE_EXPLICIT, "e3040102"},        {ROUTE_EXPLICIT, "22080000 00070000"},
        {ROUTE_RECORD, "8108c000 02022000"}, {ROUTE_EXCLUDE, "03080002 24000003"},
        {ROUTE_EXCLUDE, "21040000"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct span route = hex(cases[i].digits);
        struct subobject subobject;
        cr_expect_str_eq(rewritten(route, cases[i].in), cases[i].digits);
        cr_assert(next_subobject(&route, cases[i].in, &subobject));
        cr_expect_eq(subobject.kind, SUBOBJECT_UNKNOWN, "%s", cases[i].digits);
    }
}

Test(subobjects, that_do_not_fit_their_fields_fail_the_writer)
{
    static const uint8_t exclusions[252];
    const struct subobject subobjects[] = {
        {.kind = SUBOBJECT_HOP, .hop = {.kind = HOP_AS_NUMBER, .number = 65536}},
        {.kind = SUBOBJECT_EXCLUSIONS, .exclusions = {exclusions, sizeof exclusions}},
    };

    for (size_t i = 0; i < COUNT_OF(subobjects); i++) {
        uint8_t buffer[512];
        struct writer writer = WRITER_ON(buffer);
        write_subobject(&writer, ROUTE_EXPLICIT, &subobjects[i]);
        cr_expect(writer.failed, "subobject %zu", i);
    }
}

Test(tlvs, name_interfaces_as_rfc_3471_draws_them)
{
    const char *digits = "00010008 c6336401 00020014 20010db8 00000000 00000000 00000001 "
                         "0003000c c0000201 00000002";
    uint8_t buffer[64];
    struct writer writer = WRITER_ON(buffer);
    struct span tlvs = hex(digits);
    struct tlv tlv;

    while (next_tlv(&tlvs, &tlv)) {
        cr_expect(tlv.names_interface);
        write_interface_tlv(&writer, &tlv.interface);
    }
    cr_expect_str_eq(hex_text(written(&writer)), digits);
}

Test(tlvs, of_the_wrong_size_name_no_interface)
{
    struct span tlvs = hex("00010005 c6000000 0001000c c0000201 00000002 00010008");
    struct tlv tlv;

    cr_expect(next_tlv(&tlvs, &tlv) && !tlv.names_interface && tlv.value.length == 1);
    cr_expect(next_tlv(&tlvs, &tlv) && !tlv.names_interface && tlv.value.length == 8);
    cr_expect_not(next_tlv(&tlvs, &tlv));
}
