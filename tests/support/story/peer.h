/* Stories in which one node of ours stands between routers that the test plays. */
#pragma once

#include "tests/support/story/draft.h"

#define PACKET_LINK "switching: psc1, bandwidth: 10G"

/*
 * a - b - c on packet links, where only b runs, and sends no Hellos. `rsvp_keys` are further keys
 * of its rsvp mapping.
 */
struct story *between_peers(const char *rsvp_keys);
/* Hands b the Path, and then c's answer with label 100, which it returns. */
struct draft carry_through(struct story *story, const struct draft *path);

/* A packet's message, to be changed or sent again. */
struct draft draft_from(const struct packet *packet);
/* Makes it a message of another type, with no TIME_VALUES. */
struct draft draft_tear(const struct draft *message, uint8_t type);

/* The class numbers of a message's objects, in order: "1 3 5". */
struct phrase classes_in(const struct sent *sent);
uint32_t label_in(const struct sent *sent, uint8_t class_num);
void expect_error_spec(const struct sent *sent, uint8_t code, uint16_t value);
uint64_t drops_at(const struct story *story, const char *node, enum drop_reason reason);

/* One frame of a file in ../shared/captures. Valid until the next call. */
const struct packet *captured_frame(const char *file, uint64_t frame);
/* Hands a node that frame exactly as it was captured, and lets the network settle. */
void play_frame(struct story *story, const char *to, const char *file, uint64_t frame);
