/* What has gone wrong with a tunnel, kept at its head from its first failure on. It owns this. */
#pragma once

#include "te/tunnel/lsp.h"

enum { HISTORY_MAX_FAILURES = 8 };

/* Retries meet the same few causes again and again, so each is listed once. */
struct past_failure {
    struct past_failure *older;
    struct failure failure; /* as it last happened, without its TLVs */
    usec first;
    uint32_t count;
};

/* Zeroed, nothing has. */
struct history {
    struct past_failure *newest;
    struct route route; /* of the LSP that failed last */
};

/* With no memory, each of these merely leaves less to tell. */
void history_note_failure(struct history *history, const struct failure *failure, usec now);
void history_note_route(struct history *history, const struct lsp *lsp);
void history_clear(struct history *history);
