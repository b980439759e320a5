/* Receiving a Path (RFC 2205 section 3.1.3, RFC 3209 section 4, RFC 3473). */
#include "rsvp/admin_status.h"
#include "rsvp/admission/admission.h"
#include "rsvp/ending.h"
#include "rsvp/log.h"
#include "rsvp/lsp_state.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/recipients.h"
#include "rsvp/record_route.h"
#include "rsvp/restart/neighbor.h"
#include "rsvp/restart/recovery.h"

#include <errno.h>

static void refuse_unseen(const struct arrival *arrival, const struct sender *sender,
                          struct error error, uint8_t flags)
{
    const struct failure failure =
        stateless_failure(arrival->speaker, sender->address.family, error);

    log_limited(arrival->speaker, LEVEL_WARNING, "refused a Path from %s: %s",
                who_text(arrival->speaker, &sender->address).text,
                error_text(error.code, error.value).text);
    refuse_path(arrival, &failure, flags, (struct span){0});
}

static void refuse_for_manual_tunnel(const struct arrival *arrival, const struct sender *sender,
                                     const struct tunnel *tunnel)
{
    const struct failure failure = stateless_failure(arrival->speaker, sender->address.family,
                                                     (struct error){CODE_POLICY, POLICY_REJECTED});

    log_limited(arrival->speaker, LEVEL_WARNING,
                "refused a Path from %s: the manual tunnel %s has its ends and tunnel ID %u; "
                "destroy that row, or signal another ID",
                who_text(arrival->speaker, &sender->address).text,
                entry_shown_name(&tunnel->entry).text, tunnel->config.id);
    refuse_path(arrival, &failure, ERROR_PATH_STATE_REMOVED, (struct span){0});
}

static void describe(const struct directory *path, struct lsp *lsp)
{
    struct object object;

    directory_find(path, CLASS_SESSION_ATTRIBUTE, &object);
    lsp_set_name(lsp, printable(object.attribute.name).text);
    directory_find(path, CLASS_NOTIFY_REQUEST, &object);
    choose_recipients(lsp, &object.address, NULL);
}

/*
 * A head that has crashed may signal the same LSP ID on another route, and tears nothing down. The
 * old branch would take the LSP back with each refresh, and the head would never know.
 */
static void leave_old_branch(const struct arrival *arrival, const struct lsp *lsp)
{
    const struct channel *old = lsp->signalled->path_in.channel;

    if (!old || old->neighbor == arrival->channel->neighbor)
        return;
    log_limited(arrival->speaker, LEVEL_INFO,
                "tunnel %s now arrives from %s, and no longer from %s",
                entry_shown_name(&lsp->entry).text, arrival->channel->neighbor->settings.node->name,
                old->neighbor->settings.node->name);
    dismiss_previous_hop(lsp);
}

static void adopt(const struct admission *admission, struct bytes *objects)
{
    const struct arrival *arrival = admission->arrival;
    struct lsp *lsp = admission->lsp;
    struct signalled *state = lsp->signalled;

    leave_old_branch(arrival, lsp);
    bytes_swap(&state->path_in.objects, objects);
    /* A previous hop that has restarted needs the Resv, changed or not. */
    if (state->path_in.has_id && (!arrival->has_id || state->path_in.epoch != arrival->id.epoch))
        state_owe(&state->resv_out);
    state_received(&state->path_in, arrival);
    errno = 0;
    describe(admission->path, lsp);
    update_given_route(lsp);
    if (errno == ENOMEM)
        state_doubt(&state->path_in);
    admin_status_from_path(lsp);
    send_path(lsp, SEND_IF_CHANGED);
    lsp_proceed(lsp);
}

/* A refused change leaves the LSP as it stood. A refused setup leaves a row that says why. */
static void consider(const struct arrival *arrival, const struct directory *path, struct lsp *lsp,
                     const struct lsp_request *request)
{
    struct admission admission = {.lsp = lsp, .path = path, .arrival = arrival};
    const bool is_new = !lsp->signalled->path_in.channel;
    struct bytes objects = {0};

    if (!bytes_set(&objects, arrival->objects))
        admission.failure = own_failure(lsp, NO_RESOURCES, NULL, "out of memory");
    if (objects.data && admit(&admission, request)) {
        adopt(&admission, &objects);
    } else if (is_new) {
        refuse_path(arrival, &admission.failure, ERROR_PATH_STATE_REMOVED,
                    bytes_span(&admission.error_objects));
        describe(path, lsp);
        end_lsp(lsp, &admission.failure, (struct span){0});
    } else {
        refuse_path(arrival, &admission.failure, 0, bytes_span(&admission.error_objects));
        note_error(lsp, &admission.failure);
        if (is_from_upstream(arrival, lsp))
            state_prolong(&lsp->signalled->path_in);
    }
    bytes_clear(&objects);
    admission_clear(&admission);
}

