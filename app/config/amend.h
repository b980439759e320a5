/* A file with "amend: true", which fits itself to whatever the files before it now say. */
#pragma once

#include "app/config/value.h"

/*
 * Like value_merge_files, but nodes, links and ends that `base` lacks are passed over, a link's
 * ends merge by their node, and an empty value takes its key away.
 */
const struct value *value_amend_files(struct reader *reader, const struct value *base,
                                      const struct value *over);
