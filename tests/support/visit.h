/* Making sockets in another network namespace, where they stay. Both calls keep errno. */
#pragma once

/* Moves this thread into the named one. Returns the way back, or -1. */
int visit_namespace(const char *name);
void return_from_namespace(int home);
