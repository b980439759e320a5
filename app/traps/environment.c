#include "app/traps/environment.h"

#include "te/base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The last two are how gmplsctl finds a lab. */
static const char *const inherited[] = {"PATH",   "HOME", "USER",   "LOGNAME",   "LANG",
                                        "LC_ALL", "TZ",   "TMPDIR", "GMPLS_LAB", "XDG_RUNTIME_DIR"};

static bool set(json_t *variables, const char *name, const char *value)
{
    char *both;

    if (asprintf(&both, "%s=%s", name, value) < 0)
        return false;
    /* What is inherited need not be UTF-8. */
    const bool added = json_array_append_new(variables, json_string_nocheck(both)) == 0;

    free(both);
    return added;
}

/* {"error": {"code": 25}} becomes NAME_ERROR_CODE=25. */
static bool set_fact(json_t *variables, struct phrase name, json_t *fact)
{
    const char *key;
    json_t *part;

    for (char *letter = name.text; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    if (json_is_string(fact))
        return set(variables, name.text, json_string_value(fact));
    if (json_is_integer(fact))
        return set(variables, name.text, phrase("%lld", json_integer_value(fact)).text);
    json_object_foreach(fact, key, part)
        if (!set_fact(variables, phrase("%s_%s", name.text, key), part))
            return false;
    return true;
}

static char **packed(const json_t *variables)
{
    const size_t count = json_array_size(variables);
    size_t size = (count + 1) * sizeof(char *);

    for (size_t i = 0; i < count; i++)
        size += json_string_length(json_array_get(variables, i)) + 1;
    char **list = malloc(size);

    if (!list)
        return NULL;
    char *text = (char *)&list[count + 1];

    for (size_t i = 0; i < count; i++) {
        list[i] = text;
        text = stpcpy(text, json_string_value(json_array_get(variables, i))) + 1;
    }
    list[count] = NULL;
    return list;
}

char **environment_of(json_t *facts)
{
    json_t *variables = json_array();
    char *line = json_dumps(facts, 0);
    bool made = line && set(variables, "GMPLS_TRAP_JSON", line) &&
                set_fact(variables, phrase("GMPLS_TRAP"), facts);

    for (size_t i = 0; made && i < COUNT_OF(inherited); i++) {
        const char *value = getenv(inherited[i]);

        made = !value || set(variables, inherited[i], value);
    }
    char **list = made ? packed(variables) : NULL;

    free(line);
    json_decref(variables);
    return list;
}
