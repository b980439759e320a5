/* PathErr (RFC 2205 section 3.1.7, RFC 3473 sections 4.1 and 4.4). */
#include "rsvp/admission/admission.h"
#include "rsvp/channel/reliable.h"
#include "rsvp/ending.h"
#include "rsvp/head/head.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"

enum { LABEL_RETRIES = 4 };

static void send_path_err(const struct envelope *envelope, struct span path,
                          const struct failure *failure, uint8_t flags, struct span extra)
{
    struct speaker *speaker = envelope->channel->speaker;
    const struct error_spec error = failure_spec(failure, 0);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct object request;

    copy_object(&writer, path, CLASS_SESSION);
    WRITE_OBJECT(&writer, CLASS_ERROR_SPEC, .error = failure_spec(failure, flags));
    write_span(&writer, extra);
    copy_sender_descriptor(&writer, path);
    copy_object(&writer, path, CLASS_UPSTREAM_LABEL);
    if (!writer.failed)
        send_reliably(speaker, envelope, written(&writer));
    if (node_has_address(speaker->node, &failure->reporter) &&
        find_object(path, CLASS_NOTIFY_REQUEST, &request))
        notify_upstream(speaker, &request.address, &error, path, NULL);
}

void refuse_path(const struct arrival *path, const struct failure *failure, uint8_t flags,
                 struct span extra)
{
    const struct envelope envelope = envelope_back(path, MESSAGE_PATH_ERR);

    send_path_err(&envelope, path->objects, failure, flags, extra);
}

void report_upstream(const struct lsp *lsp, const struct failure *failure, uint8_t flags,
                     struct span extra)
{
    if (lsp->role == ROLE_HEAD)
        return;
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_PATH_ERR);

    send_path_err(&envelope, stored_path(lsp), failure, flags, extra);
}

/* RFC 3471 section 4.2: a node that chose the outgoing label by itself chooses again. */
static bool try_another_label(struct lsp *lsp, const struct failure *failure, struct span objects)
{
    struct signalled *state = lsp->signalled;
    const struct label_set set = label_set_in(objects, CLASS_ACCEPTABLE_LABEL_SET);
    const struct lsp_request request = lsp->request;
    const bool has_set = set.objects.length > 0 && !switching_is_packet(request.switching);
    struct label_list allowed = {0};

    /* Were every node to retry for a link further on, the Paths would multiply at each hop. */
    if (!has_set && failure->link &&
        link_top(failure->link) != link_top(lsp->out.forward.fibre->link->config))
        return false;
    if (!failure_is_about_labels(failure) || needs_continuity(lsp) || state->resv_in.channel ||
        !request.bidirectional || state->label_retries == LABEL_RETRIES ||
        (!has_set && failure->value == ROUTING_LABEL_SET) || !label_set_is_well_formed(&set))
        return false;
    struct admission admission = {.lsp = lsp,
                                  .objects = stored_path(lsp),
                                  .allowed = has_set ? &allowed : NULL,
                                  .refused = lsp->out.reverse.label};

    state->label_retries++;
    if (has_set)
        label_set_members(&set, &lsp->out.forward.fibre->link->config->labels, &request.traffic,
                          &allowed);
    /* What it holds now is no guide to what it should take. */
    claim_label(&lsp->out.forward, &(struct label){0}, true);
    const bool found =
        admit(&admission, &request) && !label_equal(&lsp->out.reverse.label, &admission.refused);
    admission_clear(&admission);
    label_list_clear(&allowed);
    if (found)
        send_path(lsp, SEND_IF_CHANGED);
    return found;
}

static void forward(const struct arrival *arrival, const struct lsp *lsp)
{
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_PATH_ERR);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct span rest = arrival->objects;

    /* Labels that would do beyond a converter say nothing about those before it. */
    for (struct object object; next_object(&rest, &object);)
        if (!is_dropped_in_transit(&object) && object.class_num != CLASS_RSVP_HOP &&
            (object.class_num != CLASS_ACCEPTABLE_LABEL_SET || needs_continuity(lsp)))
            write_span(&writer, object.raw);
    complete_sender_descriptor(&writer, arrival->objects, stored_path(lsp));
    if (!writer.failed)
        send_reliably(arrival->speaker, &envelope, written(&writer));
}

void receive_path_err(const struct arrival *arrival)
{
    struct lsp *lsp = sender_lsp(arrival);
    struct object object;

    find_object(arrival->objects, CLASS_ERROR_SPEC, &object);
    if (receive_message_id_refusal(arrival, &object.error) || !lsp || !lsp->signalled ||
        !is_from_downstream(arrival, lsp))
        return;
    const struct failure failure = reported_failure(arrival->speaker, lsp, &object.error);
    const bool removed = (object.error.flags & ERROR_PATH_STATE_REMOVED) != 0;

    if (failure_is_fatal(&failure)) /* RFC 2961 section 4.5 */
        stop_retransmitting(arrival->speaker, lsp->signalled->path_out.number);
    if (lsp->role == ROLE_TRANSIT) {
        if (try_another_label(lsp, &failure, arrival->objects))
            return;
        forward(arrival, lsp);
    }
    if (removed) {
        /* The ResvTear that may follow finds no state here, and the routers upstream may need it.
         */
        if (!lsp->request.generalized)
            send_resv_tear(lsp, (struct span){0});
        end_lsp(lsp, &failure, arrival->objects);
    } else if (lsp->role == ROLE_HEAD) {
        head_lsp_error(lsp, &failure, arrival->objects);
    } else {
        note_error(lsp, &failure);
    }
}
