/* The kinds of fenced block in the manual, which docs/contributing.md lists, and their trials. */
#pragma once

#include "tests/support/page.h"

/* What blocks name with given= and then=. */
#define SCENES (SOURCE_DIR "/tests/install/examples/scenes.md")

bool is_of_known_kind(const struct block *block);
/* In the open session, between its scenes. */
void try_block(const struct block *block);
