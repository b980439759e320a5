#include "app/switch/line_stream.h"

#include <criterion/criterion.h>
#include <event2/event.h>
#include <sys/socket.h>
#include <unistd.h>

static void note_end(void *context, const char *why)
{
    *(struct phrase *)context = phrase("%s", why);
}

Test(line_stream, a_peer_that_does_not_read_is_given_up_at_the_limit)
{
    struct event_base *base = event_base_new();
    struct phrase why = {""};
    int ends[2];

    cr_assert_eq(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    struct line_stream *stream =
        line_stream_new(base, ends[0], 4096, &(struct line_user){&why, NULL, note_end});

    for (unsigned i = 0; i < 100000 && !*why.text; i++) {
        line_stream_send(stream, json_pack("{s:s}", "type", "list"));
        event_base_loop(base, EVLOOP_NONBLOCK);
    }
    cr_assert_str_eq(why.text, "it has left 4096 bytes unread");
    line_stream_free(stream);
    close(ends[1]);
    event_base_free(base);
}
