/* Label sets, as the objects of one class within a message (RFC 3473 sections 2.6 and 4.1). */
#pragma once

#include "rsvp/wire/message.h"

/* The most labels that we read in one message's set. */
enum { LABEL_SET_MAX_ENTRIES = 4096 };

/* What label_set_write needs at most. */
enum { LABEL_SET_MAX_SIZE = 640 };

struct label_set {
    uint8_t class_num;
    struct span objects; /* from its first object on; empty if there is no set */
};

struct label_set label_set_in(struct span objects, uint8_t class_num);
bool label_set_is_well_formed(const struct label_set *set);
/* A set that is absent allows all. */
bool label_set_allows(const struct label_set *set, enum label_kind kind, const struct label *label);

/*
 * Writes labels that are in the order of their space, with `first` ahead if it is given. A set too
 * scattered to write briefly loses its last members. An empty one excludes everything.
 */
void label_set_write(struct writer *writer, uint8_t class_num, const struct label_space *space,
                     const struct traffic *traffic, const struct label_list *labels,
                     const struct label *first);
/* The same as one list, which holds as many as fit. It needs `first`, or at least one label. */
void label_set_write_list(struct writer *writer, uint8_t class_num, const struct label_list *labels,
                          const struct label *first);

/* Adds to `labels` those of the space that the set allows. */
void label_set_members(const struct label_set *set, const struct label_space *space,
                       const struct traffic *traffic, struct label_list *labels);
