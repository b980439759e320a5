#include "rsvp/restart/remnant.h"

#include "te/link/claim.h"
#include "te/tunnel/session.h"

#include <stdlib.h>

static int by_lsp(const struct remnant *a, const struct remnant *b)
{
    const int order = session_key_compare(&a->session, &b->session);

    if (order != 0)
        return order;
    return a->sender.lsp_id != b->sender.lsp_id
               ? COMPARE(a->sender.lsp_id, b->sender.lsp_id)
               : address_compare(&a->sender.address, &b->sender.address);
}

RB_GENERATE_INTERNAL(remnant_tree, remnant, tree, by_lsp, __attribute__((unused)) static)

struct remnant *remnant_find(const struct speaker *speaker, const struct session_key *session,
                             const struct sender *sender)
{
    if (!speaker->recovery)
        return NULL;
    struct remnant wanted = {.session = *session, .sender = *sender};

    return RB_FIND(remnant_tree, &speaker->recovery->remnants, &wanted);
}

struct remnant *remnant_named(const struct arrival *arrival)
{
    struct object session;
    struct object sender;

    if (!arrival->speaker->recovery)
        return NULL;
    find_object(arrival->objects, CLASS_SESSION, &session);
    find_object(arrival->objects, CLASS_SENDER_TEMPLATE, &sender);
    return remnant_find(arrival->speaker, &session.session, &sender.sender);
}

struct remnant *remnant_next_in(const struct speaker *speaker, const struct session_key *session,
                                const struct remnant *previous)
{
    if (!speaker->recovery)
        return NULL;
    struct remnant lowest = {.session = *session};
    struct remnant *next = previous ? RB_NEXT(remnant_tree, NULL, (struct remnant *)previous)
                                    : RB_NFIND(remnant_tree, &speaker->recovery->remnants, &lowest);

    return next && session_key_compare(&next->session, session) == 0 ? next : NULL;
}

struct remnant *remnant_first(const struct speaker *speaker)
{
    return speaker->recovery ? RB_MIN(remnant_tree, &speaker->recovery->remnants) : NULL;
}

bool remnant_adjoins(const struct remnant *remnant, enum segment_slot slot,
                     const struct arrival *arrival)
{
    return remnant->fibres[slot] &&
           remnant->fibres[slot]->link->remote->node == arrival->channel->neighbor->settings.node;
}

/* NULL for a packet label that is not ours to give, and for time slots of an unknown signal. */
static struct label_pool *pool_of(const struct remnant *remnant, enum segment_slot slot)
{
    const struct fibre *fibre = remnant->fibres[slot];

    if (!fibre)
        return NULL;
    if (remnant->leftover->cross_connect.packet)
        return fibre == &fibre->link->receive ? remnant->speaker->node->packet_labels : NULL;
    return fibre->link->config->labels.kind == LABELS_SONET ? NULL : fibre->labels;
}

static void hold_labels(struct remnant *remnant, bool hold)
{
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        struct label_pool *pool = pool_of(remnant, slot);
        const struct label *label = &remnant->leftover->cross_connect.ports[slot].label;
        if (!pool || remnant->holds_label[slot] == hold)
            continue;
        if (!hold)
            label_pool_release(pool, NULL, label);
        remnant->holds_label[slot] = hold && label_pool_take(pool, NULL, label);
    }
}

void remnants_hold_labels(struct speaker *speaker, const struct session_key *session, bool hold)
{
    for (struct remnant *each = NULL; (each = remnant_next_in(speaker, session, each));)
        hold_labels(each, hold);
}

static bool find_fibres(struct remnant *remnant)
{
    const struct cross_connect *kept = &remnant->leftover->cross_connect;

    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        if (!*kept->ports[slot].link.text)
            continue;
        struct link *link = node_link_named(remnant->speaker->node, kept->ports[slot].link.text);
        if (!link || link->config->member_count > 0)
            return false;
        remnant->fibres[slot] =
            slot == FORWARD_IN || slot == REVERSE_IN ? &link->receive : &link->transmit;
    }
    return (kept->role == ROLE_HEAD) == !remnant->fibres[FORWARD_IN] &&
           (kept->role == ROLE_TAIL || remnant->fibres[FORWARD_OUT]);
}

