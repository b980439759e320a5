#include "app/linux/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool write_draft(const char *path, const char *text)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);

    if (file < 0)
        return false;
    const bool written = dprintf(file, "%s", text) >= 0 && fsync(file) == 0;
    return close(file) == 0 && written;
}

static bool synchronise_folder(const char *path)
{
    const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (folder < 0)
        return false;
    const bool synchronised = fsync(folder) == 0;
    return close(folder) == 0 && synchronised;
}

bool file_replace(const char *path, const char *text, struct phrase *why)
{
    char draft[PATH_MAX];

    if (snprintf(draft, sizeof draft, "%s.new", path) >= (int)sizeof draft)
        errno = ENAMETOOLONG;
    else if (write_draft(draft, text) && rename(draft, path) == 0 &&
             synchronise_folder(dirname(draft)))
        return true;
    *why = phrase("cannot write %s: %s", path, strerror(errno));
    return false;
}
