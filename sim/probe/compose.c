#include "sim/probe/compose.h"

#include "rsvp/wire/checksum.h"
#include "sim/probe/language/items.h"

#include <stdlib.h>

enum { PIECE_MAX_SIZE = LINE_MAX_SIZE, DRAFT_MAX_PIECES = 40, DEFAULT_TTL = 255 };
enum { CTYPE_AT = 3, CTYPE_IF_ID = 3, NAME_LENGTH_AT = 7 };

struct piece {
    const struct object_layout *layout;
    const struct step *altered_by;
    size_t length;
    uint8_t bytes[PIECE_MAX_SIZE];
};

struct draft {
    const struct scene *scene;
    uint8_t ip[IP_LAYOUT_SIZE], header[MESSAGE_HEADER_SIZE];
    bool has_length;
    enum { CHECKSUM_RIGHT, CHECKSUM_WRONG, CHECKSUM_GIVEN } checksum;
    size_t count;
    struct piece pieces[DRAFT_MAX_PIECES];
};

const struct field *field_of_word(const struct object_layout *layout, const char *word,
                                  struct phrase *why)
{
    const struct phrase name = phrase("%.*s", (int)strcspn(word, "!="), word);
    const struct field *field = field_named(layout, name.text);
    struct phrase known = {""};

    if (field)
        return field;
    for (size_t i = 0; (field = layout_field(layout, i)); i++)
        phrase_add(&known, ", ", field->name);
    *why = phrase("%s has no field \"%s\"; it has %s", layout_name(layout), name.text, known.text);
    return NULL;
}

static bool set_field(const struct object_layout *layout, uint8_t *bytes, size_t length,
                      const char *word, struct phrase *why)
{
    const struct field *field = field_of_word(layout, word, why);
    uint32_t value;

    if (!field || !field_parse(field, word + strlen(field->name) + 1, &value, why))
        return false;
    if (!field_is_within(field, length)) {
        *why = phrase("the raw contents end before the field \"%s\"", field->name);
        return false;
    }
    field_set(field, bytes, value);
    return true;
}

static bool alter_headers(struct draft *draft, const struct object_layout *layout,
                          const struct words *words, struct phrase *why)
{
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->at[i];
        if (layout->kind == LAYOUT_HEADER && strcmp(word, "checksum=wrong") == 0) {
            draft->checksum = CHECKSUM_WRONG;
            continue;
        }
        if (!strchr(word, '=')) {
            *why = phrase("%s takes only FIELD=VALUE, not \"%s\"", layout_name(layout), word);
            return false;
        }
        if (!set_field(layout, layout->kind == LAYOUT_IP ? draft->ip : draft->header, layout->size,
                       word, why))
            return false;
        draft->has_length |= after_prefix(word, "length=") != NULL;
        if (after_prefix(word, "checksum="))
            draft->checksum = CHECKSUM_GIVEN;
    }
    return true;
}

/* Items replace those that the piece had, and "raw=" replaces all but its header. */
static bool replace_contents(struct piece *piece, const struct words *words, struct phrase *why)
{
    const struct object_layout *layout = piece->layout;
    struct writer out = {.data = piece->bytes, .capacity = PIECE_MAX_SIZE, .length = piece->length};
    bool has_items = false;

    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->at[i];
        const char *raw = after_prefix(word, "raw=");
        if (raw) {
            out.length = OBJECT_HEADER_SIZE;
            if (!write_hexadecimal(&out, raw, why))
                return false;
        } else if (!strchr(word, '=')) {
            out.length = has_items ? out.length : layout->size;
            has_items = true;
            if (strcmp(word, "empty") != 0 && !write_item(&out, layout->items, word, why))
                return false;
        }
    }
    if (has_items && layout->items == ITEMS_NAME)
        piece->bytes[NAME_LENGTH_AT] = (uint8_t)(out.length - layout->size);
    if (has_items && layout->items == ITEMS_TLVS)
        piece->bytes[CTYPE_AT] = out.length > layout->size ? CTYPE_IF_ID : layout->ctype;
    write_zeros(&out, padding_after(out.length));
    rewrite_u16(&out, 0, out.length);
    piece->length = out.length;
    if (out.failed)
        *why = phrase("the object is longer than %d bytes", PIECE_MAX_SIZE);
    return !out.failed;
}

static bool alter_piece(struct piece *piece, const struct words *words, struct phrase *why)
{
    if (!replace_contents(piece, words, why))
        return false;
    for (size_t i = 0; i < words->count; i++)
        if (strchr(words->at[i], '=') && !after_prefix(words->at[i], "raw=") &&
            !set_field(piece->layout, piece->bytes, piece->length, words->at[i], why))
            return false;
    return true;
}

