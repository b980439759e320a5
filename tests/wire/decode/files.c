#include "tests/wire/decode/files.h"

#include "app/capture/writer.h"
#include "tests/support/needs.h"

#include <criterion/criterion.h>

const char *capture_of_frames(const struct frame *frames, size_t count)
{
    const char *path = scratch_path("messages.pcap");
    struct phrase why;
    struct capture_writer *writer = capture_create(path, &why);

    cr_assert(writer);
    for (size_t i = 0; i < count; i++) {
        const struct packet packet = {.source = ip(frames[i].from ? frames[i].from : "192.0.2.1"),
                                      .destination = ip(frames[i].to ? frames[i].to : "192.0.2.2"),
                                      .router_alert = frames[i].router_alert,
                                      .ttl = frames[i].ttl ? frames[i].ttl : 1,
                                      .message = frames[i].message};
        capture_write(writer, &packet, 86400 * SECOND + 42);
    }
    capture_close(writer);
    return path;
}

const char *shared_capture(const char *name)
{
    return formatted("%s", need_shared(formatted("captures/%s", name)));
}

json_t *parse_lines(const char *output)
{
    json_t *lines = json_array();

    for (size_t length; *output; output += length + 1) {
        length = strcspn(output, "\n");
        cr_assert_eq(
            json_array_append_new(lines, json_loadb(output, length, JSON_REJECT_DUPLICATES, NULL)),
            0, "%.*s", (int)length, output);
    }
    return lines;
}

const char *frames_in(const char *output)
{
    json_t *lines = parse_lines(output);
    const char *frames = "";
    json_t *line;
    size_t i;

    json_array_foreach(lines, i, line)
        frames = formatted("%s%s%lld", frames, i > 0 ? " " : "",
                           json_integer_value(json_object_get(line, "frame")));
    json_decref(lines);
    return frames;
}

void expect_in(const char *output, const char *part)
{
    cr_expect(strstr(output, part), "\"%s\" is not in:\n%.3000s", part, output);
}
