/*
 * A manager of simulated nodes, which drives the SET engine without net-snmp. A SET is words:
 *
 *   @1.1.2                    the index of the names that follow
 *   mplsTunnelHopType=loose   a value as people read it, or as 0x and hexadecimal octets
 *
 * BITS have commas between their names, and a RowPointer is 0.0 or a column's name and an index.
 */
#pragma once

#include "mib/write/provision.h"
#include "tests/mib/rows.h"
#include "tests/support/story.h"

/* The last two parts of a tunnel's index, for the first three nodes of a story. */
#define A_TO_B ".3221225985.3221225986"
#define A_TO_C ".3221225985.3221225987"

/* Columns that make a row a signalled tunnel, and a lambda one. */
#define RSVP " mplsTunnelSignallingProto=rsvp "
#define LAMBDA " gmplsTunnelLSPEncoding=tunnelLspLambda gmplsTunnelSwitchingType=lsc "

enum { MOST_ASSIGNMENTS = 64, MOST_OCTETS = 256 };

struct request {
    struct mib_assignment assignments[MOST_ASSIGNMENTS];
    size_t count;
    uint8_t octets[MOST_ASSIGNMENTS][MOST_OCTETS];
    struct mib_oid pointers[MOST_ASSIGNMENTS];
};

/* The story in hand, whose nodes all take SETs. */
extern struct story *managed;

/* Takes a network as story_of does. */
void manage(const char *network);
void stop_managing(void);
struct node *at(const char *node);

/* Valid until the next call. */
struct request *request_of(const char *words);
struct mib_outcome send_request(const char *node, const struct request *request);
struct mib_outcome try_set(const char *node, const char *format, ...) PRINTF_LIKE(2, 3);
/* It must succeed. The simulation then settles. */
void set(const char *node, const char *format, ...) PRINTF_LIKE(2, 3);
/*
 * It must fail with this status at the variable of this name, for a reason with these words in it.
 * No table of the node may change, and nothing may be sent or announced, then or soon after.
 */
void expect_refusal(const char *node, const char *words, enum mib_status status, const char *name,
                    const char *reason);

/* A GET of "NAME.INDEX", as people read it, or "noSuchInstance". */
struct phrase get(const char *node, const char *instance);
#define expect_get(node, instance, words)                                                          \
    cr_expect_str_eq(get(node, instance).text, words, "%s is %s, not %s", instance,                \
                     get(node, instance).text, words)
/* A hash of the instances and values of every column that can be written. */
uint64_t configuration_digest(const char *node);
