#include "rsvp/settings.h"

struct rsvp_settings rsvp_default_settings(void)
{
    return (struct rsvp_settings){
        .refresh = 30 * SECOND,
        .setup_timeout = 30 * SECOND,
        .retry_first = SECOND,
        .retry_longest = 20 * SECOND,
        .crankback_attempts = 16,
        .failed_link_hold = 10 * SECOND,
        .notify_interval = MILLISECOND,
        .deletion_timeout = 30 * SECOND,
        .restart_time = 120 * SECOND,
        .recovery_time = 60 * SECOND,
        .tail_label = TAIL_IMPLICIT_NULL,
        .any_neighbor =
            {
                .hello = 3 * SECOND,
                .refresh_reduction = true,
                .bundle = true,
                .handshake = true,
                .ri_refresh = 1200 * SECOND,
                .replay_window = 64,
                .if_id_errors = true,
                .explicit_labels = true,
                .record_labels = true,
                .shared_explicit = true,
                .merge_resv = true,
                .label_set_ranges = true,
            },
    };
}

struct neighbor_settings settings_for_neighbor(const struct rsvp_settings *settings,
                                               const struct topology_node *node)
{
    struct neighbor_settings found = settings->any_neighbor;

    for (size_t i = 0; i < settings->neighbor_count; i++)
        if (settings->neighbors[i].node == node)
            found = settings->neighbors[i];
    found.node = node;
    return found;
}

bool wants_node_hello(const struct neighbor_settings *settings)
{
    return settings->node_hello || settings->ri_rsvp == RI_RSVP_ACTIVE;
}
