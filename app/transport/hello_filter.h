/*
 * Hellos have a socket of their own, so that they neither wait behind a backlog nor are dropped
 * with it when the other socket is full. The kernel sorts them by these filters. Each function is
 * false, with errno.
 */
#pragma once

#include "te/base/language.h"

/* What a socket's datagrams start with. */
enum framing { FRAMING_MESSAGE, FRAMING_IP_PACKET };

/* For raw sockets, which each get a copy: has this one take only Hellos, or all but them. */
bool filter_hellos(int descriptor, enum framing framing, bool wanted);
/* Binds `hellos` to the port of the UDP socket `bound`, and steers them to it. */
bool steer_hellos(int bound, int hellos, enum framing framing);
