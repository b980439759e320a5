#include "rsvp/message/objects.h"

#include "rsvp/cause.h"

enum { CLASS_FORWARDED = 0xc0 };

void copy_object(struct writer *writer, struct span from, uint8_t class_num)
{
    struct span raw;

    if (take_object_of(&from, class_num, &raw))
        write_span(writer, raw);
}

bool is_dropped_in_transit(const struct object *object)
{
    return object->class_num == CLASS_NULL ||
           (object->status == OBJECT_UNKNOWN_CLASS && object->class_num < CLASS_FORWARDED);
}

static bool is_opaque(uint8_t class_num)
{
    return class_num == CLASS_POLICY_DATA || class_num == CLASS_ASSOCIATION ||
           class_num == CLASS_LSP_TUNNEL_INTERFACE_ID ||
           (class_num >= CLASS_FORWARDED && !object_class_name(class_num));
}

void copy_opaque_objects(struct writer *writer, struct span from)
{
    for (struct span raw; take_object(&from, &raw);)
        if (is_opaque(class_in(raw)))
            write_span(writer, raw);
}

void write_tunnel_interface(struct writer *writer, const struct lsp *lsp)
{
    const uint32_t if_index = session_if_index(lsp->session);

    if (lsp->role != ROLE_TRANSIT && lsp->request->unnumbered && if_index != 0)
        WRITE_OBJECT(writer, CLASS_LSP_TUNNEL_INTERFACE_ID,
                     .tunnel_interface = {address_id(&lsp->entry.node->self->router_id), if_index});
}

void complete_sender_descriptor(struct writer *writer, struct span message, struct span path)
{
    static const uint8_t classes[] = {CLASS_SENDER_TEMPLATE, CLASS_SENDER_TSPEC, CLASS_ADSPEC};
    struct span raw;

    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        struct span rest = message;
        if (!take_object_of(&rest, classes[i], &raw))
            copy_object(writer, path, classes[i]);
    }
}

void copy_sender_descriptor(struct writer *writer, struct span path)
{
    complete_sender_descriptor(writer, (struct span){0}, path);
}

struct object initial_adspec(void)
{
    static const uint8_t controlled_load[] = {SERVICE_CONTROLLED_LOAD, 0, 0, 0};

    return (struct object){.class_num = CLASS_ADSPEC,
                           .adspec = {.has_general = true,
                                      .bandwidth = RATE_UNLIMITED,
                                      .mtu = UINT16_MAX,
                                      .rest = {controlled_load, sizeof controlled_load}}};
}

bool adspec_for(const struct link *link, struct span path, struct object *adspec)
{
    if (find_object(path, CLASS_ADSPEC, adspec))
        return true;
    *adspec = initial_adspec();
    return settings_beyond(link)->complete_path;
}

void write_error(struct writer *writer, const struct channel *channel, struct error_spec error)
{
    if (!channel->neighbor->settings.if_id_errors)
        error = without_tlvs(channel->speaker, error);
    WRITE_OBJECT(writer, CLASS_ERROR_SPEC, .error = error);
}

struct lsp *next_named_lsp(const struct arrival *arrival, struct span message, struct span *rest,
                           uint8_t class_num)
{
    struct object session;
    struct object sender;

    if (!find_object(message, CLASS_SESSION, &session))
        return NULL;
    while (next_object_of(rest, class_num, &sender)) {
        struct lsp *lsp = sender.status == OBJECT_KNOWN
                              ? lsp_find(arrival->speaker->node, &session.session, &sender.sender)
                              : NULL;
        if (lsp)
            return lsp;
    }
    return NULL;
}

struct lsp *sender_lsp(const struct arrival *arrival)
{
    struct span rest = arrival->objects;

    return next_named_lsp(arrival, arrival->objects, &rest, CLASS_SENDER_TEMPLATE);
}

/* By node, not by address: a neighbour may name itself differently from one message to the next. */
static bool is_from_beyond(const struct arrival *arrival, const struct claim *claim)
{
    return claim->fibre && arrival->channel &&
           claim->fibre->link->remote->node == arrival->channel->neighbor->settings.node;
}

bool is_from_upstream(const struct arrival *arrival, const struct lsp *lsp)
{
    return is_from_beyond(arrival, &lsp->in.forward);
}

bool is_from_downstream(const struct arrival *arrival, const struct lsp *lsp)
{
    return is_from_beyond(arrival, &lsp->out->forward);
}
