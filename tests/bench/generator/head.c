#include "tests/bench/generator/roles.h"

#include "app/linux/clock.h"
#include "rsvp/wire/message.h"
#include "rsvp/wire/subobject.h"
#include "tests/bench/generator/port.h"

#include <err.h>
#include <netinet/ip.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define GIVES_UP_AFTER (5 * SECOND)

/* An LSP's number is its tunnel ID, with the rest of its bits in the extended tunnel ID. */
enum { TUNNEL_ID_AT = 6, NAME_AT = 4, TUNNEL_IDS = 50000 };

struct progress {
    usec asked_at;
    usec expires; /* of its Resv, by RFC 2205 section 3.7; 0 until there is one */
};

struct head {
    const struct head_plan *plan;
    struct raw_port port;
    uint8_t path[PORT_PACKET_SIZE];
    size_t path_length, session_at, attribute_at;
    struct progress *lsps;
    usec *delays;
    uint32_t asked, up, lapses, complaints;
    usec last_up;
};

static struct address address_of(in_addr_t address)
{
    return address_from_ipv4(ntohl(address));
}

static void write_hop(struct writer *writer, in_addr_t address)
{
    const struct address hop = address_of(address);

    if (address != 0)
        write_subobject(writer, ROUTE_EXPLICIT,
                        &(struct subobject){.kind = SUBOBJECT_HOP, .hop = hop_of_address(&hop)});
}

static void write_route(struct writer *writer, uint8_t class_num, in_addr_t first, in_addr_t second)
{
    uint8_t bytes[16];
    struct writer hops = WRITER_ON(bytes);

    write_hop(&hops, first);
    write_hop(&hops, second);
    WRITE_OBJECT(writer, class_num, .subobjects = written(&hops));
}

static void draft_path(struct head *head)
{
    static const uint8_t name[] = "l0000000";
    static const uint8_t controlled_load[] = {SERVICE_CONTROLLED_LOAD, 0, 0, 0};
    const struct head_plan *plan = head->plan;
    const struct address local = address_of(plan->local);
    struct writer writer = WRITER_ON(head->path);

    write_header(&writer, MESSAGE_PATH, 0, IPDEFTTL);
    WRITE_OBJECT(&writer, CLASS_SESSION, .session = {address_of(plan->tail), local, 0});
    WRITE_OBJECT(&writer, CLASS_RSVP_HOP, .hop = {.address = local, .handle = 1});
    WRITE_OBJECT(&writer, CLASS_TIME_VALUES, .refresh_ms = (uint32_t)(plan->refresh / MILLISECOND));
    write_route(&writer, CLASS_EXPLICIT_ROUTE, plan->via, plan->tail);
    WRITE_OBJECT(&writer, CLASS_LABEL_REQUEST, .label_request.payload = PAYLOAD_IPV4);
    WRITE_OBJECT(&writer, CLASS_SESSION_ATTRIBUTE,
                 .attribute = {.setup_priority = PRIORITY_LOWEST,
                               .holding_priority = PRIORITY_LOWEST,
                               .flags = SESSION_SHARED_EXPLICIT |
                                        (plan->records ? SESSION_RECORD_LABELS : 0),
                               .name = {name, sizeof name - 1}});
    WRITE_OBJECT(&writer, CLASS_SENDER_TEMPLATE, .sender = {local, 1});
    WRITE_OBJECT(&writer, CLASS_SENDER_TSPEC, .spec.traffic = traffic_of_rate(0));
    WRITE_OBJECT(&writer, CLASS_ADSPEC,
                 .adspec = {.has_general = true,
                            .hops = 1,
                            .bandwidth = 1000000000,
                            .mtu = PORT_PACKET_SIZE,
                            .rest = {controlled_load, sizeof controlled_load}});
    if (plan->records)
        write_route(&writer, CLASS_RECORD_ROUTE, plan->local, 0);
    head->path_length = writer.length;
    head->session_at = contents_at(written(&writer), CLASS_SESSION);
    head->attribute_at = contents_at(written(&writer), CLASS_SESSION_ATTRIBUTE);
}

static void queue_path(struct head *head, uint32_t number)
{
    uint8_t *path =
        port_queue(&head->port, (struct span){head->path, head->path_length}, head->plan->tail);
    struct writer session = {.data = path + head->session_at + TUNNEL_ID_AT, .capacity = 6};
    uint8_t *digit = path + head->attribute_at + NAME_AT + sizeof "l0000000" - 1;

    write_u16(&session, (uint16_t)(1 + number % TUNNEL_IDS));
    write_u32(&session, ntohl(head->plan->local) + number / TUNNEL_IDS);
    for (uint32_t rest = number; rest > 0; rest /= 10)
        *--digit = (uint8_t)('0' + rest % 10);
}

