/* The life of sessions, and the node's tunnel counts that follow it. For lsp.c and tunnel.c. */
#pragma once

#include "te/tunnel/lsp.h"

/* Finds the session or makes it. NULL when out of memory. */
struct session *session_open(struct node *node, const struct session_key *key, bool generalized);
/* Frees the session if it has neither a tunnel nor an LSP. */
void session_close(struct node *node, struct session *session);
void session_set_active(struct node *node, struct session *session, bool active);

int session_key_compare(const struct session_key *a, const struct session_key *b);
struct entry_index session_entry_index(const struct session_key *key, const struct sender *sender);
