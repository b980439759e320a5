#include "rsvp/wire/fields.h"

#include <inttypes.h>

void print_address(struct field_sink *sink, const char *name, const struct address *address)
{
    sink->text(sink, name, address_text(address).text);
}

void print_hexadecimal(struct field_sink *sink, const char *name, uint64_t value)
{
    sink->text(sink, name, phrase("0x%" PRIx64, value).text);
}

void print_keyword(struct field_sink *sink, const char *name, const struct keyword *table,
                   uint32_t value)
{
    const char *keyword = keyword_name(table, value);

    sink->text(sink, name, keyword ? keyword : phrase("%u", value).text);
}

void print_bits(struct field_sink *sink, const char *name, const struct keyword *table,
                uint32_t bits)
{
    sink->open_list(sink, name);
    for (; table->name; table++) {
        if (bits & table->value)
            sink->text(sink, NULL, table->name);
        bits &= ~table->value;
    }
    if (bits)
        print_hexadecimal(sink, NULL, bits);
    sink->close(sink);
}
