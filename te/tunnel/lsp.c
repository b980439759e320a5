#include "te/tunnel/lsp.h"

#include "te/link/claim.h"
#include "te/node.h"
#include "te/tunnel/session.h"

#include <stdlib.h>

const struct keyword role_names[] = {
    {"head", ROLE_HEAD},
    {"transit", ROLE_TRANSIT},
    {"tail", ROLE_TAIL},
    {NULL, 0},
};

struct claim *lsp_next_claim(const struct lsp *lsp, size_t *cursor)
{
    const struct side *const sides[] = {&lsp->in, lsp->out, lsp->egress};

    while (*cursor < 2 * COUNT_OF(sides) && sides[*cursor / 2]) {
        const struct side *side = sides[*cursor / 2];
        const struct claim *claim = (*cursor)++ % 2 == 0 ? &side->forward : &side->reverse;
        if (claim->fibre)
            return (struct claim *)claim;
    }
    return NULL;
}

enum label_kind lsp_label_kind(const struct lsp *lsp, const struct topology_link *link)
{
    const struct node *node = lsp->entry.node;
    size_t cursor = 0;
    const struct claim *claim = lsp_next_claim(lsp, &cursor);

    if (switching_is_packet(lsp->request->switching))
        return LABELS_PACKET;
    if (!link && claim)
        link = claim->fibre->link->config;
    for (size_t i = 0; !link && i < node->link_count; i++)
        if (link_fit(node->links[i]->config, lsp->request) == LINK_FITS)
            link = node->links[i]->config;
    return link ? link_label_space(link)->kind : LABELS_NONE;
}

bool lsp_may_request_admin_flags(const struct lsp *lsp, uint32_t flags, struct phrase *why)
{
    if (lsp->role == ROLE_HEAD)
        *why = phrase("this node is the head: change the tunnel itself");
    else if (!lsp->signalled)
        *why = phrase("the LSP has failed, and only its row is left");
    else if (lsp->role == ROLE_TRANSIT && !address_is_set(&lsp->recipients->upstream) &&
             !(flags & ADMIN_DELETING))
        *why =
            phrase("the head has not asked for Notify messages, so a transit node cannot reach it");
    else
        return true;
    return false;
}

bool lsp_request_admin_flags(struct lsp *lsp, uint32_t flags, struct phrase *why)
{
    if (!lsp_may_request_admin_flags(lsp, flags, why))
        return false;
    lsp->entry.node->protocol->request_admin_flags(lsp, flags);
    return true;
}

struct lsp *lsp_find(const struct node *node, const struct session_key *key,
                     const struct sender *sender)
{
    const struct session *session = session_find(node, key);
    struct lsp *lsp = session ? LIST_FIRST(&session->lsps) : NULL;

    while (lsp && !(lsp->sender.lsp_id == sender->lsp_id &&
                    address_equal(&lsp->sender.address, &sender->address)))
        lsp = LIST_NEXT(lsp, in_session);
    return lsp;
}

struct passing_lsp {
    struct lsp lsp;
    struct onward onward;
};

struct lsp *lsp_of_computed(const struct indexed *listed)
{
    return &CONTAINER_OF(listed, struct passing_lsp, onward.computed.listed)->lsp;
}

static struct lsp *allocate(struct node *node, enum role role)
{
    struct lsp *lsp = calloc(1, role == ROLE_TAIL ? sizeof *lsp : sizeof(struct passing_lsp));

    if (!lsp)
        return NULL;
    struct onward *onward =
        role == ROLE_TAIL ? &node->nothing_onward : &((struct passing_lsp *)lsp)->onward;

    lsp->entry.node = node;
    lsp->entry.lsp = lsp;
    lsp->role = role;
    lsp_set_recipients(lsp, NULL);
    lsp->out = &onward->out;
    lsp->computed = &onward->computed;
    return lsp;
}

static void deallocate(struct lsp *lsp)
{
    if (!lsp)
        return;
    lsp_set_recipients(lsp, NULL);
    shared_release(&lsp->entry.node->shared, lsp->request);
    free(lsp->extras);
    free(lsp->egress);
    free(lsp->name);
    free(lsp);
}

struct lsp *lsp_new(struct node *node, const struct session_key *key, const struct sender *sender,
                    enum role role, const struct lsp_request *request)
{
    if (node->lsp_count >= node->settings.max_lsps)
        return NULL;
    struct session *session = session_open(node, key, request->generalized);
    if (!session)
        return NULL;
    const struct entry_index index = session_entry_index(key, sender);
    struct tunnel *instance = tunnel_instance(session, sender->lsp_id);
    struct lsp *lsp = session_lsp_count(session) < SESSION_MAX_LSPS ? allocate(node, role) : NULL;

