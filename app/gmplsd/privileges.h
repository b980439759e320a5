/* Less privilege, in two steps. Both act on the calling thread, so they come before any other. */
#pragma once

#include "app/gmplsd/logger.h"
#include "app/gmplsd/options.h"
#include "te/base/text.h"

/*
 * Before any file is made, so that all are the user's own: becomes options->user, and keeps only
 * the capabilities that opening the sockets takes. False, with the reason and its remedy.
 */
bool privileges_become_user(const struct options *options, struct logger *logger,
                            struct phrase *why);
/* Once the sockets are open: gives up the rest for good, but for what a reload may need. */
bool privileges_give_up(struct phrase *why);
