#include "rsvp/admission/label_set.h"

#include <string.h>

/* A list is what every peer understands, so ranges are used only where a list would be longer. */
enum { LONGEST_LIST = 512, PART_HEADER_SIZE = 8 };

struct label_set label_set_in(struct span objects, uint8_t class_num)
{
    struct span rest = objects;
    struct object first;

    if (!next_object_of(&rest, class_num, &first))
        return (struct label_set){.class_num = class_num};
    size_t length = first.raw.length;
    for (struct object part; next_object_of(&rest, class_num, &part);)
        length = (size_t)(part.raw.data - first.raw.data) + part.raw.length;
    return (struct label_set){class_num, {first.raw.data, length}};
}

static bool is_range(const struct label_set_part *part)
{
    return part->action == LABEL_SET_INCLUDE_RANGE || part->action == LABEL_SET_EXCLUDE_RANGE;
}

bool label_set_is_well_formed(const struct label_set *set)
{
    struct span rest = set->objects;
    struct object object;

    if (set->objects.length > LABEL_SET_MAX_ENTRIES * sizeof(uint32_t))
        return false;
    while (next_object_of(&rest, set->class_num, &object)) {
        const struct label_set_part *part = &object.label_set;
        if (object.status != OBJECT_KNOWN || part->action > LABEL_SET_EXCLUDE_RANGE ||
            part->label_type < LABEL_MPLS || part->label_type > LABEL_WAVEBAND ||
            (is_range(part) && (part->labels.length == 0 || part->labels.length % 8 != 0)))
            return false;
    }
    return true;
}

static struct label read_label(struct reader *reader, const struct label *like)
{
    const struct span bytes = read_span(reader, like->length);
    struct label label = {.type = like->type, .length = (uint8_t)bytes.length};

    if (bytes.length > 0)
        memcpy(label.bytes, bytes.data, bytes.length);
    return label;
}

/* Labels that differ in their bytes may still mean one wavelength (RFC 6205 section 3.2). */
static bool means_the_same(enum label_kind kind, const struct label *a, const struct label *b)
{
    const bool has_identifier = kind == LABELS_DWDM || kind == LABELS_CWDM ||
                                kind == LABELS_FLEXI_GRID || kind == LABELS_WAVEBAND;

    return label_equal(a, b) ||
           (has_identifier && label_word(b) != 0 && label_in_range(kind, a, b, b));
}

/* Another n on the same grid and spacing is another wavelength, whatever the Identifier. */
static bool plainly_differs(enum label_kind kind, const struct label *label, const uint8_t *listed)
{
    return (kind == LABELS_DWDM || kind == LABELS_CWDM || kind == LABELS_FLEXI_GRID) &&
           label->bytes[0] >> 1 == listed[0] >> 1 && memcmp(label->bytes + 2, listed + 2, 2) != 0;
}

static bool part_has(const struct label_set_part *part, enum label_kind kind,
                     const struct label *label)
{
    struct reader reader = {.rest = part->labels};

    if (is_range(part)) {
        const struct label low = read_label(&reader, label);
        const struct label high = read_label(&reader, label);
        return !reader.failed && reader.rest.length == 0 &&
               label_in_range(kind, label, &low, &high);
    }
    while (reader.rest.length >= label->length) {
        if (plainly_differs(kind, label, reader.rest.data)) {
            read_span(&reader, label->length);
            continue;
        }
        const struct label listed = read_label(&reader, label);
        if (means_the_same(kind, label, &listed))
            return true;
    }
    return false;
}

bool label_set_allows(const struct label_set *set, enum label_kind kind, const struct label *label)
{
    struct span rest = set->objects;
    struct object object;
    bool includes_some = false;
    bool included = false;

    while (label_is_set(label) && next_object_of(&rest, set->class_num, &object)) {
        const struct label_set_part *part = &object.label_set;
        if (object.status != OBJECT_KNOWN)
            continue;
        if (part->action == LABEL_SET_INCLUDE || part->action == LABEL_SET_INCLUDE_RANGE) {
            includes_some = true;
            included = included || part_has(part, kind, label);
        } else if (part_has(part, kind, label)) {
            return false;
        }
    }
    return included || !includes_some;
}

void label_set_members(const struct label_set *set, const struct label_space *space,
                       const struct traffic *traffic, struct label_list *labels)
{
    struct label label;

    for (size_t cursor = 0; label_space_next(space, traffic, &cursor, &label);)
        if (label_set_allows(set, space->kind, &label))
            label_list_add(labels, &label);
}

static void write_label_bytes(struct writer *writer, const struct label *label)
{
    write_span(writer, (struct span){label->bytes, label->length});
}

static void write_range(struct writer *writer, uint8_t class_num, enum label_set_action action,
                        const struct label *low, const struct label *high)
{
    uint8_t buffer[2 * LABEL_MAX_SIZE];
    struct writer bounds = WRITER_ON(buffer);

    write_label_bytes(&bounds, low);
    write_label_bytes(&bounds, high);
    WRITE_OBJECT(writer, class_num, .label_set = {(uint8_t)action, low->type, written(&bounds)});
}

void label_set_write_list(struct writer *writer, uint8_t class_num, const struct label_list *labels,
                          const struct label *first)
{
    const struct label *like = first ? first : &labels->labels[0];
    uint8_t buffer[LONGEST_LIST + LABEL_MAX_SIZE];
    struct writer list = WRITER_ON(buffer);

    if (first)
        write_label_bytes(&list, first);
    for (size_t i = 0; i < labels->count && list.length < LONGEST_LIST; i++) {
        const struct label *label = &labels->labels[i];
        if (label->length == like->length && !(first && label_equal(label, first)))
            write_label_bytes(&list, label);
    }
    WRITE_OBJECT(writer, class_num, .label_set = {LABEL_SET_INCLUDE, like->type, written(&list)});
}

static void write_runs(struct writer *writer, uint8_t class_num, const struct label_space *space,
                       const struct traffic *traffic, const struct label_list *labels)
{
    const size_t range_size = PART_HEADER_SIZE + 2 * (size_t)labels->labels[0].length;
    struct label label;
    size_t cursor = 0;

    for (size_t at = 0; at < labels->count && writer->capacity - writer->length >= range_size;) {
        const size_t start = at;
        while (at < labels->count && label_space_next(space, traffic, &cursor, &label)) {
            if (label_equal(&label, &labels->labels[at]))
                at++;
            else if (at > start)
                break;
        }
        if (at == start)
            return;
        write_range(writer, class_num, LABEL_SET_INCLUDE_RANGE, &labels->labels[start],
                    &labels->labels[at - 1]);
    }
}

void label_set_write(struct writer *writer, uint8_t class_num, const struct label_space *space,
                     const struct traffic *traffic, const struct label_list *labels,
                     const struct label *first)
{
    struct label unbounded = label_from_word(LABEL_GENERALIZED, 0);
    size_t cursor = 0;

    if (labels->count == 0 && !first) {
        label_space_next(space, traffic, &cursor, &unbounded);
        memset(unbounded.bytes, 0, sizeof unbounded.bytes);
        write_range(writer, class_num, LABEL_SET_EXCLUDE_RANGE, &unbounded, &unbounded);
    } else if (labels->count == 0 || labels->count * labels->labels[0].length <= LONGEST_LIST ||
               space->kind == LABELS_FREEFORM || space->kind == LABELS_SONET) {
        label_set_write_list(writer, class_num, labels, first);
    } else {
        if (first)
            label_set_write_list(writer, class_num, &(struct label_list){0}, first);
        write_runs(writer, class_num, space, traffic, labels);
    }
}
