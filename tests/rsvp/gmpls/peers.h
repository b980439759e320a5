/* Playing the GMPLS routers on both sides of a real node, and reading what it says to them. */
#pragma once

#include "tests/support/story/tamper.h"

/* Only b runs. Each argument is keys: of b, and of its links to a and to c. */
struct story *b_between_peers(const char *b, const char *a_b, const char *b_c);

struct label generalized(uint32_t word);
/* A Path from a, with an upstream label. */
struct draft two_way_path(const struct story *story, const char *to, uint32_t upstream_label);
/* Has c answer b's last Path. */
void c_reserves(struct story *story, uint32_t label);
/* Signals "theirs" from a to c on the first channel. Both ends ask for Notify messages. */
void peers_signal(struct story *story);

/* Of the last such message from a node. */
uint32_t label_sent(const struct story *story, const char *from, uint8_t type, uint8_t class_num);
/* The n of each wavelength that the message's inclusive lists name, ascending: "0 2 3". */
struct phrase channels_listed(const struct sent *sent, uint8_t class_num);

/* The last PathErr from a node must give this Routing Problem. Returns it. */
const struct sent *expect_routing_problem(const struct story *story, const char *from,
                                          uint16_t value);
