#include "mib/writers/static_name.h"

#include "mib/index.h"
#include "mib/tables/conventions.h"
#include "mib/tables/segments/segment_rows.h"

#include <string.h>

enum { OFFERED_SIZE = sizeof(uint32_t) };

struct static_name static_name_of(struct span octets)
{
    struct static_name name = {0};

    if (octets.length > 1 || octets.data[0] != 0) {
        name.length = (uint8_t)octets.length;
        memcpy(name.bytes, octets.data, octets.length);
    }
    return name;
}

struct static_name static_name_at(const struct mib_index *index, size_t position)
{
    const uint32_t *length = index->parts;
    struct static_name raw = {0};

    while (position-- > 0)
        length += 1 + *length;
    for (uint32_t i = 0; i < *length; i++)
        raw.bytes[i] = (uint8_t)length[1 + i];
    return static_name_of((struct span){raw.bytes, *length});
}

struct mib_value static_name_value(const struct static_name *name)
{
    struct mib_value value = {.length = name->length > 0 ? name->length : 1};

    memcpy(value.own, name->bytes, name->length);
    return value;
}

void static_name_append(struct mib_index *index, const struct static_name *name)
{
    const struct mib_value value = static_name_value(name);

    mib_index_add_octets(index, mib_value_octets(&value));
}

struct static_key static_key_of(const struct mib_index *index)
{
    return (struct static_key){static_name_at(index, 0), static_name_at(index, 1),
                               static_name_at(index, 2)};
}

struct mib_index static_key_index(const struct static_key *key)
{
    struct mib_index index = {0};

    static_name_append(&index, &key->name);
    static_name_append(&index, &key->in);
    static_name_append(&index, &key->out);
    return index;
}

enum mib_status admits_static_name(const struct node *node, const struct mib_index *index,
                                   struct phrase *why)
{
    const uint8_t length = static_name_at(index, 0).length;

    (void)node;
    *why = phrase("an index cannot be 0x00, and those of five octets are for signalling");
    return length != 0 && length != SIGNALLED_INDEX_SIZE ? MIB_OK : MIB_NO_CREATION;
}

struct mib_value free_static_name(const struct node *node, const struct mib_writer *writer)
{
    const struct managed_row *last = managed_before(node, writer, OFFERED_SIZE + 1);
    uint32_t number = 0;

    if (!writer_has_room(node))
        return mib_no_index();
    for (size_t i = 1; last && last->index.parts[0] == OFFERED_SIZE && i <= OFFERED_SIZE; i++)
        number = number << 8 | last->index.parts[i];
    for (uint32_t attempt = 0;; attempt++) {
        const struct mib_value value =
            mib_word(attempt == 0 ? number % UINT32_MAX + 1 : writer_scatter(node, attempt));
        struct mib_index prefix = {0};

        mib_index_add_octets(&prefix, mib_value_octets(&value));
        if (!managed_next_under(node, writer, &prefix, NULL))
            return value;
    }
}
