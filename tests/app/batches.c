/* Datagrams that are sent and read in batches, over UDP on loopback. */
#include "app/linux/listener.h"
#include "app/linux/send_queue.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <event2/event.h>
#include <string.h>
#include <unistd.h>

enum { MANY = 150 };

static struct event_base *base;
static uint32_t heard[MANY], refused[MANY];
static size_t heard_count, refused_count;

static uint32_t number_in(const struct datagram *datagram)
{
    uint32_t number;

    memcpy(&number, datagram->bytes.data, sizeof number);
    return number;
}

static void hear(void *context, const struct datagram *datagram)
{
    (void)context;
    heard[heard_count++] = number_in(datagram);
}

static void note_refusal(void *context, const struct datagram *datagram)
{
    (void)context;
    refused[refused_count++] = number_in(datagram);
}

static struct listener *listen_at(struct endpoint *endpoint)
{
    struct listener *listener =
        listener_new(base, datagram_socket(AF_INET, SOCK_DGRAM, 0), hear, NULL);

    *endpoint = (struct endpoint){address_from_ipv4(INADDR_LOOPBACK), free_udp_port()};
    cr_assert(listener && datagram_bind(listener_socket(listener), endpoint));
    return listener;
}

static bool has_heard(size_t count)
{
    event_base_loop(base, EVLOOP_NONBLOCK);
    return heard_count >= count;
}

static void start(void)
{
    base = event_base_new();
}

static void stop(void)
{
    event_base_free(base);
}

TestSuite(batches, .init = start, .fini = stop);

Test(batches, queued_datagrams_keep_their_order_and_a_refused_one_is_handed_back)
{
    enum { TOO_LONG_TO_QUEUE = 40, TO_PORT_ZERO = 70 };
    static uint32_t bytes[1000];
    struct endpoint far;
    struct listener *listener = listen_at(&far);
    struct send_queue *queue = send_queue_new(base, note_refusal, NULL);
    const int sender = datagram_socket(AF_INET, SOCK_DGRAM, 0);
    size_t sent_singly = 0;

    for (uint32_t i = 0; i < MANY; i++) {
        const struct datagram datagram = {
            .remote = {far.address, i == TO_PORT_ZERO ? 0 : far.port},
            .bytes = {(const uint8_t *)bytes, i == TOO_LONG_TO_QUEUE ? sizeof bytes : sizeof i}};

        bytes[0] = i;
        if (!send_queue_take(queue, sender, &datagram))
            sent_singly += datagram_send(sender, &datagram);
    }
    WAIT_UNTIL(has_heard(MANY - 1), "the datagrams");
    cr_expect_eq(sent_singly, 2);
    cr_expect(refused_count == 1 && refused[0] == TO_PORT_ZERO);
    for (uint32_t i = 0; i < MANY - 1; i++)
        cr_assert_eq(heard[i], i + (i >= TO_PORT_ZERO));
    send_queue_free(queue);
    listener_free(listener);
    close(sender);
}

static bool stamps_on_arrival(int sender, const struct endpoint ends[2])
{
    heard_count = 0;
    for (uint32_t i = 0; i < 3; i++)
        datagram_send(sender, &(struct datagram){ends[i % 2], .bytes = {(uint8_t *)&i, sizeof i}});
    WAIT_UNTIL(has_heard(3), "the datagrams");
    return heard[0] == 0 && heard[1] == 1;
}

Test(batches, twins_deliver_more_than_a_batch_in_the_order_of_arrival)
{
    struct endpoint ends[2];
    struct listener *twins[] = {listen_at(&ends[0]), listen_at(&ends[1])};
    const int sender = datagram_socket(AF_INET, SOCK_DGRAM, 0);

    cr_assert(listener_interleave(twins[0], twins[1]));
    /* The kernel begins to stamp packets a moment after it is first asked to. */
    WAIT_UNTIL(stamps_on_arrival(sender, ends), "time stamps");
    heard_count = 0;
    for (uint32_t i = 0; i < MANY; i++)
        cr_assert(datagram_send(sender, &(struct datagram){ends[i % 50 > 44 || i % 7 == 0],
                                                           .bytes = {(uint8_t *)&i, sizeof i}}));
    WAIT_UNTIL(has_heard(MANY), "the datagrams");
    for (uint32_t i = 0; i < MANY; i++)
        cr_assert_eq(heard[i], i);
    listener_free(twins[0]);
    listener_free(twins[1]);
    close(sender);
}
