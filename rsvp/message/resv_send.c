/* Building the Resv to send (RFC 3209 sections 3.2 and 4.6.4, RFC 3473 section 10.1). */
#include "rsvp/admin_status.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/protection/secondary.h"
#include "rsvp/record_route.h"

struct envelope upstream_envelope(const struct lsp *lsp, enum message_type type)
{
    const struct received_state *path = &lsp->signalled->path_in;

    return envelope_to(path->channel, &path->generator, type);
}

/* RFC 3473 section 8.1.2: the handle and the TLVs go back as they came. */
void write_upstream_hop(struct writer *writer, const struct lsp *lsp)
{
    struct object hop;

    find_object(stored_path(lsp), CLASS_RSVP_HOP, &hop);
    hop.hop.address = upstream_envelope(lsp, MESSAGE_RESV).source;
    write_object(writer, &hop);
}

static const struct neighbor_settings *upstream_settings(const struct lsp *lsp)
{
    return &lsp->signalled->path_in.channel->neighbor->settings;
}

static uint32_t style_of(const struct lsp *lsp)
{
    struct object style;

    if (lsp->role != ROLE_HEAD && !upstream_settings(lsp)->shared_explicit)
        return STYLE_FIXED_FILTER;
    if (find_object(stored_resv(lsp), CLASS_STYLE, &style))
        return style.style;
    return lsp->request->session_flags & SESSION_SHARED_EXPLICIT ? STYLE_SHARED_EXPLICIT
                                                                 : STYLE_FIXED_FILTER;
}

/* The tail asks for what the sender offers, in packets that fit the whole way (RFC 2210
 * section 2.3.2). */
static void write_flowspec(struct writer *writer, const struct lsp *lsp)
{
    struct object tspec;
    struct object adspec;

    if (lsp->role != ROLE_TAIL) {
        copy_object(writer, stored_resv(lsp), CLASS_FLOWSPEC);
        return;
    }
    find_object(stored_path(lsp), CLASS_SENDER_TSPEC, &tspec);
    find_object(stored_path(lsp), CLASS_ADSPEC, &adspec);
    struct traffic_spec *spec = &tspec.spec;
    if (spec->traffic.kind == TRAFFIC_TOKEN_BUCKET && adspec.adspec.has_general &&
        adspec.adspec.mtu < spec->traffic.bucket.max_packet_size)
        spec->traffic.bucket.max_packet_size = adspec.adspec.mtu;
    if (spec->service != SERVICE_NULL)
        spec->service = SERVICE_CONTROLLED_LOAD;
    WRITE_OBJECT(writer, CLASS_FLOWSPEC, .spec = *spec);
}

void write_reservation(struct writer *writer, const struct lsp *lsp)
{
    WRITE_OBJECT(writer, CLASS_STYLE, .style = style_of(lsp));
    write_flowspec(writer, lsp);
    WRITE_OBJECT(writer, CLASS_FILTER_SPEC, .sender = lsp->sender);
}

static bool is_ready(const struct lsp *lsp)
{
    return lsp->role != ROLE_HEAD && lsp->signalled && lsp->signalled->established &&
           !episode_of(lsp)->restart.resv_withheld && (lsp->connected || lsp->request->secondary) &&
           (lsp->role == ROLE_TAIL || lsp->signalled->down->resv_in.channel);
}

/* ADMIN_STATUS, PROTECTION and NOTIFY_REQUEST speak for the whole message, so LSPs that differ in
 * them part ways. */
static bool travel_together(const struct lsp *a, const struct lsp *b)
{
    struct object hops[2];
    uint32_t flags[2];

    if (a == b)
        return true;
    if (!is_ready(b) || style_of(a) != STYLE_SHARED_EXPLICIT ||
        style_of(b) != STYLE_SHARED_EXPLICIT || !upstream_settings(a)->merge_resv)
        return false;
    find_object(stored_path(a), CLASS_RSVP_HOP, &hops[0]);
    find_object(stored_path(b), CLASS_RSVP_HOP, &hops[1]);
    return span_equal(hops[0].raw, hops[1].raw) &&
           span_equal(protection_for_resv(a), protection_for_resv(b)) &&
           a->request->generalized == b->request->generalized &&
           admin_status_for_resv(a, &flags[0]) == admin_status_for_resv(b, &flags[1]) &&
           flags[0] == flags[1] &&
           address_equal(&a->recipients->in_resv, &b->recipients->in_resv) &&
           (a->request->traffic.kind == TRAFFIC_TOKEN_BUCKET
                ? b->request->traffic.kind == TRAFFIC_TOKEN_BUCKET
                : traffic_equal(&a->request->traffic, &b->request->traffic));
}

