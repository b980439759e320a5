/* Telling systemd how the daemon is, as sd_notify(3) lays down. */
#pragma once

#include "te/base/language.h"

/* A socket to $NOTIFY_SOCKET. Without one, or if that cannot be reached, it tells nobody. */
struct supervisor {
    int descriptor;
};

struct supervisor supervisor_open(void);
void supervisor_close(const struct supervisor *supervisor);

/* `status` is a line for `systemctl status`. */
void supervisor_ready(const struct supervisor *supervisor, const char *status);
void supervisor_reloading(const struct supervisor *supervisor);
void supervisor_stopping(const struct supervisor *supervisor);
