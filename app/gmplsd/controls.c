/* What gmplsctl can ask of the daemon, beyond its node. */
#include "app/gmplsd/state.h"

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

/* Only into a new file: a slip must cost no data, and a pipe could hold up the loop. */
static bool capture(struct controls *controls, const char *path, struct phrase *why)
{
    struct daemon *daemon = CONTAINER_OF(controls, struct daemon, controls);

    if (!path) {
        recorder_close(&daemon->recorder);
        return true;
    }
    if (!daemon->recorder.path)
        return recorder_open(&daemon->recorder, &daemon->loop, path, false, why);
    *why =
        phrase("a capture into %s is running; end it with `capture stop`", daemon->recorder.path);
    return false;
}

const struct controls daemon_controls = {status, reload, capture};
