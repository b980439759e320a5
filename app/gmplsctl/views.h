/* How each kind of reply looks as text. */
#pragma once

#include "app/output/output.h"

extern const struct view tunnels_view, tunnel_view, links_view, link_view, neighbors_view,
    counters_view, spectrum_view, result_view, route_view, events_view, mib_columns_view,
    mib_rows_view, daemon_view, changes_view;
