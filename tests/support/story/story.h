/*
 * Real nodes in the simulator, and a record of all that they send, announce and log. Nodes, links
 * and tunnels go by their names. A helper that cannot do what it says fails the test.
 */
#pragma once

#include "app/config/network.h"
#include "rsvp/wire/errors.h"
#include "rsvp/wire/message.h"
#include "sim/sim.h"

#include <criterion/criterion.h>

/* One message. Those of a Bundle are recorded singly, after the Bundle itself. */
struct sent {
    const char *from, *to; /* `to` is NULL if no node has the address */
    usec time;
    struct packet packet;
    struct message message;
    bool bundled;
};

/* A node_event, with what an observer would have read at that moment. */
struct noticed {
    const char *node;
    usec time;
    enum event_type type;
    struct phrase name; /* of the tunnel or link */
    struct entry_index index;
    enum oper_status previous, status;
    struct failure failure; /* without its TLVs */
};

struct story {
    struct network *network;
    struct sim *sim;
    struct sent **sent;
    size_t sent_count;
    struct noticed *noticed;
    size_t noticed_count;
    char *log; /* "NODE: text\n" for every line */
    /* If set, a packet for which it returns true is recorded and then lost. */
    bool (*loses)(struct story *story, const struct sent *sent);
    /* If set, it is called after each turn of a node. */
    void (*watches)(struct story *story, const struct node *node);
    void *context; /* for those two */
    struct story_private *private;
};

/*
 * Starts a network, from lines or parts between semicolons:
 *
 *   a-b KEYS        a link, and the nodes that it names; "a-b/2" is a second one between them
 *   node a KEYS     keys of a node; with "external: true" it is not started
 *   defaults KEYS
 *
 * KEYS are those of the network file, as in a flow mapping, and may be left out. Nodes get the
 * router IDs 192.0.2.1, .2, ... in order of appearance, and the links 198.51.100.1 and .2, .5 and
 * .6, ..., unless they give a router-id, or start with ends. A link with no "switching" or
 * "members" is lsc, and one of those with no labels of its own has four 50 GHz channels from
 * 193.1 THz.
 */
struct story *story_of(const char *format, ...) PRINTF_LIKE(1, 2);
/* Starts a whole network file, with its tunnels. */
struct story *story_of_file(const char *yaml, uint64_t seed);
void story_end(struct story *story);

/* RFC 6205 section 3.2: channel n of the 50 GHz grid, where 0 is 193.1 THz. */
#define CHANNEL(n) (UINT32_C(0x24000000) | (uint16_t)(n))

struct node *node_in(const struct story *story, const char *name);
struct link *link_at(const struct story *story, const char *node, const char *link);
struct address ip(const char *text);

void kill_node(struct story *story, const char *name);
/* Kills it if it runs. Only the network file's tunnels come back. `driver` may be NULL. */
void start_node(struct story *story, const char *name, const struct switch_driver *driver);
void cut(struct story *story, const char *link);
void repair(struct story *story, const char *link);

/* Each takes the keys of the network file, such as "to: c, bidirectional: true". */
struct tunnel *add_tunnel(struct story *story, const char *head, const char *name,
                          const char *format, ...) PRINTF_LIKE(4, 5);
void change_tunnel(struct story *story, const char *head, const char *name, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* Adds it, and waits until it is up. */
struct tunnel *signal_tunnel(struct story *story, const char *head, const char *name,
                             const char *keys);

/* Runs the simulation until the condition holds, for at most that much virtual time. */
#define WAIT_FOR(story, limit, condition)                                                          \
    for (const usec until = sim_now((story)->sim) + (limit); !(condition);)                        \
    cr_assert(sim_step((story)->sim, until), "waited in vain for %s\n%s", #condition, (story)->log)

/* Lets virtual time pass. */
void run_for(struct story *story, usec duration);
/* 50 ms: enough for any exchange that needs no retransmission. */
void settle(struct story *story);

/* The head entry, else the tunnel's newest row at that node. NULL if there is none. */
struct entry *entry_at(const struct story *story, const char *node, const char *tunnel);
/* The LSP of that entry. */
struct lsp *lsp_at(const struct story *story, const char *node, const char *tunnel);
bool is_up(const struct story *story, const char *node, const char *tunnel);
/* The links of a route by name: "a-b b-c". */
struct phrase links_of(const struct story *story, const struct route *route);
/* Those of the recorded route at the head. */
struct phrase route_taken(const struct story *story, const char *head, const char *tunnel);

/* Each looks from `since`, a value of sent_count or noticed_count. NULL names match any. */
size_t count_sent(const struct story *story, size_t since, const char *from, const char *to,
                  uint8_t type);
const struct sent *first_sent(const struct story *story, size_t since, const char *from,
                              const char *to, uint8_t type);
const struct sent *last_sent(const struct story *story, const char *from, const char *to,
                             uint8_t type);
size_t count_noticed(const struct story *story, size_t since, const char *node, const char *name,
                     enum event_type type);
const struct noticed *last_noticed(const struct story *story, const char *node, const char *name,
                                   enum event_type type);

/* The message's first object of a class. */
struct object object_in(const struct sent *sent, uint8_t class_num);
size_t count_objects(const struct sent *sent, uint8_t class_num);

struct cause {
    enum failure_type type; /* FAILURE_PROTOCOL if left out */
    uint8_t code;
    uint16_t value;
    const char *reporter, *link, *help; /* not checked if left out; `help` is a part of the text */
};

/* Waits until it is down there. Its error row and its one announcement must give the cause. */
void expect_down_for(struct story *story, const char *node, const char *tunnel,
                     const struct cause *cause);
#define expect_down(story, node, tunnel, ...)                                                      \
    expect_down_for(story, node, tunnel, &(struct cause){__VA_ARGS__})

/* No running node has a row, a label, bandwidth, a cross-connect, or any timer but its Hellos'. */
void expect_nothing_left(const struct story *story);
