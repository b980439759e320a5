#include "mib/writers/cross_connect.h"

#include "mib/tables/segments/segment_rows.h"
#include "mib/writers/label.h"
#include "mib/writers/segment.h"
#include "mib/writers/static_name.h"

enum { CONNECT_STACK = 5, CONNECT_STATUS = 7, CONNECT_STORAGE, CONNECT_ADMIN_STATUS };
enum { STACK_LABEL = 3, STACK_STATUS = 5, STACK_STORAGE };

static bool read_stacked(const struct managed_row *row, uint32_t *value,
                         struct mib_refusal *refusal)
{
    struct label label;

    if (!managed_label(row, STACK_LABEL, &label, refusal))
        return false;
    *value = label_word(&label);
    return (label_word_count(&label) == 1 && *value <= LABEL_LAST_PACKET) ||
           REFUSE(refusal, STACK_LABEL, "a label stack takes packet labels, of 20 bits");
}

static size_t stacked_needs(const struct managed_row *row, struct mib_need *rows)
{
    return label_need(row, STACK_LABEL, rows);
}

static bool check_stacked(const struct mib_change *change, struct mib_refusal *refusal)
{
    uint32_t value;

    return !managed_is_active(change->after) || read_stacked(change->after, &value, refusal);
}

const struct mib_writer label_stack_writer = {
    .table = &label_stack_table,
    .status_column = STACK_STATUS,
    .storage_column = STACK_STORAGE,
    .rank = RANK_LABEL_STACK,
    .admits = admits_static_name,
    .needs = stacked_needs,
    .check = check_stacked,
};

/* False if the name is that of nothing. */
static bool need_named(const struct mib_writer *writer, const struct static_name *name,
                       struct mib_need *need)
{
    *need = (struct mib_need){.writer = writer};
    static_name_append(&need->prefix, name);
    return name->length > 0;
}

static bool stack_need(const struct managed_row *row, struct mib_need *need)
{
    const struct mib_value value = managed_value(row, CONNECT_STACK);
    const struct static_name name = static_name_of(mib_value_octets(&value));

    return need_named(&label_stack_writer, &name, need);
}

static size_t needs(const struct managed_row *row, struct mib_need *rows)
{
    const struct static_key key = static_key_of(&row->index);
    size_t count = stack_need(row, rows);

    count += need_named(&in_segment_writer, &key.in, &rows[count]);
    return count + need_named(&out_segment_writer, &key.out, &rows[count]);
}

struct static_name cross_connect_of_segment(const struct managed_row *segment)
{
    const struct managed_row *row =
        writer_next_dependent(segment->node, &(struct mib_need){segment->writer, segment->index},
                              &(const struct dependency *){NULL});

    return row ? static_name_at(&row->index, 0) : (struct static_name){0};
}

static enum mib_status admits(const struct node *node, const struct mib_index *index,
                              struct phrase *why)
{
    const struct static_key key = static_key_of(index);

    if (key.in.length == SIGNALLED_INDEX_SIZE || key.out.length == SIGNALLED_INDEX_SIZE)
        *why = phrase("segments with an index of five octets belong to signalling");
    else if (key.in.length == 0 && key.out.length == 0)
        *why = phrase("a cross-connect needs an in-segment, an out-segment or both");
    else
        return admits_static_name(node, index, why);
    return MIB_NO_CREATION;
}

/* As with hops, a label that joins a stack in use counts once it is active. */
static bool read_connect(const struct mib_change *change, struct static_connect_config *config,
                         struct mib_refusal *refusal)
{
    const struct managed_row *row = change->after;
    const struct managed_row *stacked = NULL;
    struct mib_need stack;

    *config = (struct static_connect_config){
        .key = static_key_of(&row->index),
        .admin_status = (enum admin_status)managed_number(row, CONNECT_ADMIN_STATUS)};
    if (!stack_need(row, &stack))
        return true;
    while ((stacked = managed_next_under(row->node, stack.writer, &stack.prefix, stacked))) {
        if (!managed_is_active(stacked) && change_is_start(change))
            return REFUSE(refusal, CONNECT_STACK, "a label of its stack is not active");
        if (!managed_is_active(stacked))
            continue;
        if (config->beneath_count == COUNT_OF(config->beneath))
            return REFUSE(refusal, CONNECT_STACK, "with the top label, a stack is at most %d deep",
                          STATIC_MAX_STACK);
        if (!read_stacked(stacked, &config->beneath[config->beneath_count++], refusal))
            return false;
    }
    return config->beneath_count > 0 ||
           REFUSE(refusal, CONNECT_STACK, "no manager has made its label stack");
}

