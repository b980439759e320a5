#include "app/capture/fragments.h"
#include "app/capture/reader.h"
#include "app/capture/writer.h"
#include "bytes.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <pcap/pcap.h>
#include <sys/stat.h>
#include <unistd.h>

#define HELLO "10140000 01000014 000c1601 00000001 00000002"
#define MACS "020000000001 020000000002 "
#define IPV4_ENDS " c0000201 c0000202 "
#define IPV6_ENDS " 20010db8 00000000 00000000 00000001 20010db8 00000000 00000000 00000002 "
#define IN_IPV4 " 45000028 00000000 012e0000" IPV4_ENDS HELLO
#define IN_IPV6 " 60000000 00142e01" IPV6_ENDS HELLO
#define IN_UDP(ports) "45000030 00000000 01110000" IPV4_ENDS ports " 001c0000 "

#define IPV4_HEAD(id) "45000024 " id "2000 012e0000" IPV4_ENDS "10140000 01000014 000c1601 00000001"
#define IPV4_TAIL(id) "45000018 " id "0002 012e0000" IPV4_ENDS "00000002"

/* The frames are this many seconds apart. */
static const char *spaced_capture(int link_type, int seconds, const char *const *frames)
{
    const char *path = scratch_path("frames.pcap");
    pcap_t *pcap = pcap_open_dead(link_type, UINT16_MAX);
    pcap_dumper_t *dumper = pcap_dump_open(pcap, path);

    cr_assert(dumper);
    for (time_t i = 0; frames[i]; i++) {
        const struct span frame = hex(frames[i]);
        const struct pcap_pkthdr header = {{i * seconds, 0}, frame.length, frame.length};
        pcap_dump((u_char *)dumper, &header, frame.data);
    }
    pcap_dump_close(dumper);
    pcap_close(pcap);
    return path;
}

#define CAPTURE(link_type, ...) spaced_capture(link_type, 0, ARGV(__VA_ARGS__))

/* The numbers of the frames that give a packet, which must be the Hello, and what went wrong. */
static void expect_found(const char *path, const char *expected)
{
    struct phrase why = {""};
    struct capture_reader *reader = capture_open(path, &why);
    struct captured captured;
    const char *found = "";

    cr_assert(reader, "%s", why.text);
    while (capture_next(reader, &captured)) {
        cr_expect_str_eq(hex_text(captured.packet.message), HELLO);
        found = formatted("%s %ju", found, (uintmax_t)captured.frame);
    }
    if (capture_incomplete_count(reader) > 0)
        found =
            formatted("%s (%ju incomplete)", found, (uintmax_t)capture_incomplete_count(reader));
    if (capture_ended_early(reader, &why))
        found = formatted("%s (%s)", found, why.text);
    cr_expect_str_eq(found + (*found == ' '), expected, "found%s, not %s", found, expected);
    capture_reader_close(reader);
}

Test(capture, reads_every_link_layer)
{
    expect_found(CAPTURE(DLT_EN10MB, MACS "0800" IN_IPV4 "0000", MACS "86dd" IN_IPV6,
                         MACS "0806" IN_IPV4, MACS "8100 0005 0800" IN_IPV4,
                         MACS "88a8 0005 8100 0006 86dd" IN_IPV6,
                         MACS "8847 000100ff 000111ff" IN_IPV4, MACS "8847 000100ff", "0200"),
                 "1 2 4 5 6");
    expect_found(CAPTURE(DLT_LINUX_SLL, "0000 0001 0006 0200000000010000 0800" IN_IPV4), "1");
    expect_found(CAPTURE(DLT_LINUX_SLL2, "86dd 0000 00000002 0001 00 06 0200000000010000" IN_IPV6),
                 "1");
    expect_found(CAPTURE(DLT_RAW, IN_IPV4, "", IN_IPV6), "1 3");
    expect_found(CAPTURE(DLT_NULL, "02000000" IN_IPV4), "1");
}

Test(capture, reads_pcapng)
{
    const char *path = scratch_path("frames.pcapng");

    process_capture(ARGV("editcap", "-F", "pcapng", CAPTURE(DLT_RAW, "00", IN_IPV4), path));
    expect_found(path, "2");
}