static struct piece *insert_piece(struct draft *draft, size_t at,
                                  const struct object_layout *layout)
{
    struct piece *piece = &draft->pieces[at];
    struct writer out = WRITER_ON(piece->bytes);

    memmove(piece + 1, piece, (draft->count++ - at) * sizeof *piece);
    *piece = (struct piece){.layout = layout, .length = layout->size};
    write_u32(&out, (uint32_t)layout->class_num << 8 | layout->ctype);
    for (size_t i = 0; layout->blank && out.length < layout->size; i++)
        write_u32(&out, layout->blank[i]);
    return piece;
}

/* The one of its class that the step has not yet altered, or else a new one. NULL if it is full. */
static struct piece *piece_for(struct draft *draft, const struct step *step,
                               const struct object_line *line)
{
    size_t at = 0;

    for (size_t i = 0; line->mark != LINE_AT_END && i < draft->count; i++)
        if (draft->pieces[i].layout == line->layout && draft->pieces[i].altered_by != step)
            return &draft->pieces[i];
    while (at < draft->count &&
           (line->mark == LINE_AT_END || draft->pieces[at].layout <= line->layout))
        at++;
    return draft->count < DRAFT_MAX_PIECES ? insert_piece(draft, at, line->layout) : NULL;
}

static void remove_pieces(struct draft *draft, const struct object_layout *layout)
{
    for (size_t i = draft->count; i-- > 0;)
        if (draft->pieces[i].layout == layout)
            memmove(&draft->pieces[i], &draft->pieces[i + 1],
                    (--draft->count - i) * sizeof(struct piece));
}

static bool apply_line(struct draft *draft, const struct step *step, const struct object_line *line,
                       struct phrase *why)
{
    struct words words;

    if (line->mark == LINE_WITHOUT) {
        remove_pieces(draft, line->layout);
        return true;
    }
    if (!scene_expand(draft->scene, line->words, &words, why))
        return false;
    if (line->layout->kind == LAYOUT_HEADER || line->layout->kind == LAYOUT_IP)
        return alter_headers(draft, line->layout, &words, why);
    struct piece *piece = piece_for(draft, step, line);

    if (!piece) {
        *why = phrase("the message has more than %d objects", DRAFT_MAX_PIECES);
        return false;
    }
    piece->altered_by = step;
    return alter_piece(piece, &words, why);
}

static bool apply_step(struct draft *draft, const struct step *step, struct case_fault *fault)
{
    if (step->base && !apply_step(draft, step->base, fault))
        return false;
    for (size_t i = 0; i < step->line_count; i++) {
        fault->file = step->file;
        fault->number = step->lines[i].number;
        if (!apply_line(draft, step, &step->lines[i], &fault->why))
            return false;
    }
    return true;
}

static void write_draft(const struct draft *draft, struct span bundled, struct writer *writer)
{
    write_span(writer, (struct span){draft->header, sizeof draft->header});
    for (size_t i = 0; i < draft->count; i++)
        write_span(writer, (struct span){draft->pieces[i].bytes, draft->pieces[i].length});
    write_span(writer, bundled);
    if (!draft->has_length)
        rewrite_u16(writer, MESSAGE_HEADER_SIZE - 2, writer->length);
    if (draft->checksum == CHECKSUM_GIVEN)
        return;
    rewrite_u16(writer, MESSAGE_CHECKSUM_AT, 0);
    const uint16_t sum = internet_checksum(written(writer));
    const uint16_t right = sum ? sum : UINT16_MAX;

    /* Neither may be zero, which would say that there is none. */
    rewrite_u16(writer, MESSAGE_CHECKSUM_AT,
                draft->checksum == CHECKSUM_RIGHT ? right : right % UINT16_MAX + 1U);
}

bool compose_message(const struct case_library *library, const struct scene *scene,
                     const struct step *step, struct span bundled, struct writer *writer,
                     struct packet *packet, struct case_fault *fault)
{
    const struct script *template = library_find(library, SCRIPT_TEMPLATE, step_type_name(step));
    struct draft *draft = malloc(sizeof *draft);

    *fault = (struct case_fault){step->file, step->number, {"out of memory"}};
    if (!draft)
        return false;
    memset(draft, 0, offsetof(struct draft, pieces));
    draft->scene = scene;
    draft->ip[IP_TTL_AT] = DEFAULT_TTL;
    write_header(&WRITER_ON(draft->header), step->type, 0, DEFAULT_TTL);
    const bool done =
        (!template || template->steps[0] == step || apply_step(draft, template->steps[0], fault)) &&
        apply_step(draft, step, fault);

    if (done) {
        write_draft(draft, bundled, writer);
        packet->ttl = draft->ip[IP_TTL_AT];
        packet->router_alert = draft->ip[IP_ALERT_AT];
        packet->message = written(writer);
        fault->why = phrase("the message is longer than %zu bytes", writer->capacity);
    }
    free(draft);
    return done && !writer->failed;
}
