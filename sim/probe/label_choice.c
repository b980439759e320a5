/* A router may refuse any label but those that it asked for (RFC 3473 sections 2.5 and 2.6.1). */
#include "sim/probe/label_choice.h"

#include "rsvp/wire/message.h"

static bool next_part(struct span *path, struct label_set_part *part)
{
    struct object object;

    while (next_object_of(path, CLASS_LABEL_SET, &object))
        if (object.status == OBJECT_KNOWN) {
            *part = object.label_set;
            return true;
        }
    return false;
}

static bool includes(const struct label_set_part *part)
{
    return part->action == LABEL_SET_INCLUDE || part->action == LABEL_SET_INCLUDE_RANGE;
}

/* A range may wrap round, as channel numbers are signed (RFC 6205 section 3.2). */
static bool names(const struct label_set_part *part, uint32_t label)
{
    struct reader labels = {.rest = part->labels};

    if (part->action >= LABEL_SET_INCLUDE_RANGE) {
        const uint32_t start = read_u32(&labels);
        const uint32_t end = read_u32(&labels);
        return label - start <= (end != 0 ? end : UINT32_MAX) - start;
    }
    while (labels.rest.length >= sizeof label)
        if (read_u32(&labels) == label)
            return true;
    return false;
}

static bool allows(struct span path, uint32_t label)
{
    bool restricted = false;
    bool included = false;

    for (struct label_set_part part; next_part(&path, &part);) {
        if (names(&part, label) && !includes(&part))
            return false;
        restricted |= includes(&part);
        included |= names(&part, label);
    }
    return included || !restricted;
}

uint32_t label_to_answer(const struct bench *bench, struct span path)
{
    struct span rest = path;
    struct object suggested;

    if (find_object(path, CLASS_SUGGESTED_LABEL, &suggested) &&
        label_word_count(&suggested.label) == 1 && allows(path, label_word(&suggested.label)))
        return label_word(&suggested.label);
    for (size_t i = 0; i < BENCH_LABELS; i++)
        if (allows(path, bench->labels[i]))
            return bench->labels[i];
    for (struct label_set_part part; next_part(&rest, &part);) {
        const uint32_t first = read_u32(&(struct reader){.rest = part.labels});
        if (first != 0 && allows(path, first))
            return first;
    }
    return bench->labels[0];
}
