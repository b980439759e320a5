/* A node's links as they would be after planned_links_set, for judging what is to go on them. */
#pragma once

#include "te/link/planned_links.h"

struct link_preview;

/* It changes nothing, and borrows nothing of the plans. NULL when out of memory. */
struct link_preview *link_preview_new(const struct node *node, struct link_plans plans);
void link_preview_free(struct link_preview *preview);

/* As interface_find. The link of one that is yet to come is idle, and lasts as the preview does. */
struct interface *link_preview_find(const struct link_preview *preview, uint32_t if_index);
