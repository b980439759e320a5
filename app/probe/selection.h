/* The cases that are built in and those of the user's files, and which of them are to run. */
#pragma once

#include "app/probe/options.h"

/* Zeroed, it is empty. */
struct selection {
    struct case_library library;
    const struct script **cases;
    size_t count;
};

/* False after saying what is wrong, on standard error. It is to be cleared either way. */
bool selection_load(struct selection *selection, const struct probe_options *options);
void selection_clear(struct selection *selection);
