#include "tests/app/replay/replayed.h"

#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <jansson.h>
#include <string.h>

const char *capture_named(const char *name)
{
    return formatted("%s", need_shared(formatted("captures/%s", name)));
}

static const char *value_at(const json_t *value, const char *key)
{
    for (size_t length; *key; key += length + (key[length] == '.')) {
        length = strcspn(key, ".");
        value = json_object_getn(value, key, length);
    }
    return json_is_string(value)    ? formatted("%s", json_string_value(value))
           : json_is_integer(value) ? formatted("%lld", json_integer_value(value))
                                    : "-";
}

const char *values_in(const char *lines, const char *kind, const char *const *keys)
{
    const char *values = "";

    for (size_t length; *lines; lines += length + 1) {
        length = strcspn(lines, "\n");
        json_t *record = json_loadb(lines, length, JSON_REJECT_DUPLICATES, NULL);
        cr_assert(record, "%.*s", (int)length, lines);
        for (size_t i = 0; keys[i] && strcmp(value_at(record, "record"), kind) == 0; i++)
            values = formatted("%s%s%s", values,
                               i > 0     ? " "
                               : *values ? "; "
                                         : "",
                               value_at(record, keys[i]));
        json_decref(record);
    }
    return values;
}

void expect_exactly(const char *text, const char *expected)
{
    cr_expect_str_eq(text, expected, "\"%s\" is not\n\"%s\"", text, expected);
}

void expect_within(const char *text, const char *part)
{
    cr_expect(strstr(text, part), "\"%s\" is not in:\n%.3000s", part, text);
}
