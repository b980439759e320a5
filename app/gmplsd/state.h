/* The daemon's parts, for the files of this folder. It owns them all. */
#pragma once

#include "app/config/network.h"
#include "app/control/controls.h"
#include "app/gmplsd/options.h"
#include "app/gmplsd/recorder.h"
#include "app/gmplsd/supervisor.h"
#include "app/store/sequence.h"

enum { HANDLED_SIGNALS = 3 };

struct daemon {
    const struct options *options;
    struct network *network; /* main's. A reload changes what it holds, but not its topology */
    const struct topology_node *self;
    const struct node_config *config;

    struct loop_host loop;
    struct event *signals[HANDLED_SIGNALS];
    struct supervisor supervisor;
    struct store *store; /* NULL without a state directory */
    struct sequence sequence;
    struct conduit *conduit;
    struct node *node;
    struct external_switch *external;
    struct switch_table *table;
    struct carrier_watch *carrier;
    struct agent *agent;
    struct controls controls;
    struct control_server *control;
    struct recorder recorder;

    uint64_t unsent;
    usec quiet_until;
    bool stopping;
};

/* signals.c. False when out of memory. */
bool signals_handle(struct daemon *daemon);
void signals_release(struct daemon *daemon);

/* controls.c */
extern const struct controls daemon_controls;

/* reload/. All goes to the log, and to the audience unless that is NULL. */
enum control_status daemon_reload(struct daemon *daemon, const struct audience *audience);