Test(capture, finds_rsvp_on_its_udp_ports)
{
    expect_found(CAPTURE(DLT_RAW, IN_UDP("c00006a2") HELLO, IN_UDP("06a3c000") HELLO,
                         IN_UDP("0d7f0d7f") HELLO, IN_UDP("c0000035") HELLO,
                         IN_UDP("0d7f0035") "abcd0100"),
                 "1 2 3");
}

Test(capture, joins_fragments_in_any_order)
{
    expect_found(CAPTURE(DLT_RAW, IPV4_HEAD("0001"), IPV4_TAIL("0002"), IPV4_HEAD("0001"),
                         IPV4_TAIL("0001"), IPV4_HEAD("0002")),
                 "4 5");
    expect_found(CAPTURE(DLT_RAW, "60000000 000c2c01" IPV6_ENDS "2e000010 00000007 00000002",
                         "60000000 00102c01" IPV6_ENDS "2e000001 00000007 10140000 01000014",
                         "60000000 00102c01" IPV6_ENDS "2e000009 00000007 000c1601 00000001"),
                 "3");
}

Test(capture, gives_up_fragments_that_are_late_or_impossible)
{
    expect_found(spaced_capture(DLT_RAW, 61, ARGV(IPV4_HEAD("0001"), IPV4_TAIL("0001"))),
                 "(2 incomplete)");
    expect_found(CAPTURE(DLT_RAW, IPV4_HEAD("0001"),
                         "4500001c 00011fff 012e0000" IPV4_ENDS "00000000 00000000"),
                 "(1 incomplete)");
}

Test(capture, keeps_a_bounded_number_of_unfinished_packets)
{
    const char *frames[REASSEMBLY_MAX_PACKETS + 4] = {NULL};

    for (unsigned id = 0; id <= REASSEMBLY_MAX_PACKETS; id++)
        frames[id] = formatted(IPV4_HEAD("%04x"), id);
    frames[REASSEMBLY_MAX_PACKETS + 1] = IPV4_TAIL("0001");
    frames[REASSEMBLY_MAX_PACKETS + 2] = IPV4_TAIL("0000");
    expect_found(spaced_capture(DLT_RAW, 0, frames), "66 (65 incomplete)");
}

Test(capture, gives_what_is_whole_of_a_truncated_file)
{
    const char *path = CAPTURE(DLT_RAW, IN_IPV4, IN_IPV4, IN_IPV4);
    struct stat status;

    cr_assert(stat(path, &status) == 0 && truncate(path, status.st_size - 1) == 0);
    expect_found(path, "1 2 (the file is truncated after frame 2)");
    cr_assert(truncate(path, 24 + 5) == 0);
    expect_found(path, "(the file is truncated after frame 0)");
}

Test(capture, says_why_it_cannot_open_a_file)
{
    const char *const cases[][2] = {
        {scratch_path("absent"), "No such file"},
        {scratch_file("text", "This is no capture, whatever its length."), "not a pcap or pcapng"},
        {CAPTURE(DLT_IEEE802_11, "00"), "link type 802.11"},
    };
    struct phrase why;

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_null(capture_open(cases[i][0], &why));
        cr_expect(strstr(why.text, cases[i][0]) && strstr(why.text, cases[i][1]), "%s", why.text);
    }
    cr_expect_null(capture_create(scratch_path("absent/out.pcap"), &why));
    cr_expect(strstr(why.text, "absent/out.pcap: No such file"), "%s", why.text);
    cr_expect_null(capture_create("/dev/full", &why));
    cr_expect(strstr(why.text, "No space left"), "%s", why.text);
}

Test(capture, keeps_the_time_and_owns_up_to_a_lost_packet)
{
    static const uint8_t too_long[UINT16_MAX];
    const char *path = scratch_path("out.pcap");
    const usec time = 1700000000 * SECOND + 123456;
    struct packet packet = {.destination = ip("192.0.2.2"), .message = hex(HELLO)};
    struct phrase why;
    struct captured captured;
    struct capture_writer *writer = capture_create(path, &why);

    capture_write(writer, &packet, time);
    cr_expect(capture_flush(writer));
    packet.message = (struct span){too_long, sizeof too_long};
    capture_write(writer, &packet, time);
    cr_expect_not(capture_flush(writer));
    capture_close(writer);

    expect_found(path, "1");
    struct capture_reader *reader = capture_open(path, &why);
    cr_expect(capture_next(reader, &captured) && captured.time == time);
    capture_reader_close(reader);
}
