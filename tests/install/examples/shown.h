/*
 * Holds what a page shows against what a program printed, word by word. Dates, times of day and
 * ages such as "4.2s" may differ, and the word "..." stands for any text.
 */
#pragma once

#include <stdbool.h>

struct shown {
    const char *text;
    bool counts_vary; /* whole numbers may differ too */
};

bool is_all_of(struct shown shown, const char *printed);
/* Each of its lines is within one that was printed, in that order. */
bool is_excerpt_of(struct shown shown, const char *printed);
