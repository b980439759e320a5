/* The gate: only a well formed, authorised, authentic and timely packet changes anything. */
#include "rsvp/channel/hello.h"
#include "rsvp/channel/integrity.h"
#include "rsvp/channel/reliable.h"
#include "rsvp/log.h"
#include "rsvp/message/messages.h"
#include "rsvp/message/objects.h"
#include "rsvp/restart/recovery.h"
#include "rsvp/wire/directory.h"

enum { CLASS_IGNORED = 0x80, MOST_REQUIRED = 5 };
/* Without acknowledgements. A Resv for the most LSPs that a session has needs some 780. */
enum { MESSAGE_MAX_OBJECTS = 1024 };

static void receive_nothing(const struct arrival *arrival)
{
    (void)arrival;
}

static const struct procedure {
    void (*receive)(const struct arrival *arrival);
    uint8_t required[MOST_REQUIRED];
    bool has_hop;
    enum { ABOUT_NO_STATE, ABOUT_PATH_STATE, ABOUT_RESV_STATE } about;
} procedures[COUNTED_MESSAGE_TYPES] = {
    [MESSAGE_PATH] = {receive_path,
                      {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_TIME_VALUES, CLASS_SENDER_TEMPLATE,
                       CLASS_SENDER_TSPEC},
                      true,
                      ABOUT_PATH_STATE},
    [MESSAGE_RESV] = {receive_resv,
                      {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_TIME_VALUES, CLASS_STYLE},
                      true,
                      ABOUT_RESV_STATE},
    [MESSAGE_PATH_ERR] = {receive_path_err,
                          {CLASS_SESSION, CLASS_ERROR_SPEC},
                          false,
                          ABOUT_RESV_STATE},
    [MESSAGE_RESV_ERR] = {receive_resv_err,
                          {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_ERROR_SPEC},
                          true,
                          ABOUT_PATH_STATE},
    [MESSAGE_PATH_TEAR] = {receive_path_tear,
                           {CLASS_SESSION, CLASS_RSVP_HOP},
                           true,
                           ABOUT_PATH_STATE},
    [MESSAGE_RESV_TEAR] = {receive_resv_tear,
                           {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_STYLE},
                           true,
                           ABOUT_RESV_STATE},
    [MESSAGE_RESV_CONF] = {.receive = receive_resv_conf,
                           .required = {CLASS_SESSION, CLASS_ERROR_SPEC, CLASS_RESV_CONFIRM}},
    [MESSAGE_RECOVERY_PATH] = {receive_recovery_path,
                               {CLASS_SESSION, CLASS_RSVP_HOP, CLASS_RECOVERY_LABEL,
                                CLASS_SENDER_TEMPLATE, CLASS_SENDER_TSPEC},
                               true,
                               ABOUT_NO_STATE},
    [MESSAGE_ACK] = {.receive = receive_nothing},
    [MESSAGE_SREFRESH] = {.receive = receive_srefresh, .required = {CLASS_MESSAGE_ID_LIST}},
    [MESSAGE_HELLO] = {.receive = receive_hello, .required = {CLASS_HELLO}},
    [MESSAGE_NOTIFY] = {.receive = receive_notify, .required = {CLASS_ERROR_SPEC, CLASS_SESSION}},
};

static const struct procedure *procedure_for(uint8_t type)
{
    return &procedures[type < COUNT_OF(procedures) ? type : 0];
}

static bool is_for_delivery(uint8_t class_num)
{
    return class_num == CLASS_INTEGRITY || class_num == CLASS_MESSAGE_ID ||
           class_num == CLASS_MESSAGE_ID_ACK;
}

/* A message at the gate. */
struct entrant {
    const struct message *message;
    struct directory directory; /* of its whole body */
    size_t object_count;        /* without those of this hop's delivery */
};

/* Takes off the objects of this hop's delivery. False if they are not all at the front. */
static bool unwrap(struct arrival *arrival, struct entrant *entrant)
{
    struct span rest = entrant->message->body;
    size_t count = 0;
    bool scattered = false;
    struct object id;

    arrival->objects = rest;
    for (struct span raw; take_object(&rest, &raw);) {
        if (!is_for_delivery(class_in(raw))) {
            count++;
            continue;
        }
        if (!arrival->has_id && find_object(raw, CLASS_MESSAGE_ID, &id)) {
            arrival->has_id = true;
            arrival->id = id.message_id;
        }
        if (count == 0)
            arrival->objects = rest;
        else
            scattered = true;
    }
    entrant->object_count = count;
    return !scattered;
}

/* A Path's IP source may be the head's, so the RSVP_HOP comes first. */
static void identify(struct arrival *arrival)
{
    struct object hop;

    if (procedure_for(arrival->type)->has_hop &&
        find_object(arrival->objects, CLASS_RSVP_HOP, &hop))
        arrival->generator = hop.hop.address;
    arrival->channel =
        channel_find(arrival->speaker, &arrival->packet->destination, &arrival->generator);
}

