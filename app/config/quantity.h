/* Numbers as people write them: units in any letter case, with or without a space before them. */
#pragma once

#include "te/base/text.h"
#include "te/base/timer.h"
#include "te/label/label.h"

extern const struct keyword truth_names[];

/* Into an unsigned integer or enum of that size, which takes the bits that fit. */
void number_store(void *field, size_t size, uint64_t number);
/* Decimal, or hexadecimal after "0x". */
bool number_parse(const char *text, uint64_t *number);
/* "100G", "2.5 Gbps", "64kbit/s", or plain bits per second. */
bool rate_parse(const char *text, uint64_t *bits_per_second);
/* "500ms", "30s", "5min", "1h". Only 0 needs no unit. */
bool duration_parse(const char *text, usec *duration);
/* "12.5GHz". */
bool frequency_parse(const char *text, uint64_t *megahertz);
/* "10%": a whole one, up to 100. Only 0 needs no sign. */
bool percentage_parse(const char *text, uint64_t *percent);
/* "2030-01-01T00:00:10Z", as the time since 1970. */
bool utc_time_parse(const char *text, usec *time);
/* "0x" and either up to 8 hexadecimal digits or whole 32-bit words, as a generalized label. */
bool raw_label_parse(const char *text, struct label *label);
