/* Judges text by the C library's idea of UTF-8, and not by the code under test. */
#pragma once

#include "te/base/language.h"

/*
 * The first byte of invalid UTF-8, of a control character other than a newline, or of a character
 * that sets the direction of text. NULL if there is none.
 */
const uint8_t *first_control(struct span text);
