#include "app/linux/sequence.h"

#include "app/linux/file.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The file is this, the mark in decimal, and a newline. */
static const char preamble[] = "format 1\nhigh-water ";

static bool store_mark(const struct sequence_store *store, struct phrase *why)
{
    return file_replace(store->file.path,
                        phrase("%s%" PRIu64 "\n", preamble, store->high_water).text, why);
}

static bool parse_mark(const char *text, uint64_t *mark)
{
    const char *digits = text + strlen(preamble);
    char *end;

    if (strncmp(text, preamble, strlen(preamble)) != 0 || !isdigit((unsigned char)*digits))
        return false;
    errno = 0;
    *mark = strtoull(digits, &end, 10);
    return errno == 0 && strcmp(end, "\n") == 0;
}

static bool load_mark(struct sequence_store *store, struct phrase *why)
{
    FILE *file = fopen(store->file.path, "re");
    char text[64] = "";

    if (!file && errno == ENOENT)
        return true;
    if (!file) {
        *why = phrase("cannot read %s: %s", store->file.path, strerror(errno));
        return false;
    }
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    if (parse_mark(text, &store->high_water))
        return true;
    *why = phrase("%s is damaged, or from a later version; if the clock is right, remove it",
                  store->file.path);
    return false;
}

bool sequence_store_open(struct sequence_store *store, const char *folder, struct phrase *why)
{
    *store = (struct sequence_store){0};
    if (mkdir(folder, 0700) != 0 && errno != EEXIST) {
        *why = phrase("cannot make %s: %s", folder, strerror(errno));
        return false;
    }
    snprintf(store->file.path, sizeof store->file.path, "%s/sequence", folder);
    return load_mark(store, why) && store_mark(store, why);
}

bool sequence_store_reserve(struct sequence_store *store, usec time_of_day, uint64_t *first,
                            struct phrase *why)
{
    const uint64_t fraction = ((uint64_t)(time_of_day % SECOND) << 32) / (uint64_t)SECOND;
    const uint64_t by_clock = (uint64_t)(time_of_day / SECOND) << 32 | fraction;

    *first = (store->high_water > by_clock ? store->high_water : by_clock) + 1;
    store->high_water = *first + UINT32_MAX;
    return store->file.path[0] == '\0' || store_mark(store, why);
}