    if (lsp)
        lsp->entry.tunnel = instance ? instance : tunnel_instance(session, 0);
    if (!lsp || !lsp_set_request(lsp, request) ||
        !entry_add(&lsp->entry, node, &index, request->generalized)) {
        deallocate(lsp);
        session_close(node, session);
        return NULL;
    }
    lsp->session = session;
    lsp->sender = *sender;
    LIST_INSERT_HEAD(&session->lsps, lsp, in_session);
    node->lsp_count++;
    return lsp;
}

struct lsp_extras *lsp_extras(struct lsp *lsp)
{
    if (!lsp->extras && (lsp->extras = calloc(1, sizeof *lsp->extras)))
        lsp->extras->lsp = lsp;
    return lsp->extras;
}

void lsp_revive(struct lsp *lsp)
{
    if (lsp->extras)
        node_stop_timer(lsp->entry.node, &lsp->extras->linger);
}

void lsp_release_claims(struct lsp *lsp)
{
    struct claim *claim;

    for (size_t cursor = 0; (claim = lsp_next_claim(lsp, &cursor));)
        claim_release(claim);
}

static void count_status(struct lsp *lsp, enum oper_status status)
{
    struct session *session = lsp->session;

    if (lsp->entry.status == OPER_UP)
        session->lsps_up--;
    if (status == OPER_UP)
        session->lsps_up++;
    entry_set_status(&lsp->entry, status);
    if (lsp->role != ROLE_HEAD)
        session_set_active(lsp->entry.node, session, session->lsps_up > 0);
}

void lsp_free(struct lsp *lsp)
{
    struct node *node = lsp->entry.node;
    struct session *session = lsp->session;

    switch_disconnect(lsp);
    lsp_release_claims(lsp);
    count_status(lsp, OPER_DOWN);
    lsp_revive(lsp);
    lsp_set_given(lsp, &(struct route){0});
    lsp_set_computed(lsp, &(struct route){0});
    lsp_set_recorded(lsp, &(struct route){0});
    if (lsp->entry.tunnel && lsp->entry.tunnel->entry.lsp == lsp)
        lsp->entry.tunnel->entry.lsp = NULL;
    entry_remove(&lsp->entry);
    LIST_REMOVE(lsp, in_session);
    node->lsp_count--;
    session_close(node, session);
    deallocate(lsp);
}

void lsp_set_status(struct lsp *lsp, enum oper_status status)
{
    struct session *session = lsp->session;
    const enum oper_status previous = lsp->entry.status;
    const bool another_is_up = session->lsps_up > (previous == OPER_UP ? 1U : 0U);
    const bool down = status == OPER_DOWN;

    if (status == previous)
        return;
    count_status(lsp, status);
    if (lsp->role == ROLE_HEAD || another_is_up)
        return;
    if (down ? session->reported_down : previous != OPER_DOWN && previous != OPER_DORMANT)
        return;
    session->reported_down = down;
    node_announce(lsp->entry.node,
                  &(struct node_event){.type = down ? EVENT_TUNNEL_DOWN : EVENT_TUNNEL_UP,
                                       .entry = &lsp->entry,
                                       .previous = previous});
}

static void stop_lingering(struct timer *timer)
{
    lsp_free(CONTAINER_OF(timer, struct lsp_extras, linger)->lsp);
}

static struct lsp *lingering_row(const struct session *session)
{
    struct lsp *lsp = LIST_FIRST(&session->lsps);

    while (lsp && !(lsp->extras && timer_is_running(&lsp->extras->linger)))
        lsp = LIST_NEXT(lsp, in_session);
    return lsp;
}

/* A tunnel keeps one row while it is down: the one that its notification named. */
void lsp_fail(struct lsp *lsp, const struct failure *failure)
{
    struct node *node = lsp->entry.node;
    struct lsp *earlier = lingering_row(lsp->session);
    const bool same_event = lsp->session->reported_down;

    entry_set_failure(&lsp->entry, failure);
    switch_disconnect(lsp);
    lsp_release_claims(lsp);
    lsp_set_status(lsp, OPER_DOWN);
    if (lsp->role == ROLE_HEAD || lsp->session->lsps_up > 0 || !lsp_extras(lsp)) {
        lsp_free(lsp);
        return;
    }
    struct lsp *kept = earlier && same_event ? earlier : lsp;

    node_start_timer(node, &kept->extras->linger, node->settings.linger, stop_lingering);
    if (earlier)
        lsp_free(kept == lsp ? earlier : lsp);
}
