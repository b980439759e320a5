/*
 * RFC 2210 carries rates and sizes as IEEE single-precision numbers, which have seven digits. Of
 * the integers that round to one such number, decoding picks the one with the most trailing decimal
 * zeros, so that a rate that a person typed comes back as typed.
 */
#pragma once

#include "te/traffic.h"

/* To bits per second from bytes. RATE_UNLIMITED if infinite, negative or not a number. */
uint64_t rate_from_float(uint32_t bits);
uint32_t rate_to_float(uint64_t bits_per_second);

/* In bytes. UINT32_MAX if larger, negative or not a number. */
uint32_t size_from_float(uint32_t bits);
uint32_t size_to_float(uint32_t bytes);
