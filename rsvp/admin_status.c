#include "rsvp/admin_status.h"

#include "rsvp/ending.h"
#include "rsvp/message/messages.h"

/* Only a PathTear grants a deletion. */
static bool is_granted(const struct lsp *lsp)
{
    const uint32_t asked = lsp->signalled->asked_flags;

    return !(asked & ADMIN_DELETING) && (lsp->admin_flags & ~ADMIN_REFLECT) == asked;
}

static void stop_deadline(const struct lsp *lsp)
{
    if (lsp->signalled->episode)
        node_stop_timer(lsp->entry.node, &lsp->signalled->episode->deadline);
}

void admin_status_from_path(struct lsp *lsp)
{
    struct signalled *state = lsp->signalled;
    struct object object;

    find_object(stored_path(lsp), CLASS_ADMIN_STATUS, &object);
    lsp->admin_flags = object.admin_flags;
    if (lsp->role == ROLE_TRANSIT && (lsp->admin_flags & ADMIN_DELETING))
        stop_deadline(lsp);
    state->tail_asks = state->tail_asks && !is_granted(lsp);
}

/* RFC 3473 section 7.2. */
bool admin_status_for_resv(const struct lsp *lsp, uint32_t *flags)
{
    const struct signalled *state = lsp->signalled;
    struct object object;

    if (lsp->role != ROLE_TAIL) {
        const bool found = find_object(stored_resv(lsp), CLASS_ADMIN_STATUS, &object);
        *flags = object.admin_flags;
        return found;
    }
    const bool reflects = (lsp->admin_flags & ADMIN_REFLECT) != 0;
    const bool asks = state->tail_asks && !(reflects && (lsp->admin_flags & ADMIN_DELETING));

    *flags = asks       ? state->asked_flags | ADMIN_REFLECT
             : reflects ? lsp->admin_flags & ~ADMIN_REFLECT
                        : 0;
    return asks || reflects;
}

/* RFC 3473 section 7.3.1. */
static void head_did_not_delete(struct timer *timer)
{
    struct lsp *lsp = CONTAINER_OF(timer, struct episode, deadline)->lsp;
    const struct failure failure =
        own_failure(lsp, (struct error){CODE_POLICY, POLICY_REJECTED}, NULL,
                    "it asked for the LSP's deletion, and the head did not answer");

    abort_lsp(lsp, &failure, (struct span){0});
}

void admin_status_request(struct lsp *lsp, uint32_t flags)
{
    struct speaker *speaker = speaker_of(lsp);
    struct signalled *state = lsp->signalled;
    const bool deleting = (flags & ADMIN_DELETING) != 0;

    state->asked_flags = flags;
    if (!deleting)
        stop_deadline(lsp);
    else if (open_episode(lsp) && !timer_is_running(&state->episode->deadline))
        node_start_timer(speaker->node, &state->episode->deadline,
                         speaker->settings.deletion_timeout, head_did_not_delete);
    if (lsp->role == ROLE_TAIL) {
        state->tail_asks = !is_granted(lsp);
        send_resv(lsp, SEND_IF_CHANGED);
    } else {
        const struct error_spec no_error = {
            .node = *speaker_address(speaker, lsp->sender.address.family)};
        notify_upstream(speaker, &lsp->recipients->upstream, &no_error, stored_path(lsp), &flags);
    }
}
