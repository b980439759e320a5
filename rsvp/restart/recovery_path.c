/* Receiving a RecoveryPath (RFC 5063 section 4.5.2). It never makes a cross-connect. */
#include "rsvp/channel/reliable.h"
#include "rsvp/log.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/restart/recovery.h"
#include "rsvp/restart/remnant.h"

void disown_recovery_path(const struct arrival *recovery_path)
{
    const struct envelope envelope = envelope_back(recovery_path, MESSAGE_PATH_TEAR);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct object hop;

    find_object(recovery_path->objects, CLASS_RSVP_HOP, &hop);
    hop.hop.address = envelope.source;
    copy_object(&writer, recovery_path->objects, CLASS_SESSION);
    WRITE_OBJECT(&writer, CLASS_RSVP_HOP, .hop = hop.hop);
    copy_sender_descriptor(&writer, recovery_path->objects);
    if (!writer.failed)
        send_reliably(recovery_path->speaker, &envelope, written(&writer));
}

/* With no cross-connect, a transit node sets the LSP up anew when its Path comes. */
static bool may_yet_come_back(const struct arrival *arrival)
{
    struct object sender;

    find_object(arrival->objects, CLASS_SENDER_TEMPLATE, &sender);
    return arrival->speaker->recovery &&
           !node_has_address(arrival->speaker->node, &sender.sender.address);
}

void receive_recovery_path(const struct arrival *arrival)
{
    struct lsp *lsp = sender_lsp(arrival);
    struct remnant *remnant = remnant_named(arrival);

    if (!arrival->speaker->settings.graceful_restart) {
        drop_message(arrival, DROP_UNSUPPORTED, "graceful-restart is off, so we asked for none");
    } else if (lsp && lsp->signalled && is_from_downstream(arrival, lsp)) {
        if (arrival->has_id && arrival->speaker->recovery)
            return;
        state_owe(&lsp->signalled->down->path_out);
        send_path(lsp, SEND_REFRESH);
    } else if (remnant && remnant_adjoins(remnant, FORWARD_OUT, arrival)) {
        if (keep_arrival(&remnant->recovery_path, arrival))
            recovery_proceed(remnant);
    } else if (!may_yet_come_back(arrival)) {
        disown_recovery_path(arrival);
    }
}
