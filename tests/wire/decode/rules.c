/* Each case is typed from its RFC, and breaks just what it says. */
#include "app/decode/rules/rules.h"
#include "tests/wire/decode/files.h"

#include <criterion/criterion.h>

#define PATH PATH_OF("1")
#define RESV RESV_OF("1")
#define RESV_START SESSION("1") HOP("c0000202") TIMES
#define ID "000c1701 00000001 00000001 "
#define ACK "000c1801 00000001 00000001 "
#define INTEGRITY                                                                                  \
    "00240401 00000000 00000001 00000000 00000001 00000000 00000000 00000000 00000000 "
#define ERROR(code) "000c0601 c0000201 00" code "0000 "
#define STRICT(last) "0108c000 02" last "2000 "
#define ERO_LABEL(flags) "0308" flags "02 24000001 "

static const struct {
    uint8_t type;
    const char *objects, *broken;
} cases[] = {
    {MESSAGE_PATH, PATH, ""},
    {MESSAGE_RESV, RESV FILTER LABEL, ""},
    /* Any order, NULL objects and a private class are allowed. */
    {MESSAGE_PATH,
     "00040000 " INTEGRITY ACK ACK ID TSPEC SENDER REQUEST TIMES HOP("c0000201")
         SESSION("1") "0008cc01 00000000",
     ""},
    {MESSAGE_PATH_TEAR, SESSION("1") HOP("c0000201") SENDER, ""},
    {MESSAGE_RESV_TEAR, SESSION("1") HOP("c0000202") STYLE FILTER, ""},
    {MESSAGE_PATH_ERR, SESSION("1") ERROR("18") SENDER TSPEC "00041401", ""},
    {MESSAGE_NOTIFY, ERROR("19") SESSION("1") SENDER TSPEC SESSION("2") SENDER TSPEC, ""},
    {MESSAGE_PATH, PATH "00040107", "malformed"},
    {MESSAGE_PATH, SESSION("1") HOP("c0000201") REQUEST SENDER TSPEC, "missing-object"},
    {MESSAGE_PATH, SESSION("1") HOP("c0000201") TIMES SENDER TSPEC, "missing-object"},
    {MESSAGE_RESV, RESV_START STYLE FILTER LABEL, "missing-object"},
    {MESSAGE_ACK, "", "missing-object"},
    {MESSAGE_PATH, PATH TIMES TIMES, "repeated-object"},
    {MESSAGE_PATH, ID ID PATH, "repeated-object"},
    {MESSAGE_PATH, PATH "0008c301 c0000201 0008c301 c0000202", "ignored-repeat"},
    {MESSAGE_PATH_ERR, SESSION("1") ERROR("18") TIMES, "unexpected-object"},
    {MESSAGE_PATH, ID INTEGRITY PATH, "integrity-place"},
    {MESSAGE_PATH, PATH ID, "message-id-place"},
    {MESSAGE_PATH, ID ACK PATH, "message-id-place"},
    {MESSAGE_ACK, ACK ID, "message-id-place"},
    {MESSAGE_RESV, RESV_START FLOWSPEC STYLE FILTER LABEL, "flow-order"},
    {MESSAGE_RESV, RESV_START STYLE FILTER LABEL FLOWSPEC, "flow-order"},
    {MESSAGE_RESV, RESV FILTER, "label-place"},
    {MESSAGE_RESV, RESV LABEL, "label-place"},
    {MESSAGE_RESV, RESV FILTER "00081002 00000010", "mixed-labels"},
    /* A short Call ID (RFC 4974). */
    {MESSAGE_PATH_TEAR, "00100107 c6336403 00010001 c6336401" HOP("c0000201"), ""},
    {MESSAGE_PATH_TEAR, SESSION("1") HOP("c0000201") "000c0b07 c6336401 00010001", "reserved-bits"},
    {MESSAGE_ACK, "000c1801 01000001 00000001", "reserved-bits"},
    {MESSAGE_PATH, PATH "00082501 00000040", "reserved-bits"},
    {MESSAGE_RESV, RESV_START "00080801 00000112" FLOWSPEC FILTER LABEL, "unassigned-bits"},
    {MESSAGE_RESV, RESV_START "00080801 00000013" FLOWSPEC FILTER LABEL, "style"},
    {MESSAGE_RESV, RESV_START "00080801 00000011" FLOWSPEC FILTER LABEL, "style"},
    {MESSAGE_RESV_CONF, SESSION("1") ERROR("01") "00080f01 c0000202" STYLE, "confirmation"},
    {MESSAGE_RESV, RESV FILTER "00081001 00100000", "label-range"},
    {MESSAGE_PATH, PATH "000c2401 04000002 24000001", "label-set"},
    {MESSAGE_PATH, PATH "000c2401 02000002 24000001", "label-set"},
    {MESSAGE_PATH, PATH "000ccf07 08070001 61000000", "malformed"},
    {MESSAGE_PATH, PATH "000ccf07 00070001 61000000", "priority-order"},
    {MESSAGE_PATH, PATH "000ccf07 07070004 61000000", "name-length"},
    {MESSAGE_HELLO, "000c1601 00000000 00000002", "hello-instance"},
    {MESSAGE_PATH, PATH "000c2502 20010000 00000000", "protection-bits"},
    {MESSAGE_PATH, PATH "000c2502 10100000 00000000", "protection-bits"},
    {MESSAGE_PATH, PATH "000c2502 70100000 00000000", ""},
    {MESSAGE_PATH_TEAR, SESSION("1") "00180303 c0000201 00000000 0004000c c0000201 00000001",
     "component-tlv"},
    {MESSAGE_PATH, PATH "00081401 01030000", "subobject-length"},
    {MESSAGE_PATH, PATH "00041401", "empty-route"},
    {MESSAGE_PATH, PATH "00141401" STRICT("02") ERO_LABEL("00"), ""},
    {MESSAGE_PATH, PATH "000c1401" ERO_LABEL("00"), "explicit-label"},
    {MESSAGE_PATH, PATH "00141401 8108c000 02022000" ERO_LABEL("00"), "explicit-label"},
    {MESSAGE_PATH, PATH "00141401" STRICT("02") ERO_LABEL("80"), "explicit-label"},
    {MESSAGE_PATH, PATH "001c1401" STRICT("02") ERO_LABEL("00") ERO_LABEL("00"), "explicit-label"},
    {MESSAGE_PATH, PATH "000c1501" ERO_LABEL("00"), "recorded-label"},
};

