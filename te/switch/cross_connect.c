/* What the switch is told of an LSP, signalled or static. */
#include "te/node.h"

#include <string.h>

static struct switch_port port_at(const struct fibre *fibre, const struct label *label)
{
    return (struct switch_port){phrase("%s", fibre ? fibre->link->config->name : ""), *label};
}

static struct phrase interface_name(const struct entry *entry)
{
    const char *name = entry_name(entry);

    return *name ? phrase("%s", name) : phrase("tunnel%u", entry->index.tunnel_id);
}

struct cross_connect cross_connect_of(const struct lsp *lsp)
{
    struct cross_connect made = {.number = lsp->cross_connect.number,
                                 .packet = switching_is_packet(lsp->request->switching),
                                 .role = lsp->role,
                                 .session = lsp->session->key,
                                 .sender = lsp->sender,
                                 .selected = lsp->session->selected == lsp};

    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++) {
        const struct claim *claim = lsp_segment(lsp, slot);
        if (claim)
            made.ports[slot] = port_at(claim->fibre, LABEL_OF(claim));
    }
    if (lsp->role != ROLE_TRANSIT && session_if_index(lsp->session) != 0)
        made.interface = interface_name(&lsp->entry);
    return made;
}

/* The directions of a static LSP are cross-connects of one name, and share the interface. */
static const struct tunnel *interface_over(const struct static_connect *connect)
{
    const struct static_connect *direction = NULL;
    const struct tunnel *tunnel;

    while ((direction = static_connect_next(connect->node, &connect->config.key.name, direction)))
        LIST_FOREACH(tunnel, &direction->tunnels, over_connect)
            if (tunnel->config.request.is_interface)
                return tunnel;
    return NULL;
}

struct cross_connect cross_connect_of_static(const struct static_connect *connect)
{
    const struct static_segment *in = connect->in;
    const struct static_segment *out = connect->out;
    const struct static_segment *either = in ? in : out;
    const struct tunnel *tunnel = in && out ? NULL : interface_over(connect);
    struct cross_connect made = {.number = static_connect_number(connect),
                                 .packet = either && switching_is_packet(either->config.switching),
                                 .stack.beneath_count = connect->config.beneath_count};

    memcpy(made.stack.beneath, connect->config.beneath, sizeof made.stack.beneath);
    if (in)
        made.ports[FORWARD_IN] = port_at(in->fibre, &in->config.label);
    if (in && in->config.pop_count > 1)
        made.stack.also_pop = in->config.pop_count - 1;
    if (out)
        made.ports[FORWARD_OUT] = port_at(out->fibre, &out->config.label);
    if (tunnel) {
        made.interface = interface_name(&tunnel->entry);
        made.role = tunnel->config.manual.role;
    }
    return made;
}

bool cross_connect_same_ports(const struct cross_connect *a, const struct cross_connect *b)
{
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++)
        if (strcmp(a->ports[slot].link.text, b->ports[slot].link.text) != 0 ||
            !label_equal(&a->ports[slot].label, &b->ports[slot].label))
            return false;
    return true;
}

static bool same_stack(const struct stack_change *a, const struct stack_change *b)
{
    return a->also_pop == b->also_pop && a->beneath_count == b->beneath_count &&
           memcmp(a->beneath, b->beneath, a->beneath_count * sizeof *a->beneath) == 0;
}

bool cross_connect_same(const struct cross_connect *a, const struct cross_connect *b)
{
    return cross_connect_same_ports(a, b) && same_stack(&a->stack, &b->stack) &&
           a->selected == b->selected && strcmp(a->interface.text, b->interface.text) == 0;
}
