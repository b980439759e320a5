/* Sends notifications to the receivers of the settings, as traps or informs. */
#pragma once

#include "mib/notification.h"
#include "mib/snmp/responder.h"

struct originator;

/*
 * They leave from the responder's socket where that is open and can reach the receiver, so their
 * source says which agent to ask for more. NULL, with the reason.
 */
struct originator *originator_new(const struct mib_view *view, const struct responder *responder,
                                  struct event_base *base, struct phrase *why);
/* Takes the informs that wait for receivers that both have. `former` may be NULL. */
void originator_take_over(struct originator *originator, struct originator *former);
void originator_free(struct originator *originator);
void originator_send(struct originator *originator, const struct notification *notification);