/* One side of a cross-connect. RFC 3813 section 7 makes it before its segments. */
struct side_reading {
    bool is_active;
    struct static_segment_config segment;
};

static bool read_side(const struct managed_row *row, const struct mib_writer *writer,
                      const struct static_name *name, struct side_reading *side,
                      struct mib_refusal *refusal)
{
    const struct static_name own = static_name_at(&row->index, 0);
    const struct dependency *cursor = NULL;
    const struct managed_row *user;
    struct mib_need need;

    side->is_active = false;
    if (!need_named(writer, name, &need))
        return true;
    while ((user = writer_next_dependent(row->node, &need, &cursor))) {
        const struct static_name other = static_name_at(&user->index, 0);

        if (static_name_compare(&other, &own) != 0)
            return REFUSE(refusal, 0,
                          "its segment is part of a cross-connect with another mplsXCIndex");
    }
    const struct managed_row *segment = managed_find(row->node, writer, &need.prefix);

    side->is_active = managed_is_active(segment);
    if (side->is_active && segment->storage != row->storage)
        return REFUSE(refusal, CONNECT_STORAGE,
                      "it is volatile, but a segment of it is not; give them one StorageType");
    return !side->is_active || segment_row_read(segment, &side->segment, refusal);
}

static bool changes_wavelength(const struct static_segment_config *in,
                               const struct static_segment_config *out)
{
    const struct label_space *from = link_label_space(in->link->config);
    const struct label_space *to = link_label_space(out->link->config);
    struct label arriving;
    struct label leaving;

    /* Only a grid says which wavelength a label is. */
    if (from->kind == LABELS_FREEFORM || from->kind == LABELS_PORT)
        return false;
    return !label_translate(from, &in->label, to, &arriving) ||
           !label_translate(to, &out->label, to, &leaving) || !label_equal(&arriving, &leaving);
}

static bool can_join(const struct node *node, const struct static_segment_config *in,
                     const struct static_segment_config *out, struct mib_refusal *refusal)
{
    if (switching_is_packet(in->switching) && switching_is_packet(out->switching))
        return true;
    if (in->switching != out->switching)
        return REFUSE(refusal, 0, "its segments differ in their switching type");
    if (in->switching == SWITCHING_LSC && !node->self->converts_wavelength &&
        changes_wavelength(in, out))
        return REFUSE(refusal, 0, "its segments have two wavelengths, and %s does not convert",
                      node->self->name);
    return true;
}

static bool check(const struct mib_change *change, struct mib_refusal *refusal)
{
    const struct managed_row *row = change->after;
    struct static_connect_config config;
    struct side_reading in;
    struct side_reading out;

    if (!managed_is_active(row))
        return true;
    if (!read_connect(change, &config, refusal) ||
        !read_side(row, &in_segment_writer, &config.key.in, &in, refusal) ||
        !read_side(row, &out_segment_writer, &config.key.out, &out, refusal))
        return false;
    const bool pushes_nothing = out.is_active ? !label_is_set(&out.segment.label) ||
                                                    !switching_is_packet(out.segment.switching)
                                              : config.key.out.length == 0;

    if (config.beneath_count > 0 && pushes_nothing)
        return REFUSE(refusal, CONNECT_STACK,
                      "a label stack needs an out-segment that pushes a packet label");
    return !in.is_active || !out.is_active ||
           can_join(change->node, &in.segment, &out.segment, refusal);
}

static void withdraw(const struct mib_change *change)
{
    const struct static_key key = static_key_of(&change->before->index);
    struct static_connect *connect = static_connect_find(change->node, &key);

    if (connect)
        static_connect_remove(connect);
}

static bool install(const struct mib_change *change, struct phrase *why)
{
    struct mib_refusal refusal = {.why = phrase("out of memory")};
    struct static_connect_config config;
    const bool done =
        read_connect(change, &config, &refusal) && static_connect_set(change->node, &config);

    *why = refusal.why;
    return done;
}

const struct mib_writer cross_connect_writer = {
    .table = &cross_connect_table,
    .status_column = CONNECT_STATUS,
    .storage_column = CONNECT_STORAGE,
    .rank = RANK_CROSS_CONNECT,
    .admits = admits,
    .needs = needs,
    .check = check,
    .withdraw = withdraw,
    .install = install,
};
