/*
 * The captured neighbours answer what the real router chose: its handles, labels, Hello instance,
 * message IDs and, at the head, the LSP's own IDs. Our node chooses its own, so each is put in.
 */
#include "app/replay/stage.h"

enum { CHOICE_MAX_SIZE = 128 };

/* An object of ours. */
struct choice {
    size_t length;
    uint8_t bytes[CHOICE_MAX_SIZE];
};

struct translation {
    struct stage *stage;
    uint8_t type;
    struct phrase neighbor;
    struct lsp_name captured; /* the LSP that the objects are about, so far */
};

static void keep_choice(struct stage *stage, struct phrase about, const struct object *object)
{
    struct choice choice = {.length = object->raw.length};

    if (choice.length > sizeof choice.bytes)
        return;
    memcpy(choice.bytes, object->raw.data, choice.length);
    memory_keep(&stage->choices, phrase("%u %s", object->class_num, about.text), &choice,
                sizeof choice);
}

/* The object points into `choice`. */
static bool recall_choice(struct stage *stage, struct phrase about, uint8_t class_num,
                          struct choice *choice, struct object *object)
{
    return memory_recall(&stage->choices, phrase("%u %s", class_num, about.text), choice,
                         sizeof *choice) &&
           find_object((struct span){choice->bytes, choice->length}, class_num, object);
}

static struct phrase acknowledger_key(const struct stage *stage, const struct address *address)
{
    return phrase("acks %s", stage_node_name(stage, address).text);
}

void note_acknowledger(struct stage *stage, const struct recorded *message)
{
    struct object ack;

    if (find_object(message->shown.objects, CLASS_MESSAGE_ID_ACK, &ack))
        memory_keep(&stage->choices, acknowledger_key(stage, &message->from),
                    &message->shown.message.flags, sizeof message->shown.message.flags);
}

/* A neighbour that acknowledged any message in the capture acknowledges all of ours. */
static void acknowledge(struct stage *stage, const struct recorded *answer)
{
    uint8_t buffer[32];
    struct writer writer = WRITER_ON(buffer);
    struct object id;
    uint8_t flags;

    if (!find_object(answer->shown.objects, CLASS_MESSAGE_ID, &id) || !id.message_id.ack_desired ||
        !memory_recall(&stage->choices, acknowledger_key(stage, &answer->to), &flags, sizeof flags))
        return;
    write_header(&writer, MESSAGE_ACK, flags, 1);
    WRITE_OBJECT(&writer, CLASS_MESSAGE_ID_ACK,
                 .message_id = {.epoch = id.message_id.epoch, .number = id.message_id.number});
    finish_message(&writer);

    const struct captured ack = {.packet = {.source = answer->to,
                                            .destination = answer->from,
                                            .ttl = 1,
                                            .message = written(&writer)}};
    recording_add(&stage->acks, &(struct shown_message){.captured = &ack});
}

void note_choices(struct stage *stage, const struct recorded *answer)
{
    const struct span objects = answer->shown.objects;
    struct object object;

    acknowledge(stage, answer);
    if (find_object(objects, CLASS_HELLO, &object))
        keep_choice(stage, stage_node_name(stage, &answer->to), &object);
    for (struct name_walk walk = {.rest = objects}; next_lsp_name(objects, &walk);)
        if ((recorded_is(answer, MESSAGE_PATH) && find_object(objects, CLASS_RSVP_HOP, &object)) ||
            (recorded_is(answer, MESSAGE_RESV) && find_object(walk.rest, CLASS_LABEL, &object)))
            keep_choice(stage, lsp_name_key(&walk.name), &object);
}

static struct lsp_name our_name(const struct translation *translation)
{
    struct stage *stage = translation->stage;
    const struct captured_lsp *lsp = conduct_lsp(stage->conduct, &translation->captured);
    const struct played_lsp *played = lsp ? &stage->lsps[lsp - stage->conduct->lsps] : NULL;

    return played && address_is_set(&played->name.sender.address) ? played->name
                                                                  : translation->captured;
}

static void translate_name(struct translation *translation, struct object *object, struct span rest)
{
    struct name_walk ahead = {rest, translation->captured};

    if (object->class_num != CLASS_SESSION) {
        translation->captured.sender = object->sender;
        object->sender = our_name(translation).sender;
        return;
    }
    ahead.name.session = object->session;
    next_lsp_name(rest, &ahead);
    translation->captured = ahead.name;
    object->session = our_name(translation).session;
}

static void write_translated(struct translation *translation, struct object *object,
                             struct span rest, struct writer *writer)
{
    struct stage *stage = translation->stage;
    const uint8_t class = object->class_num;
    const struct lsp_name name = our_name(translation);
    struct choice choice;
    struct object ours;

    if (class == CLASS_SESSION || class == CLASS_SENDER_TEMPLATE || class == CLASS_FILTER_SPEC) {
        translate_name(translation, object, rest);
    } else if (class == CLASS_HELLO && object->hello.destination_instance != 0) {
        object->hello.destination_instance =
            recall_choice(stage, translation->neighbor, class, &choice, &ours)
                ? ours.hello.source_instance
                : 0;
    } else if (class == CLASS_RSVP_HOP &&
               (translation->type == MESSAGE_RESV || translation->type == MESSAGE_RESV_TEAR) &&
               recall_choice(stage, lsp_name_key(&name), class, &choice, &ours)) {
        object->hop.handle = ours.hop.handle;
    } else if (((class == CLASS_LABEL && translation->type == MESSAGE_RESV_ERR) ||
                (class == CLASS_RECOVERY_LABEL && translation->type == MESSAGE_PATH)) &&
               recall_choice(stage, lsp_name_key(&name), CLASS_LABEL, &choice, &ours)) {
        object->label = ours.label;
    } else {
        write_span(writer, object->raw);
        return;
    }
    write_object(writer, object);
}

struct span translate_message(struct stage *stage, const struct recorded *message,
                              struct writer *writer)
{
    const struct message *header = &message->shown.message;
    struct translation translation = {stage, header->type,
                                      .neighbor = stage_node_name(stage, &message->from)};
    struct name_walk first = {.rest = message->shown.objects};
    struct object object;

    /* What is damaged stays so. */
    if (message->shown.fault || header->bad_checksum)
        return message->captured.packet.message;
    if (header->type == MESSAGE_ACK || header->type == MESSAGE_CHALLENGE ||
        header->type == MESSAGE_RESPONSE)
        return (struct span){0};
    next_lsp_name(message->shown.objects, &first);
    translation.captured = first.name;
    write_header(writer, header->type, header->flags, header->send_ttl);
    for (struct span rest = message->shown.objects; next_object(&rest, &object);)
        if (object.status != OBJECT_KNOWN)
            write_span(writer, object.raw);
        else if (object.class_num != CLASS_INTEGRITY && object.class_num != CLASS_MESSAGE_ID_ACK)
            write_translated(&translation, &object, rest, writer);
    finish_message(writer);
    return writer->failed ? message->captured.packet.message : written(writer);
}
