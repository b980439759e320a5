/* Spaces, labels and traffic as the label tests write them. A value that does not parse fails. */
#pragma once

#include "te/label/pool.h"

#include <criterion/criterion.h>

/* A generalized label from its words on the wire. */
#define WORDS(...)                                                                                 \
    label_of_words((const uint32_t[]){__VA_ARGS__}, COUNT_OF(((const uint32_t[]){__VA_ARGS__})))

#define expect_text(actual, expected)                                                              \
    do {                                                                                           \
        const struct phrase shown = (actual);                                                      \
        cr_expect_str_eq(shown.text, expected, "\"%s\" is not \"%s\"", shown.text, expected);      \
    } while (0)

#define expect_label(actual, expected)                                                             \
    expect_text(label_text(LABELS_NONE, actual), label_text(LABELS_NONE, expected).text)

/* Each of these gives a value that lasts for the next 64 calls, so that calls can nest. */
const struct label *label_of_words(const uint32_t *words, size_t count);
const struct label *typed(const struct label_space *space, const struct traffic *traffic,
                          const char *text);
/* Unset if there is no translation. */
const struct label *translated(const struct label_space *from, const struct label *label,
                               const struct label_space *to);
/* A signal such as "VC-4", or a width such as "50GHz". */
const struct traffic *named(const char *text);

extern const struct traffic any_rate;

struct phrase refusal(const struct label_space *space, const struct traffic *traffic,
                      const char *text);
struct phrase space_fault(struct label_space space);
/* Takes the first free label until there is none, and counts them. */
size_t fill(struct label_pool *pool, const struct traffic *traffic);
/* The free labels as text, with ", " between them. */
struct phrase free_labels(const struct label_pool *pool, enum label_kind kind,
                          const struct traffic *traffic);
