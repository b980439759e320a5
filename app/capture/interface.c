#include "app/capture/interface.h"

enum { SNAPSHOT_SIZE = 65535 + 128, BUFFER_SIZE = 32 << 20, BATCH_MS = 50 };

/* The kernel cannot see into later fragments, IPv6 extension headers, VLAN tags or MPLS labels. */
static const char may_be_rsvp[] = "ip proto 46 or udp port (1698 or 1699 or 3455)"
                                  " or (ip and ip[6:2] & 0x1fff != 0)"
                                  " or (ip6 and not ip6[6] = 6 and not ip6[6] = 17)"
                                  " or not (ip or ip6)";

static bool set_filter(pcap_t *pcap)
{
    struct bpf_program program;

    if (pcap_compile(pcap, &program, may_be_rsvp, 1, PCAP_NETMASK_UNKNOWN) != 0)
        return false;

    const bool set = pcap_setfilter(pcap, &program) == 0;
    pcap_freecode(&program);
    return set;
}

pcap_t *open_interface(const char *name, struct phrase *why)
{
    char error[PCAP_ERRBUF_SIZE];
    pcap_t *pcap = pcap_create(name, error);

    if (!pcap) {
        *why = phrase("cannot listen on %s: %s", name, error);
        return NULL;
    }
    pcap_set_snaplen(pcap, SNAPSHOT_SIZE);
    pcap_set_buffer_size(pcap, BUFFER_SIZE);
    /* Immediate mode would give each packet a slot of the snapshot's size, and drop bursts. */
    pcap_set_timeout(pcap, BATCH_MS);

    const int status = pcap_activate(pcap);
    if (status >= 0 && set_filter(pcap))
        return pcap;
    *why =
        phrase("cannot listen on %s: %s", name,
               status == PCAP_ERROR_PERM_DENIED      ? "that needs root or CAP_NET_RAW"
               : status == PCAP_ERROR_NO_SUCH_DEVICE ? "there is no such interface; see `ip link`"
               : *pcap_geterr(pcap)                  ? pcap_geterr(pcap)
                                                     : pcap_statustostr(status));
    pcap_close(pcap);
    return NULL;
}
