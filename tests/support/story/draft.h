/* Messages in the name of a story's external nodes, for playing somebody else's router. */
#pragma once

#include "tests/support/story/story.h"

enum { DRAFT_SIZE = 8192 };

struct draft {
    uint8_t type, flags;
    struct packet packet; /* all but its message */
    size_t length;
    uint8_t objects[DRAFT_SIZE];
};

/* An empty message from `from` over the control channel of a link. */
struct draft draft_of(const struct story *story, const char *from, const char *link, uint8_t type);
/*
 * A minimal Path of tunnel 1, LSP 1, named "theirs", from `from` to the router ID of `to`, with no
 * ERO and a refresh period of 30 s. On a packet link it is plain MPLS; on any other it is
 * generalized, with an IF_ID hop. It asks for no bandwidth, at priority 7.
 */
struct draft draft_path(const struct story *story, const char *from, const char *link,
                        const char *to);
/* The fixed-filter Resv, with a label of 32 bits, by which its addressee answers a Path. */
struct draft draft_resv(const struct sent *path, uint32_t label);
/* The PathErr by which its addressee answers a Path. */
struct draft draft_path_err(const struct sent *path, uint8_t flags, uint8_t code, uint16_t value);

/* Appends an object. */
void draft_add(struct draft *draft, const struct object *object);
/* Appends an object from 32-bit words, whatever they mean. */
void draft_add_words(struct draft *draft, uint8_t class_num, uint8_t ctype, const uint32_t *words,
                     size_t count);
/* Replaces the first object of its class, or appends it. */
void draft_set(struct draft *draft, const struct object *object);
/* Removes every object of the class. */
void draft_remove(struct draft *draft, uint8_t class_num);

#define DRAFT_ADD(draft, class, ...)                                                               \
    draft_add(draft, &(struct object){.class_num = (class), __VA_ARGS__})
#define DRAFT_SET(draft, class, ...)                                                               \
    draft_set(draft, &(struct object){.class_num = (class), __VA_ARGS__})
#define DRAFT_WORDS(draft, class, ctype, ...)                                                      \
    draft_add_words(draft, class, ctype, (uint32_t[]){__VA_ARGS__},                                \
                    sizeof((uint32_t[]){__VA_ARGS__}) / 4)

/*
 * Sets an EXPLICIT_ROUTE or RECORD_ROUTE from words: "192.0.2.1", "10.0.0.0/8", "192.0.2.1#7"
 * (unnumbered), "AS64500", "label=0x24000000" and "upstream=17". A leading '~' makes one loose.
 */
void draft_set_route(struct draft *draft, uint8_t class_num, const char *words);
/* A message's route in those words. */
struct phrase route_words(const struct sent *sent, uint8_t class_num);

/* Hands it to a node at once. */
void hand_over(struct story *story, const char *to, const struct draft *draft);
/* The same, and lets the network settle. */
void deliver(struct story *story, const char *to, const struct draft *draft);
