#include "tests/support/visit.h"

#include "te/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

int visit_namespace(const char *name)
{
    const int home = open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC);
    const int away = open(phrase("/run/netns/%s", name).text, O_RDONLY | O_CLOEXEC);
    const bool entered = home >= 0 && away >= 0 && setns(away, CLONE_NEWNET) == 0;
    const int error = errno;

    if (away >= 0)
        close(away);
    if (!entered && home >= 0)
        close(home);
    errno = error;
    return entered ? home : -1;
}

void return_from_namespace(int home)
{
    const int error = errno;

    if (home >= 0) {
        setns(home, CLONE_NEWNET);
        close(home);
    }
    errno = error;
}
