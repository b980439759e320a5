/* Each Path that a case sent, however odd, gets a PathTear made of that Path's own objects. */
#include "sim/probe/state.h"

enum { TEAR_MAX_SIZE = 1024, MOST_TEARS = 16, SETTLING_SHARE = 10 };

struct tears {
    struct {
        enum probe_side side;
        struct packet packet;
        uint8_t bytes[TEAR_MAX_SIZE];
    } all[MOST_TEARS];
    size_t count;
};

/* The traffic objects are to be ignored, but some routers drop a PathTear that lacks them. */
static void write_tear(struct writer *writer, struct span path)
{
    static const uint8_t classes[] = {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_SENDER_TEMPLATE,
                                      CLASS_SENDER_TSPEC, CLASS_ADSPEC};
    struct object object;

    write_header(writer, MESSAGE_PATH_TEAR, 0, UINT8_MAX);
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        struct span objects = message_objects(path);
        if (next_object_of(&objects, classes[i], &object))
            write_span(writer, object.raw);
    }
    finish_message(writer);
}

static void add_tear(struct tears *tears, const struct traced_message *traced, struct span path)
{
    if (tears->count == MOST_TEARS || message_type_of(path) != MESSAGE_PATH)
        return;
    struct writer writer = WRITER_ON(tears->all[tears->count].bytes);

    write_tear(&writer, path);
    for (size_t i = 0; i < tears->count; i++)
        if (tears->all[i].packet.message.length == writer.length &&
            memcmp(tears->all[i].bytes, writer.data, writer.length) == 0)
            return;
    tears->all[tears->count].side = traced->side;
    tears->all[tears->count].packet = (struct packet){
        .router_alert = traced->packet.router_alert, .ttl = UINT8_MAX, .message = written(&writer)};
    tears->count += !writer.failed;
}

static void add_tears(struct tears *tears, const struct traced_message *traced)
{
    struct reader rest = {.rest = traced->packet.message};
    struct message message;
    struct phrase why;

    if (message_type_of(rest.rest) != MESSAGE_BUNDLE) {
        add_tear(tears, traced, rest.rest);
        return;
    }
    read_span(&rest, MESSAGE_HEADER_SIZE + message_objects(rest.rest).length);
    while (rsvp_parse(rest.rest, &message, &why))
        add_tear(tears, traced, read_span(&rest, message.whole.length));
}

/* Whether the router has passed on a Path of this case, and as yet no PathTear after it. */
static bool stands_downstream(const struct run *run)
{
    bool standing[SCENE_LSPS] = {false};
    struct object sender;

    for (size_t i = 0; i < run->result->message_count; i++) {
        const struct traced_message *traced = &run->result->messages[i];
        const uint8_t type = message_type_of(traced->packet.message);
        if (traced->side != SIDE_DOWN ||
            !find_object(message_objects(traced->packet.message), CLASS_SENDER_TEMPLATE, &sender))
            continue;
        const uint16_t lsp = (uint16_t)(sender.sender.lsp_id - run->scene.numbers.first_lsp);
        struct object spec;
        const bool removed =
            find_object(message_objects(traced->packet.message), CLASS_ERROR_SPEC, &spec) &&
            (spec.error.flags & ERROR_PATH_STATE_REMOVED);
        if (lsp < SCENE_LSPS && (type == MESSAGE_PATH || type == MESSAGE_PATH_TEAR || removed))
            standing[lsp] = type == MESSAGE_PATH;
    }
    return memchr(standing, true, sizeof standing);
}

static bool linger(struct probe *probe, usec duration, bool until_torn)
{
    const usec deadline = probe_now(probe) + duration;

    while (probe_now(probe) < deadline && (!until_torn || stands_downstream(probe->run)))
        if (!probe->port.wait(probe->port.context, deadline))
            return false;
    return true;
}

static void send_tears(struct probe *probe, const struct tears *tears)
{
    struct phrase why;

    for (size_t i = 0; i < tears->count; i++)
        probe_transmit(probe, probe->run->channels[tears->all[i].side], tears->all[i].packet,
                       PART_CLEAN_UP, &why);
}

/* Nothing answers a PathTear at the tail. In transit, it is sent again if none comes out. */
void clean_up_case(struct probe *probe)
{
    struct run *run = probe->run;
    struct tears tears = {.count = 0};

    run->cleaning_up = true;
    run->stops_hellos = run->stops_acks = false;
    for (size_t i = 0; i < run->result->message_count; i++)
        if (run->result->messages[i].sent && run->result->messages[i].part == PART_STEP)
            add_tears(&tears, &run->result->messages[i]);
    send_tears(probe, &tears);
    bool undisturbed = linger(probe, probe->timing.quiet, true);

    if (stands_downstream(run))
        send_tears(probe, &tears);
    undisturbed = undisturbed && linger(probe, probe->timing.quiet / SETTLING_SHARE, false);
    if (!undisturbed)
        run->result->verdict = VERDICT_INTERRUPTED;
}
