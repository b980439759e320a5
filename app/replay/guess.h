/* A network file for the replayed router and its neighbours, from the capture alone. */
#pragma once

#include "app/replay/conduct.h"

/* The caller frees the text. NULL when out of memory. */
char *guess_network(struct conduct *conduct);
/* The keys that let a link carry all of the router's LSPs, as a new JSON object. */
json_t *guess_link_keys(const struct conduct *conduct);
