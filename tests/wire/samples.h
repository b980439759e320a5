/* An object of every class and C-Type that we know, typed from the diagram in its RFC. */
#pragma once

#include "te/base/language.h"

struct sample {
    const char *digits;
    const char *fields; /* as fields_text gives them */
};

extern const struct sample samples[];
extern const size_t sample_count;
