/*
 * Deciding about a new or changed Path: which links and labels it gets here. The decision is first
 * planned, which changes nothing, and then committed, so a refused change leaves the LSP as it was.
 */
#pragma once

#include "rsvp/admission/label_set.h"
#include "rsvp/cause.h"
#include "rsvp/wire/directory.h"
#include "te/link/claim.h"

/* Long enough for ROUTE_MAX_HOPS IPv6 hops with their labels. */
enum { EXPLICIT_ROUTE_MAX_SIZE = 8192 };

enum { MAX_EXCLUSIONS = 256 };

/* What an LSP has, or is to have, on one of its sides. */
struct side_plan {
    struct fibre *forward_fibre, *reverse_fibre;
    struct label forward, reverse;
    bool provisional; /* the forward label is only expected */
};

/* Nothing for NULL. */
struct side_plan side_holdings(const struct side *side);

/* Labels that the explicit route asks for. */
struct demand {
    struct label forward, reverse;
};

struct admission {
    /* What is asked. */
    struct lsp *lsp;
    const struct directory *path;
    const struct arrival *arrival;    /* NULL at the head, and for a retry with stored state */
    const struct label_list *allowed; /* if set, the only labels to use on the outgoing link */
    struct label refused;             /* an upstream label that the next node would not take */
    bool leave_member;                /* move to a later member of the outgoing bundle */

    /* Why not, with the objects that belong in the PathErr. */
    struct failure failure;
    struct bytes error_objects;

    /* The rest is for the files of this folder. */
    struct applicant applicant;
    struct label_set offered;
    struct label upstream_label, suggested_label;
    struct side_plan held_in, held_out, held_egress; /* before this Path */
    struct side_plan in, out; /* at the tail, `out` is the egress interface */
    struct demand in_demand, out_demand;
    bool contended; /* we have won a race for the upstream label */

    const struct link *named_link; /* the outgoing link, if the route settles it */
    struct hop next_node;          /* else any link to this abstract node */
    struct exclusions exclusions;
    struct route computed;
    struct bytes explicit_route, label_set;

    struct label_list acceptable; /* upstream labels that would do, on the incoming link */
    bool lists_acceptable;
    bool has_alternative; /* one of them is free, and in the set that was offered */
};

/* Gives the LSP what the Path asks, preempting if need be. If not, sets `failure` and changes
 * nothing. */
bool admit(struct admission *admission, const struct lsp_request *request);
void admission_clear(struct admission *admission);

/* Reads what a Path asks for. False, with the error to answer. */
bool read_request(const struct directory *path, struct lsp_request *request, struct error *error);

/* Takes the label of a Resv for the outgoing link and what must match it. False, with the error. */
bool accept_resv_label(struct lsp *lsp, const struct label *label, struct error *error);

/* The steps of admit. Each that fails has called refuse. */

bool refuse(struct admission *admission, struct error error, const struct link *link,
            const char *format, ...) PRINTF_LIKE(4, 5);
bool check_payload(struct admission *admission);
bool check_protection(struct admission *admission);
/* Whether a node can tell what the packets are once the label is gone. */
bool payload_is_over_ip(uint16_t payload);
bool plan_incoming_link(struct admission *admission);
bool check_exclusions(struct admission *admission);
/* Adds exclusion subobjects to `exclusions`. */
bool read_exclusions(struct admission *admission, struct span subobjects,
                     enum routing_problem too_complex);
bool is_link_excluded(const struct admission *admission, const struct topology_link *link);
bool plan_route(struct admission *admission);
/* Computes the way to a hop that is not adjacent, and writes it to the explicit route. */
bool expand_route(struct admission *admission, const struct hop *within, const struct hop *to,
                  struct span remainder, struct writer *route);
/* The same for the whole way to the endpoint, through those hops. */
bool expand_to_endpoint(struct admission *admission, const struct route *hops,
                        struct writer *route);
bool plan_outgoing_link(struct admission *admission);
bool fit_route_to_neighbor(struct admission *admission);
bool check_fit(struct admission *admission, const struct link *link,
               const struct lsp_request *request);
void resolve_contention(struct admission *admission);
bool plan_labels(struct admission *admission);
bool plan_packet_labels(struct admission *admission);
/* Whether the incoming and outgoing links must use one wavelength. */
bool needs_continuity(const struct lsp *lsp);
/* Gives up an expected label on both sides, so that the Resv decides. */
void drop_expected_label(struct lsp *lsp);
