#include "app/suggest.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 64 };

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Letters inserted, dropped, changed, or swapped with the next. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    uint8_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];

    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0)
                least = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                cost[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0U : 1U));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                least = smaller(least, cost[i - 2][j - 2] + 1U);
            cost[i][j] = (uint8_t)least;
        }
    return cost[a_length][b_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    const size_t typed_length = strlen(suggestion->typed);
    const size_t length = strlen(candidate);

    if (typed_length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    const size_t distance = edit_distance(suggestion->typed, typed_length, candidate, length);
    const bool slip = distance <= (typed_length + 2) / 3 && distance < typed_length;
    const bool part = typed_length >= 3 && strcasestr(candidate, suggestion->typed);
    /* Leaving out part of a name is likelier than as many slips. */
    const size_t score = part ? (distance + 1) / 2 : distance;
    if ((slip || part) && (!suggestion->best || score < suggestion->score)) {
        suggestion->best = candidate;
        suggestion->score = score;
    }
}

struct phrase suggestion_text(const struct suggestion *suggestion, const char *otherwise)
{
    if (suggestion->best)
        return phrase("; did you mean \"%s\"?", suggestion->best);
    return phrase("%s", otherwise);
}
