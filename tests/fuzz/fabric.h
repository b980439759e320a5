/* gmpls-fabric in this process, with a daemon's end of its socket. It has no network or device. */
#pragma once

#include "te/base/text.h"

struct event_base;

/* The path must last until the end. */
void fabric_begin(struct event_base *base, const char *path);
/* Connects first, if need be, and checks what comes back. */
void fabric_send(struct span line);
void fabric_hang_up(void);
/*
 * "#labelled HEX" and "#framed HEX" arrive on every wire, and "#packet HEX" from every device.
 * False for any other line.
 */
bool fabric_take_frame(struct span line);
/* Once its cross-connects are removed, nothing may be left of them. */
void fabric_end(void);
