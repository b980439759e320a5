/* Receiving Notify messages (RFC 3473 sections 4.3 and 7.3). */
#include "rsvp/ending.h"
#include "rsvp/head/head.h"
#include "rsvp/log.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/protection/switchover.h"

/* Recipients that name one another must not pass one error round for ever. */
#define RELAY_PAUSE SECOND
enum { RELAY_BURST = 8 };

/* A notify session is the objects from one SESSION up to the next. */
static bool next_session(struct span *objects, struct span *session)
{
    struct object first;
    struct object second;

    if (!next_object_of(objects, CLASS_SESSION, &first))
        return false;
    struct span rest = *objects;
    const size_t length = next_object_of(&rest, CLASS_SESSION, &second)
                              ? (size_t)(second.raw.data - objects->data)
                              : objects->length;

    *session = (struct span){first.raw.data, first.raw.length + length};
    return true;
}

static bool route_has(const struct route *route, const struct address *address)
{
    for (size_t i = 0; i < route->count; i++)
        if (address_equal(&route->hops[i].address, address))
            return true;
    return false;
}

static bool may_speak_for(const struct arrival *arrival, const struct lsp *lsp)
{
    const struct address *source = &arrival->generator;
    const struct address *const parties[] = {
        &lsp->sender.address,         &lsp->session->key.endpoint, &lsp->recipients->upstream,
        &lsp->recipients->downstream, &lsp->recipients->in_path,   &lsp->recipients->in_resv};

    for (size_t i = 0; i < COUNT_OF(parties); i++)
        if (address_equal(parties[i], source))
            return true;
    return topology_node_at(arrival->speaker->node->topology, source) ||
           route_has(&lsp->recorded.route, source) || route_has(&lsp->computed->route, source) ||
           route_has(&lsp->given, source);
}

static uint8_t naming_class(struct span session)
{
    struct object sender;

    return next_object_of(&session, CLASS_SENDER_TEMPLATE, &sender) ? CLASS_SENDER_TEMPLATE
                                                                    : CLASS_FILTER_SPEC;
}

bool notify_is_vouched_for(const struct arrival *arrival)
{
    struct span objects = arrival->objects;
    const struct lsp *lsp;

    for (struct span session; next_session(&objects, &session);)
        for (struct span rest = session;
             (lsp = next_named_lsp(arrival, session, &rest, naming_class(session)));)
            if (may_speak_for(arrival, lsp))
                return true;
    return false;
}

static bool may_relay(usec *next, usec now)
{
    if (*next - now >= RELAY_BURST * RELAY_PAUSE)
        return false;
    *next = (*next > now ? *next : now) + RELAY_PAUSE;
    return true;
}

/* A session may list LSPs whose recipients differ, so each goes on by itself. */
static void relay_downstream(const struct lsp *lsp, struct span session,
                             const struct error_spec *error)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer flow = WRITER_ON(buffer);

    copy_object(&flow, session, CLASS_SESSION);
    copy_object(&flow, session, CLASS_FLOWSPEC);
    WRITE_OBJECT(&flow, CLASS_FILTER_SPEC, .sender = lsp->sender);
    if (label_is_set(LABEL_OF(&lsp->out->forward)))
        WRITE_OBJECT(&flow, CLASS_LABEL, .label = *LABEL_OF(&lsp->out->forward));
    notify_downstream(speaker_of(lsp), &lsp->recipients->downstream, error, written(&flow));
}

/* A transit node that put itself in a recipient's place owes that recipient the news. */
static void relay(struct lsp *lsp, struct span session, const struct error_spec *error)
{
    const struct recipients *recipients = lsp->recipients;
    const bool upstream = naming_class(session) == CLASS_SENDER_TEMPLATE;
    struct object admin;

    if (!node_has_address(lsp->entry.node,
                          upstream ? &recipients->in_path : &recipients->in_resv) ||
        !lsp_extras(lsp) ||
        !may_relay(&lsp->extras->next_relay[upstream], node_now(lsp->entry.node)))
        return;
    if (upstream)
        notify_upstream(speaker_of(lsp), &recipients->upstream, error, session,
                        find_object(session, CLASS_ADMIN_STATUS, &admin) ? &admin.admin_flags
                                                                         : NULL);
    else
        relay_downstream(lsp, session, error);
}

static void receive_for(const struct arrival *arrival, struct lsp *lsp, struct span session,
                        const struct error_spec *error)
{
    const struct failure failure = reported_failure(arrival->speaker, lsp, error);
    struct object admin;

    if (lsp->role == ROLE_TRANSIT)
        relay(lsp, session, error);
    else if (receive_switch_request(arrival, lsp, &failure))
        return;
    if (lsp->role == ROLE_HEAD && find_object(session, CLASS_ADMIN_STATUS, &admin) &&
        !failure_is_fatal(&failure)) {
        head_lsp_asked(lsp, admin.admin_flags & ~ADMIN_REFLECT, &error->node);
    } else if (error->code == CODE_CONFIRMATION) {
        return;
    } else if (lsp->role == ROLE_HEAD) {
        /* The PathErr may bring labels to try, or never come because a node on the way has found
         * one. */
        if (!failure_is_about_labels(&failure))
            head_lsp_error(lsp, &failure, (struct span){0});
    } else if (lsp->role == ROLE_TAIL && lsp->signalled && failure_is_of_data_link(&failure)) {
        end_lsp(lsp, &failure, (struct span){0});
    } else {
        note_error(lsp, &failure);
    }
}

/* All that a recipient off the route can do is tell its operator. */
static void log_for_others(const struct arrival *arrival, struct span session,
                           const struct error_spec *error)
{
    struct speaker *speaker = arrival->speaker;
    struct object key;
    struct object sender;

    if (!find_object(session, CLASS_SESSION, &key) ||
        !find_object(session, naming_class(session), &sender) ||
        session_find(speaker->node, &key.session) ||
        node_has_address(speaker->node, &key.session.endpoint))
        return;
    log_limited(speaker, LEVEL_WARNING, "Notify about tunnel %u from %s to %s: %s",
                key.session.tunnel_id, who_text(speaker, &sender.sender.address).text,
                who_text(speaker, &key.session.endpoint).text,
                reported_failure(speaker, NULL, error).help.text);
}

void receive_notify(const struct arrival *arrival)
{
    struct span objects = arrival->objects;
    struct object object;
    struct lsp *lsp;

    find_object(objects, CLASS_ERROR_SPEC, &object);
    for (struct span session; next_session(&objects, &session);) {
        log_for_others(arrival, session, &object.error);
        for (struct span rest = session;
             (lsp = next_named_lsp(arrival, session, &rest, naming_class(session)));)
            if (may_speak_for(arrival, lsp))
                receive_for(arrival, lsp, session, &object.error);
    }
}
