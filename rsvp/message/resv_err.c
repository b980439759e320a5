/* ResvErr (RFC 2205 section 3.1.8). */
#include "rsvp/channel/reliable.h"
#include "rsvp/channel/scaling.h"
#include "rsvp/ending.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"

/* Time for the first Resv, or its error, to be lost four times. */
#define FIRST_ANSWER_WAIT (10 * SECOND)

/* Sends it to the node that sent `resv`. `extra` is the ResvErr that is being passed on, if any. */
static void send_to(const struct envelope *envelope, struct span resv,
                    const struct error_spec *error, struct span extra)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct object hop;

    copy_object(&writer, resv, CLASS_SESSION);
    find_object(resv, CLASS_RSVP_HOP, &hop);
    hop.hop.address = envelope->source;
    WRITE_OBJECT(&writer, CLASS_RSVP_HOP, .hop = hop.hop);
    write_error(&writer, envelope->channel, *error);
    copy_opaque_objects(&writer, extra);
    copy_object(&writer, resv, CLASS_STYLE);
    copy_object(&writer, resv, CLASS_FLOWSPEC);
    copy_object(&writer, resv, CLASS_FILTER_SPEC);
    if (!writer.failed)
        send_reliably(envelope->channel->speaker, envelope, written(&writer));
}

static void notify_if_asked(struct speaker *speaker, struct span resv,
                            const struct failure *failure)
{
    const struct error_spec error = failure_spec(failure, 0);
    struct object request;

    if (node_has_address(speaker->node, &failure->reporter) &&
        find_object(resv, CLASS_NOTIFY_REQUEST, &request))
        notify_downstream(speaker, &request.address, &error, resv);
}

void send_resv_err(const struct arrival *resv, struct span objects, const struct failure *failure)
{
    const struct envelope envelope = envelope_back(resv, MESSAGE_RESV_ERR);
    const struct error_spec error = failure_spec(failure, 0);

    send_to(&envelope, objects, &error, (struct span){0});
}

void refuse_resv(const struct arrival *resv, struct span objects, const struct failure *failure)
{
    send_resv_err(resv, objects, failure);
    notify_if_asked(resv->speaker, objects, failure);
}

static void send_downstream(const struct lsp *lsp, const struct error_spec *error,
                            struct span extra)
{
    const struct received_state *resv = &lsp->signalled->down->resv_in;

    if (!resv->channel)
        return;
    const struct envelope envelope = envelope_to(resv->channel, &resv->generator, MESSAGE_RESV_ERR);
    send_to(&envelope, stored_resv(lsp), error, extra);
}

void report_downstream(const struct lsp *lsp, const struct failure *failure)
{
    const struct error_spec error = failure_spec(failure, 0);

    send_downstream(lsp, &error, (struct span){0});
    notify_if_asked(speaker_of(lsp), stored_resv(lsp), failure);
}

static bool names_one_sender(struct span objects)
{
    size_t count = 0;

    for (struct object filter; next_object_of(&objects, CLASS_FILTER_SPEC, &filter);)
        count++;
    return count == 1;
}

/*
 * A Path that crosses the LSP's end, or is overtaken by it, sets up state that nobody will tear
 * down, and its previous hop says so in answer to the Resv. Of older state it may say the same
 * because it has restarted, and will soon have the Path again; but with RFC 8370, Hellos tell that.
 */
static bool is_disowned(const struct arrival *arrival, const struct lsp *lsp,
                        const struct error_spec *error)
{
    const struct node *node = lsp->entry.node;

    return (error->code == CODE_NO_PATH || error->code == CODE_NO_SENDER) &&
           topology_node_at(node->topology, &error->node) ==
               arrival->channel->neighbor->settings.node &&
           names_one_sender(arrival->objects) &&
           (node_now(node) - lsp->entry.status_since < FIRST_ANSWER_WAIT ||
            channel_is_refresh_independent(arrival->channel));
}

static void receive_for(const struct arrival *arrival, struct lsp *lsp,
                        const struct error_spec *error)
{
    const struct failure failure = reported_failure(arrival->speaker, NULL, error);

    note_error(lsp, &failure);
    if (!lsp->signalled)
        return;
    if (failure_is_fatal(&failure))
        state_refused(&lsp->signalled->resv_out);
    send_downstream(lsp, error, arrival->objects);
    if (is_disowned(arrival, lsp, error)) {
        if (lsp->role == ROLE_TRANSIT)
            send_path_tear(lsp, lsp->out->forward.fibre->link, (struct span){0});
        end_lsp(lsp, &failure, (struct span){0});
        return;
    }
    /* RFC 3209 section 4.4.3: only the head can stop the recording. */
    if (lsp->role == ROLE_TAIL && failure_is(&failure, NOTIFY_ERROR(NOTIFY_RRO_TOO_LARGE))) {
        const struct failure notice =
            own_failure(lsp, NOTIFY_ERROR(NOTIFY_RRO_NOTIFICATION), NULL, NULL);
        report_upstream(lsp, &notice, 0, (struct span){0});
    }
}

void receive_resv_err(const struct arrival *arrival)
{
    struct span rest = arrival->objects;
    struct object object;
    struct lsp *lsp;

    find_object(arrival->objects, CLASS_ERROR_SPEC, &object);
    if (receive_message_id_refusal(arrival, &object.error))
        return;
    while ((lsp = next_named_lsp(arrival, arrival->objects, &rest, CLASS_FILTER_SPEC)))
        if (!lsp->signalled || is_from_upstream(arrival, lsp))
            receive_for(arrival, lsp, &object.error);
}
