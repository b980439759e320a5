/* Where the traffic that the switch reports is booked. */
#include "te/node.h"

static void add(struct traffic_counters *sum, const struct traffic_counters *more)
{
    sum->packets += more->packets;
    sum->bytes += more->bytes;
    sum->errors += more->errors;
}

struct two_way_counters lsp_counters(const struct lsp *lsp)
{
    return lsp->extras ? lsp->extras->counted : (struct two_way_counters){0};
}

struct two_way_counters session_counters(const struct session *session)
{
    return session->extras ? session->extras->counted : (struct two_way_counters){0};
}

static void count_for_session(struct session *session, bool forward,
                              const struct traffic_counters *more)
{
    if (session_extras(session))
        add(forward ? &session->extras->counted.forward : &session->extras->counted.reverse, more);
}

/* An end sends each packet on all the tunnel's LSPs, so one of them counts for the tunnel. */
static bool speaks_for_session(const struct lsp *lsp)
{
    const struct lsp *newest = LIST_FIRST(&lsp->session->lsps);

    if (lsp->session->selected)
        return lsp == lsp->session->selected;
    while (newest && !newest->connected)
        newest = LIST_NEXT(newest, in_session);
    return lsp == newest;
}

static void count_signalled(struct lsp *lsp, const struct traffic_counters *forward,
                            const struct traffic_counters *reverse)
{
    if (lsp_extras(lsp)) {
        add(&lsp->extras->counted.forward, forward);
        add(&lsp->extras->counted.reverse, reverse);
    }
    if (lsp->role != ROLE_HEAD || speaks_for_session(lsp))
        count_for_session(lsp->session, true, forward);
    if (lsp->role != ROLE_TAIL || speaks_for_session(lsp))
        count_for_session(lsp->session, false, reverse);
}

static void count_static(const struct static_connect *connect, const struct traffic_counters *more)
{
    const struct static_connect *direction = NULL;
    const struct tunnel *tunnel;

    if (connect->in)
        add(&connect->in->counted, more);
    if (connect->out)
        add(&connect->out->counted, more);
    while ((direction = static_connect_next(connect->node, &connect->config.key.name, direction)))
        LIST_FOREACH(tunnel, &direction->tunnels, over_connect)
            count_for_session(tunnel->session, direction == connect, more);
}

void switch_counted(struct node *node, uint32_t number, const struct traffic_counters *forward,
                    const struct traffic_counters *reverse)
{
    struct lsp *lsp = cross_connect_from(node, number);
    const struct static_connect *connect = static_connect_numbered(node, number);

    if (lsp && lsp->cross_connect.number == number)
        count_signalled(lsp, forward, reverse);
    else if (connect)
        count_static(connect, forward);
}

void switch_counted_link(struct link *link, const struct interface_counters *counted)
{
    for (; link; link = link->parent) {
        add(&link->counted.in, &counted->in);
        add(&link->counted.out, &counted->out);
        link->counted.unknown_labels += counted->unknown_labels;
    }
}
