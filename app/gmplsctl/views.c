#include "app/gmplsctl/views.h"

static const struct column hops[] = {
    {"PATH", .key = "path"},
    {"NODE", .key = "node"},
    {"LINK", .key = "link"},
    {"HOP", .key = "hop"},
    {"LOOSE", .key = "loose"},
    {"LABEL", .key = "label"},
    {"REVERSE", .key = "reverse_label"},
    {0},
};

static const struct column pair[] = {
    {"LSP ID", .key = "lsp_id"},
    {"PURPOSE", .key = "purpose"},
    {"STATUS", .key = "status", .format = FORMAT_STATE},
    {"SECONDARY", .key = "secondary"},
    {"IN USE", .key = "in_use"},
    {"LINKS", .key = "links"},
    {0},
};

static const struct column errors[] = {
    {"LAST AT", .key = "time"}, {"TIMES", .key = "count"},   {"REPORTER", .key = "reporter"},
    {"LINK", .key = "link"},    {"ERROR", .key = "summary"}, {0},
};

static const struct column tunnels[] = {
    {"NAME", .key = "name"},
    {"ID", .key = "id"},
    {"ROLE", .key = "role"},
    {"FROM", .key = "from"},
    {"TO", .key = "to"},
    {"TYPE", .key = "switching"},
    {"TRAFFIC", .key = "traffic"},
    {"STATUS", .key = "status", .format = FORMAT_STATE},
    {"FOR", .key = "status_seconds", .format = FORMAT_SECONDS},
    {"IN", .key = "in.link"},
    {"LABEL", .key = "in.label"},
    {"OUT", .key = "out.link"},
    {"LABEL", .key = "out.label"},
    {"LAST ERROR", .key = "last_error.summary"},
    {0},
};

static const struct column tunnel[] = {
    {"Tunnel", .key = "name"},
    {"Description", .key = "description"},
    {"Status", .key = "status", .format = FORMAT_STATE},
    {"  for", .key = "status_seconds", .format = FORMAT_SECONDS},
    {"Being deleted", .key = "deleting"},
    {"Last error", .key = "last_error.summary"},
    {"  at", .key = "last_error.time"},
    {"  reported by", .key = "last_error.reporter"},
    {"  on link", .key = "last_error.link"},
    {"  help", .key = "last_error.help"},
    {"Next retry in", .key = "retry_seconds", .format = FORMAT_SECONDS},
    {"Try", .key = "advice", .format = FORMAT_LINES},
    {"Errors", .key = "errors", .columns = errors},
    {"Failed route", .key = "failed_route", .columns = hops},
    {"Role", .key = "role"},
    {"From", .key = "from"},
    {"To", .key = "to"},
    {"Tunnel ID", .key = "id"},
    {"LSP ID", .key = "lsp_id"},
    {"Admin status", .key = "admin_status"},
    {"Admin flags", .key = "admin_flags"},
    {"Switching", .key = "switching"},
    {"Encoding", .key = "encoding"},
    {"Payload", .key = "payload"},
    {"Bidirectional", .key = "bidirectional"},
    {"Traffic", .key = "traffic"},
    {"Setup priority", .key = "setup_priority"},
    {"Holding priority", .key = "holding_priority"},
    {"Protection", .key = "protection"},
    {"Exclude colors", .key = "exclude_colors"},
    {"Include any", .key = "include_any_colors"},
    {"Include all", .key = "include_all_colors"},
    {"Exclude", .key = "exclude"},
    {"Avoid", .key = "avoid"},
    {"Restore", .key = "restore"},
    {"Recovery", .key = "recovery"},
    {"Wait to restore", .key = "wait_to_restore_seconds", .format = FORMAT_SECONDS},
    {"Reverts in", .key = "revert_seconds", .format = FORMAT_SECONDS},
    {"LSPs", .key = "lsps", .columns = pair},
    {"In", .key = "in.link"},
    {"  label", .key = "in.label"},
    {"  reverse label", .key = "in.reverse_label"},
    {"Out", .key = "out.link"},
    {"  label", .key = "out.label"},
    {"  reverse label", .key = "out.reverse_label"},
    {"Given route", .key = "given_route", .columns = hops},
    {"Path in use", .key = "path_in_use"},
    {"Computed route", .key = "computed_route", .columns = hops},
    {"Recorded route", .key = "recorded_route", .columns = hops},
    {"Notify upstream", .key = "notify.upstream"},
    {"Notify downstream", .key = "notify.downstream"},
    {"Notify in Path", .key = "notify.in_path"},
    {"Notify in Resv", .key = "notify.in_resv"},
    {0},
};

static const struct column links[] = {
    {"NAME", .key = "name"},
    {"TO", .key = "neighbor"},
    {"STATE", .key = "state", .format = FORMAT_STATE},
    {"FAULTS", .key = "faults"},
    {"TYPE", .key = "switching"},
    {"METRIC", .key = "metric"},
    {"BANDWIDTH", .key = "bandwidth", .format = FORMAT_RATE},
    {"UNRESERVED AT PRIORITY 0 TO 7", .key = "unreserved", .format = FORMAT_RATE},
    {"MEMBERS", .key = "members"},
    {0},
};

