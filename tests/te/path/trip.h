/* A query from node a to node z of a sketch, told and answered in names. */
#pragma once

#include "te/path/pair.h"
#include "tests/support/sketch.h"

#include <string.h>

enum { TRIP_MOST_KNOWN = 8 };

/*
 * Adjust the topology, then the rest: the first use of a hop, or a search, finishes the topology.
 */
struct trip {
    struct topology *topology;
    struct lsp_request request;
    struct route hops;
    struct exclusions exclusions;
    struct path_query query;
    struct path path; /* of the last search */

    bool finished;
    struct link_knowledge knowledge[TRIP_MOST_KNOWN];
    struct label_list labels[TRIP_MOST_KNOWN];
};

/* A plain MPLS LSP of 1G. */
struct trip *packet_trip(const char *links);
/* Every link has four channels of 50 GHz, from 193.1 THz. */
struct trip *lambda_trip(const char *links);
/* Frees the test's trip, for a suite's .fini. */
void end_trip(void);

struct topology_link *trip_link(struct trip *trip, const char *name);
/* "b", "b@a-b" for its end of that link, "AS64500", or "192.0.2.0/24". After "~" it is loose. */
struct hop trip_hop(struct trip *trip, const char *text);
/* Replaces the hops to pass with these, which have spaces between them. */
void pass(struct trip *trip, const char *hops);
void demand(struct trip *trip, size_t hop, struct label label);
void exclude(struct trip *trip, struct exclusion exclusion);

/* What is known of a link, from its first end to its second. */
void obstruct(struct trip *trip, const char *link, enum link_obstacle obstacle);
/* Bit n of `channels` is 193.1 THz + n times 50 GHz. */
void leave_free(struct trip *trip, const char *link, unsigned channels);

/* The names of the route's links, or the reason that there is none. */
struct phrase travel(struct trip *trip);
/* The same for a disjoint pair, with "and" between them. The hops are the working route's. */
struct phrase travel_in_pair(struct trip *trip);

#define expect_route(trip, links) cr_expect_str_eq(travel(trip).text, links)
#define expect_reason(trip, words)                                                                 \
    do {                                                                                           \
        const struct phrase reason = travel(trip);                                                 \
        cr_expect((trip)->path.link_count == 0 && strstr(reason.text, words), "got \"%s\"",        \
                  reason.text);                                                                    \
    } while (0)
