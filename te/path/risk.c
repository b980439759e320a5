#include "te/path/risk.h"

/* At each arc, the node that it leaves comes first, then its SRLGs, and then the link itself. */
bool next_risk(const struct walk *walk, struct risk_cursor *cursor, struct risk *risk)
{
    if (cursor->arc == walk->count)
        return false;
    const struct link_end *from = walk->arcs[cursor->arc]->from;

    if (cursor->arc == 0 && cursor->step == 0)
        cursor->step++;
    const size_t step = cursor->step++;

    if (step == 0) {
        *risk = (struct risk){RISK_NODE, (uint32_t)from->node->position};
    } else if (step <= from->link->srlg_count) {
        *risk = (struct risk){RISK_SRLG, from->link->srlgs[step - 1]};
    } else {
        *risk = (struct risk){RISK_LINK, (uint32_t)from->link->position};
        *cursor = (struct risk_cursor){.arc = cursor->arc + 1};
    }
    return true;
}

bool arc_runs_risk(const struct arc *arc, struct risk risk)
{
    switch (risk.kind) {
    case RISK_NODE:
        return arc->to == risk.number;
    case RISK_SRLG:
        return link_in_srlg(arc->from->link, risk.number);
    case RISK_LINK:
        return arc->from->link->position == risk.number;
    default:
        return false;
    }
}

bool walk_runs_risk(const struct walk *walk, struct risk risk)
{
    for (size_t i = 0; i < walk->count; i++)
        if (arc_runs_risk(walk->arcs[i], risk))
            return true;
    return false;
}

struct phrase risk_text(const struct topology *topology, struct risk risk)
{
    if (risk.kind == RISK_SRLG)
        return phrase("SRLG %u", risk.number);
    return risk.kind == RISK_NODE ? phrase("node %s", topology->nodes[risk.number]->name)
                                  : phrase("link %s", topology->links[risk.number]->name);
}
