/* Where the programs find one another's files. */
#pragma once

#include "te/base/language.h"

#include <limits.h>

struct place {
    char path[PATH_MAX];
};

/* The running lab's folder: $GMPLS_LAB, else one of this user's own in $XDG_RUNTIME_DIR or /tmp. */
struct place lab_place(void);
/* A node's file in that folder: lab_node_place("a", "sock"). */
struct place lab_node_place(const char *node, const char *extension);

/* The control socket of a daemon that was given no --socket. */
#define DEFAULT_SOCKET "/run/gmplsd/gmplsd.sock"
/* Where gmpls-fabric listens, and a daemon looks for it, unless they are told otherwise. */
#define DEFAULT_FABRIC_SOCKET "/run/gmplsd/fabric.sock"
