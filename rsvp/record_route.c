/*
 * A node records the interface on which it sends the message, with the labels of that link. So the
 * Path's record and the Resv's together name every link of the LSP once.
 */
#include "rsvp/record_route.h"

#include "rsvp/message/messages.h"
#include "rsvp/wire/subobject.h"

#include <errno.h>

#define COMPLAINT_INTERVAL (15 * SECOND)

/* Some routers record three addresses each. */
enum { RECORD_MAX_HOPS = 3 * ROUTE_MAX_HOPS };

bool record_has_loop(const struct node *node, struct span subobjects)
{
    struct subobject subobject;

    while (next_subobject(&subobjects, ROUTE_RECORD, &subobject))
        if (subobject.kind == SUBOBJECT_HOP && node_has_address(node, &subobject.hop.address))
            return true;
    return false;
}

static void write_label(struct writer *writer, const struct claim *claim, bool upstream)
{
    if (!claim->fibre || !label_is_set(LABEL_OF(claim)))
        return;
    const bool from_platform = switching_is_packet(claim->lsp->request->switching) &&
                               claim->fibre == &claim->fibre->link->receive;
    write_subobject(writer, ROUTE_RECORD,
                    &(struct subobject){.kind = SUBOBJECT_LABEL,
                                        .label = *LABEL_OF(claim),
                                        .upstream = upstream,
                                        .global = from_platform});
}

static void write_side(struct writer *writer, const struct lsp *lsp, const struct side *side)
{
    if (!side || !side->forward.fibre)
        return;
    const struct hop hop = end_hop(link_root(side->forward.fibre->link)->local);

    write_subobject(writer, ROUTE_RECORD, &(struct subobject){.kind = SUBOBJECT_HOP, .hop = hop});
    if (lsp->request->session_flags & SESSION_RECORD_LABELS) {
        write_label(writer, &side->forward, false);
        write_label(writer, &side->reverse, true);
    }
}

static void write_without_labels(struct writer *writer, struct span subobjects)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer record = WRITER_ON(buffer);

    for (struct subobject subobject; next_subobject(&subobjects, ROUTE_RECORD, &subobject);)
        if (subobject.kind != SUBOBJECT_LABEL)
            write_span(&record, subobject.raw);
    WRITE_OBJECT(writer, CLASS_RECORD_ROUTE, .subobjects = written(&record));
}

static void write_record(struct writer *writer, const struct lsp *lsp, const struct side *side,
                         struct span earlier)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer record = WRITER_ON(buffer);

    write_side(&record, lsp, side);
    write_side(&record, lsp, lsp->egress); /* RFC 4003 section 2.2 */
    write_span(&record, earlier);
    if (!side->forward.fibre || settings_beyond(side->forward.fibre->link)->record_labels)
        WRITE_OBJECT(writer, CLASS_RECORD_ROUTE, .subobjects = written(&record));
    else
        write_without_labels(writer, written(&record));
}

static bool stored_record(const struct received_state *state, struct span *subobjects)
{
    struct object object;
    const bool found = find_object(bytes_span(&state->objects), CLASS_RECORD_ROUTE, &object);

    *subobjects = object.subobjects;
    return found;
}

void write_path_record(struct writer *writer, const struct lsp *lsp)
{
    struct span earlier;

    if (stored_record(&lsp->signalled->path_in, &earlier))
        write_record(writer, lsp, lsp->out, earlier);
}

void write_resv_record(struct writer *writer, const struct lsp *lsp)
{
    struct span earlier;

    if (lsp->request->record_route &&
        (stored_record(&lsp->signalled->down->resv_in, &earlier) || lsp->role == ROLE_TAIL))
        write_record(writer, lsp, &lsp->in, earlier);
}

