/* The Internet checksum, which RSVP (RFC 2205 section 3.1.1) shares with the IPv4 header. */
#pragma once

#include "te/base/language.h"

/* Of bytes in whole 32-bit words. It is zero if they hold their own checksum. */
uint16_t internet_checksum(struct span bytes);
