/* The routers that do only the socket work, against which gmplsd is measured. */
#include "tests/bench/generator/roles.h"

#include "app/linux/clock.h"
#include "rsvp/wire/message.h"
#include "tests/bench/generator/port.h"

#include <netinet/ip.h>
#include <stdio.h>
#include <stdlib.h>

#define PATIENCE (100 * MILLISECOND)

enum { SESSION_SIZE = 12, SENDER_SIZE = 8 };

static struct raw_port port;

static void announce(void)
{
    puts("ready");
    fflush(stdout);
}

static struct span draft_resv(struct writer *writer, in_addr_t local)
{
    const struct address own = address_from_ipv4(ntohl(local));

    write_header(writer, MESSAGE_RESV, 0, IPDEFTTL);
    WRITE_OBJECT(writer, CLASS_SESSION, .session = {own, own, 0});
    WRITE_OBJECT(writer, CLASS_RSVP_HOP, .hop.address = own);
    WRITE_OBJECT(writer, CLASS_TIME_VALUES, .refresh_ms = 600000);
    WRITE_OBJECT(writer, CLASS_STYLE, .style = STYLE_SHARED_EXPLICIT);
    WRITE_OBJECT(writer, CLASS_FLOWSPEC, .spec.traffic = traffic_of_rate(0));
    WRITE_OBJECT(writer, CLASS_FILTER_SPEC, .sender.address = own);
    WRITE_OBJECT(writer, CLASS_LABEL, .label = label_from_word(LABEL_MPLS, LABEL_IMPLICIT_NULL));
    return written(writer);
}

static void answer(struct span path, struct span resv)
{
    const size_t session = contents_at(path, CLASS_SESSION);
    const size_t hop = contents_at(path, CLASS_RSVP_HOP);
    const size_t sender = contents_at(path, CLASS_SENDER_TEMPLATE);
    in_addr_t previous;

    if (path.data[1] != MESSAGE_PATH || session == 0 || hop == 0 || sender == 0)
        return;
    memcpy(&previous, path.data + hop, sizeof previous);
    uint8_t *sent = port_queue(&port, resv, previous);

    memcpy(sent + contents_at(resv, CLASS_SESSION), path.data + session, SESSION_SIZE);
    memcpy(sent + contents_at(resv, CLASS_RSVP_HOP) + 4, path.data + hop + 4, 4);
    memcpy(sent + contents_at(resv, CLASS_FILTER_SPEC), path.data + sender, SENDER_SIZE);
}

int play_floor(in_addr_t local, usec duration)
{
    uint8_t bytes[PORT_PACKET_SIZE];
    const struct span resv = draft_resv(&WRITER_ON(bytes), local);

    port_open(&port, local, 0);
    announce();
    for (const usec end = monotonic_time() + duration; monotonic_time() < end; port_flush(&port))
        for (unsigned i = 0, count = port_receive(&port, PATIENCE); i < count; i++)
            answer(port_message(&port, i), resv);
    return EXIT_SUCCESS;
}

int play_relay(in_addr_t towards_head, in_addr_t towards_tail, in_addr_t head, usec duration)
{
    port_open(&port, INADDR_ANY, TAKES_ROUTER_ALERT);
    announce();
    for (const usec end = monotonic_time() + duration; monotonic_time() < end; port_flush(&port)) {
        for (unsigned i = 0, count = port_receive(&port, PATIENCE); i < count; i++) {
            const struct span message = port_message(&port, i);
            const bool is_path = message.data[1] == MESSAGE_PATH;
            const size_t hop = contents_at(message, CLASS_RSVP_HOP);

            if (hop != 0 && (is_path || message.data[1] == MESSAGE_RESV))
                memcpy(port_queue(&port, message, is_path ? port_destination(&port, i) : head) +
                           hop,
                       is_path ? &towards_tail : &towards_head, sizeof head);
        }
    }
    return EXIT_SUCCESS;
}
