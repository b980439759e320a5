#include "rsvp/channel/pacer.h"

#include "rsvp/channel/reliable.h"
#include "rsvp/state.h"

/* How far sending may run ahead of the pace. */
#define LONGEST_BURST (10 * MILLISECOND)

/* The pace of a neighbour that acknowledges is soon found again. Others may give no sign. */
#define SHORT_MEMORY (10 * SECOND)
#define LONG_MEMORY (600 * SECOND)

enum {
    WINDOW = 512,
    MESSAGES_PER_TURN = 64,
    STANDING_SHARE = 4, /* one turn in so many, whatever else waits */
    USUAL_REFRESH_RATE = 100,
    LONGEST_DEBT = 4, /* in messages: how much further what never waits can take it */
};

static void serve(struct timer *timer);
static void serve_after_delay(struct timer *timer);

void pacer_open(struct pacer *pacer)
{
    for (size_t i = 0; i < LANE_COUNT; i++)
        line_open(&pacer->lanes[i]);
}

static usec delay_of(const struct channel *channel)
{
    const usec own = channel->pacer.pace.rate != 0 ? channel->pacer.busy_until : 0;
    const usec shared = channel->neighbor->busy_until;
    const usec until = own > shared ? own : shared;
    const usec delay = until == 0 ? 0 : until - LONGEST_BURST - node_now(channel->speaker->node);

    return delay > 0 ? delay : 0;
}

/* Without acknowledgements only Paths are answered, and the neighbour's own need our Resvs. */
static bool has_room(const struct channel *channel, enum lane lane)
{
    return channel->pacer.unanswered < WINDOW || lane == LANE_NEWS ||
           (lane < LANE_RETRIES && !channel->acknowledges);
}

static bool is_ready(const struct channel *channel, enum lane lane)
{
    return line_first(&channel->pacer.lanes[lane]) && has_room(channel, lane);
}

/* LANE_COUNT if none is ready. No LSP's first message overtakes the end of the LSP before it. */
static enum lane next_lane(struct channel *channel)
{
    enum { TAKING_TURNS = LANE_COUNT - LANE_STANDING };
    struct pacer *pacer = &channel->pacer;

    if (pacer->served % STANDING_SHARE == 0 && is_ready(channel, LANE_STANDING))
        return LANE_STANDING;
    for (enum lane lane = LANE_NEWS; lane < LANE_STANDING; lane++)
        if (is_ready(channel, lane))
            return lane;
    for (unsigned i = 0; i < TAKING_TURNS; i++) {
        pacer->last_lane = (pacer->last_lane + 1) % TAKING_TURNS;
        if (is_ready(channel, LANE_STANDING + pacer->last_lane))
            return LANE_STANDING + pacer->last_lane;
    }
    return LANE_COUNT;
}

static void wake(struct channel *channel)
{
    if (channel->pacer.waiting > 0 && !timer_is_running(&channel->pacer.timer))
        node_start_timer(channel->speaker->node, &channel->pacer.timer, 0, serve);
}

/* With the window full, it is the next conclusion that wakes the pacer. */
static void serve_some(struct channel *channel, bool has_waited)
{
    struct pacer *pacer = &channel->pacer;

    for (unsigned sent = 0; sent < MESSAGES_PER_TURN && pacer->waiting > 0; sent++) {
        const usec delay = has_waited && sent == 0 ? 0 : delay_of(channel);
        if (delay > 0) {
            /* By chance, so that a neighbour's channels share its stated rate. */
            const usec extra = speaker_jitter(channel->speaker, 0, LONGEST_BURST / 4);
            pacer->pace.tally.held = true;
            node_start_timer(channel->speaker->node, &pacer->timer, delay + extra,
                             serve_after_delay);
            return;
        }
        const enum lane lane = next_lane(channel);
        if (lane == LANE_COUNT)
            return;
        struct appointment *place = line_first(&pacer->lanes[lane]);

        pacer_release(channel, place);
        pacer->served++;
        pacer->called = place;
        (lane < LANE_STANDING ? send_waiting_copy : send_waiting_state)(place);
        pacer->called = NULL;
    }
    wake(channel);
}

static void serve(struct timer *timer)
{
    serve_some(CONTAINER_OF(timer, struct channel, pacer.timer), false);
}

/* One leaves whatever has been sent meanwhile, or Hellos and Acks could hold all up for ever. */
static void serve_after_delay(struct timer *timer)
{
    serve_some(CONTAINER_OF(timer, struct channel, pacer.timer), true);
}

bool pacer_admits(struct channel *channel, enum lane lane, const struct appointment *place)
{
    struct pacer *pacer = &channel->pacer;

    if (pacer->called == place)
        return true;
    if (pacer->waiting > 0)
        return false;
    if (pacer->pace.rate != 0 && node_now(channel->speaker->node) - pacer->pace.needed >
                                     (channel->acknowledges ? SHORT_MEMORY : LONG_MEMORY))
        pacer->pace.rate = 0;
    return has_room(channel, lane) && delay_of(channel) == 0;
}

void pacer_hold(struct channel *channel, enum lane lane, struct appointment *place)
{
    line_join(&channel->pacer.lanes[lane], place);
    channel->pacer.waiting++;
    if (has_room(channel, lane))
        wake(channel);
}

void pacer_release(struct channel *channel, struct appointment *place)
{
    line_leave(place);
    if (--channel->pacer.waiting == 0)
        node_stop_timer(channel->speaker->node, &channel->pacer.timer);
}

static void spend(const struct pacer *pacer, usec *busy_until, uint32_t rate, usec now)
{
    if (rate == 0)
        return;
    const usec cost = (SECOND + rate - 1) / rate;

    if (pacer->called || *busy_until < now + LONGEST_BURST + LONGEST_DEBT * cost)
        *busy_until = (*busy_until > now ? *busy_until : now) + cost;
}

void pacer_count(struct channel *channel)
{
    struct pacer *pacer = &channel->pacer;
    const usec now = node_now(channel->speaker->node);

    pace_review(&pacer->pace, now);
    pacer->pace.tally.sent++;
    spend(pacer, &pacer->busy_until, pacer->pace.rate, now);
    spend(pacer, &channel->neighbor->busy_until, channel->neighbor->settings.max_rate, now);
}

void pacer_await(struct channel *channel, bool *awaited)
{
    channel->pacer.pace.tally.asked++;
    channel->pacer.unanswered += !*awaited;
    *awaited = true;
}

void pacer_conclude(struct channel *channel, bool *awaited, enum conclusion conclusion)
{
    struct pacer *pacer = &channel->pacer;

    pacer->pace.tally.answered += conclusion == ANSWER_HAS_COME;
    if (!*awaited)
        return;
    *awaited = false;
    pacer->pace.tally.missed += conclusion == ANSWER_IS_OVERDUE;
    pacer->unanswered--;
    wake(channel);
}

void pacer_forget(struct channel *channel)
{
    channel->pacer.pace = (struct pace){.tally.since = node_now(channel->speaker->node)};
}

uint32_t pacer_rate(const struct channel *channel)
{
    const uint32_t stated = channel->neighbor->settings.max_rate;
    const uint32_t learnt = channel->pacer.pace.rate;

    return learnt != 0 && (stated == 0 || learnt < stated) ? learnt : stated;
}

/* Nothing answers a refresh, so with no rate stated they keep to what the slowest routers take. */
uint32_t pacer_refresh_rate(const struct channel *channel)
{
    const uint32_t stated = channel->neighbor->settings.max_rate;

    return stated != 0 ? (stated + 1) / 2 : USUAL_REFRESH_RATE;
}
