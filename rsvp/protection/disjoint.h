/* Keeps the routes of a tunnel's two legs apart. */
#pragma once

#include "rsvp/head/head_end.h"

/* Whether the leg's round must let that of the other finish, so as not to take its route. */
bool leg_must_wait(const struct head_end *leg);
/*
 * A route that is disjoint from the other leg's. If that has none, it is one of a disjoint pair or,
 * failing that, any route: an unprotected LSP is better than none.
 */
bool search_for_leg(struct head_end *leg, struct path_query query, struct path *path,
                    struct phrase *why);
/* For a leg that has found no route. True if the other is moving out of its way, and it is held. */
bool make_room_for_leg(struct head_end *leg);
