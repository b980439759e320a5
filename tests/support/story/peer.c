#include "tests/support/story/peer.h"

#include "app/capture/reader.h"
#include "tests/support/needs.h"

#include <string.h>

struct story *between_peers(const char *rsvp_keys)
{
    return story_of("defaults rsvp: {hello: 0s, %s}; a-b " PACKET_LINK "; b-c " PACKET_LINK
                    "; node a external: true; node c external: true",
                    rsvp_keys);
}

struct draft carry_through(struct story *story, const struct draft *path)
{
    deliver(story, "b", path);
    const struct draft resv = draft_resv(last_sent(story, "b", "c", MESSAGE_PATH), 100);

    deliver(story, "b", &resv);
    cr_assert(is_up(story, "b", "theirs"), "%s", story->log);
    return resv;
}

struct draft draft_from(const struct packet *packet)
{
    struct message message;
    struct phrase why;

    cr_assert(rsvp_parse(packet->message, &message, &why), "%s", why.text);
    cr_assert_leq(message.body.length, DRAFT_SIZE);
    struct draft draft = {message.type, message.flags, *packet, message.body.length, {0}};

    memcpy(draft.objects, message.body.data, draft.length);
    return draft;
}

struct draft draft_tear(const struct draft *message, uint8_t type)
{
    static const uint8_t left_out[] = {CLASS_TIME_VALUES,    CLASS_LABEL_REQUEST,
                                       CLASS_EXPLICIT_ROUTE, CLASS_SESSION_ATTRIBUTE,
                                       CLASS_RECORD_ROUTE,   CLASS_LABEL};
    struct draft tear = *message;

    tear.type = type;
    for (size_t i = 0; i < COUNT_OF(left_out); i++)
        draft_remove(&tear, left_out[i]);
    return tear;
}

struct phrase classes_in(const struct sent *sent)
{
    struct span rest = sent->message.body;
    struct phrase classes = {""};

    for (struct object object; next_object(&rest, &object);)
        classes = phrase("%s%s%u", classes.text, *classes.text ? " " : "", object.class_num);
    return classes;
}

uint32_t label_in(const struct sent *sent, uint8_t class_num)
{
    const struct object object = object_in(sent, class_num);

    return label_word(&object.label);
}

void expect_error_spec(const struct sent *sent, uint8_t code, uint16_t value)
{
    const struct error_spec error = object_in(sent, CLASS_ERROR_SPEC).error;

    cr_assert(error.code == code && error.value == value, "the error is %u/%u, not %u/%u",
              error.code, error.value, code, value);
}

uint64_t drops_at(const struct story *story, const char *node, enum drop_reason reason)
{
    return speaker_counters(node_in(story, node)->speaker)->dropped[reason];
}

const struct packet *captured_frame(const char *file, uint64_t frame)
{
    static uint8_t bytes[MESSAGE_MAX_SIZE];
    static struct captured captured;
    struct phrase why;
    struct capture_reader *reader =
        capture_open(need_shared(phrase("captures/%s", file).text), &why);

    cr_assert_not_null(reader, "%s", why.text);
    do
        cr_assert(capture_next(reader, &captured), "%s has no such frame", file);
    while (captured.frame != frame);
    captured.packet.message.data =
        memcpy(bytes, captured.packet.message.data, captured.packet.message.length);
    capture_reader_close(reader);
    return &captured.packet;
}

void play_frame(struct story *story, const char *to, const char *file, uint64_t frame)
{
    sim_inject(story->sim, node_in(story, to)->self, captured_frame(file, frame));
    settle(story);
}
