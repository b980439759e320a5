/*
 * Listens for notifications, asks their agents for the rest, and prints each once it is complete.
 * Those of one agent about one tunnel keep their order.
 */
#pragma once

#include "app/traps/directory.h"
#include "app/traps/hook.h"

struct receiver;

/*
 * It ends the loop once it has printed as many as the options ask for. The hook may be NULL, and
 * must outlive it. NULL, with the reason.
 */
struct receiver *receiver_open(struct event_base *base, const struct directory *directory,
                               struct hook *hook, struct phrase *why);
/* Prints what still waits for an agent. False if the output could not be written. */
bool receiver_close(struct receiver *receiver);
