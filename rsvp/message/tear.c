/* PathTear and ResvTear (RFC 2205 sections 3.1.5 and 3.1.6). */
#include "rsvp/channel/reliable.h"
#include "rsvp/ending.h"
#include "rsvp/lsp_state.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/restart/recovery.h"

void send_path_tear(const struct lsp *lsp, const struct link *link, struct span cause)
{
    const struct envelope envelope = downstream_envelope(lsp, link, MESSAGE_PATH_TEAR);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct object adspec;

    if (!state_was_sent(&lsp->signalled->down->path_out))
        return;
    copy_object(&writer, stored_path(lsp), CLASS_SESSION);
    write_downstream_hop(&writer, lsp, link);
    copy_opaque_objects(&writer, cause);
    copy_sender_descriptor(&writer, stored_path(lsp));
    if (adspec_for(link, stored_path(lsp), &adspec) && adspec.raw.length == 0)
        write_object(&writer, &adspec);
    if (!writer.failed)
        send_reliably(speaker_of(lsp), &envelope, written(&writer));
}

/* The error that was reported just before, if there was one. */
static struct failure cause_of_tear(const struct arrival *arrival, const struct lsp *lsp,
                                    const char *what, const char *where)
{
    const struct failure *known = recent_error(lsp);

    if (known)
        return *known;
    return unsignalled_failure(FAILURE_UNKNOWN, &arrival->generator,
                               phrase("%s has torn down the %s without a reason. See the log of "
                                      "that node and those %s of it.",
                                      who_text(arrival->speaker, &arrival->generator).text, what,
                                      where));
}

void receive_path_tear(const struct arrival *arrival)
{
    struct lsp *lsp = sender_lsp(arrival);

    if (!lsp)
        recovery_path_torn(arrival);
    if (!lsp || !lsp->signalled || !is_from_upstream(arrival, lsp))
        return;
    const struct failure failure = cause_of_tear(arrival, lsp, "LSP", "upstream");

    if (lsp->role == ROLE_TRANSIT)
        send_path_tear(lsp, lsp->out->forward.fibre->link, arrival->objects);
    /* A setup that the head has merely called off has not failed. */
    if (lsp->entry.status == OPER_DORMANT && !recent_error(lsp))
        remove_lsp(lsp);
    else
        end_lsp(lsp, &failure, (struct span){0});
}

/* With the FLOWSPEC, which RFC 2205 lets us omit and some routers demand. */
void send_resv_tear(const struct lsp *lsp, struct span cause)
{
    if (!state_was_sent(&lsp->signalled->resv_out))
        return;
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_RESV_TEAR);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);

    copy_object(&writer, stored_path(lsp), CLASS_SESSION);
    write_upstream_hop(&writer, lsp);
    copy_opaque_objects(&writer, cause);
    write_reservation(&writer, lsp);
    if (!writer.failed)
        send_reliably(speaker_of(lsp), &envelope, written(&writer));
}

void receive_resv_tear(const struct arrival *arrival)
{
    struct span rest = arrival->objects;
    struct lsp *lsp;

    while ((lsp = next_named_lsp(arrival, arrival->objects, &rest, CLASS_FILTER_SPEC))) {
        if (!lsp->signalled || !lsp->signalled->down->resv_in.channel ||
            !is_from_downstream(arrival, lsp))
            continue;
        const struct failure failure = cause_of_tear(arrival, lsp, "reservation", "downstream");
        lsp_lose_reservation(lsp, &failure, arrival->objects);
    }
}
