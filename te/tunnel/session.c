#include "te/tunnel/session.h"

#include "te/node.h"

#include <stdlib.h>

/* By head first: its sessions come in a row, and then find their part of the tree in the cache. */
int session_key_compare(const struct session_key *a, const struct session_key *b)
{
    if (!address_equal(&a->extended_id, &b->extended_id))
        return address_compare(&a->extended_id, &b->extended_id);
    if (a->tunnel_id != b->tunnel_id)
        return COMPARE(a->tunnel_id, b->tunnel_id);
    return address_compare(&a->endpoint, &b->endpoint);
}

static int by_key(const void *key, const struct branch *member)
{
    return session_key_compare(key, &CONTAINER_OF(member, struct session, branch)->key);
}

struct session *session_find(const struct node *node, const struct session_key *key)
{
    const struct branch *found = treap_find(&node->sessions, by_key, key);

    return found ? CONTAINER_OF(found, struct session, branch) : NULL;
}

struct session *session_open(struct node *node, const struct session_key *key, bool generalized)
{
    struct session *session = session_find(node, key);

    if (session)
        return session;
    session = malloc(sizeof *session);
    if (!session)
        return NULL;
    *session = (struct session){.key = *key, .generalized = generalized};
    treap_insert(&node->sessions, by_key, key, &session->branch);
    node->all_tunnels.configured++;
    node->generalized_tunnels.configured += generalized;
    return session;
}

void session_close(struct node *node, struct session *session)
{
    session_update_interface(node, session);
    if (session->tunnel || !LIST_EMPTY(&session->lsps))
        return;
    session_set_active(node, session, false);
    node->all_tunnels.configured--;
    node->generalized_tunnels.configured -= session->generalized;
    treap_remove(&node->sessions, by_key, &session->key);
    free(session->extras);
    free(session);
}

struct session_extras *session_extras(struct session *session)
{
    if (!session->extras && (session->extras = calloc(1, sizeof *session->extras)))
        session->extras->session = session;
    return session->extras;
}

uint32_t session_if_index(const struct session *session)
{
    return session->extras ? session->extras->interface.listed.number : 0;
}

size_t session_lsp_count(const struct session *session)
{
    const struct lsp *lsp;
    size_t count = 0;

    LIST_FOREACH(lsp, &session->lsps, in_session)
        count++;
    return count;
}

void session_set_active(struct node *node, struct session *session, bool active)
{
    if (active == session->active)
        return;
    session->active = active;
    if (active) {
        node->all_tunnels.active++;
        node->generalized_tunnels.active += session->generalized;
    } else {
        node->all_tunnels.active--;
        node->generalized_tunnels.active -= session->generalized;
    }
}

struct entry_index session_entry_index(const struct session_key *key, const struct sender *sender)
{
    return (struct entry_index){.tunnel_id = key->tunnel_id,
                                .instance = sender->lsp_id,
                                .ingress = address_id(&sender->address),
                                .egress = address_id(&key->endpoint)};
}
