/*
 * The head's own state, for the files of this folder.
 *
 * A round tries to get one LSP up: each path option in turn, and each again for as long as an error
 * teaches something. Only a round that fails as a whole takes the tunnel down.
 */
#pragma once

#include "rsvp/head/head.h"
#include "te/path/planner.h"

enum { LESSON_MAX_SUSPECTS = 4 };

struct suspect {
    const struct topology_link *link;
    struct label_list labels; /* those left, if the lesson limits them */
};

/*
 * What an error has taught, for the rest of the round. Wavelengths that do not meet are the fault
 * of no one link: a route may escape by way of any one of the suspects. The first is the one named.
 */
struct lesson {
    enum link_obstacle obstacle;
    bool limits_labels;
    struct suspect suspects[LESSON_MAX_SUSPECTS];
    size_t suspect_count;
};

struct crankback {
    struct lesson *lessons;
    size_t count;
    /* These are about the path option in hand. */
    uint32_t attempts;
    struct label refused;           /* the last upstream label that was not taken */
    struct label_list first_labels; /* if any, the only ones left to try on the first link */
};

/* Who settles the route. */
enum reach {
    REACH_COMPUTED, /* the head's search, all the way */
    REACH_GIVEN,    /* strict hops, all the way */
    REACH_OPEN,     /* in part, the nodes that expand its loose hops */
};

enum purpose {
    PURPOSE_NONE,
    PURPOSE_CONFIGURATION, /* to get an LSP that is as configured */
    PURPOSE_IMPROVEMENT,   /* to get one on a better route than the active one's */
};

/* Lower is better: first the path option, then what was to be avoided, then the cost. */
struct rank {
    size_t option;
    uint32_t avoided;
    uint64_t cost;
};

/* A tunnel with recovery has two, its legs: see rsvp/protection/legs.h. */
struct head_end {
    struct tunnel *tunnel;
    struct speaker *speaker;
    struct lsp *active;    /* carries the traffic */
    struct lsp *candidate; /* is being set up */
    struct rank active_rank, candidate_rank;
    enum reach candidate_reach; /* or that of the last one */

    struct timer timer; /* starts the next round or attempt */
    enum purpose purpose;
    size_t option;
    struct crankback crankback;
    bool refused; /* the network has refused an attempt of this round */
    usec backoff;
    LIST_ENTRY(head_end) waiting;
    bool is_waiting;

    bool closing;   /* the tunnel goes with its last LSP */
    bool rerouting; /* its hops or constraints have been changed, so even a pinned route may move */
    bool outdated;  /* the LSP that it got back after a restart is on a route now ruled out */
    bool lost;      /* the error row says why an LSP that was up went down */
    bool record_refused;     /* RFC 3209 section 4.4.3 */
    struct route last_taken; /* as recorded */
    struct route last_computed;

    struct legs *legs;     /* NULL unless the tunnel has recovery */
    bool held;             /* its round waits for that of the other leg */
    bool made_room;        /* in this round, it has had the other leg moved */
    struct path planned;   /* the route to try first, if the other leg has found one for it */
    bool stands_in;        /* a manager's secondary instance that has been activated */
    struct timer resignal; /* brings the PROTECTION and ASSOCIATION of `active` up to date */
};

/* round.c */
void round_start(struct head_end *head, enum purpose purpose, usec delay);
void round_stop(struct head_end *head);
/* Lets a round that is held look again at whether it may go on. */
void round_resume(struct head_end *head);
/* For a candidate that has come up, before its deadline is stopped. */
void round_succeeded(const struct lsp *lsp);
void round_candidate_failed(struct head_end *head, struct lsp *lsp, const struct failure *failure,
                            struct span objects);
void round_active_failed(struct head_end *head, struct lsp *lsp, const struct failure *failure);

/* route_choice.c: the route for the option in hand. False, with the reason. */
bool choose_route(struct head_end *head, struct path *path, struct phrase *why);
/* The query for that option, which points at `request`. */
struct path_query route_query(const struct head_end *head, size_t option,
                              const struct lsp_request *request);
/* Searches with the lessons of the head's round. `partner` is as for planner_search. */
bool search_route(const struct head_end *head, struct path_query query,
                  const struct path_query *partner, struct path *path, struct phrase *why);
/* The options that this round may use: from `first`, and below `end`. */
void option_range(const struct head_end *head, size_t *first, size_t *end);
enum reach reach_of(const struct head_end *head, const struct path *path);

/* reclaim.c: the route in a RecoveryPath, and the option that it suits. False if it has no hops. */
bool reclaim_route(struct head_end *head, struct span subobjects, struct path *path);

/* improvement.c */
struct rank rank_of(const struct head_end *head, const struct path *path);
/* Whether a route of the option in hand is worth signalling beside the active LSP. */
bool may_improve(const struct head_end *head, const struct path *path);
/* For a candidate that has come up: whether it turns out not to be worth moving to. */
bool candidate_is_no_better(const struct head_end *head);
/* Starts the wait for the next look at a better route, if the tunnel wants one. */
void plan_improvement(struct head_end *head);

/* origin.c: sends the first Path, taking over the route. If it fails, the LSP has ended. */
void originate(struct head_end *head, struct lsp *lsp, struct path *path);
/* Brings the name, the recipient and the recording of a standing LSP up to date. */
void reoriginate(const struct head_end *head, struct lsp *lsp);
/* The flags that the tunnel's configuration gives its LSPs. */
uint32_t configured_admin_flags(const struct tunnel_config *config);

/* crankback.c: says whether another attempt could fare better. */
bool crankback_learn(struct head_end *head, const struct lsp *lsp, const struct failure *failure,
                     struct span objects);
struct lesson lesson_about(const struct topology_link *link, enum link_obstacle obstacle);
/* Takes over the lesson's labels. NULL when out of memory. */
struct lesson *crankback_add(struct crankback *crankback, const struct lesson *lesson);
/* Adds a lesson that rules a link out. False if the route cannot go round it. */
bool crankback_block(struct head_end *head, const struct lesson *lesson);
void crankback_next_option(struct crankback *crankback);
void crankback_clear(struct crankback *crankback);

/* label_lesson.c: crankback_learn, for an error about labels. */
bool learn_about_labels(struct head_end *head, const struct lsp *lsp, const struct failure *failure,
                        struct span objects);

/* head.c: points the head entry at the LSP in use. */
void show_lsp_in_use(struct head_end *head);
/* Gives the tunnel the status of the LSP in use. With none, it is down: record the cause first. */
void show_status(struct head_end *head);
void head_announce(struct head_end *head, enum event_type type);
/* Ends the round, and retires the LSPs. */
void head_let_go(struct head_end *head);
/* Frees what it holds. It has no LSPs. */
void head_clear(struct head_end *head);
/* Tears down all of the tunnel's LSPs at once, so that their ID is free. None is a candidate. */
void break_before_make(struct head_end *head);