bool remnant_add(struct speaker *speaker, struct leftover *leftover)
{
    struct remnant *remnant = malloc(sizeof *remnant);

    if (!remnant)
        return false;
    *remnant = (struct remnant){.speaker = speaker,
                                .session = leftover->cross_connect.session,
                                .sender = leftover->cross_connect.sender,
                                .leftover = leftover};
    if (!find_fibres(remnant) || lsp_find(speaker->node, &remnant->session, &remnant->sender) ||
        RB_INSERT(remnant_tree, &speaker->recovery->remnants, remnant)) {
        free(remnant);
        return false;
    }
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++)
        if (remnant->fibres[slot])
            remnant->fibres[slot]->leftovers++;
    hold_labels(remnant, true);
    return true;
}

/* Its labels must have been let go. Those that it shared pass to the rest of its session. */
static void discard(struct remnant *remnant)
{
    struct speaker *speaker = remnant->speaker;

    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++)
        if (remnant->fibres[slot])
            remnant->fibres[slot]->leftovers--;
    node_stop_timer(speaker->node, &remnant->waiting);
    RB_REMOVE(remnant_tree, &speaker->recovery->remnants, remnant);
    remnants_hold_labels(speaker, &remnant->session, true);
    bytes_clear(&remnant->path.objects);
    bytes_clear(&remnant->recovery_path.objects);
    free(remnant);
}

void remnant_free(struct remnant *remnant)
{
    hold_labels(remnant, false);
    discard(remnant);
}

void remnant_remove(struct remnant *remnant)
{
    hold_labels(remnant, false);
    leftover_remove(remnant->speaker->node, remnant->leftover);
    discard(remnant);
}

void remnants_remove_on(const struct link *link)
{
    struct remnant *remnant;
    struct remnant *next;

    RB_FOREACH_SAFE(remnant, remnant_tree, &link->node->speaker->recovery->remnants, next) {
        bool on_link = false;
        for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++)
            on_link |= remnant->fibres[slot] && remnant->fibres[slot]->link == link;
        if (on_link)
            remnant_remove(remnant);
    }
}

/* A switch keeps a label's bits, but not its C-Type. */
static struct label typed(struct label label, const struct lsp *lsp, const struct fibre *fibre)
{
    if (!lsp->request->generalized)
        label.type = LABEL_MPLS;
    else if (lsp_label_kind(lsp, fibre->link->config) == LABELS_WAVEBAND)
        label.type = LABEL_WAVEBAND;
    else
        label.type = LABEL_GENERALIZED;
    return label;
}

static bool claim_ports(const struct remnant *remnant, struct lsp *lsp)
{
    const struct cross_connect *kept = &remnant->leftover->cross_connect;
    const bool has_egress =
        lsp->role == ROLE_TAIL && (remnant->fibres[FORWARD_OUT] || remnant->fibres[REVERSE_IN]);

    if (kept->role != lsp->role || kept->packet != switching_is_packet(lsp->request->switching) ||
        (has_egress && !lsp->egress && !(lsp->egress = calloc(1, sizeof *lsp->egress))))
        return false;
    struct side *far = has_egress ? lsp->egress : lsp->out;
    struct claim *const claims[SEGMENT_SLOTS] = {[FORWARD_IN] = &lsp->in.forward,
                                                 [FORWARD_OUT] = &far->forward,
                                                 [REVERSE_IN] = &far->reverse,
                                                 [REVERSE_OUT] = &lsp->in.reverse};

    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        if (!remnant->fibres[slot])
            continue;
        claim_bandwidth(claims[slot], lsp, remnant->fibres[slot]);
        const struct label label = typed(kept->ports[slot].label, lsp, remnant->fibres[slot]);
        if (!claim_label(claims[slot], &label, false))
            return false;
    }
    return true;
}

bool remnant_adopt(struct remnant *remnant, struct lsp *lsp)
{
    remnants_hold_labels(remnant->speaker, &remnant->session, false);
    if (claim_ports(remnant, lsp) && leftover_adopt(remnant->leftover, lsp)) {
        discard(remnant);
        return true;
    }
    lsp_release_claims(lsp);
    remnant_remove(remnant);
    return false;
}

bool keep_arrival(struct kept_arrival *kept, const struct arrival *arrival)
{
    if (!bytes_set(&kept->objects, arrival->objects))
        return false;
    kept->packet = *arrival->packet;
    kept->packet.message = (struct span){0};
    kept->arrival = *arrival;
    kept->arrival.packet = &kept->packet;
    kept->arrival.objects = bytes_span(&kept->objects);
    return true;
}
