/* What any neighbour does, whatever the case: it answers Hellos, and acknowledges on request. */
#include "sim/probe/label_choice.h"
#include "sim/probe/match.h"
#include "sim/probe/state.h"

enum { ROUTINE_MAX_SIZE = 32 };

void channel_restart(struct probe *probe, struct probe_channel *channel)
{
    channel->instance = probe->next_instance++;
    channel->router_instance = 0;
}

struct probe_channel *channel_for(struct probe *probe, enum probe_side side,
                                  const struct address *local, const struct address *remote)
{
    struct probe_channel *channel = probe->channels;

    for (; channel < probe->channels + probe->channel_count; channel++)
        if (channel->side == side && address_equal(&channel->remote, remote) &&
            address_equal(&channel->local, local))
            return channel;
    if (probe->channel_count == PROBE_MAX_CHANNELS)
        channel--;
    else
        probe->channel_count++;
    *channel = (struct probe_channel){.side = side, .local = *local, .remote = *remote};
    channel_restart(probe, channel);
    return channel;
}

static bool looks_at_hellos(const struct script *script)
{
    for (size_t i = 0; i < script->step_count; i++)
        if (step_is_expectation(script->steps[i]) &&
            (script->steps[i]->type == MESSAGE_HELLO || script->steps[i]->type == ANY_MESSAGE))
            return true;
    return false;
}

/* Hellos may come every 5 ms (RFC 3209 section 5.3), so they are kept only where they matter. */
static void trace(struct probe *probe, struct traced_message message)
{
    struct run *run = probe->run;

    if (!run ||
        (message.part == PART_ROUTINE && message_type_of(message.packet.message) == MESSAGE_HELLO &&
         (message.sent || !looks_at_hellos(run->result->script))))
        return;
    message.time = probe_now(probe) - run->start;
    if (run->cleaning_up && message.part != PART_ROUTINE)
        message.part = PART_CLEAN_UP;
    result_trace(run->result, &message);
}

bool probe_transmit(struct probe *probe, const struct probe_channel *channel, struct packet packet,
                    enum message_part part, struct phrase *why)
{
    packet.source = channel->local;
    packet.destination = channel->remote;
    if (!is_routers(&probe->target, &packet.destination)) {
        *why = phrase("%s is not an address of the router", address_text(&channel->remote).text);
        return false;
    }
    if (!probe->port.send(probe->port.context, channel->side, &packet, why))
        return false;
    trace(probe, (struct traced_message){
                     .side = channel->side, .sent = true, .part = part, .packet = packet});
    return true;
}

static void answer(struct probe *probe, const struct probe_channel *channel, uint8_t type,
                   const struct object *object)
{
    const uint8_t ttl = type == MESSAGE_HELLO ? 1 : UINT8_MAX;
    uint8_t bytes[ROUTINE_MAX_SIZE];
    struct writer writer = WRITER_ON(bytes);
    struct phrase why;

    write_header(&writer, type, channel->flags, ttl);
    write_object(&writer, object);
    finish_message(&writer);
    probe_transmit(probe, channel, (struct packet){.ttl = ttl, .message = written(&writer)},
                   PART_ROUTINE, &why);
}

static bool withholds_hellos(const struct probe *probe, const struct probe_channel *channel)
{
    return probe->run && probe->run->stops_hellos && probe->run->channels[SIDE_UP] == channel;
}

static void answer_hello(struct probe *probe, enum probe_side side, const struct packet *packet,
                         const struct hello *hello)
{
    if (!is_routers(&probe->target, &packet->source))
        return;
    struct probe_channel *channel = channel_for(probe, side, &packet->destination, &packet->source);

    channel->router_instance = hello->source_instance;
    if (!hello->ack && !withholds_hellos(probe, channel))
        answer(probe, channel, MESSAGE_HELLO,
               &(struct object){.class_num = CLASS_HELLO,
                                .hello = {true, channel->instance, hello->source_instance}});
}