static void note_answer(struct head *head, struct span message, usec now)
{
    const uint8_t type = message.data[1];
    const size_t at = contents_at(message, CLASS_SESSION);
    const size_t period_at = contents_at(message, CLASS_TIME_VALUES);

    head->complaints += type == MESSAGE_PATH_ERR || type == MESSAGE_RESV_TEAR;
    if (type != MESSAGE_RESV || at == 0 || period_at == 0 || contents_at(message, CLASS_LABEL) == 0)
        return;
    struct reader session = {.rest = {message.data + at + TUNNEL_ID_AT, 6}};
    const uint32_t low = read_u16(&session) - 1U;
    const uint32_t number = low + (read_u32(&session) - ntohl(head->plan->local)) * TUNNEL_IDS;

    if (number >= head->asked)
        return;
    struct progress *lsp = &head->lsps[number];

    if (lsp->expires == 0) {
        head->delays[head->up++] = now - lsp->asked_at;
        head->last_up = now;
    } else if (lsp->expires < now) {
        head->lapses++;
    }
    lsp->expires = now + read_u32(&(struct reader){.rest = {message.data + period_at, 4}}) *
                             MILLISECOND * 21 / 4;
}

static void listen_for(struct head *head, usec patience)
{
    const unsigned count = port_receive(&head->port, patience);
    const usec now = monotonic_time();

    for (unsigned i = 0; i < count; i++)
        note_answer(head, port_message(&head->port, i), now);
}

static bool may_ask(const struct head *head)
{
    return head->asked < head->plan->count && head->asked - head->up < head->plan->window;
}

static void set_up(struct head *head)
{
    while (head->up < head->plan->count && monotonic_time() - head->last_up < GIVES_UP_AFTER) {
        if (head->plan->pause > 0 && may_ask(head))
            usleep((useconds_t)head->plan->pause);
        const usec now = monotonic_time();

        for (; may_ask(head) && head->port.out.count < PORT_BATCH; head->asked++) {
            head->lsps[head->asked].asked_at = now;
            queue_path(head, head->asked);
        }
        port_flush(&head->port);
        listen_for(head, may_ask(head) ? 0 : 100 * MILLISECOND);
    }
}

/* Refreshes all at an even pace. */
static void hold(struct head *head)
{
    const struct head_plan *plan = head->plan;
    const usec start = monotonic_time();

    for (uint64_t sent = 0; sent < (uint64_t)plan->count * plan->periods;) {
        const uint64_t due = (uint64_t)((monotonic_time() - start) * plan->count / plan->refresh);

        for (; sent < due && head->port.out.count < PORT_BATCH; sent++)
            queue_path(head, (uint32_t)(sent % plan->count));
        port_flush(&head->port);
        listen_for(head, sent < due ? 0 : MILLISECOND);
    }
    for (uint32_t i = 0; i < plan->count; i++)
        head->lapses += head->lsps[i].expires < monotonic_time();
}

static int by_length(const void *a, const void *b)
{
    return COMPARE(*(const usec *)a, *(const usec *)b);
}

int play_head(const struct head_plan *plan)
{
    static struct head head;

    head.plan = plan;
    head.lsps = calloc(plan->count, sizeof *head.lsps);
    head.delays = calloc(plan->count, sizeof *head.delays);
    if (!head.lsps || !head.delays)
        errx(EXIT_FAILURE, "out of memory");
    port_open(&head.port, plan->local, SENDS_ROUTER_ALERT);
    draft_path(&head);
    const usec start = head.last_up = monotonic_time();

    set_up(&head);
    const usec took = head.last_up - start;

    if (head.up == plan->count)
        hold(&head);

    qsort(head.delays, head.up, sizeof *head.delays, by_length);
    printf("{\"up\": %u, \"per_second\": %.0f, \"median_us\": %lld, \"lapses\": %u, "
           "\"complaints\": %u}\n",
           head.up, took > 0 ? (double)head.up * SECOND / (double)took : 0,
           (long long)head.delays[head.up / 2], head.lapses, head.complaints);
    return head.up == plan->count ? EXIT_SUCCESS : EXIT_FAILURE;
}
