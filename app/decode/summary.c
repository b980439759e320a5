#include "app/decode/summary.h"

#include "app/decode/walk.h"
#include "rsvp/wire/errors.h"

static void append(struct phrase *words, struct phrase more)
{
    if (more.text[0])
        phrase_add(words, ", ", more.text);
}

static struct phrase counted(size_t count, const char *thing)
{
    return count ? phrase("%zu %s%s", count, thing, count == 1 ? "" : "s") : (struct phrase){""};
}

static struct phrase session_words(const struct object *session, struct span objects)
{
    struct phrase words = session->status == OBJECT_KNOWN
                              ? phrase("tunnel %u", session->session.tunnel_id)
                              : phrase("session of C-Type %u", session->ctype);
    struct object object;

    if (find_object(objects, CLASS_SESSION_ATTRIBUTE, &object))
        append(&words, phrase("\"%s\"", printable(object.attribute.name).text));
    return words;
}

static struct phrase object_words(const struct object *object, const struct label_context *labels)
{
    switch (object->class_num) {
    case CLASS_SENDER_TEMPLATE:
    case CLASS_FILTER_SPEC:
        return phrase("LSP %u", object->sender.lsp_id);
    case CLASS_ERROR_SPEC:
        return error_text(object->error.code, object->error.value);
    case CLASS_LABEL:
        return phrase("label %s", labels_text(labels, &object->label).text);
    case CLASS_UPSTREAM_LABEL:
        return phrase("upstream label %s", labels_text(labels, &object->label).text);
    case CLASS_RECOVERY_LABEL:
        return phrase("recovery label %s", labels_text(labels, &object->label).text);
    case CLASS_ADMIN_STATUS:
        return phrase("admin status 0x%x", object->admin_flags);
    case CLASS_HELLO:
        return phrase("%s, instance 0x%x", object->hello.ack ? "ack" : "request",
                      object->hello.source_instance);
    case CLASS_MESSAGE_ID_LIST:
        return counted(object->id_list.numbers.length / sizeof(uint32_t), "message ID");
    default:
        return (struct phrase){""};
    }
}

static struct phrase message_words(const struct shown_message *shown, struct label_context *labels)
{
    struct phrase words = {""};
    struct object object;
    size_t acks = 0;
    size_t nacks = 0;

    if (shown->fault)
        return phrase("malformed: %s", shown->fault);
    for (struct span objects = shown->objects; next_object(&objects, &object);) {
        labels_note_object(labels, &object);
        if (object.class_num == CLASS_SESSION)
            append(&words, session_words(&object, shown->objects));
        else if (object.status == OBJECT_KNOWN && object.class_num == CLASS_MESSAGE_ID_ACK)
            ++*(object.message_id.nack ? &nacks : &acks);
        else if (object.status == OBJECT_KNOWN)
            append(&words, object_words(&object, labels));
    }
    append(&words, counted(acks, "ack"));
    append(&words, counted(nacks, "nack"));
    return words;
}

struct packet_summary summarize_packet(const struct packet *packet, struct label_context *labels)
{
    const struct captured captured = {.packet = *packet};
    struct packet_summary summary = {0};

    for (struct message_walk walk = walk_packet(&captured); walk_next(&walk);) {
        const struct phrase type = message_type_text(walk.shown.message.type);

        labels_start_message(labels, walk.shown.objects);

        const struct phrase words = message_words(&walk.shown, labels);
        if (walk.shown.bundled)
            append(&summary.words, phrase("%s (%s)", type.text, words.text));
        else
            summary = (struct packet_summary){type, words};
    }
    return summary;
}
