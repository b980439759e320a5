/*
 * Topologies drawn in a line, to be adjusted and then finished. Node N, counted from 1, has router
 * ID 10.0.0.0 + N. Link N, counted from 0, has addresses 172.16.0.0 + 4N + 1 and + 2.
 */
#pragma once

#include "te/topology.h"

#define GIGA UINT64_C(1000000000)

/* "a-b b-c a-b/2": links of these names, and their nodes. Each switches packets, at 10G. */
struct topology *sketch(const char *links);
/* These find it by name, or add it. */
struct topology_node *sketch_node(struct topology *topology, const char *name);
struct topology_link *sketch_link(struct topology *topology, const char *name);
/* A link such as "a-b/2" as a member of another, which becomes a bundle if this is a TE link. */
struct topology_link *sketch_member(struct topology *topology, const char *parent, const char *name,
                                    enum link_kind kind);

/* Makes it a lambda link of 100G a channel, from 193.1 THz + `first` times the spacing. */
void sketch_channels(struct topology_link *link, uint32_t spacing_ghz, int first, uint32_t count);
void sketch_unnumbered(struct topology_link *link, uint32_t near_id, uint32_t far_id);
void sketch_srlg(struct topology_link *link, uint32_t srlg);

/* RFC 6205 section 3.2, for a spacing of 100 or 50 GHz. */
struct label sketch_wavelength(uint32_t spacing_ghz, int n);
/* RFC 7699 section 4.1. */
struct label sketch_slot(int n, uint8_t m);

struct lsp_request sketch_packet_request(uint64_t rate);
struct lsp_request sketch_lambda_request(void);
