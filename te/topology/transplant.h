/*
 * Making a live topology like a fresh one. Nodes and links are matched by name and stay where they
 * are in memory, so whoever points at one may go on doing so. One that has gone stays readable.
 */
#pragma once

#include "te/topology.h"

/* All the memory that it takes, so that carrying it out cannot fail. */
struct transplant {
    struct topology *live, *fresh;
    /* By position in the fresh topology: where each will be in the live one. */
    struct topology_node **nodes;
    struct topology_link **links;
    struct retired retired;
};

/* Both are finished, and have the same planned links. False when out of memory; end it anyway. */
bool transplant_begin(struct transplant *transplant, struct topology *live, struct topology *fresh);
/* Afterwards the fresh topology is good only for freeing. */
void transplant_carry_out(struct transplant *transplant);
void transplant_end(struct transplant *transplant);
