/* A packet in one line. */
#pragma once

#include "app/decode/labels.h"
#include "rsvp/wire/packet.h"

struct packet_summary {
    struct phrase type;  /* "Resv" */
    struct phrase words; /* "tunnel 1, LSP 2, label 193.1THz" */
};

/* Takes any bytes, and teaches `labels` what the packet's Paths ask for. */
struct packet_summary summarize_packet(const struct packet *packet, struct label_context *labels);
