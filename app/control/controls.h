/* What the control socket can ask of the process round the node. The daemon embeds it. */
#pragma once

#include "app/control/exchange.h"

struct daemon_status {
    const char *const *files;
    size_t file_count;
    const char *capture; /* the file, or NULL */
    uint64_t captured;   /* packets */
};

struct controls {
    struct daemon_status (*status)(const struct controls *controls);
    /* Gives a record for each change, or else an error for each reason why there was none. */
    enum control_status (*reload)(struct controls *controls, const struct audience *audience);
    /* Into a new file, or not at all for NULL. False, with the reason. */
    bool (*capture)(struct controls *controls, const char *path, struct phrase *why);
};
