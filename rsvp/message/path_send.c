/* Building the Path to send from the one that is stored, in the order of RFC 3473 section 10.1. */
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/record_route.h"
#include "rsvp/restart/neighbor.h"
#include "rsvp/wire/directory.h"

#include <string.h>

/*
 * Only a plain MPLS LSP on a numbered link that carries its own control channel is like RFC 3209's.
 */
static bool is_classic(const struct lsp *lsp, const struct link *link)
{
    return !lsp->request->generalized && link_is_in_band(link) && !link->parent;
}

struct envelope downstream_envelope(const struct lsp *lsp, const struct link *link,
                                    enum message_type type)
{
    struct envelope envelope = envelope_on(channel_of_link(link), type);
    const struct address *endpoint = &lsp->session->key.endpoint;

    if (is_classic(lsp, link) && endpoint->family == envelope.destination.family &&
        endpoint->family == lsp->sender.address.family) {
        envelope.source = lsp->sender.address;
        envelope.destination = *endpoint;
        envelope.router_alert = true;
    }
    return envelope;
}

/* Not by its position, which changes when another link goes. */
static uint32_t handle_of(const struct link *link)
{
    return link->config->plan ? (uint32_t)PLANNED_MPLS_IF_INDEX_BASE +
                                    link->interfaces[LAYER_COMPONENT].listed.number
                              : link->slot + 1;
}

void write_downstream_hop(struct writer *writer, const struct lsp *lsp, const struct link *link)
{
    const struct port *port = port_of(link);

    WRITE_OBJECT(writer, CLASS_RSVP_HOP,
                 .hop = {port->channel->local, handle_of(link),
                         is_classic(lsp, link) ? (struct span){0} : bytes_span(&port->local_tlv)});
}

static void write_attribute(struct writer *writer, struct span stored, const struct link *link)
{
    enum { LONGEST_PADDED = UINT8_MAX / 4 * 4 };
    uint8_t padded[LONGEST_PADDED] = {0};
    struct object object;

    if (!find_object(stored, CLASS_SESSION_ATTRIBUTE, &object)) {
        if (settings_beyond(link)->complete_path)
            WRITE_OBJECT(writer, CLASS_SESSION_ATTRIBUTE,
                         .attribute = {.setup_priority = PRIORITY_LOWEST,
                                       .holding_priority = PRIORITY_LOWEST});
        return;
    }
    struct span *name = &object.attribute.name;
    if (!settings_beyond(link)->pad_session_name || name->length % 4 == 0) {
        write_span(writer, object.raw);
        return;
    }
    const size_t length = name->length < LONGEST_PADDED ? name->length : LONGEST_PADDED;
    memcpy(padded, name->data, length);
    *name = (struct span){padded, (length + 3) / 4 * 4};
    write_object(writer, &object);
}

/* RFC 2210 section 3.3.2. */
static void write_adspec(struct writer *writer, struct span stored, const struct link *link)
{
    struct object object;

    if (!adspec_for(link, stored, &object))
        return;
    struct adspec *adspec = &object.adspec;
    if (!adspec->has_general) {
        write_span(writer, object.raw);
        return;
    }
    adspec->hops++;
    if (link->config->bandwidth < adspec->bandwidth)
        adspec->bandwidth = link->config->bandwidth;
    if (link->config->mtu < adspec->mtu)
        adspec->mtu = link->config->mtu;
    write_object(writer, &object);
}

static void pass_on(struct writer *writer, const struct directory *stored, uint8_t class_num)
{
    copy_object(writer, directory_from(stored, class_num), class_num);
}

static void write_path(struct writer *writer, const struct lsp *lsp, bool with_record)
{
    const struct signalled *state = lsp->signalled;
    const struct side *out = lsp->out;
    const struct link *link = out->forward.fibre->link;
    struct directory stored;

    directory_fill(&stored, stored_path(lsp));
    pass_on(writer, &stored, CLASS_SESSION);
    write_downstream_hop(writer, lsp, link);
    WRITE_OBJECT(writer, CLASS_TIME_VALUES,
                 .refresh_ms = (uint32_t)(speaker_of(lsp)->settings.refresh / MILLISECOND));
    WRITE_OBJECT(writer, CLASS_EXPLICIT_ROUTE,
                 .subobjects = bytes_span(&state->down->explicit_route));
    pass_on(writer, &stored, CLASS_LABEL_REQUEST);
    pass_on(writer, &stored, CLASS_PROTECTION);
    write_span(writer, bytes_span(&state->down->label_set));
    write_attribute(writer, directory_from(&stored, CLASS_SESSION_ATTRIBUTE), link);
    if (address_is_set(&lsp->recipients->in_path))
        WRITE_OBJECT(writer, CLASS_NOTIFY_REQUEST, .address = lsp->recipients->in_path);
    if (lsp->role != ROLE_HEAD)
        pass_on(writer, &stored, CLASS_ADMIN_STATUS);
    else if (lsp->admin_flags != 0)
        WRITE_OBJECT(writer, CLASS_ADMIN_STATUS, .admin_flags = lsp->admin_flags);
    pass_on(writer, &stored, CLASS_EXCLUDE_ROUTE);
    copy_opaque_objects(writer, stored.objects);
    write_tunnel_interface(writer, lsp);

    pass_on(writer, &stored, CLASS_SENDER_TEMPLATE);
    pass_on(writer, &stored, CLASS_SENDER_TSPEC);
    write_adspec(writer, directory_from(&stored, CLASS_ADSPEC), link);
    if (with_record && directory_has(&stored, CLASS_RECORD_ROUTE))
        write_path_record(writer, lsp);
    write_forward_labels(writer, lsp);
    if (out->reverse.fibre)
        WRITE_OBJECT(writer, CLASS_UPSTREAM_LABEL, .label = *LABEL_OF(&out->reverse));
}

void send_path(struct lsp *lsp, enum occasion occasion)
{
    if (lsp->role == ROLE_TAIL)
        return;
    const struct envelope envelope =
        downstream_envelope(lsp, lsp->out->forward.fibre->link, MESSAGE_PATH);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    write_path(&writer, lsp, true);
    if (lsp->request->record_route &&
        (writer.failed || writer.length > channel_room(envelope.channel))) {
        writer = WRITER_ON(buffer);
        write_path(&writer, lsp, false);
        report_record_too_large(lsp, MESSAGE_PATH);
    }
    if (!writer.failed)
        state_send(&lsp->signalled->down->path_out, &envelope, written(&writer), occasion);
}