/* The LSPs that one Resv lists, oldest first. */
struct company {
    struct lsp *lsps[SESSION_MAX_LSPS];
    size_t first;
};

static void gather(struct company *company, struct lsp *lsp)
{
    struct lsp *other;

    company->first = SESSION_MAX_LSPS;
    company->lsps[SESSION_MAX_LSPS - 1] = lsp; /* the newest, unless the walk finds a newer */
    LIST_FOREACH(other, &lsp->session->lsps, in_session)
        if (travel_together(lsp, other))
            company->lsps[--company->first] = other;
}

static void write_resv(struct writer *writer, const struct company *company, bool with_records)
{
    const struct lsp *newest = company->lsps[SESSION_MAX_LSPS - 1];
    const struct lsp *widest = newest;
    uint32_t flags;

    copy_object(writer, stored_path(newest), CLASS_SESSION);
    write_upstream_hop(writer, newest);
    WRITE_OBJECT(writer, CLASS_TIME_VALUES,
                 .refresh_ms = (uint32_t)(speaker_of(newest)->settings.refresh / MILLISECOND));
    copy_object(writer, stored_resv(newest), CLASS_RESV_CONFIRM);
    write_span(writer, protection_for_resv(newest));
    if (address_is_set(&newest->recipients->in_resv))
        WRITE_OBJECT(writer, CLASS_NOTIFY_REQUEST, .address = newest->recipients->in_resv);
    if (admin_status_for_resv(newest, &flags))
        WRITE_OBJECT(writer, CLASS_ADMIN_STATUS, .admin_flags = flags);
    copy_opaque_objects(writer, stored_resv(newest));
    write_tunnel_interface(writer, newest);

    for (size_t i = company->first; i < SESSION_MAX_LSPS; i++)
        if (request_bandwidth(company->lsps[i]->request) > request_bandwidth(widest->request))
            widest = company->lsps[i];
    WRITE_OBJECT(writer, CLASS_STYLE, .style = style_of(newest));
    write_flowspec(writer, widest);
    for (size_t i = company->first; i < SESSION_MAX_LSPS; i++) {
        const struct lsp *lsp = company->lsps[i];
        WRITE_OBJECT(writer, CLASS_FILTER_SPEC, .sender = lsp->sender);
        WRITE_OBJECT(writer, CLASS_LABEL, .label = *LABEL_OF(&lsp->in.forward));
        if (with_records)
            write_resv_record(writer, lsp);
    }
}

void send_resv(struct lsp *lsp, enum occasion occasion)
{
    if (!is_ready(lsp)) {
        /* A refresh that falls due while the switch is at work goes once that has answered. */
        if (occasion == SEND_REFRESH)
            state_owe(&lsp->signalled->resv_out);
        return;
    }
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_RESV);
    struct sent_state *state = &lsp->signalled->resv_out;
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct company company;

    gather(&company, lsp);
    write_resv(&writer, &company, true);
    if (lsp->request->record_route &&
        (writer.failed || writer.length > channel_room(envelope.channel))) {
        writer = WRITER_ON(buffer);
        write_resv(&writer, &company, false);
        report_record_too_large(lsp, MESSAGE_RESV);
    }
    if (writer.failed || !state_send(state, &envelope, written(&writer), occasion))
        return;
    for (size_t i = company.first; i < SESSION_MAX_LSPS; i++)
        if (company.lsps[i] != lsp)
            state_sent_with(&company.lsps[i]->signalled->resv_out, state);
}
