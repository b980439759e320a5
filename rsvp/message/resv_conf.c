/* ResvConf (RFC 2205 section 3.1.9), which goes hop by hop to the node that asked for it. */
#include "rsvp/channel/reliable.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"

static void send_resv_conf(const struct lsp *lsp, const struct address *receiver,
                           struct span objects)
{
    struct envelope envelope =
        downstream_envelope(lsp, lsp->out->forward.fibre->link, MESSAGE_RESV_CONF);

    /* It has no RSVP_HOP, so its IP source is all that says who sent it. */
    envelope.source = envelope.channel->local;
    if (envelope.router_alert && receiver->family == envelope.source.family)
        envelope.destination = *receiver;
    send_reliably(speaker_of(lsp), &envelope, objects);
}

void confirm_reservation(const struct lsp *lsp)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct object confirm;

    if (!find_object(stored_resv(lsp), CLASS_RESV_CONFIRM, &confirm))
        return;
    copy_object(&writer, stored_resv(lsp), CLASS_SESSION);
    WRITE_OBJECT(&writer, CLASS_ERROR_SPEC, .error.node = lsp->sender.address);
    write_span(&writer, confirm.raw);
    write_reservation(&writer, lsp);
    if (!writer.failed)
        send_resv_conf(lsp, &confirm.address, written(&writer));
}

static void forward(const struct lsp *lsp, const struct address *receiver, struct span objects)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    for (struct object object; next_object(&objects, &object);)
        if (!is_dropped_in_transit(&object))
            write_span(&writer, object.raw);
    send_resv_conf(lsp, receiver, written(&writer));
}

void receive_resv_conf(const struct arrival *arrival)
{
    struct span rest = arrival->objects;
    const struct lsp *lsp = next_named_lsp(arrival, arrival->objects, &rest, CLASS_FILTER_SPEC);
    struct object confirm;

    find_object(arrival->objects, CLASS_RESV_CONFIRM, &confirm);
    if (lsp && lsp->signalled && lsp->role == ROLE_TRANSIT && is_from_upstream(arrival, lsp) &&
        !node_has_address(arrival->speaker->node, &confirm.address))
        forward(lsp, &confirm.address, arrival->objects);
}
