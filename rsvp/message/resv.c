/*
 * Receiving a Resv (RFC 2205 section 3.1.4, RFC 3209 section 3.2). Each flow descriptor is handled
 * as a Resv of its own, made of the common objects and that descriptor.
 */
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

/* By then the head has sent the Path that records its new label, and that one carries ours too. */
#define RECORD_DELAY SECOND

struct flow {
    struct span flowspec, filter, label, record;
};

static bool is_of_a_flow(uint8_t class_num)
{
    return class_num == CLASS_FLOWSPEC || class_num == CLASS_FILTER_SPEC ||
           class_num == CLASS_LABEL || class_num == CLASS_RECORD_ROUTE;
}

static bool starts_another(const struct flow *flow, uint8_t class_num)
{
    return flow->filter.length > 0 && (class_num == CLASS_FILTER_SPEC ||
                                       (class_num == CLASS_FLOWSPEC && flow->flowspec.length > 0));
}

/* A FLOWSPEC holds until the next. What is out of the RFC's order goes with the first filter. */
static bool next_flow(struct span *objects, struct flow *flow)
{
    *flow = (struct flow){.flowspec = flow->flowspec};
    for (struct span rest = *objects, raw;
         take_object(&rest, &raw) && !starts_another(flow, class_in(raw)); *objects = rest) {
        if (class_in(raw) == CLASS_FLOWSPEC)
            flow->flowspec = raw;
        else if (class_in(raw) == CLASS_FILTER_SPEC)
            flow->filter = raw;
        else if (class_in(raw) == CLASS_LABEL && flow->label.length == 0)
            flow->label = raw;
        else if (class_in(raw) == CLASS_RECORD_ROUTE && flow->record.length == 0)
            flow->record = raw;
    }
    return flow->filter.length > 0;
}

static uint32_t style_in(struct span objects)
{
    struct object style;

    find_object(objects, CLASS_STYLE, &style);
    return style.style;
}

static bool check_style(const struct lsp *lsp, uint32_t style, struct error *error)
{
    const struct lsp *other;

    LIST_FOREACH(other, &lsp->session->lsps, in_session) {
        const bool reserved =
            other != lsp && other->signalled && other->signalled->down->resv_in.channel;
        const uint32_t existing =
            reserved ? style_in(bytes_span(&other->signalled->down->resv_in.objects)) : style;
        /* A head that changes its wish is answered in the new style, beside the LSP that it
         * replaces. */
        if (existing != style && other->request->session_flags == lsp->request->session_flags) {
            *error = (struct error){CODE_CONFLICTING_STYLE, (uint16_t)existing};
            return false;
        }
    }
    return true;
}

/* RFC 4606 section 2.2: a circuit is reserved exactly as it was asked for. */
static bool check_flowspec(const struct lsp *lsp, struct span objects, struct error *error)
{
    const struct traffic *asked = &lsp->request->traffic;
    struct object object;

    *error = TRAFFIC_ERROR(TRAFFIC_BAD_FLOWSPEC);
    if (!find_object(objects, CLASS_FLOWSPEC, &object) ||
        traffic_is_malformed(&object.spec.traffic))
        return false;
    return asked->kind == TRAFFIC_TOKEN_BUCKET ? object.spec.traffic.kind == asked->kind
                                               : traffic_equal(asked, &object.spec.traffic);
}

/* While the LSP is being set up, the head hears of it too, and need not wait in vain. */
static void reject(const struct arrival *arrival, struct lsp *lsp, struct span objects,
                   struct error error)
{
    const struct failure failure =
        own_failure(lsp, error, lsp->out->forward.fibre->link, "the Resv is not acceptable");

    refuse_resv(arrival, objects, &failure);
    note_error(lsp, &failure);
    if (lsp->signalled->down->resv_in.channel)
        return;
    if (lsp->role == ROLE_HEAD)
        abort_lsp(lsp, &failure, (struct span){0});
    else
        report_upstream(lsp, &failure, 0, (struct span){0});
}

/* As a SUGGESTED_LABEL, or in its recorded route. */
static bool path_names_label(const struct lsp_request *request)
{
    return !switching_is_packet(request->switching) ||
           (request->record_route && request->session_flags & SESSION_RECORD_LABELS);
}

static void adopt(const struct arrival *arrival, struct lsp *lsp, bool new_label)
{
    struct signalled *state = lsp->signalled;
    struct object request;

    state_received(&state->down->resv_in, arrival);
    if (state->episode)
        state->episode->explained_until = 0;
    state_settle(&state->down->path_out);
    find_object(arrival->objects, CLASS_NOTIFY_REQUEST, &request);
    choose_recipients(lsp, NULL, &request.address);
    if (lsp->role == ROLE_HEAD)
        confirm_reservation(lsp);
    if (new_label && path_names_label(lsp->request))
        state_review(&state->down->path_out, lsp->role == ROLE_HEAD ? 0 : RECORD_DELAY);
    lsp_proceed(lsp);
}

