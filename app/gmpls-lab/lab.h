/* Starting and stopping a lab in the claimed folder. */
#pragma once

#include "app/config/network.h"
#include "app/gmpls-lab/record.h"

enum { LAB_MOST_FILES = 16 };

struct lab_request {
    const char *files[LAB_MOST_FILES]; /* absolute paths */
    size_t file_count;
    bool namespaces;
    bool outlives_us;
};

/*
 * Returns when every daemon answers. False, with the reason, after undoing what it did. The caller
 * clears the lab either way.
 */
bool lab_start(struct lab *lab, const struct lab_request *request, const struct network *network,
               struct phrase *why);
/* Leaves the logs and captures. False, with the reason, keeping the record of what remains. */
bool lab_stop(const struct lab *lab, struct phrase *why);

/* Whether its daemon replies on its control socket. */
bool lab_node_answers(const struct lab_node *node);
