#include "tests/install/embedder.h"

#include <bsd/sys/queue.h>
#include <stdlib.h>
#include <sys/param.h>

struct letter {
    TAILQ_ENTRY(letter) queue;
    struct gmpls_packet packet;
    uint8_t bytes[];
};

struct guest guests[GUESTS];
struct gmpls_network *triangle;
int64_t embedder_time;
static TAILQ_HEAD(, letter) letters = TAILQ_HEAD_INITIALIZER(letters);

static int64_t now(void *context)
{
    (void)context;
    return embedder_time;
}

static void wake(void *context, int64_t at)
{
    ((struct guest *)context)->wake_at = at;
}

static uint64_t draw(void *context)
{
    static uint64_t state;

    (void)context;
    return state += UINT64_C(0x9e3779b97f4a7c15);
}

static void post(void *context, const struct gmpls_packet *packet)
{
    enum { PATH = 1 };
    struct guest *guest = context;
    struct letter *letter = malloc(sizeof *letter + packet->length);

    cr_assert_not_null(letter);
    letter->packet = *packet;
    memcpy(letter->bytes, packet->message, packet->length);
    TAILQ_INSERT_TAIL(&letters, letter, queue);
    if (packet->message[1] == PATH && guest->first_path.length == 0)
        guest->first_path = *packet;
    if (guest->on_send)
        guest->on_send(guest);
}

static void complain(void *context, const char *text)
{
    struct guest *guest = context;

    guest->complaints = formatted("%s%s\n", guest->complaints, text);
}

static void notice(void *context, const struct gmpls_event *event)
{
    static const char *const names[] = {
        [GMPLS_EVENT_TUNNEL_UP] = "up",       [GMPLS_EVENT_TUNNEL_DOWN] = "down",
        [GMPLS_EVENT_TUNNEL_MOVED] = "moved", [GMPLS_EVENT_TUNNEL_REMOVED] = "removed",
        [GMPLS_EVENT_LINK_UP] = "link up",    [GMPLS_EVENT_LINK_DOWN] = "link down",
    };
    struct guest *guest = context;

    guest->events = formatted("%s%s %s\n", guest->events, event->name, names[event->type]);
    if (guest->on_notice)
        guest->on_notice(guest);
}

static void write_log(void *context, enum gmpls_log_level level, const char *text)
{
    struct guest *guest = context;

    guest->log = formatted("%s%d %s\n", guest->log, level, text);
}

struct gmpls_host embedder_host(struct guest *guest)
{
    *guest = (struct guest){.wake_at = INT64_MAX, .events = "", .log = "", .complaints = ""};
    return (struct gmpls_host){
        sizeof(struct gmpls_host), guest, now, now, wake, draw, post, complain, notice, write_log,
        GMPLS_LOG_WARNING};
}

void embedder_start(const char *more)
{
    const char *text = formatted(
        "nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}, c: {router-id: 192.0.2.3}}\n"
        "links:\n"
        "  - name: a-b\n"
        "    ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]\n"
        "    channels: &band {spacing: 50GHz, first: 193.1THz, count: 4}\n"
        "  - {name: b-c, ends: [{node: b, id: 2}, {node: c, id: 1}], channels: *band}\n"
        "  - {name: c-a, ends: [{node: c, id: 2}, {node: a, id: 2}], channels: *band, metric: 9}\n"
        "%s\n",
        more);

    triangle = gmpls_network_parse("triangle", text, NULL, NULL);
    cr_assert_not_null(triangle);
    for (int i = 0; i < GUESTS; i++) {
        const struct gmpls_host host = embedder_host(&guests[i]);
        guests[i].node = gmpls_node_new(triangle, formatted("%c", 'a' + i), &host);
        cr_assert_not_null(guests[i].node, "%s", guests[i].complaints);
    }
    /* The nodes keep it. */
    gmpls_network_free(triangle);
}

static void deliver(void)
{
    struct letter *letter;

    while ((letter = TAILQ_FIRST(&letters))) {
        const struct gmpls_packet *packet = &letter->packet;
        const char *to = gmpls_network_node_at(triangle, &packet->next_hop);

        TAILQ_REMOVE(&letters, letter, queue);
        cr_assert_not_null(to);
        gmpls_node_receive(guests[*to - 'a'].node, &packet->source, &packet->destination,
                           letter->bytes, packet->length);
        free(letter);
    }
}

void embedder_run(int seconds)
{
    const int64_t end = embedder_time + seconds * INT64_C(1000000);

    for (;;) {
        struct guest *next = guests;

        deliver();
        for (struct guest *guest = guests; guest < guests + GUESTS; guest++)
            next = guest->wake_at < next->wake_at ? guest : next;
        if (next->wake_at > end)
            break;
        embedder_time = MAX(embedder_time, next->wake_at);
        next->wake_at = INT64_MAX;
        gmpls_node_run_timers(next->node);
    }
    embedder_time = end;
}

void embedder_stop(void)
{
    if (guests[A].node)
        embedder_run(0);
    for (int i = 0; i < GUESTS; i++)
        gmpls_node_free(guests[i].node);
}