/* RFC 2961 section 4.4. A Path with Router Alert is addressed to the endpoint, not to the hop. */
static void acknowledge(struct probe *probe, enum probe_side side, const struct packet *packet,
                        struct span objects, const struct message_id *id)
{
    const struct probe_channel *channel = probe->run ? probe->run->channels[side] : NULL;
    struct object hop;
    const struct address *generator =
        find_object(objects, CLASS_RSVP_HOP, &hop) ? &hop.hop.address : &packet->source;

    if (!is_routers(&probe->target, generator) || (probe->run && probe->run->stops_acks))
        return;
    if (!channel || !address_equal(&channel->remote, generator))
        channel = channel_for(probe, side, &packet->destination, generator);
    answer(probe, channel, MESSAGE_ACK,
           &(struct object){.class_num = CLASS_MESSAGE_ID_ACK, .message_id = *id});
}

/* RFC 2205 section 3.3 and RFC 3473 section 8.1.2: the handle and the TLVs go back in the Resv. */
static void note_path(struct scene *scene, struct span objects)
{
    struct object session;
    struct object hop;

    if (!find_object(objects, CLASS_SESSION, &session) ||
        (uint16_t)(session.session.tunnel_id - scene->numbers.first_lsp) >= SCENE_LSPS ||
        !find_object(objects, CLASS_RSVP_HOP, &hop))
        return;
    scene_set(scene, "label", phrase("0x%x", label_to_answer(&scene->bench, objects)).text);
    scene->handle = hop.hop.handle;
    scene->tlvs = hop.hop.tlvs.length > 0 ? phrase("0x%s", hexadecimal_text(hop.hop.tlvs).text)
                                          : (struct phrase){""};
}

static void receive_bundled(struct probe *probe, struct traced_message inner, struct span messages);

static void receive_message(struct probe *probe, struct traced_message traced)
{
    const struct packet *packet = &traced.packet;
    struct message message;
    struct object object;
    struct phrase why;

    if (message_type_of(packet->message) == MESSAGE_HELLO)
        traced.part = PART_ROUTINE;
    trace(probe, traced);
    if (!rsvp_parse(packet->message, &message, &why) || message.bad_checksum)
        return;
    if (message.type == MESSAGE_BUNDLE) {
        receive_bundled(probe, traced, message.body);
        return;
    }
    if (message.type == MESSAGE_HELLO && find_object(message.body, CLASS_HELLO, &object))
        answer_hello(probe, traced.side, packet, &object.hello);
    if (find_object(message.body, CLASS_MESSAGE_ID, &object) && object.message_id.ack_desired)
        acknowledge(probe, traced.side, packet, message.body, &object.message_id);
    if (message.type == MESSAGE_PATH && traced.side == SIDE_DOWN && probe->run)
        note_path(&probe->run->scene, message.body);
}

/* The parser has checked their headers, and that none is a Bundle. */
static void receive_bundled(struct probe *probe, struct traced_message inner, struct span messages)
{
    struct message message;
    struct phrase why;

    inner.bundled = true;
    for (struct reader rest = {.rest = messages}; rest.rest.length > 0;) {
        rsvp_parse(rest.rest, &message, &why);
        inner.packet.message = read_span(&rest, message.whole.length);
        receive_message(probe, inner);
    }
}

/* SIDES if it is for neither. */
static enum probe_side side_of(const struct probe *probe, const struct packet *packet)
{
    const struct topology_node *to = topology_node_at(probe->target.topology, &packet->destination);
    enum probe_side side = SIDE_UP;

    while (side < SIDES && (!to || to != probe->target.neighbors[side]))
        side++;
    return side;
}

bool probe_is_addressed(const struct probe *probe, const struct packet *packet)
{
    return side_of(probe, packet) != SIDES;
}

void probe_receive(struct probe *probe, const struct packet *packet)
{
    const enum probe_side side = side_of(probe, packet);

    if (side != SIDES)
        receive_message(probe, (struct traced_message){.side = side, .packet = *packet});
}
