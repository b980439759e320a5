/* --tunnel, --count and --ladder. */
#include "tests/wire/decode/files.h"

#include <criterion/criterion.h>

#define NAMED(digits) "000ccf07 07070003 " digits "00 "
#define ID(number) "000c1701 01000009 0000000" number " "
#define BACK .from = "192.0.2.2", .to = "192.0.2.1"

static const char *two_tunnels(void)
{
    return FRAMES({.message = message_of(MESSAGE_RESV, RESV_OF("1")), BACK},
                  {.message = message_of(MESSAGE_PATH, ID("1") PATH_OF("1") NAMED("726564"))},
                  {.message = message_of(MESSAGE_PATH, ID("2") PATH_OF("2") NAMED("74616e"))},
                  {.message = message_of(MESSAGE_ACK, "000c1801 00000009 00000001"), BACK},
                  {.message = message_of(MESSAGE_ACK, "000c1801 00000009 00000002"), BACK},
                  {.message = message_of(MESSAGE_SREFRESH, "00101901 00000009 00000002 00000001")},
                  /* The same number, of the other router. */
                  {.message = message_of(MESSAGE_SREFRESH, "000c1901 00000009 00000001"), BACK},
                  {.message = hex(HELLO)},
                  {.message = message_of(MESSAGE_BUNDLE,
                                         HELLO "10050000 01000024" SESSION("2") HOP("c0000201"))},
                  {.message = message_of(MESSAGE_NOTIFY,
                                         "000c0601 c0000201 0019000b" SESSION("2") SESSION("1"))});
}

Test(selection, a_tunnel_goes_by_name_or_id_with_its_acks_and_summaries)
{
    const char *path = two_tunnels();

    cr_expect_str_eq(frames_in(DECODE(path, "--json", "--tunnel", "red")), "1 2 4 6 10");
    cr_expect_str_eq(frames_in(DECODE(path, "--json", "--tunnel", "1")), "1 2 4 6 10");
    cr_expect_str_eq(frames_in(DECODE(path, "--json", "--tunnel", "tan")), "3 5 6 9 9 10");
    cr_expect_str_eq(frames_in(DECODE(path, "--json", "--tunnel", "tan", "--count", "2")), "3 5");
    expect_in(process_run(ARGV(GMPLSCTL, "decode", path, "--tunnel", "re")).errors,
              "no tunnel has the name or ID \"re\"");
}

Test(selection, real_tunnels_are_told_apart)
{
    cr_expect_str_eq(frames_in(DECODE(shared_capture("freertr-head-transit.pcap"), "--json",
                                      "--tunnel", "head:tunnel2")),
                     "4 5 8");
    cr_expect_str_eq(frames_in(DECODE(shared_capture("dragon-lambda-head-transit.pcap"), "--json",
                                      "--tunnel", "lambda1")),
                     "1 2 3 4 5 6 7 8");
}

Test(drawing, joins_the_addresses_of_each_router)
{
    static const char *const peers[] = {"dragon-lambda", "freertr"};
    const char *merged = scratch_path("merged.pcap");

    for (size_t i = 0; i < COUNT_OF(peers); i++) {
        process_capture(ARGV("mergecap", "-Fpcap", "-w", merged,
                             shared_capture(formatted("%s-head-transit.pcap", peers[i])),
                             shared_capture(formatted("%s-transit-tail.pcap", peers[i]))));
        const char *ladder = DECODE(merged, "--ladder");
        expect_in(ladder, "frame  198.51.100.1   192.0.2.2      198.51.100.3\n"
                          "                     192.0.2.1      192.0.2.5      192.0.2.6\n");
        expect_in(ladder, "|-----Path---->|              |");
        expect_in(ladder, "|              |<----Resv-----|");
        expect_in(ladder, "|              |---PathTear-->|");
    }
}

Test(drawing, takes_names_from_a_network_file)
{
    const char *network = scratch_file(
        "network.yaml", "nodes: {west: {router-id: 17.3.3.3}, east: {router-id: 192.0.2.9}}\n"
                        "links: [{name: l, ends: [{node: west, address: 210.0.0.1}, {node: east, "
                        "address: 210.0.0.2}]}]\n");
    const char *ladder = DECODE(shared_capture("cisco-mpls-te.cap"), "--ladder", "-c", network);

    expect_in(ladder, "frame  west                east\n");
    expect_in(ladder, "0.102469      4  |<------Resv--------|  tunnel 1, LSP 1, label 16\n");
}

Test(drawing, keeps_markup_in_a_name_as_text)
{
    const char *path = FRAMES(
        {.message = message_of(MESSAGE_PATH, PATH_OF("1") "0010cf07 07070008 3c623e26 1bff5d22")});
    const char *svg = DECODE(path, "--ladder=svg");

    expect_in(svg, "\"&lt;b&gt;&amp;??]\"\"");
    expect_in(
        process_capture(ARGV("xmllint", "--xpath", "string(/)", scratch_file("l.svg", "%s", svg))),
        "session name <b>&??]\",");
    cr_expect_null(strstr(DECODE(path, "--ladder=html"), "<b>"));
}
