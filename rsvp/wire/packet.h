/* An RSVP message with the parts of the IP header that matter to it. */
#pragma once

#include "te/base/address.h"

enum { IP_PROTOCOL_RSVP = 46 };

struct packet {
    struct address source, destination;
    /* If set, the neighbour to hand it to, wherever IP routing would send the destination. */
    struct address next_hop;
    bool router_alert;
    uint8_t ttl;
    struct span message;
};
