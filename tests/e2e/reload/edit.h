/* A lab whose network file the test edits as a user would. */
#pragma once

#include "tests/e2e/judges.h"

/*
 * Starts a, b and c, joined by a-b, b-c and the dearer a-c, with the lambdas blue and red from a to
 * c, and waits until they are up. Only a has an agent, with the communities public and private.
 */
void triangle_start(void);
/* The same by another function than lab_up, with more for c: ", KEY: VALUE". */
void triangle_start_with(void (*start)(const char *file), const char *keys_of_c);
/* A leak or a crash in a daemon shows in its log. */
void triangle_stop(void);
const char *triangle_file(void);

/* Replaces a text that the file has exactly once. */
void edit(const char *before, const char *after);
/* It must succeed. The changes, as lines of "KIND NAME CHANGE DETAIL". */
const char *reload(const char *node);
/* It must fail with that status and that complaint, to gmplsctl and in the log. */
void expect_refused(const char *node, int status, const char *complaint);

/* The LSP ID in use at the head, once the tunnel is up. */
const char *lsp_in_use(const char *tunnel);
