#include "te/tunnel/history.h"

#include <stdlib.h>
#include <string.h>

/* Takes out the record of that cause, or else the oldest if there is no room. Or NULL. */
static struct past_failure *take_out(struct history *history, const struct failure *failure)
{
    struct past_failure **place = &history->newest;

    for (size_t count = 1; *place; place = &(*place)->older, count++) {
        struct past_failure *past = *place;
        const bool again = strcmp(past->failure.help.text, failure->help.text) == 0;

        if (!again && count < HISTORY_MAX_FAILURES)
            continue;
        *place = past->older;
        past->count = again ? past->count : 0;
        return past;
    }
    return NULL;
}

void history_note_failure(struct history *history, const struct failure *failure, usec now)
{
    struct past_failure *past = take_out(history, failure);

    if (!past && !(past = calloc(1, sizeof *past)))
        return;
    if (past->count++ == 0)
        past->first = now;
    past->failure = *failure;
    past->failure.time = now;
    past->failure.tlvs = (struct span){0};
    past->older = history->newest;
    history->newest = past;
}

void history_note_route(struct history *history, const struct lsp *lsp)
{
    route_clear(&history->route);
    route_copy(&history->route,
               lsp->recorded.route.count > 0 ? &lsp->recorded.route : &lsp->computed->route);
}

void history_clear(struct history *history)
{
    for (struct past_failure *past; (past = history->newest);) {
        history->newest = past->older;
        free(past);
    }
    route_clear(&history->route);
}