static const struct column one_link[] = {
    {"Link", .key = "name"},
    {"Kind", .key = "kind"},
    {"State", .key = "state", .format = FORMAT_STATE},
    {"Faults", .key = "faults"},
    {"Neighbor", .key = "neighbor"},
    {"Local", .key = "local"},
    {"Remote", .key = "remote"},
    {"Interface", .key = "interface"},
    {"Switching", .key = "switching"},
    {"Labels", .key = "labels"},
    {"Metric", .key = "metric"},
    {"Colors", .key = "colors"},
    {"SRLGs", .key = "srlgs"},
    {"Protection", .key = "protection"},
    {"Bandwidth", .key = "bandwidth", .format = FORMAT_RATE},
    {"Unreserved", .key = "unreserved", .format = FORMAT_RATE},
    {"Members", .key = "members"},
    {"Member of", .key = "member_of"},
    {"Secondary", .key = "secondary"},
    {0},
};

static const struct column neighbors[] = {
    {"NEIGHBOR", .key = "neighbor"},
    {"LOCAL", .key = "local"},
    {"REMOTE", .key = "remote"},
    {"HELLO", .key = "hello", .format = FORMAT_STATE},
    {"FOR", .key = "hello_seconds", .format = FORMAT_SECONDS},
    {"ACKS", .key = "message_ids"},
    {"SREFRESH", .key = "refresh_reduction"},
    {"SIGNED", .key = "authenticated"},
    {"SENT", .key = "sent"},
    {"RESENT", .key = "retransmitted"},
    {"RECEIVED", .key = "received"},
    {"DROPPED", .key = "dropped"},
    {"WAITING", .key = "waiting"},
    {0},
};

static const struct column messages[] = {
    {"TYPE", .key = "type"},
    {"SENT", .key = "sent"},
    {"RECEIVED", .key = "received"},
    {0},
};

static const struct column drops[] = {
    {"REASON", .key = "reason"},
    {"COUNT", .key = "count"},
    {0},
};

static const struct column counters[] = {
    {"Messages", .key = "messages", .columns = messages},
    {"Retransmitted", .key = "retransmitted"},
    {"Dropped", .key = "dropped", .columns = drops},
    {0},
};

static const struct column lit[] = {
    {"LABEL", .key = "label"},
    {"DIRECTION", .key = "direction"},
    {"TUNNEL", .key = "tunnel"},
    {"FROM", .key = "from"},
    {"TRAFFIC", .key = "traffic"},
    {"STATUS", .key = "status", .format = FORMAT_STATE},
    {0},
};

static const struct column spectrum[] = {
    {"Link", .key = "link"},
    {"To", .key = "neighbor"},
    {"State", .key = "state", .format = FORMAT_STATE},
    {"Labels", .key = "labels"},
    {"Transmit", .key = "transmit", .format = FORMAT_CELLS},
    {"Receive", .key = "receive", .format = FORMAT_CELLS},
    {"Lit", .key = "lit", .columns = lit},
    {0},
};

static const struct column result[] = {
    {"Tunnel", .key = "tunnel"},
    {"Link", .key = "link"},
    {"Capture", .key = "capture"},
    {"Log level", .key = "log_level"},
    {"Result", .key = "result"},
    {"Note", .key = "note"},
    {0},
};

static const struct column one_daemon[] = {
    {"Node", .key = "node"},
    {"Router ID", .key = "router_id"},
    {"Version", .key = "version"},
    {"Process", .key = "pid"},
    {"Running for", .key = "running_seconds", .format = FORMAT_SECONDS},
    {"Files", .key = "files"},
    {"Tunnels", .key = "tunnels"},
    {"  up", .key = "tunnels_up"},
    {"LSPs", .key = "lsps"},
    {"Log level", .key = "log_level"},
    {"Capture", .key = "capture"},
    {"  packets", .key = "captured"},
    {0},
};

static const struct column changes[] = {
    {"KIND", .key = "kind"},
    {"NAME", .key = "name"},
    {"CHANGE", .key = "change"},
    {"DETAIL", .key = "detail"},
    {0},
};

static const struct column route[] = {
    {"From", .key = "from"},
    {"To", .key = "to"},
    {"Switching", .key = "switching"},
    {"Cost", .key = "cost"},
    {"Live state", .key = "live"},
    {"Route", .key = "route", .columns = hops},
    {0},
};

static const struct column events[] = {
    {"Time", .key = "time"},
    {"Node", .key = "node"},
    {"Event", .key = "event", .format = FORMAT_STATE},
    {"Tunnel", .key = "tunnel.name"},
    {"Link", .key = "link"},
    {"Text", .key = "text"},
    {0},
};

const struct view tunnels_view = {LAYOUT_TABLE, tunnels, "No tunnels."};
const struct view tunnel_view = {LAYOUT_DETAILS, tunnel, NULL};
const struct view links_view = {LAYOUT_TABLE, links, "No links."};
const struct view link_view = {LAYOUT_DETAILS, one_link, NULL};
const struct view neighbors_view = {LAYOUT_TABLE, neighbors, "No neighbors."};
const struct view counters_view = {LAYOUT_DETAILS, counters, NULL};
const struct view spectrum_view = {
    LAYOUT_DETAILS, spectrum,
    "Nothing to draw: packet links and links with members have no labels of their own."};
const struct view result_view = {LAYOUT_LINES, result, NULL};
const struct view daemon_view = {LAYOUT_DETAILS, one_daemon, NULL};
const struct view changes_view = {LAYOUT_TABLE, changes, "Nothing has changed."};
const struct view route_view = {LAYOUT_DETAILS, route, NULL};
const struct view events_view = {LAYOUT_LINES, events, NULL};
const struct view mib_columns_view = {LAYOUT_TABLE, NULL, "No rows."};
const struct view mib_rows_view = {LAYOUT_DETAILS, NULL, "No rows."};
