/* A request's "settings", read as the keys of a tunnel in the network file. */
#pragma once

#include "app/control/exchange.h"

/*
 * Reads them on top of `config`, as network_parse_tunnel does. Takes over `fixed`, an object of the
 * keys that the command's arguments give. False after failing.
 */
bool read_tunnel_settings(struct exchange *exchange, const struct topology_node *head,
                          json_t *fixed, struct tunnel_config *config);
