/*
 * What all fuzzers share. Each file in targets/ defines the three functions below, and becomes a
 * libFuzzer program. With --seeds=FOLDER, it writes its first inputs there and its dictionary to
 * FOLDER.dict, and exits.
 */
#pragma once

#include "te/base/text.h"

#include <stdio.h>

void fuzz_prepare(void);
/* Calls `seed` for each input that is worth starting from, and may add to the dictionary. */
void fuzz_make_seeds(void);
/* Leaves nothing behind that the next input could depend on. */
void fuzz_run(struct span input);

void seed(struct span input);
/* Adds to the dictionary. */
void seed_word(struct span word);
/* Adds all that a page of the manual has between backquotes. */
void seed_words_of(struct span page);
/* Gives `take` each file that the pattern matches in the project. */
void read_files(const char *pattern, void (*take)(struct span contents));

/* Ends the program, so that libFuzzer saves the input. */
_Noreturn void fault(const char *format, ...) PRINTF_LIKE(1, 2);
#define REQUIRE(condition, ...) ((condition) ? (void)0 : fault(__VA_ARGS__))

/* Valid UTF-8 without a control character, as docs/security.md lists them. */
void require_printable(const char *text);
/* The same for each line. */
void require_printable_lines(struct span text);
/* For a parser's complaints, which must be printable. The context is a size_t. */
void count_complaint(void *context, const char *text);

/* The path of a file in memory, number 0 or 1, that holds these bytes until the next call. */
const char *file_holding(size_t number, struct span bytes);

/* Between these, what is printed to stdout and stderr is kept. The text lasts until the next. */
void start_listening(void);
struct span stop_listening(void);
