/* A variable binding as the data of a step. Small changes to it name other columns and rows. */
#pragma once

#include "mib/write/provision.h"
#include "tests/fuzz/script.h"

/* The assignment borrows from the data and from `pointer`. */
void read_binding(struct reader *data, struct mib_assignment *assignment, struct mib_oid *pointer);
void write_binding(struct writer *script, const struct mib_assignment *assignment);
