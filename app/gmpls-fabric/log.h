/* The fabric's log: a line a record on standard error. */
#pragma once

#include "te/base/text.h"

#include <syslog.h>

/* The priority is one of syslog's, and only the journal is told it. */
void log_line(int priority, const char *format, ...) PRINTF_LIKE(2, 3);
