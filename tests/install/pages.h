/* The README and docs/, in the source or where they are installed. */
#pragma once

#include "tests/install/words.h"

/* As paths from the top of the source. */
struct words manual_pages(void);
/* In the copy of every page that is below `top`. */
void expect_links_to_resolve(const char *top);
