/* What to try next about a tunnel that is not up. Its last error's help says what would mend it. */
#pragma once

#include "te/node.h"

#include <jansson.h>

/* Sentences, the most promising first. At least one, unless the tunnel is up or under test. */
json_t *advise(const struct entry *entry);
