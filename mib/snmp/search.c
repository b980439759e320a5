#include "mib/snmp/search.h"

#include <event2/event.h>
#include <stdlib.h>

enum { LEAPS_PER_TURN = 256, MOST_WAITING = 4096 };

struct search {
    TAILQ_ENTRY(search) queue;
    const struct access_view *readable;
    netsnmp_request_info *request;
    struct mib_oid past; /* the last name that was looked at, which the manager must never see */
};

struct searches {
    const struct mib_view *view;
    struct event *turn;
    TAILQ_HEAD(, search) waiting; /* they take turns */
    size_t count;
    unsigned leaps_left;
};

/* False if it has run out of leaps. With no more in the view, the request is left alone. */
static bool pursue(struct searches *searches, struct search *search)
{
    struct mib_binding binding;

    binding.name = search->past;
    enum mib_status status = mib_get_next(searches->view, &binding);

    while (status == MIB_OK && !access_view_holds(search->readable, &binding.name)) {
        if (searches->leaps_left == 0) {
            search->past = binding.name;
            return false;
        }
        searches->leaps_left--;
        if (!access_view_skip(search->readable, &binding.name))
            return true;
        if (mib_get(searches->view, &binding) != MIB_OK)
            status = mib_get_next(searches->view, &binding);
    }
    if (status == MIB_OK && !variable_assign(search->request->requestvb, &binding))
        netsnmp_request_set_error(search->request, SNMP_ERR_GENERR);
    return true;
}

static void await_turn(struct searches *searches)
{
    if (searches->count > 0)
        event_add(searches->turn, &(struct timeval){0});
}

static void forget(struct searches *searches, struct search *search)
{
    TAILQ_REMOVE(&searches->waiting, search, queue);
    searches->count--;
    free(search);
}

static void take_turn(evutil_socket_t descriptor, short what, void *context)
{
    struct searches *searches = context;
    struct search *search = TAILQ_FIRST(&searches->waiting);

    (void)descriptor, (void)what;
    searches->leaps_left = LEAPS_PER_TURN;
    if (pursue(searches, search)) {
        search->request->delegated = 0;
        netsnmp_bulk_to_next_fix_requests(search->request);
        forget(searches, search);
        netsnmp_check_outstanding_agent_requests();
    } else {
        TAILQ_REMOVE(&searches->waiting, search, queue);
        TAILQ_INSERT_TAIL(&searches->waiting, search, queue);
    }
    await_turn(searches);
}

void searches_begin_message(struct searches *searches)
{
    searches->leaps_left = LEAPS_PER_TURN;
}

void search_next(struct searches *searches, const struct access_view *readable,
                 netsnmp_request_info *request)
{
    struct search search;

    search.readable = readable;
    search.request = request;
    oid_from_library(&search.past, request->requestvb->name, request->requestvb->name_length);
    if (pursue(searches, &search))
        return;
    struct search *kept = searches->count < MOST_WAITING ? malloc(sizeof *kept) : NULL;

    if (!kept) {
        netsnmp_request_set_error(request, SNMP_ERR_GENERR);
        return;
    }
    *kept = search;
    request->delegated = 1;
    TAILQ_INSERT_TAIL(&searches->waiting, kept, queue);
    searches->count++;
    await_turn(searches);
}

/* With all the searches of its other variables. */
static void drop_message(struct searches *searches, netsnmp_agent_session *message)
{
    struct search *search, *next;

    TAILQ_FOREACH_SAFE(search, &searches->waiting, queue, next)
        if (search->request->agent_req_info->asp == message)
            forget(searches, search);
    netsnmp_remove_and_free_agent_snmp_session(message);
}

void searches_drop(struct searches *searches)
{
    if (!searches)
        return;
    while (searches->count > 0)
        drop_message(searches, TAILQ_FIRST(&searches->waiting)->request->agent_req_info->asp);
    event_del(searches->turn);
}

struct searches *searches_new(const struct mib_view *view, struct event_base *base)
{
    struct searches *searches = malloc(sizeof *searches);

    if (!searches)
        return NULL;
    *searches = (struct searches){view, .turn = evtimer_new(base, take_turn, searches)};
    TAILQ_INIT(&searches->waiting);
    if (searches->turn)
        return searches;
    free(searches);
    return NULL;
}

void searches_free(struct searches *searches)
{
    if (!searches)
        return;
    searches_drop(searches);
    event_free(searches->turn);
    free(searches);
}
