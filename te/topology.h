/*
 * The network as configured: every node and link, with no live state. Simulated nodes share one.
 * The topology owns its nodes and links, which never move, and all that they point to.
 */
#pragma once

#include "te/label/space.h"
#include "te/request.h"
#include "te/route.h"

struct topology_link;

enum { LINK_DEFAULT_MTU = 1500 };

struct topology_node {
    char *name;
    size_t position; /* in topology.nodes */
    struct address router_id;
    struct address *addresses; /* further ones, such as a loopback of the other family */
    size_t address_count;
    uint32_t as_number; /* 0 if not given */
    bool external;
    bool converts_wavelength;
    /* Set by topology_finish: this node's ends of all links, members of bundles included. */
    const struct link_end **ends;
    size_t end_count;
};

struct link_end {
    struct topology_link *link;
    struct topology_node *node;
    struct address address; /* none on an unnumbered link */
    uint32_t id;            /* the interface ID of an unnumbered link, else 0 */
    struct address control; /* set if the control channel is out of band */
    char *interface;        /* the Linux interface whose carrier the link follows, or NULL */
    uint32_t if_index;      /* chosen for the MPLS interface, or 0 */
};

/* An interface switching capability descriptor (RFC 4202 section 2.4). */
struct descriptor {
    uint8_t switching, encoding;
    uint64_t min_lsp_bandwidth;
    uint64_t max_lsp_bandwidth; /* 0 leaves it to the link's bandwidth */
    uint32_t id;                /* as a manager numbered it, in rising order; else 0 */
    /* By setup priority. Each is at most max_lsp_bandwidth, which 0 stands for. */
    uint64_t limits[PRIORITY_COUNT];
};

/* The maximum LSP bandwidth at a priority. 0 leaves it to the link's bandwidth. */
static inline uint64_t descriptor_limit(const struct descriptor *descriptor, unsigned priority)
{
    return priority < PRIORITY_COUNT && descriptor->limits[priority] != 0
               ? descriptor->limits[priority]
               : descriptor->max_lsp_bandwidth;
}

/*
 * Links stack as in RFC 4220: a bundle over TE links, and a TE link over component links. Routes
 * name the link at the top. Labels and bandwidth belong to the links that have no members.
 */
enum link_kind { LINK_TE, LINK_BUNDLE, LINK_COMPONENT };

struct topology_link {
    char *name;
    size_t position; /* in topology.links */
    enum link_kind kind;
    struct link_end ends[2];
    struct topology_link *parent;
    bool secondary;           /* a member that is used only when no primary one can take the LSP */
    uint8_t working_priority; /* setups of a higher one keep off the secondary links below it */
    struct link_plan *plan;   /* NULL unless it was added while the node ran */

    /* For a link with members, topology_finish derives these from them (RFC 4201 section 3). */
    uint32_t metric;
    uint32_t colors;
    uint8_t protection; /* one enum link_protection */
    uint32_t mtu;
    uint64_t bandwidth; /* reservable in each direction, in bits per second */
    uint32_t *srlgs;
    size_t srlg_count;
    struct descriptor *descriptors;
    size_t descriptor_count;

    struct label_space labels; /* for all but packet LSPs; LABELS_NONE on a link with members */

    /* Set by topology_finish. A member's ends are in the order of its parent's. */
    struct topology_link **members;
    size_t member_count;
};

/* Those that a transplant has left out. They stay readable, for errors that name them. */
struct retired {
    struct topology_node **nodes;
    size_t node_count;
    struct topology_link **links;
    size_t link_count;
};

struct topology {
    struct topology_node **nodes;
    size_t node_count;
    struct topology_link **links;
    size_t link_count;
    struct topology_link **planned; /* all that were ever added by plan, among `links` or not */
    size_t planned_count;
    struct retired retired;
    struct topology_index *index; /* for lookups by name and address */
};

/* What topology_finish objects to. One of `node` and `link` is set. */
struct topology_fault {
    const struct topology_node *node;
    const struct topology_link *link;
    struct phrase why;
};

/* Building: add, fill in the fields (arrays and strings from malloc), and finish. NULL when out of
 * memory. */
struct topology *topology_new(void);
struct topology_node *topology_add_node(struct topology *topology, const char *name);
/* An unprotected TE link with metric 1 and MTU 1500. */
struct topology_link *topology_add_link(struct topology *topology, const char *name);
/*
 * Checks the whole, derives bundles and builds the indexes. Reports every fault: duplicate names,
 * addresses and interface IDs, impossible links, and members that disagree. False if there was one.
 */
bool topology_finish(struct topology *topology,
                     void (*report)(void *context, const struct topology_fault *fault),
                     void *context);
void topology_free(struct topology *topology);

/*
 * Lookups, none of which scans the topology. Each gives NULL if there is no such thing. Those by
 * name also work before topology_finish.
 */
const struct topology_node *topology_node_named(const struct topology *topology, const char *name);
const struct topology_link *topology_link_named(const struct topology *topology, const char *name);
/* By router ID, further address, link address or control address. */
const struct topology_node *topology_node_at(const struct topology *topology,
                                             const struct address *address);
/* The one node that a hop names: none for a prefix or an AS. */
const struct topology_node *node_of_hop(const struct topology *topology, const struct hop *hop);
/* The end that a whole-address or unnumbered hop names. */
const struct link_end *topology_end_at(const struct topology *topology, const struct hop *hop);

/* Whether the node is part of the abstract node (RFC 3209 section 4.3.2, RFC 3477 section 4.2). */
bool topology_node_in(const struct topology_node *node, const struct hop *hop);
/* Whether the hop names this end, or is a prefix that holds its address. */
bool topology_end_in(const struct link_end *end, const struct hop *hop);
/* Its router ID if that is of the family, else a further address, else a link's. NULL if none. */
const struct address *topology_node_address(const struct topology_node *node,
                                            enum address_family family);

const struct link_end *far_end(const struct link_end *end);
/* The strict hop that names this end. */
struct hop end_hop(const struct link_end *end);
/* Where control messages for this end go: the top link's control address, address or router ID. */
const struct address *end_control_address(const struct link_end *end);
/* The bundle or TE link at the top of this link's stack, which may be the link itself. */
const struct topology_link *link_top(const struct topology_link *link);
/* That link's end at the same node. */
const struct link_end *end_top(const struct link_end *end);
bool link_in_srlg(const struct topology_link *link, uint32_t srlg);

/* What a link with such labels switches, unless it is told otherwise. */
uint8_t switching_of_labels(enum label_kind kind);

/* Why a link cannot carry an LSP even when idle, in the order of checking. */
enum link_misfit {
    LINK_FITS,
    MISFIT_SWITCHING,
    MISFIT_ENCODING,
    MISFIT_BAD_TRAFFIC,
    MISFIT_TRAFFIC,
    MISFIT_PROTECTION,
    MISFIT_AFFINITIES,
    MISFIT_BANDWIDTH,
};

/* A link with members fits if one of them does. Any packet descriptor carries plain MPLS. */
enum link_misfit link_fit(const struct topology_link *link, const struct lsp_request *request);

/* RFC 4874 section 3.1, with no regard to only_avoid. What hits a member hits the links above. */
bool exclusion_hits_node(const struct exclusion *exclusion, const struct topology_node *node);
bool exclusion_hits_link(const struct topology *topology, const struct exclusion *exclusion,
                         const struct topology_link *link);
/* Sets hit[position] for every link that it hits. False when out of memory. */
bool exclusion_mark_links(const struct topology *topology, const struct exclusion *exclusion,
                          bool *hit);
