/*
 * Listens for notifications, asks their agents for the rest, and prints them in order of arrival.
 */
#pragma once

#include "app/traps/directory.h"

struct receiver;

/* It ends the loop once it has printed as many as the options ask for. NULL, with the reason. */
struct receiver *receiver_open(struct event_base *base, const struct directory *directory,
                               struct phrase *why);
/* Prints what still waits for an agent. False if the output could not be written. */
bool receiver_close(struct receiver *receiver);
