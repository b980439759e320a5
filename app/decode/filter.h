/*
 * Picks the messages of one tunnel. Only a Path has the name, and an Ack or Srefresh not even the
 * session, so it remembers the sessions and message IDs of what it has picked.
 */
#pragma once

#include "app/decode/memory.h"
#include "app/decode/walk.h"

/* Start with {.wanted = a name or a tunnel ID}. NULL picks everything. */
struct tunnel_filter {
    const char *wanted;
    struct memory picked;
};

/* Reads a regular file ahead, so that what comes before the tunnel's first Path is picked too. */
void filter_read_ahead(struct tunnel_filter *filter, const char *path);
/* A Bundle is picked if one of its messages is. Asking twice gives the same answer. */
bool filter_picks(struct tunnel_filter *filter, const struct shown_message *shown);
void filter_clear(struct tunnel_filter *filter);
