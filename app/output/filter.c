#include "app/output/filter.h"

#include "app/output/cell.h"
#include "app/suggest.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct condition {
    struct phrase column;
    bool negated;
    const char *patterns;
};

static struct condition parse(const char *word)
{
    const char *start = word + strspn(word, "-");
    const size_t length = strcspn(start, "=");
    const bool negated = length > 0 && start[length - 1] == '!';

    return (struct condition){phrase("%.*s", (int)(length - negated), start), negated,
                              start + length + 1};
}

static struct phrase word_for(const char *heading)
{
    struct phrase word = phrase("%s", heading + strspn(heading, " "));

    for (char *letter = word.text; *letter; letter++)
        *letter = (char)(*letter == ' ' ? '-' : tolower((unsigned char)*letter));
    return word;
}

static bool is_called(const struct column *column, const char *name)
{
    return strcasecmp(word_for(column->heading).text, name) == 0 ||
           strcasecmp(column->key, name) == 0;
}

/* The shortest that ends so, or NULL. */
static const char *key_ending(const json_t *record, const char *end)
{
    const char *key, *found = NULL;
    json_t *value;

    json_object_foreach((json_t *)record, key, value)
        if (strlen(key) >= strlen(end) && strcasecmp(key + strlen(key) - strlen(end), end) == 0 &&
            (!found || strlen(key) < strlen(found)))
            found = key;
    return found;
}

static bool has_column(const struct column *columns, const char *name, struct phrase *why)
{
    struct suggestion suggestion = {.typed = name};
    struct phrase known = {""};
    struct phrase nearest;

    for (const struct column *column = columns; column->heading; column++) {
        const struct phrase word = word_for(column->heading);

        if (is_called(column, name))
            return true;
        known = phrase("%s%s%s", known.text, *known.text ? ", " : "; there are ", word.text);
        suggestion_offer(&suggestion, word.text);
        if (suggestion.best == word.text) {
            nearest = word;
            suggestion.best = nearest.text;
        }
    }
    *why =
        phrase("there is no column \"%s\"%s", name, suggestion_text(&suggestion, known.text).text);
    return false;
}

bool filter_fits(const struct filter *filter, const struct column *columns, const json_t *record,
                 struct phrase *why)
{
    for (size_t i = 0; i < filter->count; i++) {
        const struct phrase name = parse(filter->conditions[i]).column;

        *why = phrase("there is no column \"%s\" among those shown", name.text);
        if (columns ? !has_column(columns, name.text, why) : !key_ending(record, name.text))
            return false;
    }
    return true;
}

static bool text_matches(const char *patterns, const json_t *value, enum format format)
{
    char *text = cell_text(value, format);
    bool matches = false;

    for (const char *next = patterns; text && !matches && next; next = strchr(next, ',')) {
        next += *next == ',';
        const struct phrase pattern = phrase("%.*s", (int)strcspn(next, ","), next);

        matches = fnmatch(pattern.text, text, FNM_CASEFOLD) == 0;
    }
    matches |= text && strcasecmp(patterns, text) == 0;
    free(text);
    return matches;
}

/* Of a list, any item will do. */
static bool value_matches(const char *patterns, const json_t *value, enum format format)
{
    for (size_t i = 0; i < json_array_size(value); i++)
        if (value_matches(patterns, json_array_get(value, i), format))
            return true;
    return text_matches(patterns, value, format) ||
           (json_is_number(value) && text_matches(patterns, value, FORMAT_PLAIN)) ||
           (json_is_boolean(value) &&
            strcasecmp(patterns, json_is_true(value) ? "true" : "false") == 0);
}

/* Two columns may have one heading, and then either will do. */
static bool holds(const struct condition *condition, const struct column *columns,
                  const json_t *record)
{
    const char *key = columns ? NULL : key_ending(record, condition->column.text);

    for (const struct column *column = columns; column && column->heading; column++)
        if (is_called(column, condition->column.text) &&
            value_matches(condition->patterns, cell_value(record, column), column->format))
            return true;
    return key && value_matches(condition->patterns, json_object_get(record, key), FORMAT_PLAIN);
}

bool filter_passes(const struct filter *filter, const struct column *columns, const json_t *record)
{
    for (size_t i = 0; i < filter->count; i++) {
        const struct condition condition = parse(filter->conditions[i]);

        if (holds(&condition, columns, record) == condition.negated)
            return false;
    }
    return true;
}
