#include "tests/support/steady_ping.h"

#include "app/linux/clock.h"
#include "app/linux/datagram.h"
#include "tests/support/visit.h"

#include <errno.h>
#include <net/if.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_PROBES = 1000000 };

/* What one end has sent, and which of it the other has received. */
struct prober {
    int socket;
    struct sockaddr_in6 own;
    uint32_t sent, duplicates;
    uint32_t passed; /* one more than the highest number received */
    usec sent_at[MOST_PROBES];
    bool arrived[MOST_PROBES];
};

struct steady_ping {
    struct ping_plan plan;
    pthread_t thread;
    pthread_mutex_t lock;
    bool stopping;
    struct prober ends[PROBE_DIRECTIONS];
};

static bool open_here(struct prober *end, const char *device, uint8_t host)
{
    socklen_t length = sizeof end->own;

    end->own = (struct sockaddr_in6){.sin6_family = AF_INET6,
                                     .sin6_addr.s6_addr = {0xfe, 0x80, [15] = host},
                                     .sin6_scope_id = if_nametoindex(device)};
    end->socket = datagram_socket(AF_INET6, SOCK_DGRAM, 0);
    return datagram_option(end->socket, IPPROTO_IPV6, IPV6_FREEBIND, 1) &&
           bind(end->socket, (struct sockaddr *)&end->own, length) == 0 &&
           getsockname(end->socket, (struct sockaddr *)&end->own, &length) == 0;
}

/* A socket stays in the namespace in which it was made. */
static bool open_end(struct prober *end, const char *namespace, const char *device, uint8_t host)
{
    const int home = visit_namespace(namespace);
    const bool opened = home >= 0 && open_here(end, device, host);

    return_from_namespace(home);
    return opened;
}

static void probe(struct prober *from, const struct prober *to, uint32_t count)
{
    struct sockaddr_in6 target = to->own;
    uint32_t number;

    target.sin6_scope_id = from->own.sin6_scope_id;
    if (from->sent < count) {
        from->sent_at[from->sent] = monotonic_time();
        sendto(from->socket, &from->sent, sizeof from->sent, 0, (struct sockaddr *)&target,
               sizeof target);
        from->sent++;
    }
    while (recv(to->socket, &number, sizeof number, 0) == sizeof number && number < from->sent) {
        from->duplicates += from->arrived[number];
        from->arrived[number] = true;
        if (number >= from->passed)
            from->passed = number + 1;
    }
}

static size_t directions(const struct steady_ping *ping)
{
    return ping->plan.one_way ? 1 : PROBE_DIRECTIONS;
}

static void *keep_probing(void *context)
{
    struct steady_ping *ping = context;

    for (bool stopping = false; !stopping; usleep((useconds_t)ping->plan.interval)) {
        pthread_mutex_lock(&ping->lock);
        for (size_t i = 0; i < directions(ping); i++)
            probe(&ping->ends[i], &ping->ends[1 - i], ping->plan.count);
        stopping = ping->stopping;
        pthread_mutex_unlock(&ping->lock);
    }
    return NULL;
}

static void ping_free(struct steady_ping *ping)
{
    for (size_t i = 0; i < PROBE_DIRECTIONS; i++)
        if (ping->ends[i].socket > 0)
            close(ping->ends[i].socket);
    free(ping);
}

struct steady_ping *steady_ping_start(const struct ping_plan *plan)
{
    struct steady_ping *ping = calloc(1, sizeof *ping);

    if (!ping)
        return NULL;
    ping->plan = *plan;
    if (plan->interval == 0)
        ping->plan.interval = MILLISECOND;
    if (plan->count == 0 || plan->count > MOST_PROBES)
        ping->plan.count = MOST_PROBES;
    pthread_mutex_init(&ping->lock, NULL);
    if (open_end(&ping->ends[PROBES_FORWARD], plan->head, plan->device, 1) &&
        open_end(&ping->ends[PROBES_REVERSE], plan->tail, plan->device, 2) &&
        (errno = pthread_create(&ping->thread, NULL, keep_probing, ping)) == 0)
        return ping;
    ping_free(ping);
    return NULL;
}

struct probe_tally steady_ping_tally(struct steady_ping *ping, enum probe_direction direction)
{
    const struct prober *end = &ping->ends[direction];
    uint32_t before = 0; /* the last to arrive, or the first of all */

    pthread_mutex_lock(&ping->lock);
    struct probe_tally tally = {.sent = end->sent, .duplicates = end->duplicates};

    for (uint32_t number = 0; number < end->passed; number++) {
        if (!end->arrived[number])
            continue;
        const usec gap = end->sent_at[number] - end->sent_at[before];
        if (number > 0 && !end->arrived[number - 1] && gap > tally.longest_gap)
            tally.longest_gap = gap;
        tally.received++;
        before = number;
    }
    tally.lost = end->passed - tally.received;
    pthread_mutex_unlock(&ping->lock);
    return tally;
}

static bool has_passed(struct steady_ping *ping, size_t direction, uint32_t number)
{
    pthread_mutex_lock(&ping->lock);
    const bool passed = ping->ends[direction].passed > number;

    pthread_mutex_unlock(&ping->lock);
    return passed;
}

bool steady_ping_flows(struct steady_ping *ping, usec patience)
{
    const usec deadline = monotonic_time() + patience;
    const uint32_t next = steady_ping_tally(ping, PROBES_FORWARD).sent;

    for (size_t i = 0; i < directions(ping); i++)
        for (; !has_passed(ping, i, next); usleep(MILLISECOND))
            if (monotonic_time() > deadline)
                return false;
    return true;
}

void steady_ping_stop(struct steady_ping *ping)
{
    pthread_mutex_lock(&ping->lock);
    ping->stopping = true;
    pthread_mutex_unlock(&ping->lock);
    pthread_join(ping->thread, NULL);
    ping_free(ping);
}
