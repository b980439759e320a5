/* Finding the daemon to ask. */
#pragma once

#include "app/places.h"
#include "te/base/text.h"

/* The socket of a node of the running lab, or the default one for NULL. False, with the reason. */
bool find_socket(const char *node, struct place *socket, struct phrase *why);
