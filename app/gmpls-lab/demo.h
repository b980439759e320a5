/* `gmpls-lab demo`: a lambda is signalled round a ring, cut, reported and restored. */
#pragma once

#include "te/base/text.h"

/* Works in a new folder of its own, and stops all that it starts. False, with the reason. */
bool run_demo(struct phrase *why);
