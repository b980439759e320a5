#include "rsvp/lsp_state.h"

#include "rsvp/admin_status.h"
#include "rsvp/ending.h"
#include "rsvp/head/head.h"
#include "rsvp/message/messages.h"
#include "rsvp/protection/secondary.h"
#include "rsvp/protection/tail.h"
#include "rsvp/recipients.h"
#include "rsvp/record_route.h"
#include "rsvp/restart/recovery.h"

#include <stdlib.h>

struct passing_state {
    struct signalled signalled;
    struct downstream down;
};

void lsp_send_state(struct sent_state *state, enum occasion occasion)
{
    if (state->type == MESSAGE_PATH)
        send_path(CONTAINER_OF(state, struct passing_state, down.path_out)->signalled.lsp,
                  occasion);
    else
        send_resv(CONTAINER_OF(state, struct signalled, resv_out)->lsp, occasion);
}

static struct failure timed_out(const struct lsp *lsp, const struct received_state *state)
{
    const struct speaker *speaker = speaker_of(lsp);
    const struct phrase lapse =
        state->orphaned ? phrase("has stopped answering Hellos, so its %s has timed out",
                                 keyword_name(message_type_names, state->type))
                        : phrase("has not refreshed the %s for %.4g s, so it has timed out",
                                 keyword_name(message_type_names, state->type),
                                 (double)state_lifetime(state) / SECOND);

    return unsignalled_failure(FAILURE_LOCAL_OTHER,
                               speaker_address(speaker, lsp->sender.address.family),
                               phrase("%s %s. Check that node and the control channel to it.",
                                      who_text(speaker, &state->generator).text, lapse.text));
}

void lsp_state_expired(struct received_state *state)
{
    const bool of_path = state->type == MESSAGE_PATH;
    struct lsp *lsp = of_path
                          ? CONTAINER_OF(state, struct signalled, path_in)->lsp
                          : CONTAINER_OF(state, struct passing_state, down.resv_in)->signalled.lsp;
    const struct failure failure = timed_out(lsp, state);

    (of_path ? abort_lsp : lsp_lose_reservation)(lsp, &failure, (struct span){0});
}

const struct episode *episode_of(const struct lsp *lsp)
{
    static const struct episode none;

    return lsp->signalled->episode ? lsp->signalled->episode : &none;
}

struct episode *open_episode(struct lsp *lsp)
{
    struct signalled *state = lsp->signalled;

    if (!state->episode && (state->episode = calloc(1, sizeof *state->episode)))
        state->episode->lsp = lsp;
    return state->episode;
}

static struct signalled *new_state(struct lsp *lsp)
{
    const bool tail = lsp->role == ROLE_TAIL;
    struct signalled *state = calloc(1, tail ? sizeof *state : sizeof(struct passing_state));

    if (!state)
        return NULL;
    state->lsp = lsp;
    state->down =
        tail ? &speaker_of(lsp)->nothing_downstream : &((struct passing_state *)state)->down;
    state->path_in.type = state->down->path_out.type = MESSAGE_PATH;
    state->resv_out.type = state->down->resv_in.type = MESSAGE_RESV;
    return state;
}

struct lsp *lsp_open_state(struct lsp *lsp)
{
    if (!lsp)
        return NULL;
    lsp->signalled = new_state(lsp);
    if (!lsp->signalled || (lsp->role == ROLE_HEAD && !open_episode(lsp))) {
        lsp_close_state(lsp);
        lsp_free(lsp);
        return NULL;
    }
    recovery_adopt(lsp);
    return lsp;
}

void lsp_close_state(struct lsp *lsp)
{
    struct signalled *state = lsp->signalled;

    if (!state)
        return;
    state_forget(&state->path_in);
    state_forget(&state->down->resv_in);
    state_stop_sending(&state->down->path_out);
    state_stop_sending(&state->resv_out);
    if (state->episode) {
        node_stop_timer(lsp->entry.node, &state->episode->deadline);
        node_stop_timer(lsp->entry.node, &state->episode->restart.timer);
        free(state->episode);
    }
    bytes_clear(&state->down->explicit_route);
    bytes_clear(&state->down->label_set);
    free(state);
    lsp->signalled = NULL;
}

