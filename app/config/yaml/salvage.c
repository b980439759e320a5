/*
 * libyaml stops at its first error. To find the others, a file that it refuses is cut along its
 * indentation into entries, and each is checked by itself. Those that fail are blanked out, so that
 * the rest keeps its places and can still be read.
 */
#include "app/config/yaml/source.h"

#include <string.h>
#include <strings.h>

enum { DEEPEST_CUT = 3, MOST_JOINED = 16, MOST_FAULTS = 100 };

const char *const section_keys[SECTIONS] = {"nodes", "links", "tunnels", "scenario"};

struct salvage {
    struct reader *reader;
    bool *damaged;
    bool hopeless; /* what is left out could change the meaning of anything */
    bool is_json;  /* where tabs may indent */
    size_t faults;
};

/* Whole lines of the text. */
struct piece {
    char *text, *end;
    struct position start;
};

static bool is_comment(const char *line)
{
    return strchr("#\r\n", line[strspn(line, " \t")]);
}

static bool starts_item(const char *word)
{
    return *word == '-' && strchr(" \t\r\n", word[1]);
}

static struct piece after_line(struct piece piece)
{
    piece.text += next_line(piece.text) - piece.text;
    piece.start.line++;
    return piece;
}

static struct piece after_comments(struct piece piece)
{
    while (piece.text < piece.end && (is_comment(piece.text) || *piece.text == '%'))
        piece = after_line(piece);
    return piece;
}

/* Whether the line is "key:", with the value below it. */
static bool is_heading(const char *line)
{
    const char *colon = line + strcspn(line, ":[{\"'#\r\n");

    return *colon == ':' && is_comment(colon + 1) && !starts_item(line + strspn(line, " "));
}

/* What is left from the next line that is indented, and begins, like `first`. */
static struct piece after_entry(struct piece rest, const char *first)
{
    const size_t depth = strspn(first, " ");
    bool astray = false; /* what follows belongs to a heading that is further out */

    for (rest = after_line(rest); rest.text < rest.end; rest = after_line(rest)) {
        const char *word = rest.text + strspn(rest.text, " ");

        astray |= word < rest.text + depth && *word != '\t' && is_heading(word);
        if (!astray && word == rest.text + depth && !is_comment(word) && !strchr("[]{}\t", *word) &&
            starts_item(word) == starts_item(first + depth))
            break;
    }
    return rest;
}

static bool starts_with_key(const char *line, const char *key)
{
    line += strspn(line, " \t");
    return strncasecmp(line, key, strlen(key)) == 0 && strchr(" :\r\n", line[strlen(key)]);
}

/* SECTIONS for any other. */
static enum section section_of(const char *line)
{
    enum section section = 0;

    while (section < SECTIONS && !starts_with_key(line, section_keys[section]))
        section++;
    return section;
}

bool starts_section(const char *line)
{
    return section_of(line) != SECTIONS || starts_with_key(line, "defaults");
}

static struct syntax check_piece(struct salvage *salvage, struct piece piece)
{
    return syntax_check(salvage->reader,
                        &(struct source){.start = piece.start,
                                         .text = piece.text,
                                         .length = (size_t)(piece.end - piece.text)});
}

static void leave_out(struct salvage *salvage, struct piece piece, enum section section)
{
    if (section == SECTIONS) {
        salvage->hopeless = true;
        return;
    }
    salvage->damaged[section] = true;
    for (struct piece rest = piece; rest.text < rest.end; rest = after_line(rest)) {
        const bool is_top = rest.text == piece.text && *rest.text != ' ';

        /* A section that is indented by mistake has given its entries to this one. */
        salvage->hopeless |= !is_top && starts_section(rest.text);
    }
    excuse_words(salvage->reader, piece.text, (size_t)(piece.end - piece.text));
    for (char *at = piece.text; at < piece.end; at++)
        if (*at != '\r' && *at != '\n')
            *at = ' ';
}

static void complain_of_piece(struct salvage *salvage, struct piece piece,
                              const struct syntax *syntax)
{
    salvage->faults++;
    if (salvage->reader->scratch.exhausted)
        return;
    for (; !salvage->is_json && piece.text < piece.end; piece = after_line(piece))
        if (has_false_blank(piece.text))
            return;
    complain(salvage->reader, &syntax->at, "%s", syntax->fault.text);
}

/* Takes the next entry off `rest`. Brackets or quotes may go on in what look like more entries. */
static struct piece take_entry(struct salvage *salvage, struct piece *rest, struct syntax *syntax)
{
    struct piece entry = *rest;

    *rest = after_entry(*rest, entry.text);
    entry.end = rest->text;
    *syntax = check_piece(salvage, entry);
    struct syntax joined = *syntax;
    struct piece later = *rest;

