/* A message that steps put together. Its lengths, checksum and digest always come out right. */
#pragma once

#include "rsvp/wire/message.h"
#include "sim/sim.h"
#include "tests/fuzz/script.h"

enum { FORGERY_SIZE = 4096 };

struct forgery {
    size_t to; /* a node of the scene */
    struct address source, destination;
    uint8_t type, flags;
    bool bundled;
    size_t length;
    uint8_t objects[FORGERY_SIZE];
};

struct forgery forgery_from(size_t to, const struct packet *packet);

/* The data of a step that starts a message with no objects. */
void forgery_read_header(struct forgery *forgery, struct reader *data);
void forgery_write_header(const struct forgery *forgery, struct writer *script);

/* `data` is the class, the C-Type and the contents. */
void forgery_add(struct forgery *forgery, struct span data);
/* The first of its class. */
void forgery_remove(struct forgery *forgery, uint8_t class_num);
/* Flips bits in the contents of the first object of a class: the class, an offset, and the bits. */
void forgery_flip(struct forgery *forgery, struct reader *data);

/* Whether it rightly leaves state behind for more than a few minutes. */
bool forgery_asks_for_patience(const struct forgery *forgery);
void forgery_deliver(const struct forgery *forgery, struct sim *sim);
