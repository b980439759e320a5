/* The lab's folder, and the record in it of what was started. */
#pragma once

#include "app/gmpls-lab/child.h"

#include <jansson.h>

/* An empty phrase is "none". */
struct lab_node {
    struct phrase name;
    bool external;
    struct phrase namespace;
    struct phrase rsvp; /* its UDP endpoint */
    struct phrase snmp; /* where its agent listens */
    struct child daemon;
    struct child fabric;
};

/* Owns its array. Zeroed, it is "no lab". */
struct lab {
    struct lab_node *nodes; /* by the position of the topology's node */
    size_t node_count;
    struct phrase hub; /* with --netns, the namespace of the control network */
};

/*
 * Makes lab_place() if it is missing, refuses it unless it is this user's alone, makes its path
 * absolute, and waits until no other gmpls-lab works in it. False, with the reason.
 */
bool lab_claim_folder(struct phrase *why);

/* With no record, it gives no lab. False, with the reason. */
bool lab_load(struct lab *lab, struct phrase *why);
bool lab_save(const struct lab *lab, struct phrase *why);
/* Removes the record. */
void lab_forget(void);
void lab_clear(struct lab *lab);

/* Takes over the value, which is NULL if memory ran out. False, with the reason. */
bool lab_write_json(const struct place *place, json_t *value, struct phrase *why);
