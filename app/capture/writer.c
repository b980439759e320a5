#include "app/capture/writer.h"

#include "rsvp/wire/ip.h"

#include <errno.h>
#include <pcap/pcap.h>
#include <stdlib.h>

enum { FRAME_MAX_SIZE = IP_HEADER_MAX_SIZE + UINT16_MAX };

struct capture_writer {
    pcap_t *pcap;
    pcap_dumper_t *dumper;
    bool lost; /* a message did not fit in an IP packet */
    uint8_t frame[FRAME_MAX_SIZE];
};

static bool start_file(struct capture_writer *writer, const char *path, const char *mode)
{
    writer->pcap = pcap_open_dead(DLT_RAW, FRAME_MAX_SIZE);
    FILE *file = writer->pcap ? fopen(path, mode) : NULL;
    if (!file)
        return false;
    /* libpcap closes the file if it cannot write the header. */
    writer->dumper = pcap_dump_fopen(writer->pcap, file);
    return writer->dumper && capture_flush(writer);
}

static struct capture_writer *create(const char *path, const char *mode, struct phrase *why)
{
    struct capture_writer *writer = calloc(1, sizeof *writer);

    if (writer && start_file(writer, path, mode))
        return writer;
    *why = errno == EEXIST ? phrase("%s exists; remove it, or choose another name", path)
                           : phrase("cannot write %s: %s", path, strerror(errno));
    capture_close(writer);
    return NULL;
}

struct capture_writer *capture_create(const char *path, struct phrase *why)
{
    return create(path, "wbe", why);
}

struct capture_writer *capture_create_new(const char *path, struct phrase *why)
{
    return create(path, "wbxe", why);
}

void capture_write(struct capture_writer *writer, const struct packet *packet, usec time)
{
    struct writer frame = WRITER_ON(writer->frame);

    write_ip_packet(&frame, packet);
    if (frame.failed) {
        writer->lost = true;
        return;
    }
    const struct pcap_pkthdr header = {
        .ts = {.tv_sec = time / SECOND, .tv_usec = time % SECOND},
        .caplen = (uint32_t)frame.length,
        .len = (uint32_t)frame.length,
    };
    pcap_dump((u_char *)writer->dumper, &header, frame.data);
}

bool capture_flush(struct capture_writer *writer)
{
    return pcap_dump_flush(writer->dumper) == 0 && !ferror(pcap_dump_file(writer->dumper)) &&
           !writer->lost;
}

void capture_close(struct capture_writer *writer)
{
    if (!writer)
        return;
    if (writer->dumper)
        pcap_dump_close(writer->dumper);
    if (writer->pcap)
        pcap_close(writer->pcap);
    free(writer);
}