static bool is_same_kind(const struct lsp_request *a, const struct lsp_request *b)
{
    return a->generalized == b->generalized && a->switching == b->switching;
}

static struct lsp *open_lsp(struct node *node, struct lsp *lingering, const struct session_key *key,
                            const struct sender *sender, const struct lsp_request *request)
{
    struct lsp *lsp = lingering;

    if (lsp && is_same_kind(lsp->request, request) && lsp_set_request(lsp, request)) {
        lsp_revive(lsp);
    } else {
        if (lsp)
            lsp_free(lsp);
        lsp = lsp_new(node, key, sender,
                      node_has_address(node, &key->endpoint) ? ROLE_TAIL : ROLE_TRANSIT, request);
    }
    return lsp_open_state(lsp);
}

static void receive_change(const struct arrival *arrival, struct lsp *lsp,
                           const struct session_key *key, const struct sender *sender)
{
    struct node *node = arrival->speaker->node;
    const struct session *session = lsp ? lsp->session : session_find(node, key);
    const bool stands = lsp && lsp->signalled;
    const uint8_t flags = stands ? 0 : ERROR_PATH_STATE_REMOVED;
    struct lsp_request request;
    struct directory path;
    struct error error;

    directory_fill(&path, arrival->objects);
    if (session && session->tunnel && session->tunnel->config.manual.role) {
        refuse_for_manual_tunnel(arrival, sender, session->tunnel);
    } else if ((session && session->tunnel) ||
               (stands && is_from_downstream(arrival, lsp) && !is_from_upstream(arrival, lsp))) {
        refuse_unseen(arrival, sender, ROUTING_PROBLEM(ROUTING_LOOP), 0);
    } else if (!stands && arrival->speaker->shutdown.done) {
        refuse_unseen(arrival, sender, NOTIFY_ERROR(NOTIFY_NODE_MAINTENANCE), flags);
    } else if (!read_request(&path, &request, &error)) {
        refuse_unseen(arrival, sender, error, flags);
    } else if (stands && !is_same_kind(lsp->request, &request)) {
        refuse_unseen(arrival, sender, ROUTING_PROBLEM(ROUTING_SWITCHING_TYPE), flags);
    } else {
        lsp = stands ? lsp : open_lsp(node, lsp, key, sender, &request);
        if (lsp)
            consider(arrival, &path, lsp, &request);
        else
            refuse_unseen(arrival, sender, NO_RESOURCES, flags);
    }
}

static void receive_objects(const struct arrival *arrival, bool has_recovery_label)
{
    struct object session;
    struct object sender;

    find_object(arrival->objects, CLASS_SESSION, &session);
    find_object(arrival->objects, CLASS_SENDER_TEMPLATE, &sender);
    struct lsp *lsp = lsp_find(arrival->speaker->node, &session.session, &sender.sender);
    const enum novelty novelty =
        lsp && lsp->signalled ? state_novelty(&lsp->signalled->path_in, arrival, arrival->objects)
                              : STATE_CHANGED;

    if (!lsp && recovery_defers_path(arrival, has_recovery_label))
        return;
    if (lsp && lsp->signalled && is_from_upstream(arrival, lsp))
        assist_path_came(lsp);
    if (novelty == STATE_CHANGED) {
        receive_change(arrival, lsp, &session.session, &sender.sender);
        return;
    }
    struct sent_state *resv = &lsp->signalled->resv_out;
    const bool resv_is_lost =
        !resv->acknowledged && state_is_being_retried(&lsp->signalled->path_in);

    state_received(&lsp->signalled->path_in, arrival);
    if (novelty == STATE_REPEATED || has_recovery_label)
        state_owe(resv);
    if (state_is_owed(resv) || resv_is_lost)
        send_resv(lsp, SEND_REFRESH);
}

/* A RECOVERY_LABEL is no part of the path state: the next refresh lacks it, and changes nothing. */
static void receive_without(const struct arrival *arrival, struct span label)
{
    const size_t before = (size_t)(label.data - arrival->objects.data);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct arrival stripped = *arrival;

    write_span(&writer, (struct span){arrival->objects.data, before});
    write_span(&writer, (struct span){label.data + label.length,
                                      arrival->objects.length - before - label.length});
    stripped.objects = written(&writer);
    receive_objects(&stripped, true);
}

void receive_path(const struct arrival *arrival)
{
    struct span rest = arrival->objects;
    struct object label;

    if (next_object_of(&rest, CLASS_RECOVERY_LABEL, &label))
        receive_without(arrival, label.raw);
    else
        receive_objects(arrival, false);
}