enum oper_status lsp_status_by_flags(const struct lsp *lsp)
{
    if (lsp_is_in_reserve(lsp))
        return OPER_DORMANT;
    if (lsp->admin_flags & ADMIN_DOWN)
        return OPER_DOWN;
    return lsp->admin_flags & ADMIN_TESTING ? OPER_TESTING : OPER_UP;
}

struct failure administratively_down(const struct lsp *lsp)
{
    return unsignalled_failure(
        FAILURE_LOCAL_CONFIGURATION, &lsp->sender.address,
        phrase("The head, %s, signals the LSP as administratively down. Clear that flag there.",
               who_text(speaker_of(lsp), &lsp->sender.address).text));
}

bool lsp_is_being_deleted(const struct lsp *lsp)
{
    const struct signalled *state = lsp->signalled;
    struct object resv;

    find_object(stored_resv(lsp), CLASS_ADMIN_STATUS, &resv);
    return ((lsp->admin_flags | state->asked_flags) & ADMIN_DELETING) != 0 ||
           resv_asks_for_deletion(resv.admin_flags);
}

static void establish(struct lsp *lsp)
{
    const enum oper_status status = lsp_status_by_flags(lsp);

    lsp->signalled->established = true;
    send_resv(lsp, SEND_IF_CHANGED);
    if (status == OPER_DOWN && lsp->entry.status != OPER_DOWN) {
        const struct failure failure = administratively_down(lsp);
        entry_set_failure(&lsp->entry, &failure);
    }
    lsp_set_status(lsp, status);
    if (lsp->role == ROLE_HEAD)
        head_lsp_established(lsp);
    else if (lsp->role == ROLE_TAIL)
        tail_lsp_established(lsp);
}

void lsp_switch_answered(struct lsp *lsp, enum switch_answer answer, const char *reason)
{
    if (answer == SWITCH_CONNECTED) {
        establish(lsp);
        return;
    }
    const struct error error = {CODE_TRAFFIC_SYSTEM, answer == SWITCH_TIMED_OUT
                                                         ? TRAFFIC_SYSTEM_SWITCH_SILENT
                                                         : TRAFFIC_SYSTEM_SWITCH_REFUSED};
    const struct failure failure = own_failure(lsp, error, NULL, reason);

    abort_lsp(lsp, &failure, (struct span){0});
}

void lsp_proceed(struct lsp *lsp)
{
    struct signalled *state = lsp->signalled;
    const bool reserved = lsp->role == ROLE_TAIL || state->down->resv_in.channel;

    if (!reserved && state->established) {
        state->established = false;
        lsp_set_status(lsp, OPER_DORMANT);
    }
    update_recorded_route(lsp);
    if (reserved && lsp->request->secondary) {
        switch_disconnect(lsp);
        establish(lsp);
        return;
    }
    const enum switch_answer answer = reserved ? switch_connect(lsp) : SWITCH_PENDING;
    if (answer != SWITCH_PENDING)
        lsp_switch_answered(lsp, answer, NULL);
}

/* RFC 2205 section 3.1.6: the path state stays, and with it the LSP's place on the links. */
void lsp_lose_reservation(struct lsp *lsp, const struct failure *failure, struct span cause)
{
    struct signalled *state = lsp->signalled;

    if (lsp->role == ROLE_HEAD) {
        abort_lsp(lsp, failure, (struct span){0});
        return;
    }
    const bool deleting = lsp_is_being_deleted(lsp);

    send_resv_tear(lsp, cause);
    note_error(lsp, failure);
    if (open_episode(lsp))
        state->episode->explained_until = NEVER;
    state->established = false;
    state_stop_sending(&state->resv_out);
    state_forget(&state->down->resv_in);
    switch_disconnect(lsp);
    choose_recipients(lsp, NULL, &(struct address){0});
    update_recorded_route(lsp);
    lsp_set_status(lsp, deleting ? OPER_DORMANT : OPER_DOWN);
}
