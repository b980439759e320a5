#include "app/gmplsd/supervisor.h"

#include "app/linux/clock.h"
#include "te/base/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

struct supervisor supervisor_open(void)
{
    const char *path = getenv("NOTIFY_SOCKET");
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const size_t length = path ? strlen(path) : 0;

    if (length == 0 || length >= sizeof address.sun_path || !strchr("/@", *path))
        return (struct supervisor){-1};
    memcpy(address.sun_path, path, length);
    if (*path == '@') /* the abstract namespace */
        address.sun_path[0] = '\0';
    const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

    if (descriptor < 0 ||
        connect(descriptor, (const struct sockaddr *)&address,
                (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length)) == 0)
        return (struct supervisor){descriptor};
    close(descriptor);
    return (struct supervisor){-1};
}

void supervisor_close(const struct supervisor *supervisor)
{
    if (supervisor->descriptor >= 0)
        close(supervisor->descriptor);
}

static void tell(const struct supervisor *supervisor, const char *state)
{
    if (supervisor->descriptor >= 0)
        send(supervisor->descriptor, state, strlen(state), MSG_NOSIGNAL);
}

void supervisor_ready(const struct supervisor *supervisor, const char *status)
{
    const struct phrase line = printable_text(status);

    tell(supervisor, phrase("READY=1\nSTATUS=%s", line.text).text);
}

/* By the time, Type=notify-reload knows that this answers its signal and not an earlier one. */
void supervisor_reloading(const struct supervisor *supervisor)
{
    tell(supervisor, phrase("RELOADING=1\nMONOTONIC_USEC=%" PRId64, monotonic_time()).text);
}

void supervisor_stopping(const struct supervisor *supervisor)
{
    tell(supervisor, "STOPPING=1");
}
