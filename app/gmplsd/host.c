#include "app/gmplsd/host.h"

#include "app/linux/clock.h"

#include <bsd/stdlib.h>
#include <event2/event.h>

static void host_log(void *context, enum log_level level, const char *text)
{
    logger_write(&((struct loop_host *)context)->logger, level, text);
}

static usec host_now(void *context)
{
    (void)context;
    return monotonic_time();
}

static usec host_wall_clock(void *context)
{
    (void)context;
    return time_of_day();
}

/* Each call of arc4random costs a system call, and each LSP wants jitter. */
static uint64_t host_random(void *context)
{
    struct loop_host *loop = context;

    if (loop->random_left == 0) {
        arc4random_buf(loop->random, sizeof loop->random);
        loop->random_left = COUNT_OF(loop->random);
    }
    return loop->random[--loop->random_left];
}

static void host_wake(void *context, usec at)
{
    const struct loop_host *loop = context;
    const usec now = monotonic_time();
    const usec delay = at > now ? at - now : 0;

    if (at == NEVER)
        event_del(loop->wake);
    else
        event_add(loop->wake, &(struct timeval){delay / SECOND, delay % SECOND});
}

static void run_timers(evutil_socket_t descriptor, short what, void *context)
{
    (void)descriptor;
    (void)what;
    node_run_timers(((struct loop_host *)context)->node);
}

bool loop_host_open(struct loop_host *loop, struct host *host)
{
    struct event_config *config = event_config_new();

    if (!config)
        return false;
    /* The default clock ticks every few milliseconds, and a cached time would wake us early. */
    event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER);
    event_config_set_flag(config, EVENT_BASE_FLAG_NO_CACHE_TIME);
    loop->base = event_base_new_with_config(config);
    event_config_free(config);
    loop->wake = loop->base ? evtimer_new(loop->base, run_timers, loop) : NULL;
    logger_use_loop(&loop->logger, loop->base);
    *host = (struct host){loop, host_now, host_wall_clock, host_wake, host_random, host_log};
    return loop->wake != NULL;
}

void loop_host_close(struct loop_host *loop)
{
    logger_use_loop(&loop->logger, NULL);
    if (loop->wake)
        event_free(loop->wake);
    if (loop->base)
        event_base_free(loop->base);
}
