/* The network file that a story's few words stand for. */
#include "tests/support/story/story.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NODES = 64, NAME_SIZE = 32 };

struct cast {
    char names[MOST_NODES][NAME_SIZE];
    const char *keys[MOST_NODES];
    size_t node_count, link_count;
    const char *defaults;
    FILE *links;
};

static size_t node_numbered(struct cast *cast, const char *name, size_t length)
{
    for (size_t i = 0; i < cast->node_count; i++)
        if (strlen(cast->names[i]) == length && strncmp(cast->names[i], name, length) == 0)
            return i;
    cr_assert(cast->node_count < MOST_NODES && length < NAME_SIZE);
    memcpy(cast->names[cast->node_count], name, length);
    return cast->node_count++;
}

static bool has_labels(const char *keys)
{
    static const char *const kinds[] = {
        "channels:", "spectrum:", "wavebands:", "ports:", "labels:", "members:"};

    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strstr(keys, kinds[i]))
            return true;
    return false;
}

static void add_link(struct cast *cast, const char *name, const char *keys)
{
    const char *second = strchr(name, '-');
    const size_t subnet = 4 * cast->link_count++;

    cr_assert(second && subnet < 256, "%s is no link", name);
    const size_t a = node_numbered(cast, name, (size_t)(second - name));
    const size_t b = node_numbered(cast, second + 1, strcspn(second + 1, "/"));
    const bool lambda = !strstr(keys, "switching:") && !strstr(keys, "members:");

    fprintf(cast->links, "  - {name: %s, ", name);
    if (strncmp(keys, "ends:", 5) != 0)
        fprintf(
            cast->links,
            "ends: [{node: %s, address: 198.51.100.%zu}, {node: %s, address: 198.51.100.%zu}], ",
            cast->names[a], subnet + 1, cast->names[b], subnet + 2);
    fprintf(cast->links, "%s%s%s}\n", lambda ? "switching: lsc, " : "",
            lambda && !has_labels(keys) ? "channels: {spacing: 50GHz, first: 193.1THz, count: 4}, "
                                        : "",
            keys);
}

static char *take_word(char **text)
{
    char *word = *text + strspn(*text, " ");

    *text = word + strcspn(word, " ");
    if (**text)
        *(*text)++ = '\0';
    return word;
}

static void read_line(struct cast *cast, char *line)
{
    const char *word = take_word(&line);

    if (strcmp(word, "defaults") == 0) {
        cast->defaults = line;
    } else if (strcmp(word, "node") == 0) {
        word = take_word(&line);
        cast->keys[node_numbered(cast, word, strlen(word))] = line;
    } else if (*word) {
        add_link(cast, word, line);
    }
}

struct story *story_of(const char *format, ...)
{
    struct cast cast = {.defaults = ""};
    char *text;
    char *yaml;
    size_t length;
    va_list arguments;

    va_start(arguments, format);
    cr_assert(vasprintf(&text, format, arguments) >= 0);
    va_end(arguments);
    cast.links = open_memstream(&yaml, &length);
    fprintf(cast.links, "links:\n");
    for (char *rest = text, *line; (line = strsep(&rest, ";\n"));)
        read_line(&cast, line);
    fprintf(cast.links, "defaults: {%s}\nnodes:\n", cast.defaults);
    for (size_t i = 0; i < cast.node_count; i++) {
        const char *keys = cast.keys[i] ? cast.keys[i] : "";
        fprintf(cast.links, "  %s: {%s%s}\n", cast.names[i],
                strstr(keys, "router-id:") ? "" : phrase("router-id: 192.0.2.%zu, ", i + 1).text,
                keys);
    }
    fclose(cast.links);
    struct story *story = story_of_file(yaml, 1);
    free(yaml);
    free(text);
    return story;
}
