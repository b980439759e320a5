/* Node b of a small network, with no signalling: a test sets its state and its clock by hand. */
#pragma once

#include "mib/notifier.h"
#include "tests/support/story/story.h"

/* 192.0.2.1 to 192.0.2.3, the router IDs of a, b and c, as sub-identifiers. */
#define A_ID "3221225985"
#define B_ID "3221225986"
#define C_ID "3221225987"

struct fixture {
    struct network *network;
    struct node *node;
    usec now;
    struct phrase last_log;
    struct mib_view view; /* after view_start */
};

extern struct fixture fixture;

void fixture_start(void);
void fixture_stop(void);
/* The same, with all that the tables show, and a provision for managers. */
void view_start(void);
void view_stop(void);
/* Moves the clock on, running the timers that fall due. */
void pass_time(usec duration);

struct hop hop_to(const char *address);
struct route route_of(const struct hop *hops, size_t count);
#define ROUTE(...)                                                                                 \
    (struct route[])                                                                               \
    {                                                                                              \
        route_of((const struct hop[]){__VA_ARGS__}, COUNT_OF(((const struct hop[]){__VA_ARGS__}))) \
    }
struct label label_of(enum label_type type, const uint32_t *words, size_t count);
#define WORDS(...) (const uint32_t[]){__VA_ARGS__}, COUNT_OF(((const uint32_t[]){__VA_ARGS__}))

/* A tunnel from b, by the keys of the network file. */
struct tunnel *add_head_entry(const char *keys);
/* The LSP that a tunnel from b has in use. */
struct lsp *add_head_lsp(struct tunnel *tunnel, uint16_t lsp_id);
/* An LSP from a to c, through b. */
struct lsp *add_transit_lsp(uint16_t tunnel_id, uint16_t lsp_id, uint8_t switching);
#define CHANGE_REQUEST(of, member, value)                                                          \
    do {                                                                                           \
        struct lsp *subject = (of);                                                                \
        struct lsp_request request = *subject->request;                                            \
        request.member = (value);                                                                  \
        cr_assert(lsp_set_request(subject, &request));                                             \
    } while (0)
/* A failure of the link b-c, as b reports it. */
struct failure fibre_cut(void);
