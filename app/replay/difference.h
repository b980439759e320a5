/* Two messages of one type, object by object. */
#pragma once

#include "app/decode/labels.h"
#include "app/decode/recording.h"

#include <jansson.h>

/* INTEGRITY, message IDs and acknowledgements: they belong to one delivery, not to the state. */
bool is_delivery_class(uint8_t class_num);

/*
 * A new array with a record for each class that either has. Either message may be NULL. With
 * `at_head`, the IDs of the LSP are our node's to choose. Sets *differs unless all that differs is
 * for each router to choose.
 */
json_t *compare_objects(const struct recorded *captured, const struct recorded *ours, bool at_head,
                        struct label_context *labels, bool *differs);