static const char *broken_by(struct span message)
{
    const struct captured captured = {.packet.message = message};
    struct message_walk walk = walk_packet(&captured);
    struct memory memory = {0};
    struct violations violations;
    const char *names = "";

    walk_next(&walk);
    judge_message(&walk.shown, &memory, &violations);
    memory_clear(&memory);
    for (size_t i = 0; i < violations.count; i++)
        names = formatted("%s%s%s", names, i > 0 ? " " : "", violations.items[i].rule);
    return names;
}

Test(rules, each_flags_its_own_fault_and_no_other)
{
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *broken = broken_by(message_of(cases[i].type, cases[i].objects));
        cr_expect_str_eq(broken, cases[i].broken, "case %zu breaks \"%s\"", i, broken);
    }
}

/* "FRAME:RULE ..." */
static const char *violations_in(const char *path)
{
    json_t *lines = parse_lines(DECODE(path, "--json", "--violations"));
    const char *found = "";
    json_t *line;
    json_t *violation;
    size_t i;
    size_t j;

    json_array_foreach(lines, i, line)
        json_array_foreach(json_object_get(line, "violations"), j, violation)
            found = formatted("%s%s%lld:%s", found, *found ? " " : "",
                              json_integer_value(json_object_get(line, "frame")),
                              json_string_value(json_object_get(violation, "rule")));
    json_decref(lines);
    return found;
}

