/*
 * Bounds-checked reading and writing in network order. A fault sticks: reads then give zeros and
 * writes do nothing, so it is checked once, at the end.
 */
#pragma once

#include "te/address.h"

struct reader {
    struct span rest;
    bool failed;
};

uint8_t read_u8(struct reader *reader);
uint16_t read_u16(struct reader *reader);
uint32_t read_u32(struct reader *reader);
uint64_t read_u64(struct reader *reader);
struct span read_span(struct reader *reader, size_t length);
struct address read_address(struct reader *reader, enum address_family family);

/* Writes into a buffer of the caller's. */
struct writer {
    uint8_t *data;
    size_t capacity, length;
    bool failed;
};

#define WRITER_ON(array) ((struct writer){.data = (array), .capacity = sizeof(array)})

void write_u8(struct writer *writer, uint8_t value);
void write_u16(struct writer *writer, uint16_t value);
void write_u32(struct writer *writer, uint32_t value);
void write_u64(struct writer *writer, uint64_t value);
void write_span(struct writer *writer, struct span bytes);
void write_address(struct writer *writer, const struct address *address);
struct span written(const struct writer *writer);
