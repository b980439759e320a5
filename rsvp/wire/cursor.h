/*
 * Bounds-checked reading and writing in network order. A fault sticks: reads then give zeros and
 * writes do nothing, so it is checked once, at the end. Every field of every message passes through
 * here, hence the inline functions.
 */
#pragma once

#include "te/base/address.h"

#include <string.h>

struct reader {
    struct span rest;
    bool failed;
};

/* Empty after a fault, as is the rest. */
static inline struct span read_span(struct reader *reader, size_t length)
{
    const struct span bytes = {reader->rest.data, length};

    if (reader->failed || length > reader->rest.length) {
        *reader = (struct reader){.failed = true};
        return reader->rest;
    }
    if (length > 0)
        reader->rest = (struct span){bytes.data + length, reader->rest.length - length};
    return bytes;
}

static inline struct span read_rest(struct reader *reader)
{
    return read_span(reader, reader->rest.length);
}

static inline uint8_t read_u8(struct reader *reader)
{
    const struct span bytes = read_span(reader, 1);

    return bytes.length ? bytes.data[0] : 0;
}

static inline uint16_t read_u16(struct reader *reader)
{
    const struct span bytes = read_span(reader, 2);

    return (uint16_t)(bytes.length ? bytes.data[0] << 8 | bytes.data[1] : 0);
}

static inline uint32_t read_u32(struct reader *reader)
{
    const struct span bytes = read_span(reader, 4);
    const uint8_t *at = bytes.data;

    if (bytes.length == 0)
        return 0;
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

uint64_t read_u64(struct reader *reader);

/* On the wire, where no address takes the room of an IPv4 one. */
static inline size_t family_size(enum address_family family)
{
    return family == ADDRESS_IPV6 ? 16 : 4;
}

static inline struct address read_address(struct reader *reader, enum address_family family)
{
    const struct span bytes = read_span(reader, family_size(family));

    return address_from_bytes(bytes.data, bytes.length);
}

/* Writes into a buffer of the caller's. */
struct writer {
    uint8_t *data;
    size_t capacity, length;
    bool failed;
};

#define WRITER_ON(array) ((struct writer){.data = (array), .capacity = sizeof(array)})

static inline void write_span(struct writer *writer, struct span bytes)
{
    if (writer->failed || bytes.length > writer->capacity - writer->length) {
        writer->failed = true;
    } else if (bytes.length > 0) {
        memcpy(writer->data + writer->length, bytes.data, bytes.length);
        writer->length += bytes.length;
    }
}

static inline void write_u8(struct writer *writer, uint8_t value)
{
    write_span(writer, (struct span){&value, 1});
}

static inline void write_u16(struct writer *writer, uint16_t value)
{
    const uint8_t bytes[] = {(uint8_t)(value >> 8), (uint8_t)value};

    write_span(writer, (struct span){bytes, sizeof bytes});
}

static inline void write_u32(struct writer *writer, uint32_t value)
{
    const uint8_t bytes[] = {(uint8_t)(value >> 24), (uint8_t)(value >> 16), (uint8_t)(value >> 8),
                             (uint8_t)value};

    write_span(writer, (struct span){bytes, sizeof bytes});
}

void write_u64(struct writer *writer, uint64_t value);
void write_zeros(struct writer *writer, size_t count);
/* No address is written as 0.0.0.0. */
void write_address(struct writer *writer, const struct address *address);
/* Writes zeros in place of an address that is not of this family. */
void write_address_as(struct writer *writer, const struct address *address,
                      enum address_family family);
/* Fills in a field that was written before its value was known. Too large a value is a fault. */
void rewrite_u16(struct writer *writer, size_t offset, size_t value);
struct span written(const struct writer *writer);

/* How many bytes bring this length to a multiple of 4. */
static inline size_t padding_after(size_t length)
{
    return (4 - length % 4) % 4;
}
