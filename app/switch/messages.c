#include "app/switch/messages.h"

#include <string.h>

static const struct {
    const char *direction, *side;
} slot_keys[SEGMENT_SLOTS] = {
    [FORWARD_IN] = {"forward", "in"},
    [FORWARD_OUT] = {"forward", "out"},
    [REVERSE_IN] = {"reverse", "in"},
    [REVERSE_OUT] = {"reverse", "out"},
};

const char *message_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));

    return text ? text : "";
}

struct phrase message_phrase(const json_t *object, const char *key)
{
    const char *text = message_text(object, key);

    return printable((struct span){(const uint8_t *)text, strlen(text)});
}

bool dispatch_message(const struct message_reader *readers, void *context, const json_t *message,
                      struct phrase *why)
{
    const char *type = message_text(message, "type");

    *why = phrase("a member is missing or wrong");
    while (readers->type && strcmp(readers->type, type) != 0)
        readers++;
    return readers->type ? readers->read(context, message, why) : *type != '\0';
}

json_t *hello_message(void)
{
    return json_pack("{s:s, s:i}", "type", "hello", "version", SWITCH_PROTOCOL_VERSION);
}

bool read_hello(const json_t *message, struct phrase *why)
{
    *why = phrase("it must begin with a hello of version %d", SWITCH_PROTOCOL_VERSION);
    return strcmp(message_text(message, "type"), "hello") == 0 &&
           json_integer_value(json_object_get(message, "version")) == SWITCH_PROTOCOL_VERSION;
}

static bool read_bounded(const json_t *value, uint32_t most, uint32_t *number)
{
    *number = (uint32_t)json_integer_value(value);
    return json_is_integer(value) && json_integer_value(value) == *number && *number <= most;
}

json_t *numbered_message(const char *type, uint32_t number)
{
    return json_pack("{s:s, s:I}", "type", type, "id", (json_int_t)number);
}

bool read_message_number(const json_t *message, uint32_t *number)
{
    return read_bounded(json_object_get(message, "id"), UINT32_MAX, number) && *number != 0;
}

static json_t *port_json(const struct switch_port *port, bool packet,
                         const struct topology *topology)
{
    const struct topology_link *link =
        topology ? topology_link_named(topology, port->link.text) : NULL;
    const struct phrase digits =
        hexadecimal_text((struct span){port->label.bytes, port->label.length});
    const struct phrase text =
        label_text(link && !packet ? link->labels.kind : LABELS_PACKET, &port->label);

    return json_pack("{s:s*, s:s*, s:s*}", "link", *port->link.text ? port->link.text : NULL,
                     "label", *digits.text ? digits.text : NULL, "text",
                     topology && *digits.text ? text.text : NULL);
}

static bool add_ports(json_t *message, const struct cross_connect *cross_connect,
                      const struct topology *topology)
{
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        const struct switch_port *port = &cross_connect->ports[slot];
        const char *direction = slot_keys[slot].direction;
        if (!switch_port_exists(port))
            continue;
        if (!json_object_get(message, direction))
            json_object_set_new(message, direction, json_object());
        if (json_object_set_new(json_object_get(message, direction), slot_keys[slot].side,
                                port_json(port, cross_connect->packet, topology)) != 0)
            return false;
    }
    return true;
}

static bool add_lsp(json_t *message, const struct cross_connect *cross_connect)
{
    const struct session_key *session = &cross_connect->session;
    const char *role = keyword_name(role_names, cross_connect->role);

    if (cross_connect_is_static(cross_connect))
        return !role || json_object_set_new(message, "lsp", json_pack("{s:s}", "role", role)) == 0;
    return json_object_set_new(message, "lsp",
                               json_pack("{s:s, s:s, s:i, s:s, s:s, s:i}", "role", role, "endpoint",
                                         address_text(&session->endpoint).text, "tunnel_id",
                                         session->tunnel_id, "extended_id",
                                         address_text(&session->extended_id).text, "sender",
                                         address_text(&cross_connect->sender.address).text,
                                         "lsp_id", cross_connect->sender.lsp_id)) == 0;
}

static bool add_stack(json_t *message, const struct stack_change *stack)
{
    bool good = stack->also_pop == 0 ||
                json_object_set_new(message, "also_pop", json_integer(stack->also_pop)) == 0;

    if (stack->beneath_count > 0)
        json_object_set_new(message, "beneath", json_array());
    for (size_t i = 0; i < stack->beneath_count; i++)
        good &= json_array_append_new(json_object_get(message, "beneath"),
                                      json_integer(stack->beneath[i])) == 0;
    return good;
}

