/* Managers' rows on the fixture's node that come and go by chance, and a record of them. */
#pragma once

#include "mib/value.h"

void change_made_rows(uint32_t (*below)(uint32_t bound));
/* Writes the name of every instance that they should have, and returns how many that is. */
size_t made_instances(struct mib_oid *names);
