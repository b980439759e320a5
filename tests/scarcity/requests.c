/* Every allocation of a control request and of a SET fails in turn. */
#include "app/control/protocol.h"
#include "app/control/server.h"
#include "tests/mib/write/manager.h"
#include "tests/scarcity/allocator.h"
#include "tests/support/process.h"

#include <event2/event.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define NETWORK "a-b; b-c"
#define DONE "{\"status\":0}\n"

enum { MOST_TURNS = 100 };

struct reply {
    char text[8192];
};

TestSuite(requests, .fini = stop_managing);

/* The daemon must end the connection, whether or not it could answer. */
static void ask(const char *request, struct shortage *shortage, struct reply *reply)
{
    const char *path = scratch_path("control.sock");
    struct event_base *base = event_base_new();
    struct phrase why;
    struct control_server *server = control_server_new(at("a"), base, path, &why);
    struct sockaddr_un address;
    const int client = unix_socket(path, SOCK_NONBLOCK, &address);
    size_t length = 0;
    ssize_t got = -1;

    cr_assert_eq(connect(client, (struct sockaddr *)&address, sizeof address), 0);
    cr_assert_gt(dprintf(client, "%s\n", request), 0);
    shortage_begin(shortage);
    for (unsigned turn = 0; got != 0 && turn < MOST_TURNS; turn++) {
        event_base_loop(base, EVLOOP_ONCE | EVLOOP_NONBLOCK);
        got = read(client, reply->text + length, sizeof reply->text - 1 - length);
        length += got > 0 ? (size_t)got : 0;
    }
    shortage_end();
    cr_assert_eq(got, 0, UNDER(shortage));
    reply->text[length] = '\0';
    close(client);
    control_server_free(server);
    event_base_free(base);
}

static void begin(void)
{
    manage(NETWORK);
    signal_tunnel(managed, "a", "standing", "to: c");
}

static void end(const struct shortage *shortage)
{
    cr_assert_eq(count_noticed(managed, 0, NULL, "standing", EVENT_TUNNEL_DOWN), 0,
                 UNDER(shortage));
    cr_assert(is_up(managed, "c", "standing"), UNDER(shortage));
    stop_managing();
}

/* A refusal is not put down to the user. */
static bool succeeded(const struct reply *reply, const struct shortage *shortage)
{
    const bool done = strstr(reply->text, DONE) != NULL;

    cr_assert(done || shortage->struck, "%s", reply->text);
    cr_assert(done || !strstr(reply->text, "{\"status\":") ||
                  (strstr(reply->text, "memory") && strstr(reply->text, "{\"status\":1}")) ||
                  strstr(reply->text, "no room"),
              "allocation %zu: %s", shortage->nth, reply->text);
    return done;
}

Test(requests, a_listing_is_whole_or_says_that_it_is_not)
{
    static const char request[] = "{\"command\": \"show tunnel\", \"arguments\": [\"standing\"]}";
    static struct reply whole;
    static struct reply reply;

    begin();
    ask(request, &(struct shortage){0}, &whole);
    FOR_EACH_SHORTAGE(shortage) {
        ask(request, &shortage, &reply);
        if (succeeded(&reply, &shortage))
            cr_assert_str_eq(reply.text, whole.text, UNDER(&shortage));
    }
    end(&(struct shortage){0});
}

Test(requests, a_tunnel_is_added_whole_or_not_at_all)
{
    static const char request[] = "{\"command\": \"tunnel add\", \"arguments\": [\"blue\"], "
                                  "\"settings\": {\"to\": \"c\", \"path\": \"b\"}}";
    static struct reply reply;

    begin();
    FOR_EACH_SHORTAGE(shortage) {
        ask(request, &shortage, &reply);
        struct tunnel *blue = tunnel_named(at("a"), "blue");
        cr_assert(!succeeded(&reply, &shortage) || blue, UNDER(&shortage));
        if (!blue)
            continue;
        cr_assert_eq(blue->config.option_count, 1, UNDER(&shortage));
        WAIT_FOR(managed, SECOND, blue->entry.status == OPER_UP);
        tunnel_delete(blue);
        settle(managed);
    }
    end(&(struct shortage){0});
}

