/* What gmplsctl can ask of the daemon, beyond its node. */
#include "app/gmplsd/state.h"

#include <stdlib.h>
#include <string.h>

static struct daemon_status status(const struct controls *controls)
{
    const struct daemon *daemon = CONTAINER_OF(controls, struct daemon, controls);

    return (struct daemon_status){daemon->options->files, daemon->options->file_count,
                                  daemon->recorder.path, daemon->recorder.packets};
}

static enum control_status reload(struct controls *controls, const struct audience *audience)
{
    return daemon_reload(CONTAINER_OF(controls, struct daemon, controls), audience);
}

/* systemd.exec(5): a service that can write little else is told of its LogsDirectory=. */
static void suggest_logs_folder(const char *path, struct phrase *why)
{
    const char *folder = getenv("LOGS_DIRECTORY");

    if (folder && strncmp(path, folder, strlen(folder)) != 0)
        *why = phrase("%s; this service keeps its captures in %s", why->text, folder);
}

/* Only into a new file: a slip must cost no data, and a pipe could hold up the loop. */
static bool capture(struct controls *controls, const char *path, struct phrase *why)
{
    struct daemon *daemon = CONTAINER_OF(controls, struct daemon, controls);

    if (!path) {
        recorder_close(&daemon->recorder);
        return true;
    }
    if (daemon->recorder.path) {
        *why = phrase("a capture into %s is running; end it with `capture stop`",
                      daemon->recorder.path);
        return false;
    }
    if (recorder_open(&daemon->recorder, &daemon->loop, path, false, why))
        return true;
    suggest_logs_folder(path, why);
    return false;
}

const struct controls daemon_controls = {status, reload, capture};
