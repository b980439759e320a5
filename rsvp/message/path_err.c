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
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    copy_object(&writer, path, CLASS_SESSION);
    write_error(&writer, envelope->channel, failure_spec(failure, flags));
    write_span(&writer, extra);
    copy_sender_descriptor(&writer, path);
    copy_object(&writer, path, CLASS_UPSTREAM_LABEL);
    if (!writer.failed)
        send_reliably(envelope->channel->speaker, envelope, written(&writer));
}

static void report(const struct envelope *envelope, struct span path, const struct failure *failure,
                   uint8_t flags, struct span extra)
{
    struct speaker *speaker = envelope->channel->speaker;
    const struct error_spec error = failure_spec(failure, 0);
    struct object request;

    send_path_err(envelope, path, failure, flags, extra);
    if (node_has_address(speaker->node, &failure->reporter) &&
        find_object(path, CLASS_NOTIFY_REQUEST, &request))
        notify_upstream(speaker, &request.address, &error, path, NULL);
}

void refuse_path(const struct arrival *path, const struct failure *failure, uint8_t flags,
                 struct span extra)
{
    const struct envelope envelope = envelope_back(path, MESSAGE_PATH_ERR);

    report(&envelope, path->objects, failure, flags, extra);
}

void report_upstream(const struct lsp *lsp, const struct failure *failure, uint8_t flags,
                     struct span extra)
{
    if (lsp->role == ROLE_HEAD)
        return;
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_PATH_ERR);

    report(&envelope, stored_path(lsp), failure, flags, extra);
}

/* With no Notify, which the head would take for a failure of the LSP on its new route. */
void dismiss_previous_hop(const struct lsp *lsp)
{
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_PATH_ERR);
    const struct failure failure =
        own_failure(lsp, (struct error){CODE_SYSTEM, SYSTEM_OTHER_ROUTE}, NULL, NULL);

    send_path_err(&envelope, stored_path(lsp), &failure, ERROR_PATH_STATE_REMOVED,
                  (struct span){0});
}

static bool readmit(struct admission *admission)
{
    struct lsp *lsp = admission->lsp;
    const struct lsp_request request = *lsp->request;
    struct directory path;

    directory_fill(&path, stored_path(lsp));
    admission->path = &path;
    /* What it holds now is no guide to what it should take. */
    claim_label(&lsp->out->forward, &(struct label){0}, true);
    const bool admitted = admit(admission, &request);
    admission->path = NULL;
    admission_clear(admission);
    return admitted;
}

/* RFC 3471 section 4.2. */
static bool try_another_label(struct lsp *lsp, const struct failure *failure, struct span objects)
{
    const struct topology_link *link = lsp->out->forward.fibre->link->config;
    const struct label_set set = label_set_in(objects, CLASS_ACCEPTABLE_LABEL_SET);
    const bool has_set = set.objects.length > 0 && !switching_is_packet(lsp->request->switching);
    struct label_list allowed = {0};
    struct admission admission = {
        .lsp = lsp, .allowed = has_set ? &allowed : NULL, .refused = *LABEL_OF(&lsp->out->reverse)};

    /* Were every node to retry for a link further on, the Paths would multiply at each hop. */
    if (!has_set && failure->link && link_top(failure->link) != link_top(link))
        return false;
    if (!lsp->request->bidirectional || lsp->signalled->label_retries == LABEL_RETRIES ||
        (!has_set && failure->value == ROUTING_LABEL_SET) || !label_set_is_well_formed(&set))
        return false;
    lsp->signalled->label_retries++;
    if (has_set)
        label_set_members(&set, &link->labels, &lsp->request->traffic, &allowed);
    const bool found =
        readmit(&admission) && !label_equal(LABEL_OF(&lsp->out->reverse), &admission.refused);
    label_list_clear(&allowed);
    return found;
}

/* Another member of the bundle has other wavelengths free. */
static bool try_another_member(struct lsp *lsp)
{
    return lsp->request->switching == SWITCHING_LSC && lsp->out->forward.fibre->link->parent &&
           readmit(&(struct admission){.lsp = lsp, .leave_member = true});
}

/* A node that chose the outgoing label by itself chooses again, as the head cannot do it for it. */
static bool retry_here(struct lsp *lsp, const struct failure *failure, struct span objects)
{
    if (!failure_is_about_labels(failure) || needs_continuity(lsp) ||
        lsp->signalled->down->resv_in.channel ||
        !(try_another_label(lsp, failure, objects) || try_another_member(lsp)))
        return false;
    send_path(lsp, SEND_IF_CHANGED);
    return true;
}

static void forward(const struct arrival *arrival, const struct lsp *lsp)
{
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_PATH_ERR);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct span rest = arrival->objects;

    /* Labels that would do beyond a converter say nothing about those before it. */
    for (struct object object; next_object(&rest, &object);)
        if (object.class_num == CLASS_ERROR_SPEC && object.status == OBJECT_KNOWN)
            write_error(&writer, envelope.channel, object.error);
        else if (!is_dropped_in_transit(&object) && object.class_num != CLASS_RSVP_HOP &&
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

    if (failure_is_fatal(&failure))
        state_refused(&lsp->signalled->down->path_out);
    if (lsp->role == ROLE_TRANSIT) {
        if (retry_here(lsp, &failure, arrival->objects))
            return;
        forward(arrival, lsp);
    }
    if (removed) {
        /* The ResvTear that may follow finds no state here, and routers upstream may need it. */
        if (!lsp->request->generalized)
            send_resv_tear(lsp, (struct span){0});
        end_lsp(lsp, &failure, arrival->objects);
    } else if (lsp->role == ROLE_HEAD) {
        head_lsp_error(lsp, &failure, arrival->objects);
    } else {
        note_error(lsp, &failure);
    }
}
