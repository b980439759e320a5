/* systemd's journal stamps each line itself, and reads its priority from a prefix such as "<4>". */
#pragma once

#include <stdbool.h>

bool standard_error_is_journal(void);
