#include "rsvp/wire/cursor.h"

uint64_t read_u64(struct reader *reader)
{
    const uint64_t high = read_u32(reader);
    const uint64_t low = read_u32(reader);

    return reader->failed ? 0 : high << 32 | low;
}

void write_u64(struct writer *writer, uint64_t value)
{
    write_u32(writer, (uint32_t)(value >> 32));
    write_u32(writer, (uint32_t)value);
}

void write_zeros(struct writer *writer, size_t count)
{
    for (; count > 0 && !writer->failed; count--)
        write_u8(writer, 0);
}

void write_address(struct writer *writer, const struct address *address)
{
    write_span(writer, (struct span){address->bytes, family_size(address->family)});
}

void write_address_as(struct writer *writer, const struct address *address,
                      enum address_family family)
{
    if (address->family == family)
        write_address(writer, address);
    else
        write_zeros(writer, family_size(family));
}

void rewrite_u16(struct writer *writer, size_t offset, size_t value)
{
    if (writer->failed || value > UINT16_MAX || offset + 2 > writer->length) {
        writer->failed = true;
        return;
    }
    writer->data[offset] = (uint8_t)(value >> 8);
    writer->data[offset + 1] = (uint8_t)value;
}

struct span written(const struct writer *writer)
{
    return (struct span){writer->data, writer->length};
}
