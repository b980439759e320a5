#include "tests/fuzz/lines.h"

#include <event2/event.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

enum { QUIET_TURNS = 3 };

bool take_line(struct span *text, struct span *line)
{
    if (text->length == 0)
        return false;
    const uint8_t *end = memchr(text->data, '\n', text->length);

    *line = (struct span){text->data, end ? (size_t)(end - text->data) + 1 : text->length};
    *text = (struct span){text->data + line->length, text->length - line->length};
    return true;
}

bool obey_direction(struct scene *scene, struct span line)
{
    const struct phrase words = printable(line);
    const char *space = strchr(words.text, ' ');
    const uint8_t number = space ? (uint8_t)strtoul(space, NULL, 10) : 0;

    if (strncmp(words.text, "#add", strlen("#add")) == 0)
        scene_add_tunnel(scene, number);
    else if (strncmp(words.text, "#wait", strlen("#wait")) == 0)
        sim_run_for(scene->sim, number * (100 * MILLISECOND));
    else
        return false;
    return true;
}

static void check_strings(json_t *value)
{
    const char *key;
    json_t *member;
    size_t position;

    if (json_is_string(value))
        require_printable(json_string_value(value));
    json_object_foreach(value, key, member) {
        require_printable(key);
        check_strings(member);
    }
    json_array_foreach(value, position, member)
        check_strings(member);
}

static void check_lines(struct span text)
{
    require_printable_lines(text);
    for (struct span line; take_line(&text, &line);) {
        json_t *message = json_loadb((const char *)line.data, line.length, 0, NULL);
        REQUIRE(json_is_object(message), "this is no JSON object: %s", printable(line).text);
        check_strings(message);
        json_decref(message);
    }
}

bool take_lines(struct event_base *base, int descriptor)
{
    static uint8_t bytes[1 << 22];
    size_t length = 0;
    ssize_t got = -1;

    for (int quiet = 0; quiet < QUIET_TURNS && got != 0;) {
        event_base_loop(base, EVLOOP_NONBLOCK);
        got = recv(descriptor, bytes + length, sizeof bytes - length, MSG_DONTWAIT);
        quiet = got > 0 ? 0 : quiet + 1;
        length += got > 0 ? (size_t)got : 0;
    }
    REQUIRE(length < sizeof bytes, "the reply has no end");
    check_lines((struct span){bytes, length});
    return got != 0;
}
