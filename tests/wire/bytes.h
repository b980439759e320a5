/*
 * Bytes and decoded objects as text, so that tests can be typed from the RFCs' diagrams. All that
 * is returned stays valid until the test ends.
 */
#pragma once

#include "rsvp/wire/message.h"

/*
 * From hexadecimal digits and spaces, in a block of just that size, so that an overrun is caught.
 */
struct span hex(const char *digits);
/* In words of 32 bits: "00080501 00007530". */
const char *hex_text(struct span bytes);
struct address ip(const char *text);

/* A message of these objects, with no checksum. */
struct span message_of(uint8_t type, const char *objects);
/* The first object of a Path that holds only these bytes, which must parse. */
struct object decoded(const char *digits);
struct span encoded(const struct object *object);

/* "hop=192.0.2.1 flags=[a b]". The next call of this or of field_values overwrites it. */
const char *fields_text(const struct object *object);
/* The values of the fields or lists of that name, each followed by a comma. */
const char *field_values(const struct object *object, const char *name);
