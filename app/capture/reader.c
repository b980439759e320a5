#include "app/capture/reader.h"

#include "app/capture/fragments.h"
#include "app/capture/frame.h"
#include "app/capture/interface.h"

#include <errno.h>
#include <inttypes.h>
#include <netinet/in.h>
#include <pcap/pcap.h>
#include <stdlib.h>

struct capture_reader {
    pcap_t *pcap;
    uint64_t frames;
    struct reassembly reassembly;
    bool ended;
    struct phrase fault; /* empty unless it ended early */
};

static pcap_t *open_file(const char *path, struct phrase *why)
{
    char error[PCAP_ERRBUF_SIZE];
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");

    if (!file) {
        *why = phrase("cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    pcap_t *pcap = pcap_fopen_offline(file, error);
    if (!pcap) {
        *why = phrase("%s is not a pcap or pcapng file: %s", path, error);
        fclose(file);
        return NULL;
    }
    return pcap;
}

/* Takes over `pcap`, which may be NULL. */
static struct capture_reader *reader_of(pcap_t *pcap, const char *name, struct phrase *why)
{
    if (!pcap)
        return NULL;

    const bool known = link_type_is_known(pcap_datalink(pcap));
    struct capture_reader *reader = known ? calloc(1, sizeof *reader) : NULL;
    if (reader) {
        reader->pcap = pcap;
        return reader;
    }
    *why = known ? phrase("cannot read %s: out of memory", name)
                 : phrase("%s has link type %s; capture as Ethernet, Linux cooked or raw IP", name,
                          pcap_datalink_val_to_description_or_dlt(pcap_datalink(pcap)));
    pcap_close(pcap);
    return NULL;
}

struct capture_reader *capture_open(const char *path, struct phrase *why)
{
    return reader_of(open_file(path, why), path, why);
}

struct capture_reader *capture_listen(const char *interface, struct phrase *why)
{
    return reader_of(open_interface(interface, why), interface, why);
}

void capture_interrupt(struct capture_reader *reader)
{
    pcap_breakloop(reader->pcap);
}

/* RFC 2205 appendix C, and the port that IANA lists for RSVP. */
static bool is_rsvp_port(uint16_t port)
{
    return port == 1698 || port == 1699 || port == 3455;
}

/* Takes off the UDP header. False if what follows is not RSVP. */
static bool unwrap_udp(struct span *payload)
{
    struct reader reader = {.rest = *payload};
    const uint16_t source = read_u16(&reader);
    const uint16_t destination = read_u16(&reader);

    read_u32(&reader);
    *payload = reader.rest;
    /* Any client may happen on such a source port, so that alone needs RSVP's version too. */
    return !reader.failed &&
           (is_rsvp_port(destination) || (is_rsvp_port(source) && read_u8(&reader) >> 4 == 1));
}

static bool find_rsvp(struct capture_reader *reader, struct span frame, struct captured *captured)
{
    struct ip_packet ip;

    if (!parse_ip_headers(frame_payload(pcap_datalink(reader->pcap), frame), &ip) ||
        (ip.protocol != IP_PROTOCOL_RSVP && ip.protocol != IPPROTO_UDP))
        return false;
    if (ip_is_fragment(&ip) && !reassemble(&reader->reassembly, &ip, captured->time))
        return false;
    captured->packet = ip.packet;
    captured->cut_short &= ip.cut_short;
    captured->over_udp = ip.protocol == IPPROTO_UDP;
    return ip.protocol == IP_PROTOCOL_RSVP || unwrap_udp(&captured->packet.message);
}

static void end_reading(struct capture_reader *reader, int status)
{
    reader->ended = true;
    reassembly_clear(&reader->reassembly);
    if (status == PCAP_ERROR_BREAK)
        return;
    if (!pcap_file(reader->pcap))
        reader->fault = phrase("the capture ended: %s", pcap_geterr(reader->pcap));
    else if (feof(pcap_file(reader->pcap)))
        reader->fault = phrase("the file is truncated after frame %" PRIu64, reader->frames);
    else
        reader->fault = phrase("the file cannot be read after frame %" PRIu64 ": %s",
                               reader->frames, pcap_geterr(reader->pcap));
}

bool capture_next(struct capture_reader *reader, struct captured *captured)
{
    while (!reader->ended) {
        struct pcap_pkthdr *header;
        const uint8_t *data;
        const int status = pcap_next_ex(reader->pcap, &header, &data);

        if (status == 0) /* an interface has had nothing for a while */
            continue;
        if (status != 1) {
            end_reading(reader, status);
            break;
        }
        captured->frame = ++reader->frames;
        captured->cut_short = header->caplen < header->len;
        /* The casts keep a damaged timestamp from overflowing. */
        captured->time = (uint32_t)header->ts.tv_sec * SECOND + (uint32_t)header->ts.tv_usec;
        if (find_rsvp(reader, (struct span){data, header->caplen}, captured))
            return true;
    }
    return false;
}

bool capture_ended_early(const struct capture_reader *reader, struct phrase *why)
{
    *why = reader->fault;
    return why->text[0] != '\0';
}

uint64_t capture_incomplete_count(const struct capture_reader *reader)
{
    return reader->reassembly.abandoned;
}

uint64_t capture_dropped_count(const struct capture_reader *reader)
{
    struct pcap_stat counts;

    return !pcap_file(reader->pcap) && pcap_stats(reader->pcap, &counts) == 0 ? counts.ps_drop : 0;
}

void capture_reader_close(struct capture_reader *reader)
{
    if (!reader)
        return;
    reassembly_clear(&reader->reassembly);
    pcap_close(reader->pcap);
    free(reader);
}
