/* What must hold of a node whatever it has been sent. */
#pragma once

#include "te/node.h"

/* No label is used twice on a fibre, and its bandwidth and the count of LSPs add up. */
void require_books_agree(const struct node *node);
/* Every row of every table can be read, in rising order and as printable text. */
void require_readable_mib(const struct node *node);
