/* A network file's "scenario", read and checked. It owns its network and all that it points to. */
#pragma once

#include "app/config/network.h"
#include "mib/notification.h"
#include "sim/sim.h"

/* A tunnel of the file, or one that an event adds. A name at a head is always the same one. */
struct scenario_tunnel {
    size_t position; /* in scenario.tunnels */
    const struct topology_node *head;
    const char *name;
    uint16_t id;
    const struct tunnel_config *initial; /* NULL unless it is there from the start */
    const struct tunnel_config *latest;  /* while the events are read; NULL if it is deleted */
    struct scenario_tunnel *namesake;    /* at another head */
};

/* Beside the values of enum oper_status. */
enum { STATUS_ABSENT = 100 };

/* An RSVP error or, with no code, a type of failure. */
struct expected_cause {
    const char *text; /* as it was written */
    uint32_t type, code, value;
};

struct words {
    const char **items;
    size_t count;
};

/* What is zero is not checked. With a trap, the cause, reporter and link are the trap's. */
struct expectation {
    const struct topology_node *node; /* whose row or traps; the head's if a tunnel is named */
    uint32_t status;
    struct words route; /* all nodes, or all links */
    bool route_is_of_links;
    struct words wavelengths; /* one for every link, or one for each */
    struct expected_cause cause;
    const struct topology_node *reporter;
    const struct topology_link *link;

    bool is_of_traps;
    enum notification_kind trap;
    bool is_counted; /* or else one at least is expected */
    uint32_t count;
    usec since;
};

enum action {
    ACTION_CUT,
    ACTION_REPAIR,
    ACTION_KILL,
    ACTION_STOP,
    ACTION_START,
    ACTION_RESTART,
    ACTION_LOSS,
    ACTION_DUPLICATION,
    ACTION_REORDERING,
    ACTION_ADD,
    ACTION_CHANGE,
    ACTION_DELETE,
    ACTION_EXPECT,
    ACTIONS,
};

/* The key of each. */
const char *action_name(enum action action);

/* Only what its action needs is set. */
struct scenario_event {
    usec time;
    enum action action;
    const char *place; /* "FILE:LINE:COLUMN" */
    const struct topology_link *link;
    const struct topology_node *node;
    unsigned percent;
    struct scenario_tunnel *tunnel;
    struct tunnel_config *config;
    struct expectation *expectation;
};

struct scenario {
    struct network *network;
    uint64_t seed;
    usec end;
    struct scenario_event *events; /* in order of time */
    size_t event_count;
    struct scenario_tunnel *tunnels;
    size_t tunnel_count;
};

/* Later files add to earlier ones. NULL if there was a mistake, after reporting them all. */
struct scenario *scenario_load(const char *const *paths, size_t count,
                               const struct complaints *complaints);
void scenario_free(struct scenario *scenario);
