/* A tunnel with recovery, "blue" from a to z, on a ring with a short and a long side. */
#pragma once

#include "tests/support/story/audit.h"
#include "tests/support/story/tamper.h"

#define RING "a-b; b-c; c-z; a-d metric: 2; d-e; e-z"
#define SHORT_SIDE "a-b b-c c-z"
#define LONG_SIDE "a-d d-e e-z"

/* The first word of PROTECTION, from the diagram of RFC 4872 section 14.1. */
#define S_BIT UINT32_C(0x80000000)
#define P_BIT UINT32_C(0x40000000)
#define O_BIT UINT32_C(0x10000000)
#define LSP_FLAGS(flags) ((uint32_t)(flags) << 16)

enum purpose_in_pair { WORKING, PROTECTING };

/* Signals it both ways, to revert after a minute, and lets the network settle. */
struct story *protected_story(const char *network, const char *keys);
/* Deletes the tunnel, which must leave nothing behind. */
void end_protected_story(struct story *story);

/* The node's newest such LSP that has not failed, or NULL. */
struct lsp *lsp_for(const struct story *story, const char *node, enum purpose_in_pair purpose);
/* The links of each, as the head has recorded them; "" for one that it does not have. */
void expect_pair(struct story *story, const char *working, const char *protecting);
/* Both ends receive from that LSP alone, and the head entry is up and shows it. */
void expect_in_use(const struct story *story, enum purpose_in_pair purpose);
/* A word of an object in a message, counted from the one after its header. */
uint32_t word_in(const struct sent *sent, uint8_t class_num, size_t word);
