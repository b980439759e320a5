/* A manager of simulated nodes, which drives the SET engine without net-snmp. */
#pragma once

#include "tests/mib/rows.h"
#include "tests/mib/write/request.h"
#include "tests/support/story/story.h"

/* The last two parts of a tunnel's index, for the first three nodes of a story. */
#define A_TO_B ".3221225985.3221225986"
#define A_TO_C ".3221225985.3221225987"

/* Columns that make a row a signalled tunnel, and a lambda one. */
#define RSVP " mplsTunnelSignallingProto=rsvp "
#define LAMBDA " gmplsTunnelLSPEncoding=tunnelLspLambda gmplsTunnelSwitchingType=lsc "

/* The story in hand, whose nodes all take SETs. */
extern struct story *managed;

/* Takes a network as story_of does. */
void manage(const char *network);
void stop_managing(void);
struct node *at(const char *node);

/* For `managed->loses`. */
bool loses_all(struct story *story, const struct sent *sent);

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
uint64_t configuration_digest(const char *node);
