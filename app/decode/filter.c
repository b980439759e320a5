#include "app/decode/filter.h"

#include <sys/stat.h>

static struct phrase id_key(const struct address *generator, uint32_t epoch, uint32_t number)
{
    return phrase("%s %u %u", address_text(generator).text, epoch, number);
}

static bool has_wanted_name(const struct tunnel_filter *filter, struct span objects)
{
    struct object object;

    return find_object(objects, CLASS_SESSION_ATTRIBUTE, &object) &&
           strcmp(printable(object.attribute.name).text, filter->wanted) == 0;
}

static bool lists_picked_id(struct tunnel_filter *filter, const struct address *generator,
                            const struct message_id_list *list)
{
    for (struct reader numbers = {.rest = list->numbers}; numbers.rest.length > 0;)
        if (memory_recall(&filter->picked, id_key(generator, list->epoch, read_u32(&numbers)), NULL,
                          0))
            return true;
    return false;
}

static bool is_wanted_session(struct tunnel_filter *filter, const struct object *session)
{
    return memory_recall(&filter->picked, object_tag(session), NULL, 0) ||
           (session->status == OBJECT_KNOWN &&
            strcmp(phrase("%u", session->session.tunnel_id).text, filter->wanted) == 0);
}

/* RFC 2961 sections 4.4 and 5.2: an Ack goes to the ID's generator, and a list comes from it. */
static bool quotes_picked_id(struct tunnel_filter *filter, const struct packet *packet,
                             const struct object *object)
{
    if (object->status != OBJECT_KNOWN)
        return false;
    if (object->class_num == CLASS_MESSAGE_ID_LIST)
        return lists_picked_id(filter, &packet->source, &object->id_list);
    return object->class_num == CLASS_MESSAGE_ID_ACK &&
           memory_recall(
               &filter->picked,
               id_key(&packet->destination, object->message_id.epoch, object->message_id.number),
               NULL, 0);
}

static bool picks_message(struct tunnel_filter *filter, const struct shown_message *shown)
{
    const struct address generator = message_sender(shown);
    bool about_it = false;
    bool quotes = false;
    struct object object;

    if (has_wanted_name(filter, shown->objects))
        memory_keep(&filter->picked, session_tag(shown->objects), NULL, 0);
    for (struct span rest = shown->objects; next_object(&rest, &object);) {
        about_it |= object.class_num == CLASS_SESSION && is_wanted_session(filter, &object);
        quotes |= quotes_picked_id(filter, &shown->captured->packet, &object);
    }
    /* The ID of another tunnel's message that carries our Ack is not ours. */
    if (about_it && find_object(shown->objects, CLASS_MESSAGE_ID, &object))
        memory_keep(&filter->picked,
                    id_key(&generator, object.message_id.epoch, object.message_id.number), NULL, 0);
    return about_it || quotes;
}

bool filter_picks(struct tunnel_filter *filter, const struct shown_message *shown)
{
    bool picked = false;

    if (!filter->wanted)
        return true;
    if (shown->bundled)
        return picks_message(filter, shown);
    for (struct message_walk walk = walk_packet(shown->captured); walk_next(&walk);)
        picked |= picks_message(filter, &walk.shown);
    return picked;
}

void filter_read_ahead(struct tunnel_filter *filter, const char *path)
{
    struct stat status;
    struct phrase why;

    if (!filter->wanted || strcmp(path, "-") == 0 || stat(path, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return;

    struct capture_reader *reader = capture_open(path, &why);
    for (struct captured captured; reader && capture_next(reader, &captured);)
        for (struct message_walk walk = walk_packet(&captured); walk_next(&walk);)
            if (has_wanted_name(filter, walk.shown.objects))
                memory_keep(&filter->picked, session_tag(walk.shown.objects), NULL, 0);
    capture_reader_close(reader);
}

void filter_clear(struct tunnel_filter *filter)
{
    memory_clear(&filter->picked);
}
