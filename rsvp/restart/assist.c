/*
 * An event of a Hello session only marks the LSPs on its links and starts their timers, spread out
 * in time. Each LSP then does by itself what is due.
 */
#include "rsvp/channel/reliable.h"
#include "rsvp/message/messages.h"
#include "rsvp/restart/neighbor.h"

#define SPACING (200 * (usec)1)

/* RFC 5063 section 4.5.1 asks for three within three quarters of the Recovery Time. */
enum { RECOVERY_PATH_ATTEMPTS = 8 };

struct walk {
    const struct channel *session;
    size_t link;
    bool incoming;
    const struct claim *claim;
};

/* The next LSP on the session's links, by the side on which it has them. */
static struct lsp *next_lsp(struct walk *walk)
{
    const struct node *node = walk->session->speaker->node;

    while (walk->link < node->link_count) {
        const struct link *link = node->links[walk->link];
        const struct fibre *fibre = walk->incoming ? &link->receive : &link->transmit;
        while (hello_channel_for(channel_of_link(link)) == walk->session &&
               (walk->claim = fibre_next_claim(fibre, walk->claim))) {
            struct lsp *lsp = walk->claim->lsp;
            if (lsp->signalled &&
                walk->claim == (walk->incoming ? &lsp->in.forward : &lsp->out->forward))
                return lsp;
        }
        walk->link += walk->incoming;
        walk->incoming = !walk->incoming;
    }
    return NULL;
}

/* RFC 5063 section 4.5.1. The label has its place in the sender descriptor. */
static void send_recovery_path(struct lsp *lsp)
{
    const struct envelope envelope = upstream_envelope(lsp, MESSAGE_RECOVERY_PATH);
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer writer = WRITER_ON(buffer);
    struct span rest = stored_path(lsp);
    struct object object;

    while (next_object(&rest, &object)) {
        if (object.class_num == CLASS_RSVP_HOP)
            write_upstream_hop(&writer, lsp);
        else if (object.class_num != CLASS_UPSTREAM_LABEL)
            write_span(&writer, object.raw);
    }
    WRITE_OBJECT(&writer, CLASS_RECOVERY_LABEL, .label = *LABEL_OF(&lsp->in.forward));
    if (find_object(stored_path(lsp), CLASS_UPSTREAM_LABEL, &object))
        write_span(&writer, object.raw);
    if (!writer.failed)
        lsp->signalled->episode->restart.recovery_path =
            send_reliably(speaker_of(lsp), &envelope, written(&writer));
}

static void attend(struct timer *timer)
{
    const struct episode *episode = CONTAINER_OF(timer, struct episode, restart.timer);
    struct lsp *lsp = episode->lsp;

    report_control_channels(lsp);
    if (!episode->restart.resv_withheld)
        return;
    const struct channel *session = hello_channel_for(channel_of_link(lsp->in.forward.fibre->link));
    const usec period = neighbor_recovery_time(session->neighbor);

    if (period == 0 || node_now(lsp->entry.node) >= session->hello.excused_until) {
        assist_path_came(lsp);
        send_resv(lsp, SEND_REFRESH);
        return;
    }
    if (lsp->signalled->established &&
        session->neighbor->offer.capabilities & CAPABLE_WANTS_RECOVERY_PATH &&
        !is_being_retransmitted(speaker_of(lsp), episode->restart.recovery_path))
        send_recovery_path(lsp);
    node_start_timer(lsp->entry.node, timer, period / RECOVERY_PATH_ATTEMPTS, attend);
}

/* Returns how long it will take. */
static usec attend_all(const struct channel *session)
{
    struct walk walk = {.session = session};
    usec delay = 0;

    for (struct lsp *lsp; (lsp = next_lsp(&walk)); delay += SPACING)
        if (open_episode(lsp))
            node_start_timer(lsp->entry.node, &lsp->signalled->episode->restart.timer, delay,
                             attend);
    return delay;
}

void assist_awaiting(struct channel *session)
{
    attend_all(session);
}

/* RFC 3473 section 9.4. */
void assist_resumed(struct channel *session)
{
    const struct speaker *speaker = session->speaker;
    const usec spread = attend_all(session);
    const usec longest = speaker->settings.refresh / 2;

    withdraw_degraded_reports(session);
    for (size_t i = 0; i < speaker->channel_count; i++)
        if (hello_channel_for(speaker->channels[i]) == session)
            refresh_states(speaker->channels[i], spread < longest ? spread : longest);
}

/* RFC 3473 section 9.5.3: all within half of the Recovery Time, and sooner if there are few. */
void assist_restarted(struct channel *session)
{
    struct node *node = session->speaker->node;
    const usec period = neighbor_recovery_time(session->neighbor);
    struct walk walk = {.session = session};
    usec count = 0;

    withdraw_degraded_reports(session);
    session->hello.excused_until = node_now(node) + period;
    while (next_lsp(&walk))
        count++;
    const usec spread = count * SPACING < period / 2 ? count * SPACING : period / 2;

    walk = (struct walk){.session = session};
    for (usec i = 0; i < count; i++) {
        struct signalled *state = next_lsp(&walk)->signalled;
        struct episode *episode = open_episode(state->lsp);
        const usec delay = spread * i / count;

        if (!episode)
            continue;
        node_start_timer(node, &episode->restart.timer, delay, attend);
        if (walk.incoming) {
            episode->restart.resv_withheld = true;
            state_stop_sending(&state->resv_out);
        } else {
            episode->restart.recovery_label_until = session->hello.excused_until;
            state_insist(&state->down->path_out);
            state_resend_after(&state->down->path_out, delay);
        }
    }
}

void assist_path_came(struct lsp *lsp)
{
    if (!episode_of(lsp)->restart.resv_withheld)
        return;
    struct lsp_restart *restart = &lsp->signalled->episode->restart;

    restart->resv_withheld = false;
    stop_retransmitting(speaker_of(lsp), restart->recovery_path);
}

void assist_resv_came(struct lsp *lsp)
{
    struct signalled *state = lsp->signalled;

    if (episode_of(lsp)->restart.recovery_label_until == 0)
        return;
    state->episode->restart.recovery_label_until = 0;
    state_settle(&state->down->path_out);
}

/* RFC 3473 sections 9.5.2 and 9.5.3. Without a Resv, it is this node that has restarted. */
void write_forward_labels(struct writer *path, const struct lsp *lsp)
{
    const usec until = episode_of(lsp)->restart.recovery_label_until;
    const bool recovering = until != 0 && node_now(lsp->entry.node) < until;
    const struct claim *out = &lsp->out->forward;
    struct object given;
    const bool reserved = recovering && find_object(stored_resv(lsp), CLASS_LABEL, &given);
    const bool adopted = recovering && !reserved && lsp->connected;

    if (label_is_set(LABEL_OF(out)) && (adopted || !switching_is_packet(lsp->request->switching)))
        WRITE_OBJECT(path, CLASS_SUGGESTED_LABEL, .label = *LABEL_OF(out));
    if (reserved)
        WRITE_OBJECT(path, CLASS_RECOVERY_LABEL, .label = given.label);
    else if (adopted && neighbor_recovery_time(channel_of_link(out->fibre->link)->neighbor) > 0)
        WRITE_OBJECT(path, CLASS_RECOVERY_LABEL, .label = *LABEL_OF(out));
}
