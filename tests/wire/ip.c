#include "rsvp/wire/ip.h"

#include "bytes.h"

#include <criterion/criterion.h>

#define ACK "100d0000 01000008"
#define IPV4_ENDS " c0000201 c0000202 "
#define IPV6_ENDS " 20010db8 00000000 00000000 00000001 20010db8 00000000 00000000 00000002 "

Test(ip, headers_are_as_the_rfcs_draw_them)
{
    static const struct {
        const char *source, *destination;
        bool alert;
        const char *digits;
    } cases[] = {
        {"192.0.2.1", "192.0.2.2", false, "45c0001c 00000000 402ef5f0" IPV4_ENDS ACK},
        {"192.0.2.1", "192.0.2.2", true, "46c00020 00000000 402e60e8" IPV4_ENDS "94040000 " ACK},
        {"2001:db8::1", "2001:db8::2", false, "6c000000 00082e40" IPV6_ENDS ACK},
        {"2001:db8::1", "2001:db8::2", true,
         "6c000000 00100040" IPV6_ENDS "2e000502 00010100 " ACK},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct packet sent = {.source = ip(cases[i].source),
                                    .destination = ip(cases[i].destination),
                                    .router_alert = cases[i].alert,
                                    .ttl = 64,
                                    .message = hex(ACK)};
        uint8_t buffer[IP_HEADER_MAX_SIZE + 8];
        struct writer writer = WRITER_ON(buffer);
        struct packet got;

        write_ip_packet(&writer, &sent);
        cr_expect_str_eq(hex_text(written(&writer)), cases[i].digits, "%s",
                         hex_text(written(&writer)));
        cr_assert(parse_ip_packet(hex(cases[i].digits), &got));
        cr_expect(address_equal(&got.source, &sent.source));
        cr_expect(address_equal(&got.destination, &sent.destination));
        cr_expect(got.ttl == 64 && got.router_alert == sent.router_alert);
        cr_expect_str_eq(hex_text(got.message), ACK);
    }
}

Test(ip, router_alert_is_found_among_other_options)
{
    static const char *const packets[] = {
        "47000024 00004000 402e0000" IPV4_ENDS "01070304 94040000 " ACK " 0000",
        "60000000 00180040" IPV6_ENDS "3c000000 05020001 2e000104 00000000 " ACK " 0000",
    };

    for (size_t i = 0; i < COUNT_OF(packets); i++) {
        struct packet packet;
        cr_assert(parse_ip_packet(hex(packets[i]), &packet));
        cr_expect(packet.router_alert);
        cr_expect_str_eq(hex_text(packet.message), ACK, "the link's padding is left out");
    }
}

Test(ip, only_whole_rsvp_packets_are_taken)
{
    static const char *const packets[] = {
        "",
        "5500001c 00000000 402e0000" IPV4_ENDS ACK,
        "4400001c 00000000 402e0000" IPV4_ENDS ACK,
        "4f00003c 00000000 402e0000" IPV4_ENDS ACK,
        "45000010 00000000 402e0000" IPV4_ENDS ACK,
        "45000020 00000000 402e0000" IPV4_ENDS ACK,
        "4500001c 00002000 402e0000" IPV4_ENDS ACK,
        "4500001c 00000001 402e0000" IPV4_ENDS ACK,
        "4500001c 00000000 40110000" IPV4_ENDS ACK,
        "60000000 000c2e40" IPV6_ENDS ACK,
        "60000000 00080040" IPV6_ENDS "2e010000 00000000",
        "60000000 00102c40" IPV6_ENDS "2e000001 00000001 " ACK,
    };

    for (size_t i = 0; i < COUNT_OF(packets); i++)
        cr_expect_not(parse_ip_packet(hex(packets[i]), &(struct packet){0}), "%s", packets[i]);
}

Test(ip, too_long_a_message_fails_the_writer)
{
    static uint8_t message[65516];
    static uint8_t buffer[1 << 17];
    struct writer writer = WRITER_ON(buffer);

    write_ip_packet(&writer, &(struct packet){.destination = ip("192.0.2.2"),
                                              .message = {message, sizeof message}});
    cr_expect(writer.failed);
}
