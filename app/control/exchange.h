/* One request and its reply, made in small steps so that the daemon's loop never waits for it. */
#pragma once

#include "app/control/protocol.h"
#include "app/suggest.h"
#include "mib/browse.h"

/* Nothing in it points into the node's tunnels, which may come and go between two steps. */
struct exchange {
    struct node *node; /* NULL without a daemon, where only "route" can be answered */
    const struct topology *topology;
    struct controls *controls; /* NULL unless the node is a daemon's */
    const json_t *request;
    struct audience audience;
    enum control_status status;
    bool follows_events; /* the reply goes on after the last step */

    size_t steps; /* taken so far */
    struct entry_index next_entry;
    struct mib_index last_row;

    /* Of a search by name. */
    size_t match_count;
    struct entry_index match;
    struct phrase nearest;
};

enum progress { PROGRESS_DONE, PROGRESS_MORE };

/* Does a bounded piece of the work, and writes at most a few records. */
enum progress exchange_step(struct exchange *exchange);

/* The rest is for the commands. */

typedef enum progress command_step(struct exchange *exchange);

command_step show_tunnels, show_tunnel, show_links, show_neighbors, show_counters, show_spectrum,
    show_mib, show_route;
command_step create_tunnel, set_tunnel, delete_tunnel, raise_tunnel, lower_tunnel, test_tunnel,
    reoptimize_tunnel, forget_tunnel, declare_link_failed, declare_link_repaired;
command_step show_daemon, reload_files, set_log_level, start_capture, stop_capture;

/* NULL after the last. */
const char *exchange_argument(const struct exchange *exchange, size_t position);
/* Takes over the record. NULL stands for a failed allocation. */
void exchange_record(struct exchange *exchange, json_t *record);
enum progress exchange_fail(struct exchange *exchange, enum control_status status,
                            const char *format, ...) PRINTF_LIKE(3, 4);
/* Fails with: no such `what`, and the nearest name or else the advice. */
enum progress exchange_fail_unknown(struct exchange *exchange, const char *what,
                                    const struct suggestion *suggestion, const char *advice);

/* The link that the first argument names. NULL after failing. */
struct link *exchange_link(struct exchange *exchange);
/* Shows that link or, without an argument, the next of all. */
enum progress exchange_show_each_link(struct exchange *exchange,
                                      void (*show)(struct exchange *, const struct link *));

/* Takes one step along the node's tunnels: the next head entry, or LSP of another head, or NULL. */
struct entry *exchange_next_tunnel(struct exchange *exchange, enum progress *progress);
/*
 * The same, but gives only those that the first argument names: the node's own tunnel, else each of
 * that name from the head in the setting "from", if there is one. Fails at the end if none was.
 */
struct entry *exchange_next_match(struct exchange *exchange, enum progress *progress);
