#include "app/linux/send_queue.h"

#include <event2/event.h>
#include <stdlib.h>
#include <string.h>

/* A batch is short, so that the neighbour can work on one while we fill the next. */
enum { BATCH = 32, LONGEST_QUEUED = 2048 };

struct queued {
    struct datagram datagram;
    struct datagram_parts parts;
    uint8_t bytes[LONGEST_QUEUED];
};

struct send_queue {
    struct event *end_of_turn;
    void (*refused)(void *context, const struct datagram *datagram);
    void *context;
    bool in_turn;
    int descriptor;
    unsigned count;
    struct mmsghdr messages[BATCH];
    struct queued queued[BATCH];
};

static void flush(struct send_queue *queue)
{
    for (unsigned done = 0; done < queue->count;) {
        const int sent =
            sendmmsg(queue->descriptor, &queue->messages[done], queue->count - done, 0);

        if (sent > 0)
            done += (unsigned)sent;
        else
            queue->refused(queue->context, &queue->queued[done++].datagram);
    }
    queue->count = 0;
}

static void end_turn(evutil_socket_t descriptor, short what, void *context)
{
    struct send_queue *queue = context;

    (void)descriptor;
    (void)what;
    flush(queue);
    queue->in_turn = false;
}

bool send_queue_take(struct send_queue *queue, int descriptor, const struct datagram *datagram)
{
    if (!queue)
        return false;
    if (!queue->in_turn) {
        queue->in_turn = true;
        event_active(queue->end_of_turn, 0, 0);
        return false;
    }
    const bool fits = datagram->bytes.length <= LONGEST_QUEUED;

    if (!fits || descriptor != queue->descriptor)
        flush(queue);
    if (!fits)
        return false;
    struct queued *queued = &queue->queued[queue->count];

    queued->datagram = *datagram;
    queued->datagram.bytes.data =
        memcpy(queued->bytes, datagram->bytes.data, datagram->bytes.length);
    queue->messages[queue->count].msg_hdr = datagram_message(&queued->datagram, &queued->parts);
    queue->descriptor = descriptor;
    if (++queue->count == BATCH)
        flush(queue);
    return true;
}

struct send_queue *send_queue_new(struct event_base *base,
                                  void (*refused)(void *context, const struct datagram *datagram),
                                  void *context)
{
    struct send_queue *queue = calloc(1, sizeof *queue);

    if (!queue || !(queue->end_of_turn = event_new(base, -1, 0, end_turn, queue))) {
        free(queue);
        return NULL;
    }
    queue->refused = refused;
    queue->context = context;
    return queue;
}

void send_queue_free(struct send_queue *queue)
{
    if (!queue)
        return;
    flush(queue);
    event_free(queue->end_of_turn);
    free(queue);
}
