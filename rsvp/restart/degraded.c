/* Control Channel Degraded State and Active State (RFC 3473 section 9.3). Neither ends an LSP. */
#include "rsvp/channel/reliable.h"
#include "rsvp/ending.h"
#include "rsvp/head/head.h"
#include "rsvp/message/messages.h"
#include "rsvp/restart/neighbor.h"

/* The node before the link tells the head. The one after it has only its own row to say it in. */
static void report_side(struct lsp *lsp, const struct side *side, bool *degraded)
{
    const struct link *link = side->forward.fibre ? side->forward.fibre->link : NULL;

    if (!link)
        return;
    const struct hello_session *hello = &hello_channel_for(channel_of_link(link))->hello;
    const bool changed = *degraded ? hello->neighbor_instance != 0
                                   : hello->awaited_instance != 0 && lsp->signalled->established;

    if (!changed)
        return;
    *degraded = !*degraded;
    const struct failure news =
        own_failure(lsp, NOTIFY_ERROR(*degraded ? NOTIFY_CHANNEL_DEGRADED : NOTIFY_CHANNEL_ACTIVE),
                    link_root(link), NULL);

    if (lsp->role == ROLE_HEAD)
        head_lsp_error(lsp, &news, (struct span){0});
    else
        note_error(lsp, &news);
    if (side == lsp->out)
        report_upstream(lsp, &news, 0, (struct span){0});
}

void report_control_channels(struct lsp *lsp)
{
    struct lsp_restart *restart = &lsp->signalled->episode->restart;

    report_side(lsp, &lsp->in, &restart->degraded_in);
    report_side(lsp, lsp->out, &restart->degraded_out);
}

static bool says_degraded(struct span objects, const void *context)
{
    const struct channel *session = context;
    struct object object;

    if (!find_object(objects, CLASS_ERROR_SPEC, &object) || object.error.code != CODE_NOTIFY ||
        object.error.value != NOTIFY_CHANNEL_DEGRADED)
        return false;
    const struct topology_link *named =
        reported_failure(session->speaker, NULL, &object.error).link;
    const struct link *link = named ? link_of(session->speaker->node, named) : NULL;

    return link && hello_channel_for(channel_of_link(link)) == session;
}

void withdraw_degraded_reports(const struct channel *session)
{
    stop_retransmitting_those(session->speaker, says_degraded, session);
}
