/* Opens a network interface for listening. */
#pragma once

#include "te/base/text.h"

#include <pcap/pcap.h>

/* It passes on little but what may be RSVP. NULL, with the reason. */
pcap_t *open_interface(const char *name, struct phrase *why);
