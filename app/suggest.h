/* The known word that a person most likely meant. */
#pragma once

#include "te/base/text.h"

/* Start with {.typed = word}, and offer every candidate. It borrows the strings. */
struct suggestion {
    const char *typed;
    const char *best; /* NULL while none is near enough */
    size_t score;
};

void suggestion_offer(struct suggestion *suggestion, const char *candidate);
/* "; did you mean "x"?", or `otherwise` if no candidate was near. */
struct phrase suggestion_text(const struct suggestion *suggestion, const char *otherwise);
