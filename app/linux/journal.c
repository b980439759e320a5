#include "app/linux/journal.h"

#include "te/base/text.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* systemd.exec(5): the variable is inherited, so it counts only if it names this very stream. */
bool standard_error_is_journal(void)
{
    const char *named = getenv("JOURNAL_STREAM");
    struct stat status;

    if (!named || fstat(STDERR_FILENO, &status) != 0)
        return false;
    const struct phrase ours =
        phrase("%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);

    return strcmp(named, ours.text) == 0;
}
