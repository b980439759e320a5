/* A host for the nodes a, b and c of a triangle, which uses libgmpls through its header alone. */
#pragma once

#include "tests/install/words.h"

#include <gmpls/gmpls.h>

enum { A, B, C, GUESTS };

struct guest {
    struct gmpls_node *node;
    int64_t wake_at;
    const char *events, *log, *complaints; /* a line each */
    struct gmpls_packet first_path;        /* that it sent; zeroed until then */
    void (*on_send)(struct guest *guest), (*on_notice)(struct guest *guest);
};

extern struct guest guests[GUESTS];
extern struct gmpls_network *triangle;
extern int64_t embedder_time;

/* With every callback, for that guest. */
struct gmpls_host embedder_host(struct guest *guest);
/* `more` is further keys at the top of the network file. The way through b is the cheaper. */
void embedder_start(const char *more);
void embedder_run(int seconds);
void embedder_stop(void);
