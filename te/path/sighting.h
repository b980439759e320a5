/*
 * The wavelengths that a node's LSPs have lit on the links of other nodes, as their recorded routes
 * show. An LSP owns its sightings, and the node lists them by link.
 */
#pragma once

#include "te/link/claim.h"
#include "te/path/search.h"

struct sighting {
    struct lit_label lit; /* points into the LSP and its recorded route */
    LIST_ENTRY(sighting) on_link;
    const struct lsp *lsp; /* NULL after an LSP's last */
    const struct link_end *from;
};

LIST_HEAD(sighting_list, sighting);

/* After the recorded route has changed. With no memory, the node merely knows less. */
void sightings_update(struct lsp *lsp);
/* Of all LSPs, after the topology has changed. */
void sightings_renew(struct node *node);

/* Walks what is in the applicant's way when it leaves by that end. Start with NULL. */
const struct lit_label *sightings_next(const struct node *node, const struct applicant *applicant,
                                       const struct link_end *from,
                                       const struct lit_label *previous);
