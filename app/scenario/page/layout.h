/* Places the nodes of a topology in a plane. One topology always gives one picture. */
#pragma once

#include "te/topology.h"

enum { LAYOUT_MAX_NODES = 2000 };

struct point {
    double x, y;
};

/* Owns its array. */
struct plane {
    struct point *points; /* by the position of a node, from 0 to `size` */
    struct point size;    /* wider than high, in units of about one link */
};

/* False when out of memory. */
bool plane_lay_out(struct plane *plane, const struct topology *topology);