static void receive_change(const struct arrival *arrival, struct lsp *lsp, struct span objects)
{
    const struct label expected = *LABEL_OF(&lsp->out->forward);
    struct bytes copy = {0};
    struct object object;
    struct error error = NO_RESOURCES;

    find_object(objects, CLASS_RECORD_ROUTE, &object);
    if (record_has_loop(lsp->entry.node, object.subobjects)) {
        drop_message(arrival, DROP_MALFORMED,
                     "its recorded route passes this node, so it has looped");
        return;
    }
    find_object(objects, CLASS_LABEL, &object);
    if (bytes_set(&copy, objects) && check_style(lsp, style_in(objects), &error) &&
        check_flowspec(lsp, objects, &error) && accept_resv_label(lsp, &object.label, &error)) {
        bytes_swap(&lsp->signalled->down->resv_in.objects, &copy);
        adopt(arrival, lsp, !label_equal(&expected, &object.label));
    } else {
        reject(arrival, lsp, objects, error);
    }
    bytes_clear(&copy);
}

/* With no path state there is no LSP to notify anybody about. */
static void refuse_unexpected(const struct arrival *arrival, struct span objects)
{
    struct object key;

    if (arrival->speaker->recovery) /* RFC 3473 section 9.5.2 */
        return;
    find_object(objects, CLASS_SESSION, &key);
    const struct session *session = session_find(arrival->speaker->node, &key.session);
    const struct lsp *other = session ? LIST_FIRST(&session->lsps) : NULL;
    while (other && !other->signalled)
        other = LIST_NEXT(other, in_session);
    const struct failure failure =
        stateless_failure(arrival->speaker, key.session.endpoint.family,
                          (struct error){other ? CODE_NO_SENDER : CODE_NO_PATH, 0});
    send_resv_err(arrival, objects, &failure);
}

static void receive_flow(const struct arrival *arrival, struct span objects)
{
    struct span rest = objects;
    struct lsp *lsp = next_named_lsp(arrival, objects, &rest, CLASS_FILTER_SPEC);

    if (!lsp || !lsp->signalled || !is_from_downstream(arrival, lsp)) {
        refuse_unexpected(arrival, objects);
        return;
    }
    struct received_state *state = &lsp->signalled->down->resv_in;

    /* A message that lists several LSPs may have been overtaken for only some of them. */
    if (state_is_newer(state, arrival))
        return;
    assist_resv_came(lsp);
    if (state_novelty(state, arrival, objects) == STATE_CHANGED)
        receive_change(arrival, lsp, objects);
    else
        state_received(state, arrival);
}

/* RFC 3473 section 2.3.1. */
static bool mixes_label_types(struct span objects)
{
    bool plain = false;
    bool generalized = false;

    for (struct span label; take_object_of(&objects, CLASS_LABEL, &label);)
        *(ctype_in(label) == LABEL_MPLS ? &plain : &generalized) = true;
    return plain && generalized;
}

/* Whether any of these FILTER_SPECs names an LSP that its head is deleting, or that has gone. */
static bool names_a_leaving_lsp(const struct arrival *arrival, struct span objects)
{
    for (struct span filter; take_object_of(&objects, CLASS_FILTER_SPEC, &filter);) {
        const struct lsp *lsp =
            next_named_lsp(arrival, arrival->objects, &filter, CLASS_FILTER_SPEC);
        if (!lsp || !lsp->signalled || (lsp->admin_flags & ADMIN_DELETING))
            return true;
    }
    return false;
}

/*
 * A node that does not know ADMIN_STATUS may copy it from one LSP's Path, with its R bit, into a
 * Resv that also lists that LSP's replacement, and repeat that Resv after the PathTear. It is an
 * answer for the one, and no request for the other. A true request outlasts the old LSP's listing.
 */
static struct span echoed_deletion(const struct arrival *arrival)
{
    struct object admin;
    const bool echoed = find_object(arrival->objects, CLASS_ADMIN_STATUS, &admin) &&
                        resv_asks_for_deletion(admin.admin_flags) &&
                        names_a_leaving_lsp(arrival, arrival->objects);

    return echoed ? admin.raw : (struct span){0};
}

void receive_resv(const struct arrival *arrival)
{
    const uint32_t style = style_in(arrival->objects);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct span rest = arrival->objects;
    struct flow flow = {0};

    if (style != STYLE_FIXED_FILTER && style != STYLE_SHARED_EXPLICIT) {
        const struct failure failure = stateless_failure(
            arrival->speaker, arrival->generator.family, (struct error){CODE_UNKNOWN_STYLE, 0});
        refuse_resv(arrival, arrival->objects, &failure);
        return;
    }
    if (mixes_label_types(arrival->objects)) {
        drop_message(arrival, DROP_MALFORMED, "it has both a generalized and a plain label");
        return;
    }
    const struct span echo = echoed_deletion(arrival);

    for (struct span raw; take_object(&rest, &raw);)
        if (!is_of_a_flow(class_in(raw)) && raw.data != echo.data)
            write_span(&writer, raw);
    const size_t common = writer.length;

    for (rest = arrival->objects; next_flow(&rest, &flow); writer.length = common) {
        if (echo.length > 0 && names_a_leaving_lsp(arrival, flow.filter))
            write_span(&writer, echo);
        write_span(&writer, flow.flowspec);
        write_span(&writer, flow.filter);
        write_span(&writer, flow.label);
        write_span(&writer, flow.record);
        receive_flow(arrival, written(&writer));
    }
}