    for (size_t i = 0; joined.cut_short && later.text < later.end && i < MOST_JOINED; i++) {
        later = after_entry(later, entry.text);
        joined = check_piece(salvage, (struct piece){entry.text, later.text, entry.start});
    }
    if (joined.valid) {
        *rest = later;
        *syntax = joined;
    }
    return entry;
}

static void check_entries(struct salvage *salvage, struct piece rest, size_t depth,
                          enum section section)
{
    for (rest = after_comments(rest); rest.text < rest.end && salvage->faults < MOST_FAULTS;) {
        const size_t faults = salvage->faults;
        struct syntax syntax;
        const struct piece entry = take_entry(salvage, &rest, &syntax);

        if (syntax.valid)
            continue;
        if (depth == 0)
            section = section_of(entry.text);
        if (depth < DEEPEST_CUT && is_heading(entry.text))
            check_entries(salvage, after_line(entry), depth + 1, section);
        const bool found_within = salvage->faults > faults;

        if (!found_within)
            complain_of_piece(salvage, entry, &syntax);
        /* A scenario goes whole, as each event counts on those before it. */
        if (depth == 0 ? !found_within || section >= SECTION_SCENARIO
                       : depth == 1 && section < SECTION_SCENARIO)
            leave_out(salvage, entry, section);
    }
}

/* YAML allows tabs in a line that is empty or a comment, but libyaml does not. */
static void clear_idle_lines(struct reader *reader, struct piece rest)
{
    for (; rest.text < rest.end; rest = after_line(rest))
        if (strncmp(rest.text, "```", 3) == 0) {
            complain(reader, &rest.start, "this is a code fence of Markdown; remove the line");
            *rest.text = '#';
        } else if (is_comment(rest.text)) {
            memset(rest.text, ' ', strspn(rest.text, " \t"));
        }
}

static const struct value *parse_mended(struct salvage *salvage, struct source *source)
{
    struct reader *reader = salvage->reader;
    const size_t mistakes = reader->mistake_count;
    char *text = arena_copy(&reader->scratch, source->text);
    struct syntax syntax = {.valid = true};

    if (!text)
        return NULL;
    const struct piece whole = {text, text + source->length, source->start};

    source->text = text;
    clear_idle_lines(reader, whole);
    const char *line = after_comments(whole).text;

    salvage->is_json = line[strspn(line, " \t")] == '{';
    if (!salvage->is_json)
        mend_blanks(reader, source);
    if (source->text == text && !syntax_check(reader, source).valid)
        check_entries(salvage, whole, 0, SECTIONS);
    const struct value *root = salvage->hopeless ? NULL : source_parse(reader, source, &syntax);

    if (!syntax.valid && reader->mistake_count == mistakes && !reader->scratch.exhausted)
        complain(reader, &syntax.at, "%s", syntax.fault.text);
    return root;
}

/* The section without its entries that have a damaged value, or NULL if nothing is left. */
static const struct value *prune_section(struct reader *reader, const struct value *section,
                                         bool has_entries)
{
    struct value *pruned = value_new(reader, section->kind, &section->at);

    for (size_t i = 0; pruned && i < section->count; i++) {
        const struct item *entry = &section->items[i];

        if (!entry->value->damaged) {
            value_append(reader, pruned, entry->key, entry->value);
            continue;
        }
        if (entry->key)
            excuse_value(reader, entry->key);
        excuse_value(reader, entry->value);
    }
    return has_entries ? pruned : NULL;
}

static const struct value *prune(struct salvage *salvage, const struct value *root)
{
    struct reader *reader = salvage->reader;
    struct value *pruned = value_new(reader, VALUE_MAPPING, &root->at);

    if (!pruned || root->kind != VALUE_MAPPING || root->lacks_items)
        return NULL;
    for (const struct item *item = root->items; item < root->items + root->count; item++) {
        const enum section section = section_of(item->key->text);
        const struct value *value = item->value;

        if (value->damaged) {
            if (section == SECTIONS || (value->lacks_items && section != SECTION_SCENARIO))
                return NULL;
            salvage->damaged[section] = true;
            value = prune_section(reader, value, section != SECTION_SCENARIO);
        }
        if (value)
            value_append(reader, pruned, item->key, value);
    }
    return pruned;
}

const struct value *document_salvage(struct reader *reader, const struct position *start,
                                     const char *text, bool damaged[SECTIONS])
{
    struct salvage salvage = {.reader = reader};
    struct source source = {.start = *start, .text = text, .length = strlen(text)};
    struct syntax syntax;
    const struct value *root = source_parse(reader, &source, &syntax);

    salvage.damaged = damaged;
    if (!syntax.valid && !reader->scratch.exhausted)
        root = parse_mended(&salvage, &source);
    return root && root->damaged ? prune(&salvage, root) : root;
}