Test(requests, a_tunnel_is_changed_whole_or_not_at_all)
{
    static const char request[] = "{\"command\": \"tunnel set\", \"arguments\": [\"blue\"], "
                                  "\"settings\": {\"setup-priority\": \"6\", "
                                  "\"holding-priority\": \"5\"}}";
    static struct reply reply;

    begin();
    const struct tunnel *blue = signal_tunnel(managed, "a", "blue", "to: c, path: [b]");

    FOR_EACH_SHORTAGE(shortage) {
        change_tunnel(managed, "a", "blue", "setup-priority: 3, holding-priority: 2");
        settle(managed);
        ask(request, &shortage, &reply);
        const struct lsp_request *asked = &blue->config.request;
        cr_assert(!succeeded(&reply, &shortage) || asked->setup_priority == 6, UNDER(&shortage));
        cr_assert_eq(asked->holding_priority, asked->setup_priority - 1, UNDER(&shortage));
        cr_assert_eq(blue->config.option_count, 1, UNDER(&shortage));
        settle(managed);
    }
    cr_assert_eq(count_noticed(managed, 0, "a", "blue", EVENT_TUNNEL_DOWN), 0);
    end(&(struct shortage){0});
}

/* RFC 3416 section 4.2.5: a SET that fails has changed nothing, and may be sent again. */
static void starve_set(const char *node, const char *before, const char *words,
                       const char *instance, const char *value)
{
    FOR_EACH_SHORTAGE(shortage) {
        begin();
        if (before)
            set(node, "%s", before);
        const uint64_t digest = configuration_digest(node);
        const struct request *request = request_of(words);
        shortage_begin(&shortage);
        const struct mib_outcome outcome = send_request(node, request);
        shortage_end();
        if (outcome.status != MIB_OK) {
            cr_assert(outcome.status == MIB_RESOURCE_UNAVAILABLE ||
                          outcome.status == MIB_COMMIT_FAILED ||
                          (outcome.status == MIB_UNDO_FAILED && shortage.lasting),
                      "status %d at allocation %zu", outcome.status, shortage.nth);
            run_for(managed, 2 * SECOND);
            cr_assert_eq(configuration_digest(node), digest, UNDER(&shortage));
            set(node, "%s", words);
        }
        run_for(managed, 2 * SECOND);
        cr_assert_str_eq(get(node, instance).text, value, UNDER(&shortage));
        end(&shortage);
    }
}

#define TUNNEL_INDEX "7.0" A_TO_C
#define TUNNEL                                                                                     \
    "@" TUNNEL_INDEX RSVP LAMBDA "mplsTunnelRowStatus=createAndGo mplsTunnelName=blue "            \
    "mplsTunnelHopTableIndex=4 mplsTunnelResourcePointer=mplsTunnelResourceMaxRate.5 "             \
    "@5 mplsTunnelResourceMaxRate=10000000 mplsTunnelResourceRowStatus=createAndGo "               \
    "@4.1.10 mplsTunnelHopRowStatus=createAndGo mplsTunnelHopIpAddr=198.51.100.2"

Test(requests, a_set_that_makes_a_tunnel)
{
    starve_set("a", NULL, TUNNEL, "mplsTunnelOperStatus." TUNNEL_INDEX, "up");
}

Test(requests, a_set_that_changes_a_tunnel)
{
    starve_set("a", TUNNEL, "@" TUNNEL_INDEX " mplsTunnelAdminStatus=testing",
               "mplsTunnelOperStatus." TUNNEL_INDEX, "testing");
}

Test(requests, a_set_that_destroys_a_tunnel)
{
    starve_set("a", TUNNEL, "@" TUNNEL_INDEX " mplsTunnelRowStatus=destroy",
               "mplsTunnelOperStatus." TUNNEL_INDEX, "noSuchInstance");
}
