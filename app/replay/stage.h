/*
 * One replay. Our node runs in the simulator, so nothing reaches any network. The capture plays its
 * neighbours, and the nodes of the network that the capture does not show are simulated too.
 */
#pragma once

#include "app/config/network.h"
#include "app/replay/conduct.h"
#include "app/report/ladder.h"
#include "sim/sim.h"

/* What became of a captured LSP at our node. */
struct played_lsp {
    LIST_ENTRY(played_lsp) touched;
    bool is_touched;      /* its status may have changed */
    struct lsp_name name; /* at the head, our node has its own IDs */
    enum oper_status status;
    struct lifetime lifetime;
};

struct stage {
    /* Given, and borrowed. */
    struct conduct *conduct;
    const struct network *network;
    const struct topology_node *who;

    /* The results, which stage_clear frees. */
    json_t *records;       /* as docs/replay.md lists them, as yet unsorted */
    struct ladder *ladder; /* of all that our node got and sent */
    bool stopped_early;

    struct sim *sim;
    struct node *node;
    struct neighbor_settings **neighbors; /* by the position of a node */
    struct observer observer;
    struct played_lsp *lsps; /* by the position of the conduct's */
    LIST_HEAD(, played_lsp) touched;
    struct recording answers; /* ours, with times from the start */
    struct recording acks;    /* the neighbours', still to be delivered */
    struct memory choices;    /* our node's labels, handles and IDs */
    json_t *rows;             /* of the MIB, as last shown */
    size_t steps, snapshots, log_lines;
    bool out_of_memory;
};

/* False when out of memory. Clear it either way. */
bool stage_run(struct stage *stage);
void stage_clear(struct stage *stage);

/* The rest is for the files of this folder. */

/* Takes over the record, and gives it the kind and time. */
void stage_record(struct stage *stage, const char *kind, usec time, json_t *record);
void stage_log(struct stage *stage, const char *text);
/* The node's name in the network, or else the address. */
struct phrase stage_node_name(const struct stage *stage, const struct address *address);

/* translate.c: the neighbours' messages, made to answer ours. */
void note_choices(struct stage *stage, const struct recorded *answer);
void note_acknowledger(struct stage *stage, const struct recorded *message);
/* The message as it would have been, in `writer` if it differs. Empty if nothing is left. */
struct span translate_message(struct stage *stage, const struct recorded *message,
                              struct writer *writer);

/* head.c: does at our head what made the real router send this. */
void play_head(struct stage *stage, const struct recorded *message);

/* states.c */
void name_played_lsp(struct stage *stage, struct played_lsp *lsp, const struct lsp_name *name);
/* By our node's name for it. NULL if it is not one of the capture's. */
struct played_lsp *played_lsp_named(struct stage *stage, const struct lsp_name *name);
void touch_lsp(struct stage *stage, const struct lsp_name *name);
/* Records each touched LSP whose status has changed, with the MIB rows that have. */
void record_states(struct stage *stage);
void record_lsps(struct stage *stage);

/* compare.c: pairs the real router's messages with ours. False when out of memory. */
bool record_answers(struct stage *stage);
