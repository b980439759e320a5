/*
 * Sending Notify messages (RFC 3473 sections 4.2 and 4.3). Sessions with one recipient and one
 * error gather for the notification interval, or until they fill a packet, and go as one message.
 */
#include "rsvp/channel/reliable.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"

#include <stdlib.h>
#include <string.h>

/* No notify session, and no ERROR_SPEC worth sending, comes near it. */
enum { PART_MAX_SIZE = 1024, BATCH_SIZE = 2 * PART_MAX_SIZE };

struct notify_batch {
    RB_ENTRY(notify_batch) tree;
    struct speaker *speaker;
    struct address recipient;
    struct span error; /* the first of its objects */
    struct timer timer;
    struct writer objects;
    uint8_t buffer[];
};

static int by_recipient_and_error(const struct notify_batch *a, const struct notify_batch *b)
{
    const int order = address_compare(&a->recipient, &b->recipient);

    if (order != 0)
        return order;
    if (a->error.length != b->error.length)
        return COMPARE(a->error.length, b->error.length);
    return memcmp(a->error.data, b->error.data, a->error.length);
}

RB_GENERATE_INTERNAL(notify_tree, notify_batch, tree, by_recipient_and_error,
                     __attribute__((unused)) static)

static struct envelope envelope_of(const struct speaker *speaker, const struct address *recipient)
{
    const struct address *source = speaker_address(speaker, recipient->family);

    return (struct envelope){.type = MESSAGE_NOTIFY,
                             .channel = channel_find(speaker, source, recipient),
                             .source = *source,
                             .destination = *recipient};
}

static void flush(struct notify_batch *batch)
{
    const struct envelope envelope = envelope_of(batch->speaker, &batch->recipient);

    send_reliably(batch->speaker, &envelope, written(&batch->objects));
    batch->objects.length = batch->error.length;
}

static void discard(struct notify_batch *batch)
{
    node_stop_timer(batch->speaker->node, &batch->timer);
    RB_REMOVE(notify_tree, &batch->speaker->notify_batches, batch);
    free(batch);
}

static void interval_over(struct timer *timer)
{
    struct notify_batch *batch = CONTAINER_OF(timer, struct notify_batch, timer);

    flush(batch);
    discard(batch);
}

static struct notify_batch *open_batch(struct speaker *speaker, const struct address *recipient,
                                       const struct error_spec *error)
{
    uint8_t buffer[PART_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    WRITE_OBJECT(&writer, CLASS_ERROR_SPEC, .error = *error);
    if (writer.failed)
        return NULL;
    struct notify_batch wanted = {
        .speaker = speaker, .recipient = *recipient, .error = written(&writer)};
    struct notify_batch *batch = RB_FIND(notify_tree, &speaker->notify_batches, &wanted);
    if (batch)
        return batch;
    batch = malloc(sizeof *batch + BATCH_SIZE);
    if (!batch)
        return NULL;
    *batch = wanted;
    batch->objects = (struct writer){.data = batch->buffer, .capacity = BATCH_SIZE};
    write_span(&batch->objects, wanted.error);
    batch->error = written(&batch->objects);
    RB_INSERT(notify_tree, &speaker->notify_batches, batch);
    node_start_timer(speaker->node, &batch->timer, speaker->settings.notify_interval,
                     interval_over);
    return batch;
}

static void add_session(struct speaker *speaker, const struct address *recipient,
                        const struct error_spec *error, const struct writer *session)
{
    if (session->failed || !address_is_set(recipient) ||
        node_has_address(speaker->node, recipient) ||
        speaker_address(speaker, recipient->family)->family != recipient->family)
        return;
    struct notify_batch *batch = open_batch(speaker, recipient, error);
    if (!batch)
        return;
    if (batch->objects.length > batch->error.length &&
        batch->objects.length + session->length >
            channel_room(envelope_of(batch->speaker, &batch->recipient).channel))
        flush(batch);
    write_span(&batch->objects, written(session));
}

static void write_upstream_session(struct writer *session, struct span path,
                                   const uint32_t *admin_flags)
{
    copy_object(session, path, CLASS_SESSION);
    if (admin_flags)
        WRITE_OBJECT(session, CLASS_ADMIN_STATUS, .admin_flags = *admin_flags & ~ADMIN_REFLECT);
    copy_object(session, path, CLASS_SENDER_TEMPLATE);
    copy_object(session, path, CLASS_SENDER_TSPEC);
    copy_object(session, path, CLASS_UPSTREAM_LABEL);
}

static void write_downstream_session(struct writer *session, struct span resv)
{
    copy_object(session, resv, CLASS_SESSION);
    copy_object(session, resv, CLASS_FLOWSPEC);
    copy_object(session, resv, CLASS_FILTER_SPEC);
    copy_object(session, resv, CLASS_LABEL);
}

void notify_upstream(struct speaker *speaker, const struct address *recipient,
                     const struct error_spec *error, struct span path, const uint32_t *admin_flags)
{
    uint8_t buffer[PART_MAX_SIZE];
    struct writer session = WRITER_ON(buffer);

    write_upstream_session(&session, path, admin_flags);
    add_session(speaker, recipient, error, &session);
}

void notify_downstream(struct speaker *speaker, const struct address *recipient,
                       const struct error_spec *error, struct span resv)
{
    uint8_t buffer[PART_MAX_SIZE];
    struct writer session = WRITER_ON(buffer);

    write_downstream_session(&session, resv);
    add_session(speaker, recipient, error, &session);
}

/* By its router ID where that is known, as a link's address may have gone with the link. */
static const struct address *other_end(const struct lsp *lsp)
{
    const struct address *end =
        lsp->role == ROLE_HEAD ? &lsp->session->key.endpoint : &lsp->sender.address;
    const struct topology_node *node = topology_node_at(lsp->entry.node->topology, end);

    return node ? topology_node_address(node, end->family) : end;
}

void notify_other_end(const struct lsp *lsp, enum notify_error value, struct span tlvs,
                      const struct arrival *request)
{
    struct envelope envelope = envelope_of(speaker_of(lsp), other_end(lsp));
    uint8_t buffer[BATCH_SIZE];
    struct writer writer = WRITER_ON(buffer);

    if (request && request->has_id)
        envelope.answers = request->id;
    WRITE_OBJECT(&writer, CLASS_ERROR_SPEC,
                 .error = {envelope.source, 0, CODE_NOTIFY, (uint16_t)value,
                           tlvs.length <= PART_MAX_SIZE ? tlvs : (struct span){0}});
    if (lsp->role == ROLE_HEAD)
        write_downstream_session(&writer, stored_resv(lsp));
    else
        write_upstream_session(&writer, stored_path(lsp), NULL);
    if (!writer.failed)
        send_reliably(speaker_of(lsp), &envelope, written(&writer));
}

void discard_notifications(struct speaker *speaker)
{
    struct notify_batch *batch;
    struct notify_batch *next;

    RB_FOREACH_SAFE(batch, notify_tree, &speaker->notify_batches, next)
        discard(batch);
}
