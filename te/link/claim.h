/*
 * Admission control and accounting on one fibre. LSPs of one session that ask for the shared
 * explicit style share their bandwidth, and may share a label (RFC 3209 section 2.5).
 */
#pragma once

#include "te/tunnel/lsp.h"

/* An LSP that wants resources. It need not exist yet, and must hold none. */
struct applicant {
    const struct session *session; /* NULL if there is none yet */
    const struct lsp_request *request;
    bool preempting; /* whether it counts what LSPs of a lower priority hold as available */
};

bool fibre_admits_bandwidth(const struct fibre *fibre, const struct applicant *applicant);
/* For a packet LSP, it is the node that hands out the labels of its receiving fibres. */
bool fibre_admits_label(const struct fibre *fibre, const struct applicant *applicant,
                        const struct label *label);

/* The lowest-priority claim that must go before the applicant has its bandwidth, or NULL. */
struct claim *fibre_bandwidth_rival(const struct fibre *fibre, const struct applicant *applicant);
/* A claim whose label overlaps this one and cannot be shared, or NULL. */
struct claim *fibre_label_rival(const struct fibre *fibre, const struct applicant *applicant,
                                const struct label *label);

/* Reserves the LSP's bandwidth. Its request must not change until the claim is released. */
void claim_bandwidth(struct claim *claim, struct lsp *lsp, struct fibre *fibre);
/*
 * Replaces the claim's label, with none if `label` is unset. False, leaving none, if it is taken or
 * memory is short.
 */
bool claim_label(struct claim *claim, const struct label *label, bool provisional);
void claim_release(struct claim *claim);
