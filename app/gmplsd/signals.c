/* SIGHUP reloads. SIGTERM and SIGINT stop, and a second one does not wait for the neighbours. */
#include "app/gmplsd/state.h"

#include "rsvp/speaker.h"

#include <event2/event.h>
#include <signal.h>

static const int handled_signals[HANDLED_SIGNALS] = {SIGTERM, SIGINT, SIGHUP};

static void stop(void *context)
{
    event_base_loopbreak(((struct daemon *)context)->loop.base);
}

static void take_signal(evutil_socket_t number, short what, void *context)
{
    struct daemon *daemon = context;

    (void)what;
    if (number == SIGHUP) {
        daemon_reload(daemon, NULL);
        return;
    }
    node_log(daemon->node, LEVEL_INFO, "stopping on %s", number == SIGINT ? "SIGINT" : "SIGTERM");
    supervisor_stopping(&daemon->supervisor);
    if (daemon->config->rsvp.graceful_restart || daemon->stopping)
        stop(daemon);
    else
        speaker_shut_down(daemon->node->speaker, stop, daemon);
    daemon->stopping = true;
}

bool signals_handle(struct daemon *daemon)
{
    for (size_t i = 0; i < HANDLED_SIGNALS; i++) {
        daemon->signals[i] =
            evsignal_new(daemon->loop.base, handled_signals[i], take_signal, daemon);
        if (!daemon->signals[i] || event_add(daemon->signals[i], NULL) != 0)
            return false;
    }
    return true;
}

void signals_release(struct daemon *daemon)
{
    for (size_t i = 0; i < HANDLED_SIGNALS; i++)
        if (daemon->signals[i])
            event_free(daemon->signals[i]);
}
