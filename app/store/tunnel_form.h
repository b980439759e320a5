/*
 * A tunnel's settings as JSON, but for its name, ID and origin. They hold addresses and labels, not
 * the network file's names for them, so they mean the same whatever becomes of that file.
 */
#pragma once

#include "te/tunnel/tunnel.h"

/* The caller frees it. NULL when out of memory. */
char *tunnel_form_write(const struct tunnel_config *config);
/* Into settings that are zeroed. False if any of it is not understood; clear them either way. */
bool tunnel_form_read(const char *text, struct tunnel_config *config);
