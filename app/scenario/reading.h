/* A scenario while it is read, for the files that read it. */
#pragma once

#include "app/config/sections/sections.h"
#include "app/scenario/scenario.h"

struct reading {
    struct sequel sequel;
    struct reader *reader;
    struct scenario *scenario;
    struct dictionary names; /* of struct scenario_tunnel */
    uint16_t *last_ids;      /* by the position of a head */
    bool *stopped;           /* likewise */
    usec last_action;
    bool numbered; /* the tunnels of the network have their IDs, as it had no mistake */
};

/* roster.c. Each that gives NULL or false has complained. */

/* Takes in the network's own tunnels, and leaves room for that many more. */
bool roster_open(struct reading *reading, const struct network *network, size_t more);
/* `from` is the name of its head, which is needed only if several have such a tunnel, or NULL. */
struct scenario_tunnel *roster_find(struct reading *reading, const struct value *name,
                                    const struct value *from);
/* The values of "add", "change" and "delete". */
bool read_addition(struct reading *reading, const struct value *body, struct scenario_event *event);
bool read_change(struct reading *reading, const struct value *body, struct scenario_event *event);
bool read_deletion(struct reading *reading, const struct value *body, struct scenario_event *event);

/* read_expectation.c: the value of "expect". */
bool read_expectation(struct reading *reading, const struct value *body,
                      struct scenario_event *event);

/* read.c: a node that the simulator runs. */
const struct topology_node *find_simulated_node(struct reader *reader, const struct value *name);