Test(rules, judge_the_headers_and_hold_a_message_against_its_path)
{
    const struct span far =
        message_of(MESSAGE_PATH, PATH_OF("2") "001c1401" STRICT("02") STRICT("06") STRICT("0a"));
    const char *found = violations_in(FRAMES(
        {.message = hex(HELLO), .ttl = 2, .to = "203.0.113.1"},
        {.message = hex("10140000 ff000014 000c1601 00000001 00000002"), .ttl = 255},
        {.message = hex("10140000 ff000014 000c1601 00000001 00000002"),
         .ttl = 250,
         .to = "203.0.113.1"},
        {.message = hex("12140000 01000014 000c1601 00000001 00000002")},
        {.message = far, .to = "198.51.100.3"},
        {.message = far, .to = "198.51.100.3", .router_alert = true},
        {.message = message_of(MESSAGE_BUNDLE, HELLO), .router_alert = true},
        {.message = message_of(MESSAGE_PATH, PATH)},
        {.message = message_of(MESSAGE_RESV, SESSION("1") "000c0301 c0000202 00000007" TIMES STYLE
                                                 FLOWSPEC FILTER LABEL),
         .from = "192.0.2.2",
         .to = "192.0.2.1"}));

    cr_expect_str_eq(
        found,
        "1:send-ttl 2:hello-ttl 4:unassigned-bits 5:router-alert 7:needless-router-alert 9:handle",
        "%s", found);
}

/* RFC 3209 section 4.1: VPI 32 and VCI 33. */
Test(rules, an_atm_label_may_have_more_than_20_bits)
{
    const struct span resv = message_of(MESSAGE_RESV, RESV FILTER "00081001 00200021");
    const char *found = violations_in(
        FRAMES({.message = message_of(MESSAGE_PATH, PATH)}, {.message = resv},
               {.message = message_of(MESSAGE_PATH, SESSION("1") HOP("c0000201") TIMES
                                      "00101302 00000800 00000020 00ff00ff" SENDER TSPEC)},
               {.message = resv}));

    cr_expect_str_eq(found, "2:label-range", "%s", found);
}

Test(rules, blame_real_routers_only_for_what_they_do_wrong)
{
    static const char *const verdicts[][2] = {
        /* Zero checksums are allowed. */
        {"cisco-integrity.pcap", ""},
        /* Its ResvTear ends in a RESV_CONFIRM. Its own message type 10 breaks nothing. */
        {"cisco-mpls-te.cap", "99:unexpected-object 99:flow-order"},
        {"classic-rsvp.pcap", ""},
        /* Its order of objects is allowed. */
        {"dragon-lambda-head-transit.pcap", "1:name-length 4:name-length 6:name-length 8:tear-hop"},
        {"dragon-lambda-transit-tail.pcap", "1:name-length 4:name-length 5:name-length"},
        /* So are tunnel ID 0, a hop named twice, and a Resv with Router Alert. */
        {"freertr-head-transit.pcap", "4:empty-route"},
        {"freertr-transit-tail.pcap", ""},
        {"hello-restart-cap.pcap", "1:checksum"},
        /* A PathTear may leave out the SENDER_TSPEC, but a PathErr may not. */
        {"p2p-and-p2mp.pcap", "3:missing-object 8:missing-object"},
    };

    for (size_t i = 0; i < COUNT_OF(verdicts); i++) {
        const char *found = violations_in(shared_capture(verdicts[i][0]));
        cr_expect_str_eq(found, verdicts[i][1], "%s: %s", verdicts[i][0], found);
    }
}

Test(rules, strict_fails_on_a_must_and_not_on_a_should)
{
    const struct outcome must = process_run(
        ARGV(GMPLSCTL, "decode", "--strict", FRAMES({.message = message_of(MESSAGE_ACK, "")})));

    cr_expect_eq(must.status, 1);
    expect_in(must.output,
              "  BREAKS missing-object: there is no MESSAGE_ID_ACK (MUST, RFC 2961 section 4.4)\n");
    expect_in(DECODE("--strict", FRAMES({.message = message_of(MESSAGE_PATH, PATH
                                                               "000ccf07 00070001 61000000")})),
              "(SHOULD, RFC 3209 section 4.7.3)");
    expect_in(DECODE("--rules"), "RFC 2205 section 3.1.5");
}
