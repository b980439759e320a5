/* What a test needs of the machine. Without it the test is skipped by name, or fails in CI. */
#pragma once

void need_root(void);

/* The path of a file below ../shared, valid until the next call. */
const char *need_shared(const char *relative);