static bool is_authorised(const struct arrival *arrival, const struct message *message)
{
    const struct node *node = arrival->speaker->node;

    if (arrival->channel)
        return true;
    const struct topology_node *sender = topology_node_at(node->topology, &arrival->generator);
    const bool known = sender && sender != node->self;

    if (arrival->type == MESSAGE_NOTIFY)
        return known || notify_is_vouched_for(arrival);
    return arrival->type == MESSAGE_ACK && (known || receive_acks(arrival, message->body));
}

/* RFC 2205 section 3.1.4. Any other style has no filters, and gets an error of its own. */
static bool lacks_filter(const struct directory *resv)
{
    struct object object;

    return !directory_has(resv, CLASS_FILTER_SPEC) && directory_find(resv, CLASS_STYLE, &object) &&
           (object.style == STYLE_FIXED_FILTER || object.style == STYLE_SHARED_EXPLICIT);
}

static bool has_required_objects(const struct arrival *arrival, const struct directory *directory)
{
    const uint8_t *required = procedure_for(arrival->type)->required;
    struct object object;

    if (arrival->type == MESSAGE_RESV && lacks_filter(directory)) {
        drop_message(arrival, DROP_MALFORMED, "it has no FILTER_SPEC");
        return false;
    }
    for (size_t i = 0; i < MOST_REQUIRED && required[i] != CLASS_NULL; i++) {
        if (!directory_has(directory, required[i])) {
            drop_message(arrival, DROP_MALFORMED, "it has no %s", object_class_name(required[i]));
            return false;
        }
        if (required[i] == CLASS_TIME_VALUES &&
            directory_find(directory, CLASS_TIME_VALUES, &object) && object.refresh_ms == 0) {
            drop_message(arrival, DROP_MALFORMED, "its refresh period is zero");
            return false;
        }
    }
    return true;
}

/*
 * RFC 2205 section 3.10. Errors in a SUGGESTED_LABEL are ignored (RFC 3473 section 2.5), and later
 * kinds of LSP_TUNNEL_INTERFACE_ID and ASSOCIATION concern only the ends that know them.
 */
static bool find_unknown_object(struct span objects, struct error *error)
{
    for (struct object object; next_object(&objects, &object);) {
        const bool unknown_class = object.status == OBJECT_UNKNOWN_CLASS;
        if (unknown_class ? object.class_num < CLASS_IGNORED
                          : object.status == OBJECT_UNKNOWN_CTYPE &&
                                object.class_num != CLASS_SUGGESTED_LABEL &&
                                object.class_num != CLASS_ASSOCIATION &&
                                object.class_num != CLASS_LSP_TUNNEL_INTERFACE_ID &&
                                object.class_num != CLASS_RESTART_CAP &&
                                object.class_num != CLASS_CAPABILITY) {
            *error = (struct error){unknown_class ? CODE_UNKNOWN_CLASS : CODE_UNKNOWN_CTYPE,
                                    (uint16_t)(object.class_num << 8 | object.ctype)};
            return true;
        }
    }
    return false;
}

static bool is_understood(const struct arrival *arrival)
{
    struct error error;

    /* An error about an object that we do not know may well quote it. */
    if (arrival->type == MESSAGE_PATH_ERR || arrival->type == MESSAGE_RESV_ERR ||
        arrival->type == MESSAGE_NOTIFY) {
        struct object spec;
        if (find_object(arrival->objects, CLASS_ERROR_SPEC, &spec))
            return true;
    }
    if (!find_unknown_object(arrival->objects, &error))
        return true;
    const struct failure failure =
        stateless_failure(arrival->speaker, arrival->generator.family, error);

    if (arrival->type == MESSAGE_PATH)
        refuse_path(arrival, &failure, 0, (struct span){0});
    else if (arrival->type == MESSAGE_RESV)
        refuse_resv(arrival, arrival->objects, &failure);
    drop_message(arrival, DROP_UNSUPPORTED, "%s", error_text(error.code, error.value).text);
    return false;
}

/* RFC 2961 section 4.5. */
static bool is_out_of_order(const struct arrival *arrival)
{
    const struct procedure *procedure = procedure_for(arrival->type);
    const bool by_sender = arrival->type == MESSAGE_PATH || arrival->type == MESSAGE_PATH_TEAR ||
                           arrival->type == MESSAGE_PATH_ERR;
    struct span rest = arrival->objects;
    const struct lsp *lsp;
    bool overtaken = false;

    if (!arrival->has_id || procedure->about == ABOUT_NO_STATE)
        return false;
    while ((lsp = next_named_lsp(arrival, arrival->objects, &rest,
                                 by_sender ? CLASS_SENDER_TEMPLATE : CLASS_FILTER_SPEC))) {
        const struct signalled *state = lsp->signalled;
        if (!state || !state_is_newer(procedure->about == ABOUT_PATH_STATE ? &state->path_in
                                                                           : &state->down->resv_in,
                                      arrival))
            return false;
        overtaken = true;
    }
    return overtaken;
}

