#include "app/gmplsctl/lab.h"

#include "app/suggest.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int is_socket(const struct dirent *entry)
{
    const char *extension = strrchr(entry->d_name, '.');

    return extension && strcmp(extension, ".sock") == 0;
}

/* The names of the lab's nodes, or "". With a name that was typed, the nearest one. */
static struct phrase advise(const char *typed)
{
    struct dirent **entries = NULL;
    const int count = scandir(lab_place().path, &entries, is_socket, alphasort);
    struct suggestion suggestion = {.typed = typed ? typed : ""};
    struct phrase names = {""};

    for (int i = 0; i < count; i++) {
        *strrchr(entries[i]->d_name, '.') = '\0';
        suggestion_offer(&suggestion, entries[i]->d_name);
        names = phrase("%s%s%s", names.text, i ? ", " : "; its nodes are ", entries[i]->d_name);
    }
    const struct phrase advice = suggestion_text(&suggestion, names.text);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    return advice;
}

static bool is_missing(const char *path)
{
    return access(path, F_OK) != 0 && errno == ENOENT;
}

bool find_socket(const char *node, struct place *socket, struct phrase *why)
{
    *socket = node ? lab_node_place(node, "sock") : (struct place){DEFAULT_SOCKET};
    if (!(node && strchr(node, '/')) && !is_missing(socket->path))
        return true;
    const struct phrase advice = advise(node);
    if (!node && !*advice.text)
        return true;
    if (!node)
        *why = phrase("say with --node which node of the running lab to ask%s", advice.text);
    else if (*advice.text)
        *why = phrase("the running lab has no node \"%s\"%s", node, advice.text);
    else
        *why = phrase("no lab is running in %s; start one with \"gmpls-lab up FILE\", or give "
                      "--socket",
                      lab_place().path);
    return false;
}
