#include "app/decode/walk.h"

struct message_walk walk_packet(const struct captured *captured)
{
    return (struct message_walk){.shown.captured = captured};
}

static void take_message(struct message_walk *walk, struct span bytes)
{
    struct shown_message *shown = &walk->shown;

    shown->fault = NULL;
    if (rsvp_parse(bytes, &shown->message, &walk->why)) {
        shown->objects = message_objects(shown->message.whole);
    } else {
        shown->objects = shown->message.body;
        shown->message.body = (struct span){0};
        shown->fault = walk->why.text;
    }
}

bool walk_next(struct message_walk *walk)
{
    struct shown_message *shown = &walk->shown;

    if (!walk->started) {
        walk->started = true;
        take_message(walk, shown->captured->packet.message);
        if (shown->message.type == MESSAGE_BUNDLE)
            walk->bundled.rest = shown->message.body;
        return true;
    }
    if (walk->bundled.rest.length == 0)
        return false;
    shown->bundled = true;
    take_message(walk, walk->bundled.rest);
    read_span(&walk->bundled, shown->message.whole.length);
    return true;
}

struct phrase message_type_text(uint8_t type)
{
    const char *name = keyword_name(message_type_names, type);

    return name ? phrase("%s", name) : phrase("type %u", type);
}

struct address message_sender(const struct shown_message *shown)
{
    struct object hop;

    /* Some routers quote the Path's RSVP_HOP in a PathErr. */
    if (shown->message.type != MESSAGE_PATH_ERR && shown->message.type != MESSAGE_NOTIFY &&
        find_object(shown->objects, CLASS_RSVP_HOP, &hop))
        return hop.hop.address;
    return shown->captured->packet.source;
}
