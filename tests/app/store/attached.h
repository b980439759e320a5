/* Node a of a story, started from a store that a file of SQL in this folder makes. */
#pragma once

#include "app/store/store.h"
#include "tests/support/story/story.h"

struct attached {
    struct store *store;
    struct story *story;
    struct node *node;
};

extern struct attached attached;

/* Makes the store in a scratch folder of that name, and returns the folder's path. */
const char *store_from(const char *sql_file, const char *folder_name);
/* The store is in the scratch folder "state". `sketch` is as for story_of. */
void attach_store(const char *sql_file, const char *sketch);
void detach_store(void);
