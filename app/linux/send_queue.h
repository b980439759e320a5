/* Sends the datagrams of one turn of the event loop with few system calls. */
#pragma once

#include "app/linux/datagram.h"

struct event_base;
struct send_queue;

/*
 * `refused` gets each datagram that the kernel would not take in a batch, to be tried by itself.
 * NULL when out of memory.
 */
struct send_queue *send_queue_new(struct event_base *base,
                                  void (*refused)(void *context, const struct datagram *datagram),
                                  void *context);
/* Sends what still waits, so free it before the sockets. Does nothing for NULL. */
void send_queue_free(struct send_queue *queue);

/*
 * Takes a copy, which leaves in its order before the loop next waits. False if the caller is to
 * send it now: the first of a turn, a very long one, and all if there is no queue.
 */
bool send_queue_take(struct send_queue *queue, int descriptor, const struct datagram *datagram);
