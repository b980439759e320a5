/* Free UDP ports on loopback, for programs that are about to be started. */
#pragma once

#include "app/linux/datagram.h"

/*
 * Leaves the endpoint as it is if that is on IPv4 loopback and free, and else makes it a free one
 * on 127.0.0.1. No other caller is given that port until this process ends. False, with the reason.
 */
bool claim_port(struct endpoint *endpoint, struct phrase *why);
