/* Capture files, through `gmplsctl decode` and `gmpls-lab replay` in their several forms. */
#include "app/capture/reader.h"
#include "app/capture/writer.h"
#include "app/decode/command.h"
#include "app/replay/command.h"
#include "rsvp/wire/ip.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/scene.h"
#include "tests/fuzz/traffic.h"

#include <netinet/in.h>
#include <pcap/dlt.h>

/* A pcap file's time zone, which nobody reads, chooses the form. */
enum { LINKTYPE_RAW = 101, FIRST_FRAGMENT = 16, FORM_AT = 8 };

static const struct form {
    int (*command)(int argc, char **argv, bool json);
    const char *options[2];
} forms[] = {
    {decode_command, {"--strict", "--count=99"}},
    {decode_command, {"--json", "--count=99"}},
    {decode_command, {"--violations", "--json"}},
    {decode_command, {"--tunnel=blue", "--strict"}},
    {decode_command, {"--tunnel=1", "--ladder"}},
    {decode_command, {"--ladder=svg", "--strict"}},
    {decode_command, {"--ladder=html", "--strict"}},
    {decode_command, {"--ladder", "-c" SCENE_FILE}},
    {replay_command, {"--as=198.51.100.2", "--json"}},
    {replay_command, {"--as", "192.0.2.1"}},
    {replay_command, {"--as=b", "-c" SCENE_FILE}},
};

/* A replay lives through the gaps between frames, which in a damaged file are years. */
static const char *without_long_gaps(const char *path)
{
    const char *copy = file_holding(1, (struct span){(const uint8_t *)"", 0});
    struct phrase why;
    struct capture_reader *reader = capture_open(path, &why);
    struct capture_writer *writer = capture_create(copy, &why);
    struct captured captured;

    REQUIRE(writer, "%s", why.text);
    for (usec time = 0; reader && capture_next(reader, &captured); time += captured.time % SECOND)
        capture_write(writer, &captured.packet, time);
    capture_close(writer);
    capture_reader_close(reader);
    return copy;
}

void fuzz_run(struct span input)
{
    const struct form *form =
        &forms[input.length > FORM_AT ? input.data[FORM_AT] % COUNT_OF(forms) : 0];
    const char *path = file_holding(0, input);
    const char *arguments[] = {"fuzz", form->options[0], form->options[1],
                               form->command == replay_command ? without_long_gaps(path) : path,
                               NULL};

    start_listening();
    form->command(COUNT_OF(arguments) - 1, (char **)arguments, false);
    require_printable_lines(stop_listening());
}

/* What stands before the IP header. */
static const struct framing {
    uint32_t link_type;
    const char *digits;
} framings[] = {
    {LINKTYPE_RAW, ""},
    {DLT_EN10MB, "020000000001020000000002810000010800"},
    {DLT_LINUX_SLL, "00000001000602000000000100000800"},
    {DLT_LINUX_SLL2, "0800000000000001000100060200000000010000"},
    {DLT_NULL, "02000000"},
};

static uint8_t file_buffer[1 << 16];
static struct writer file;
static const struct framing *framing;

static void start_file(size_t number)
{
    framing = &framings[number % COUNT_OF(framings)];
    file = WRITER_ON(file_buffer);
    write_u32(&file, 0xa1b2c3d4);
    write_u32(&file, 0x00020004);
    write_u8(&file, (uint8_t)number);
    write_zeros(&file, 7);
    write_u32(&file, UINT16_MAX);
    write_u32(&file, framing->link_type);
}

static void write_frame(struct span ip)
{
    uint8_t header[32];
    size_t length = 0;

    hexadecimal_parse(framing->digits, header, sizeof header, &length);
    write_u64(&file, file.length);
    write_u32(&file, (uint32_t)(length + ip.length));
    write_u32(&file, (uint32_t)(length + ip.length));
    write_span(&file, (struct span){header, length});
    write_span(&file, ip);
}

static void add_packet(const struct packet *packet)
{
    uint8_t buffer[2048];
    struct writer ip = WRITER_ON(buffer);

    write_ip_packet(&ip, packet);
    write_frame(written(&ip));
}

/* RFC 791 section 3.1 and RFC 8200 section 4.5. `place` has the offset and the flag for more. */
static void add_fragment(bool ipv6, uint16_t place, struct span part)
{
    uint8_t buffer[2048];
    struct writer ip = WRITER_ON(buffer);

    write_u16(&ip, ipv6 ? 0x6000 : 0x4500);
    write_u16(&ip, (uint16_t)(ipv6 ? 0 : 20 + part.length));
    write_u16(&ip, (uint16_t)(ipv6 ? 8 + part.length : 1));
    if (ipv6) {
        write_u16(&ip, IPPROTO_FRAGMENT << 8);
        write_zeros(&ip, 32);
        write_u16(&ip, IPPROTO_UDP << 8);
        write_u16(&ip, place);
        write_u32(&ip, 1);
    } else {
        write_u16(&ip, (uint16_t)(place >> 3 | (place & 1) << 13));
        write_u16(&ip, IPPROTO_UDP);
        write_zeros(&ip, 10);
    }
    write_span(&ip, part);
    write_frame(written(&ip));
}

static void seed_in_fragments(const struct packet *packet)
{
    static size_t count;
    uint8_t buffer[1024];
    struct writer udp = WRITER_ON(buffer);

    write_u32(&udp, RSVP_UDP_PORT << 16 | RSVP_UDP_PORT);
    write_u32(&udp, 0);
    write_span(&udp, packet->message);
    start_file(count++);
    add_fragment(count % 2, FIRST_FRAGMENT,
                 (struct span){buffer + FIRST_FRAGMENT, udp.length - FIRST_FRAGMENT});
    add_fragment(count % 2, 1, (struct span){buffer, FIRST_FRAGMENT});
    seed(written(&file));
}

void fuzz_make_seeds(void)
{
    record_samples(seed_in_fragments);
    for (size_t i = 0; i < 3 * scene_tunnel_count(); i++) {
        start_file(i);
        record_tunnel(i, add_packet);
        seed(written(&file));
    }
}

void fuzz_prepare(void)
{
}
