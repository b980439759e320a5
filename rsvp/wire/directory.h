/* Where each class first stands among a message's objects, for whoever looks for many of them. */
#pragma once

#include "rsvp/wire/object.h"

/* It borrows the objects. */
struct directory {
    struct span objects;
    uint16_t words_from[UINT8_MAX + 1]; /* from there to the end; 0 if the class is missing */
};

void directory_fill(struct directory *directory, struct span objects);

static inline bool directory_has(const struct directory *directory, uint8_t class_num)
{
    return directory->words_from[class_num] != 0;
}

/* The objects from the first of that class on. Empty if there is none. */
struct span directory_from(const struct directory *directory, uint8_t class_num);
/* As find_object. */
bool directory_find(const struct directory *directory, uint8_t class_num, struct object *object);
