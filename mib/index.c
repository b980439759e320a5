#include "mib/index.h"

int mib_index_compare(const struct mib_index *a, const struct mib_index *b)
{
    return mib_arc_compare(ARC_OF(a), ARC_OF(b));
}

bool mib_index_reach(struct mib_record *row, const struct mib_index *index)
{
    if (mib_index_compare(index, &row->index) < 0)
        return false;
    row->index = *index;
    return true;
}

void mib_index_add_number(struct mib_index *index, uint32_t number)
{
    if (index->length < MIB_MAX_INDEX)
        index->parts[index->length++] = number;
}

void mib_index_add_octets(struct mib_index *index, struct span octets)
{
    mib_index_add_number(index, (uint32_t)octets.length);
    for (size_t i = 0; i < octets.length; i++)
        mib_index_add_number(index, octets.data[i]);
}

void mib_index_add_oid(struct mib_index *index, const struct mib_oid *oid)
{
    mib_index_add_number(index, (uint32_t)oid->length);
    for (size_t i = 0; i < oid->length; i++)
        mib_index_add_number(index, oid->parts[i]);
}

static bool has_length(const struct mib_column *object)
{
    return object->syntax.tag == TAG_OCTETS || object->syntax.tag == TAG_OID;
}

bool mib_index_varies(const struct mib_rows *rows)
{
    for (size_t i = 0; i < rows->index.count; i++)
        if (has_length(&rows->index.items[i]))
            return true;
    return false;
}

bool mib_index_object(const struct mib_rows *rows, const struct mib_index *index, size_t position,
                      struct mib_arc *parts)
{
    size_t at = 0;

    for (size_t i = 0; i <= position; i++) {
        if (at == index->length)
            return false;
        const size_t length = has_length(&rows->index.items[i]) ? index->parts[at++] : 1;
        if (length > index->length - at)
            return false;
        *parts = (struct mib_arc){index->parts + at, length};
        at += length;
    }
    return true;
}
