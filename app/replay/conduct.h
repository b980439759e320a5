/* What one router of a capture did: the LSPs that it had, in which roles, and for how long. */
#pragma once

#include "app/decode/memory.h"
#include "app/decode/routers.h"

struct lsp_name {
    struct session_key session;
    struct sender sender;
};

/* When it first came up, and first went down after that, from the start. NEVER if it did not. */
struct lifetime {
    usec up, down;
};

struct captured_lsp {
    const struct recorded *path; /* its first */
    struct lsp_name name;
    bool arrives, leaves; /* the capture has its Path coming to the router, and going on */
    struct lifetime lifetime;
};

/* It borrows the recording, which is in order of time, and its routers. */
struct conduct {
    const struct recording *recording;
    const struct routers *routers;
    struct address self;
    struct captured_lsp *lsps;
    size_t lsp_count, lsp_capacity;
    struct memory positions; /* in `lsps` */
};

/* Fills in the LSPs. False when out of memory. */
bool conduct_read(struct conduct *conduct);
void conduct_clear(struct conduct *conduct);

bool conduct_sends(const struct conduct *conduct, const struct recorded *message);
bool conduct_receives(const struct conduct *conduct, const struct recorded *message);
/* From the first message of the capture. */
usec conduct_time(const struct conduct *conduct, const struct recorded *message);
/* NULL if the router had no such Path. */
struct captured_lsp *conduct_lsp(struct conduct *conduct, const struct lsp_name *name);
/* Without the Path that came to it, a transit router is played as the head. */
enum role conduct_role(const struct conduct *conduct, const struct captured_lsp *lsp);

/* Walks the LSPs that a message names. Start with {.rest = objects}. */
struct name_walk {
    struct span rest;
    struct lsp_name name;
};

/* `objects` are all of the message's. False at the end. */
bool next_lsp_name(struct span objects, struct name_walk *walk);
struct phrase session_key_text(const struct session_key *key);
struct phrase lsp_name_key(const struct lsp_name *name);
/* For people: its session name, or "tunnel 7". */
struct phrase captured_lsp_title(const struct captured_lsp *lsp);
void lifetime_note(struct lifetime *lifetime, usec time, bool up);
