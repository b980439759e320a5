#include "mib/value.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const struct keyword mib_truth_names[] = {{"true", MIB_TRUE}, {"false", MIB_FALSE}, {0}};

const struct keyword mib_row_status_names[] = {
    {"active", 1},
    {"notInService", 2},
    {"notReady", 3},
    {"createAndGo", 4},
    {"createAndWait", 5},
    {"destroy", 6},
    {0},
};

const struct keyword mib_storage_names[] = {
    {"other", 1}, {"volatile", 2}, {"nonVolatile", 3}, {"permanent", 4}, {"readOnly", 5}, {0},
};

const struct keyword mib_address_type_names[] = {
    {"unknown", 0}, {"ipv4", 1}, {"ipv6", 2}, {"ipv4z", 3}, {"ipv6z", 4}, {"dns", 16}, {0},
};

struct mib_value mib_number(uint64_t number)
{
    return (struct mib_value){.number = number};
}

struct mib_value mib_truth(bool truth)
{
    return mib_number(truth ? MIB_TRUE : MIB_FALSE);
}

struct mib_value mib_ticks(usec duration)
{
    return mib_number((uint32_t)(duration / (10 * MILLISECOND)));
}

struct mib_value mib_bytes(const uint8_t *bytes, size_t length)
{
    return (struct mib_value){.borrowed = bytes, .length = length};
}

struct mib_value mib_text(const char *text)
{
    return mib_bytes((const uint8_t *)text, text ? strlen(text) : 0);
}

struct mib_value mib_copy(struct span octets)
{
    struct mib_value value = {.length = octets.length < TEXT_SIZE ? octets.length : TEXT_SIZE - 1};

    memcpy(value.own, octets.data, value.length);
    return value;
}

struct mib_value mib_phrase(struct phrase text)
{
    return mib_copy((struct span){(const uint8_t *)text.text, strlen(text.text)});
}

struct mib_value mib_word(uint32_t word)
{
    return (struct mib_value){
        .own = {(uint8_t)(word >> 24), (uint8_t)(word >> 16), (uint8_t)(word >> 8), (uint8_t)word},
        .length = 4,
    };
}

struct mib_value mib_address(const struct address *address)
{
    return mib_bytes(address->bytes, address_size(address));
}

struct mib_value mib_bandwidth(uint64_t bits_per_second)
{
    const float rate = (float)bits_per_second;
    uint32_t word;

    memcpy(&word, &rate, sizeof word);
    return mib_word(word);
}

/* The shortest decimal that is the same single, so that 100G is not 99,999,997,952 bits. */
static double as_written(float rate)
{
    char text[32];

    for (int digits = 0; digits < 8; digits++) {
        snprintf(text, sizeof text, "%.*e", digits, (double)rate);
        if (strtof(text, NULL) == rate)
            return strtod(text, NULL);
    }
    return rate;
}

bool mib_bandwidth_read(struct span octets, uint64_t *bits_per_second)
{
    uint32_t word = 0;
    float rate;

    for (size_t i = 0; i < octets.length; i++)
        word = word << 8 | octets.data[i];
    memcpy(&rate, &word, sizeof rate);
    if (octets.length != sizeof word || !(rate >= 0 && rate < 1e19F))
        return false;
    *bits_per_second = (uint64_t)as_written(rate);
    return true;
}

/* RFC 3417 section 8: bit 0 is the top bit of the first octet, and every named bit is sent. */
static void spell_bits(struct mib_value *value, const struct keyword *names)
{
    for (const struct keyword *bit = names; bit->name; bit++) {
        if (value->number >> bit->value & 1)
            value->own[bit->value / 8] |= (uint8_t)(0x80 >> bit->value % 8);
        value->length = bit->value / 8 + 1;
    }
}

void mib_value_fit(struct mib_value *value, const struct mib_syntax *syntax)
{
    if (syntax->form == FORM_BITS)
        spell_bits(value, syntax->names);
    else if (syntax->tag == TAG_COUNTER32)
        value->number &= UINT32_MAX;
    else if (value->number > syntax->max)
        value->number = syntax->max;
    else if (value->length > syntax->max)
        value->length = (size_t)syntax->max;
}

struct span mib_value_octets(const struct mib_value *value)
{
    return (struct span){value->borrowed ? value->borrowed : value->own, value->length};
}

void mib_oid_append(struct mib_oid *oid, const uint32_t *parts, size_t count)
{
    for (size_t i = 0; i < count && oid->length < MIB_MAX_OID; i++)
        oid->parts[oid->length++] = parts[i];
}

bool mib_oid_is_below(const struct mib_oid *oid, const struct mib_arc *arc)
{
    return oid->length > arc->length &&
           memcmp(oid->parts, arc->parts, arc->length * sizeof(*arc->parts)) == 0;
}

int mib_arc_compare(struct mib_arc a, struct mib_arc b)
{
    for (size_t i = 0; i < a.length && i < b.length; i++)
        if (a.parts[i] != b.parts[i])
            return COMPARE(a.parts[i], b.parts[i]);
    return COMPARE(a.length, b.length);
}

bool mib_index_equal(const struct mib_index *a, const struct mib_index *b)
{
    return mib_arc_compare(ARC_OF(a), ARC_OF(b)) == 0;
}

bool mib_oid_parse(const char *text, struct mib_oid *oid, bool *any)
{
    text += *text == '.';
    for (oid->length = 0; oid->length < MIB_MAX_OID; text++) {
        const bool star = any && *text == '*';
        const size_t digits = star ? 1 : strspn(text, "0123456789");
        const unsigned long long number = star ? 0 : strtoull(text, NULL, 10);

        if (digits == 0 || number > UINT32_MAX)
            return false;
        if (any)
            any[oid->length] = star;
        oid->parts[oid->length++] = (uint32_t)number;
        text += digits;
        if (*text != '.')
            return *text == '\0';
    }
    return false;
}

struct phrase mib_dotted(const uint32_t *parts, size_t count)
{
    struct phrase text = {0};

    for (size_t i = 0; i < count; i++)
        text = phrase("%s%s%u", text.text, i ? "." : "", parts[i]);
    return text;
}
