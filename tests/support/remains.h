/* What a node should no longer have once all its tunnels have gone. The fuzzers use it too. */
#pragma once

#include "te/node.h"

/* NULL if it has no row, label, bandwidth or cross-connect. Else the first that is left. */
const char *what_remains(const struct node *node);