json_t *cross_connect_message(const char *type, const struct cross_connect *cross_connect,
                              const struct topology *topology)
{
    const char *interface = cross_connect->interface.text;
    json_t *message = json_pack("{s:s, s:I, s:b, s:s*, s:o*}", "type", type, "id",
                                (json_int_t)cross_connect->number, "packet", cross_connect->packet,
                                "interface", *interface ? interface : NULL, "selected",
                                cross_connect->selected ? json_true() : NULL);

    if (message && add_ports(message, cross_connect, topology) && add_lsp(message, cross_connect) &&
        add_stack(message, &cross_connect->stack))
        return message;
    json_decref(message);
    return NULL;
}

static bool read_port(const json_t *object, bool packet, struct switch_port *port)
{
    const char *digits = message_text(object, "label");
    size_t length = 0;

    if (!object)
        return true;
    if (*digits && !hexadecimal_parse(digits, port->label.bytes, LABEL_MAX_SIZE, &length))
        return false;
    port->link = message_phrase(object, "link");
    port->label.length = (uint8_t)length;
    port->label.type = packet ? LABEL_MPLS : LABEL_GENERALIZED;
    if (!packet)
        return length > 0 && length % 4 == 0 && *port->link.text;
    return (length == 0 || length == 4) && label_word(&port->label) <= LABEL_LAST_PACKET &&
           switch_port_exists(port);
}

static bool read_lsp(const json_t *object, struct cross_connect *cross_connect)
{
    struct session_key *session = &cross_connect->session;
    uint32_t role = 0;
    uint32_t tunnel_id;
    uint32_t lsp_id;

    keyword_value(role_names, message_text(object, "role"), &role);
    cross_connect->role = (enum role)role;
    if (cross_connect_is_static(cross_connect))
        return true;
    if (role == 0 || cross_connect->number > CROSS_CONNECT_MAX ||
        !read_bounded(json_object_get(object, "tunnel_id"), UINT16_MAX, &tunnel_id) ||
        !read_bounded(json_object_get(object, "lsp_id"), UINT16_MAX, &lsp_id))
        return false;
    session->tunnel_id = (uint16_t)tunnel_id;
    cross_connect->sender.lsp_id = (uint16_t)lsp_id;
    return address_parse(message_text(object, "endpoint"), &session->endpoint) &&
           address_parse(message_text(object, "extended_id"), &session->extended_id) &&
           address_parse(message_text(object, "sender"), &cross_connect->sender.address);
}

static bool read_stack(const json_t *message, struct stack_change *stack)
{
    const json_t *beneath = json_object_get(message, "beneath");
    const json_t *also_pop = json_object_get(message, "also_pop");

    if (json_array_size(beneath) > COUNT_OF(stack->beneath))
        return false;
    stack->beneath_count = json_array_size(beneath);
    for (size_t i = 0; i < stack->beneath_count; i++)
        if (!read_bounded(json_array_get(beneath, i), LABEL_LAST_PACKET, &stack->beneath[i]))
            return false;
    return !also_pop || read_bounded(also_pop, UINT32_MAX, &stack->also_pop);
}

bool read_cross_connect(const json_t *message, struct cross_connect *cross_connect)
{
    *cross_connect =
        (struct cross_connect){.packet = json_is_true(json_object_get(message, "packet")),
                               .interface = message_phrase(message, "interface"),
                               .selected = json_is_true(json_object_get(message, "selected"))};
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        const json_t *direction = json_object_get(message, slot_keys[slot].direction);
        if (!read_port(json_object_get(direction, slot_keys[slot].side), cross_connect->packet,
                       &cross_connect->ports[slot]))
            return false;
    }
    return read_message_number(message, &cross_connect->number) &&
           read_stack(message, &cross_connect->stack) &&
           read_lsp(json_object_get(message, "lsp"), cross_connect);
}

json_t *counters_json(const struct traffic_counters *counters)
{
    return json_pack("{s:I, s:I, s:I}", "packets", (json_int_t)counters->packets, "bytes",
                     (json_int_t)counters->bytes, "errors", (json_int_t)counters->errors);
}

bool read_count(const json_t *object, const char *key, uint64_t *count)
{
    const json_t *value = json_object_get(object, key);

    *count = (uint64_t)json_integer_value(value);
    return !value || (json_is_integer(value) && json_integer_value(value) >= 0);
}

bool read_counters(const json_t *object, struct traffic_counters *counters)
{
    return read_count(object, "packets", &counters->packets) &&
           read_count(object, "bytes", &counters->bytes) &&
           read_count(object, "errors", &counters->errors);
}
