/*
 * GETNEXT within a view. It leaps over what is hidden, but once for each value of a `*`, and those
 * may be all the rows of a table. A search that takes many leaps goes on in later turns of the
 * loop, as a request that net-snmp calls delegated.
 */
#pragma once

#include "mib/security.h"
#include "mib/snmp/library.h"

struct event_base;
struct searches;

/* NULL when out of memory. */
struct searches *searches_new(const struct mib_view *view, struct event_base *base);
/* Before the socket on which they arrived closes. May be NULL. */
void searches_free(struct searches *searches);
/* Leaves those that wait unanswered, as their socket or their users' views are about to go. */
void searches_drop(struct searches *searches);

/* All the variables of one message share one allowance of leaps. */
void searches_begin_message(struct searches *searches);
/* Answers the variable now or later. A NULL view holds everything. */
void search_next(struct searches *searches, const struct access_view *readable,
                 netsnmp_request_info *request);
