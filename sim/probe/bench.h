/* The router under test, its two neighbours, and the links that one case uses. */
#pragma once

#include "te/base/timer.h"
#include "te/topology.h"

/* The neighbours that the probe plays. */
enum probe_side { SIDE_UP, SIDE_DOWN, SIDES };

/* It borrows the topology. */
struct probe_target {
    const struct topology *topology;
    const struct topology_node *router;
    const struct topology_node *neighbors[SIDES]; /* the downstream one may be NULL */
    usec hello;                                   /* the router's Hello interval */
};

/* LSP_ANY is plain MPLS if a link allows it, and LSP_GMPLS a lambda. */
enum lsp_kind { LSP_ANY, LSP_GMPLS, LSP_MPLS, LSP_PACKET, LSP_LAMBDA };

extern const struct keyword lsp_kind_names[];

/* What a case asks of the network. */
struct lsp_demand {
    enum lsp_kind kind;
    bool transit;
    bool unnumbered;
};

struct bench_link {
    const char *name;
    struct address neighbor_id;
    struct hop near, far;         /* the probe's end, and the router's */
    struct address local, remote; /* the control channel */
    bool identified;              /* an RSVP_HOP must name the link in a TLV */
};

enum { BENCH_LABELS = 4 };

struct bench {
    enum lsp_kind kind; /* LSP_MPLS, LSP_PACKET or LSP_LAMBDA */
    bool transit;
    struct address router_id;
    struct address nowhere;         /* no node has it */
    struct bench_link links[SIDES]; /* the downstream one only in transit */
    uint8_t switching, encoding;
    uint64_t rate;
    uint32_t labels[BENCH_LABELS]; /* the lowest that all its links have, in order */
    uint32_t bad_label;            /* one that no link has */
};

/* False, saying what the network file lacks. */
bool bench_choose(const struct probe_target *target, const struct lsp_demand *demand,
                  struct bench *bench, struct phrase *why);
bool is_routers(const struct probe_target *target, const struct address *address);