/* RFC 3209 section 4.4.3. */
void report_record_too_large(struct lsp *lsp, enum message_type in)
{
    struct episode *episode = open_episode(lsp);
    const usec now = node_now(lsp->entry.node);
    const usec refresh = speaker_of(lsp)->settings.refresh;

    if (!episode || now < episode->next_rro_complaint)
        return;
    const struct failure failure = own_failure(lsp, NOTIFY_ERROR(NOTIFY_RRO_TOO_LARGE), NULL, NULL);

    episode->next_rro_complaint =
        now + (refresh > COMPLAINT_INTERVAL ? refresh : COMPLAINT_INTERVAL);
    entry_set_failure(&lsp->entry, &failure);
    if (in == MESSAGE_PATH)
        report_upstream(lsp, &failure, 0, (struct span){0});
    else
        report_downstream(lsp, &failure);
}

static void read_hops(struct span subobjects, enum route_object in, struct route *route)
{
    const size_t first = route->count;
    struct subobject subobject;

    while (next_subobject(&subobjects, in, &subobject)) {
        if (subobject.kind == SUBOBJECT_HOP) {
            subobject.hop.loose = subobject.loose;
            if (route->count == RECORD_MAX_HOPS || !route_append(route, &subobject.hop))
                return;
        } else if (subobject.kind == SUBOBJECT_LABEL && route->count > first) {
            struct hop *hop = &route->hops[route->count - 1];
            *(subobject.upstream ? &hop->reverse : &hop->forward) = subobject.label;
            *(subobject.upstream ? &hop->reverse_global : &hop->forward_global) = subobject.global;
            hop->explicit_labels = in == ROUTE_EXPLICIT;
        }
    }
}

void read_explicit_route(struct span subobjects, struct route *route)
{
    read_hops(subobjects, ROUTE_EXPLICIT, route);
}

static void write_explicit_label(struct writer *writer, const struct label *label, bool upstream)
{
    if (label_is_set(label))
        write_subobject(
            writer, ROUTE_EXPLICIT,
            &(struct subobject){.kind = SUBOBJECT_LABEL, .label = *label, .upstream = upstream});
}

void write_explicit_route(struct writer *writer, const struct route *route)
{
    for (size_t i = 0; i < route->count; i++) {
        struct subobject subobject = {
            .kind = SUBOBJECT_HOP, .loose = route->hops[i].loose, .hop = route->hops[i]};
        subobject.hop.flags = 0;
        write_subobject(writer, ROUTE_EXPLICIT, &subobject);
        if (route->hops[i].explicit_labels) {
            write_explicit_label(writer, &route->hops[i].forward, false);
            write_explicit_label(writer, &route->hops[i].reverse, true);
        }
    }
}

static void reverse_hops(struct route *route)
{
    for (size_t i = 0; i < route->count / 2; i++) {
        const struct hop hop = route->hops[i];
        route->hops[i] = route->hops[route->count - 1 - i];
        route->hops[route->count - 1 - i] = hop;
    }
}

void update_recorded_route(struct lsp *lsp)
{
    struct tunnel *tunnel = lsp->entry.tunnel;
    struct route route = {0};
    struct span subobjects;

    errno = 0;
    stored_record(&lsp->signalled->path_in, &subobjects);
    read_hops(subobjects, ROUTE_RECORD, &route);
    reverse_hops(&route);
    stored_record(&lsp->signalled->down->resv_in, &subobjects);
    read_hops(subobjects, ROUTE_RECORD, &route);
    if (errno != ENOMEM && lsp->signalled->established && route.count > 0 &&
        lsp->recorded.route.count > 0 && !route_same_places(&route, &lsp->recorded.route)) {
        entry_note_path_change(&lsp->entry);
        if (tunnel && tunnel->entry.lsp == lsp)
            entry_note_path_change(&tunnel->entry);
    }
    lsp_set_recorded(lsp, &route);
    if (errno == ENOMEM)
        state_doubt(lsp->role == ROLE_HEAD ? &lsp->signalled->down->resv_in
                                           : &lsp->signalled->path_in);
}

void update_given_route(struct lsp *lsp)
{
    struct route route = {0};
    struct object object;

    find_object(stored_path(lsp), CLASS_EXPLICIT_ROUTE, &object);
    read_explicit_route(object.subobjects, &route);
    lsp_set_given(lsp, &route);
}
