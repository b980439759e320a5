/* What one failure can take from two routes at once: a node between their ends, a link, an SRLG. */
#pragma once

#include "te/path/search/explore.h"

struct risk {
    enum { RISK_NONE, RISK_NODE, RISK_SRLG, RISK_LINK } kind;
    uint32_t number; /* the position of the node or link, or the SRLG */
};

/* Walks a route's risks, of which some may repeat. Start with a zeroed cursor. */
struct risk_cursor {
    size_t arc, step;
};
bool next_risk(const struct walk *walk, struct risk_cursor *cursor, struct risk *risk);

bool arc_runs_risk(const struct arc *arc, struct risk risk);
bool walk_runs_risk(const struct walk *walk, struct risk risk);
/* "node b", "link a-b" or "SRLG 7". */
struct phrase risk_text(const struct topology *topology, struct risk risk);
