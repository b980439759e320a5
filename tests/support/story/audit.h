/* Holds the books of all of a story's running nodes against one another. */
#pragma once

#include "tests/support/story/story.h"

/*
 * Once no setup is in flight: no label is used twice on a fibre, both ends of each link hold the
 * same LSPs and labels, wavelengths change only at converters, and bandwidth and tunnel counts add
 * up. False, with the first fault.
 */
bool audit(const struct story *story, struct phrase *fault);

/* Runs until a tenth of a second passes without a Path. False if none does within a minute. */
bool run_until_quiet(struct story *story);

/* Fails the test unless the story goes quiet and passes the audit. */
void expect_books_agree(struct story *story);
/* Fails the test unless the tunnel comes up at its head over these links: "a-b b-c". */
void expect_route(struct story *story, const char *head, const char *tunnel, const char *links);
/* The forward label on which a node receives the tunnel, as people read it. */
struct phrase label_into(const struct story *story, const char *node, const char *tunnel);
