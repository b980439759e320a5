/* What an operator can do about each RSVP error. A test holds docs/causes.md to it. */
#pragma once

#include <stdint.h>

/* Sentences, in which "that node" and "there" are the reporter. Never NULL. */
const char *error_remedy(uint8_t code, uint16_t value);