/* RFC 2961 section 2. */
static void learn_capabilities(const struct arrival *arrival)
{
    struct channel *channel = arrival->channel;
    const bool capable = arrival->capable;

    /* Some routers leave the bit out of their Hellos, and a Notify may have come by any way. */
    if (!channel || arrival->type == MESSAGE_NOTIFY || (arrival->type == MESSAGE_HELLO && !capable))
        return;
    const bool was_reducing = channel_reduces_refresh(channel);

    channel->capable = capable;
    channel->sends_ids |= arrival->has_id;
    if (was_reducing && !channel->capable)
        resend_states(channel, RESEND_SUMMARISED);
}

static void count_received(const struct arrival *arrival)
{
    const uint8_t type = arrival->type < COUNTED_MESSAGE_TYPES ? arrival->type : 0;

    arrival->speaker->counters.received[type]++;
    if (arrival->channel)
        arrival->channel->counters.received[type]++;
}

static void process(const struct arrival *arrival, const struct entrant *entrant)
{
    const struct procedure *procedure = procedure_for(arrival->type);

    if (!procedure->receive) {
        drop_message(arrival, DROP_UNSUPPORTED, "message type %u is not one that we speak",
                     arrival->type);
        return;
    }
    if (!has_required_objects(arrival, &entrant->directory))
        return;
    learn_capabilities(arrival);
    receive_acks(arrival, directory_from(&entrant->directory, CLASS_MESSAGE_ID_ACK));
    if (is_out_of_order(arrival)) {
        drop_message(arrival, DROP_OUT_OF_ORDER, "a later message has overtaken it");
        return;
    }
    if (entrant->message->has_unknown && !is_understood(arrival))
        return;
    if (arrival->has_id && arrival->id.ack_desired)
        send_ack(arrival, &arrival->id);
    procedure->receive(arrival);
}

static bool parse(struct arrival *arrival, struct span bytes, struct message *message)
{
    struct phrase why = {"its checksum is wrong"};

    if (rsvp_parse(bytes, message, &why) && !message->bad_checksum) {
        arrival->type = message->type;
        arrival->capable = (message->flags & MESSAGE_REFRESH_REDUCTION) != 0;
        return true;
    }
    arrival->channel =
        channel_find(arrival->speaker, &arrival->packet->destination, &arrival->generator);
    drop_message(arrival, DROP_MALFORMED, "%s", why.text);
    return false;
}

static void pass_gate(struct arrival *arrival, const struct entrant *entrant)
{
    const struct message *message = entrant->message;

    identify(arrival);
    count_received(arrival);
    if (!is_authorised(arrival, message))
        drop_message(arrival, DROP_UNAUTHORISED, "%s is not a neighbour in the network file",
                     address_text(&arrival->generator).text);
    else if (entrant->object_count > MESSAGE_MAX_OBJECTS)
        drop_message(arrival, DROP_UNSUPPORTED, "it has more than %d objects", MESSAGE_MAX_OBJECTS);
    else if (!arrival->channel || integrity_admits(arrival, message))
        process(arrival, entrant);
}

/* Not inlined, so that other messages need no such stack frame. */
__attribute__((noinline)) static void gather_and_pass_gate(struct arrival *arrival,
                                                           const struct entrant *entrant)
{
    uint8_t buffer[MESSAGE_MAX_SIZE];
    struct writer gathered = WRITER_ON(buffer);

    for (struct span rest = entrant->message->body, raw; take_object(&rest, &raw);)
        if (!is_for_delivery(class_in(raw)))
            write_span(&gathered, raw);
    arrival->objects = written(&gathered);
    pass_gate(arrival, entrant);
}

static void receive_message(struct arrival *arrival, const struct message *message)
{
    struct entrant entrant;

    entrant.message = message;
    directory_fill(&entrant.directory, message->body);
    if (unwrap(arrival, &entrant))
        pass_gate(arrival, &entrant);
    else
        gather_and_pass_gate(arrival, &entrant);
}

/* RFC 2961 section 3.4: each message in it passes the gate by itself. */
static void receive_bundle(struct arrival *bundle, struct span messages)
{
    struct message message;

    identify(bundle);
    count_received(bundle);
    if (!bundle->channel) {
        drop_message(bundle, DROP_UNAUTHORISED,
                     "the source is not a neighbour in the network file");
        return;
    }
    for (struct reader rest = {.rest = messages}; rest.rest.length > 0;
         read_span(&rest, message.whole.length)) {
        struct arrival arrival = {
            .speaker = bundle->speaker, .packet = bundle->packet, .generator = bundle->generator};
        if (!parse(&arrival, rest.rest, &message))
            return;
        receive_message(&arrival, &message);
    }
}

void speaker_receive(struct speaker *speaker, const struct packet *packet)
{
    struct arrival arrival = {.speaker = speaker, .packet = packet, .generator = packet->source};
    struct message message;

    if (recovery_awaits_switch(speaker) || !parse(&arrival, packet->message, &message))
        return;
    node_hold_clock(speaker->node);
    if (message.type == MESSAGE_BUNDLE)
        receive_bundle(&arrival, message.body);
    else
        receive_message(&arrival, &message);
    node_release_clock(speaker->node);
}
