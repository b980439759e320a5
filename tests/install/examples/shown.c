#include "tests/install/examples/shown.h"

#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DATE "[0-9]{4}-[0-9]{2}-[0-9]{2}"
#define TIME "[0-9]{2}:[0-9]{2}:[0-9]{2}(\\.[0-9]+)?"
/* Finer times are a simulation's or a capture's, and do not vary. */
#define AGE "[0-9]+(\\.[0-9])?s"
#define VARYING DATE "|" TIME "|" DATE "T" TIME "Z|" AGE
#define ANY " ... "

/* Each word and line end has a space on both sides, and each word that varies is "#". */
static const char *evened(const char *text, bool counts_vary)
{
    regex_t varying;
    char *made;
    size_t size;
    FILE *stream = open_memstream(&made, &size);

    cr_assert_not_null(stream);
    cr_assert_eq(regcomp(&varying, counts_vary ? "^(" VARYING "|[0-9]+)$" : "^(" VARYING ")$",
                         REG_EXTENDED | REG_NOSUB),
                 0);
    for (size_t length; *(text += strspn(text, " \t")); text += length) {
        length = *text == '\n' ? 1 : strcspn(text, " \t\n");
        const char *word = formatted("%.*s", (int)length, text);

        fprintf(stream, " %s ", regexec(&varying, word, 0, NULL, 0) == 0 ? "#" : word);
    }
    regfree(&varying);
    fclose(stream);
    text = formatted("%s", made);
    free(made);
    return text;
}

/* Finds the parts between the "..."s one after another. Returns what follows the last, or NULL. */
static const char *pass_parts(const char *pattern, const char *text)
{
    while (text && *pattern) {
        const char *any = strstr(pattern, ANY);
        const size_t length = any ? (size_t)(any - pattern) : strlen(pattern);

        text = memmem(text, strlen(text), pattern, length);
        text = text ? text + length : NULL;
        pattern += length + (any ? strlen(ANY) : 0);
    }
    return text;
}

bool is_all_of(struct shown shown, const char *printed)
{
    return pass_parts(formatted("\a%s\a", evened(shown.text, shown.counts_vary)),
                      formatted("\a%s\a", evened(printed, shown.counts_vary))) != NULL;
}

bool is_excerpt_of(struct shown shown, const char *printed)
{
    char *lines = (char *)evened(shown.text, shown.counts_vary);
    const char *rest = evened(printed, shown.counts_vary);

    for (char *end; rest && (end = strstr(lines, " \n ")); lines = end + strlen(" \n ")) {
        *end = '\0';
        rest = pass_parts(lines, rest);
    }
    return rest != NULL;
}
