/* Cross-connects, and the table of flows that frames are looked up in. */
#include "app/gmpls-fabric/plane.h"

#include <stdlib.h>

int port_compare(const struct port *a, const struct port *b)
{
    if (a->wire != b->wire)
        return COMPARE((uintptr_t)a->wire, (uintptr_t)b->wire);
    if (a->device != b->device)
        return COMPARE((uintptr_t)a->device, (uintptr_t)b->device);
    return a->packet != b->packet ? COMPARE(a->packet, b->packet)
                                  : label_compare(&a->label, &b->label);
}

/* A flow with no circuit stands for the first from its port. */
static int by_ports(const struct flow *a, const struct flow *b)
{
    int order = port_compare(&a->in, &b->in);

    if (order == 0)
        order = COMPARE(a->circuit != NULL, b->circuit != NULL);
    if (order == 0)
        order = port_compare(&a->out, &b->out);
    return order != 0 ? order : COMPARE((uintptr_t)a, (uintptr_t)b);
}

RB_GENERATE_INTERNAL(flow_tree, flow, by_ports, by_ports, __attribute__((unused)) static)

struct flow *flow_next(struct plane *plane, const struct port *in, struct flow *previous)
{
    struct flow first = {.in = *in};
    struct flow *next =
        previous ? RB_NEXT(flow_tree, NULL, previous) : RB_NFIND(flow_tree, &plane->flows, &first);

    return next && port_compare(&next->in, in) == 0 ? next : NULL;
}

struct circuit *circuit_from(const struct plane *plane, uint32_t number)
{
    struct indexed *found = index_from(&plane->circuits, number);

    return found ? CONTAINER_OF(found, struct circuit, listed) : NULL;
}

static struct circuit *circuit_numbered(const struct plane *plane, uint32_t number)
{
    struct circuit *circuit = circuit_from(plane, number);

    return circuit && circuit->listed.number == number ? circuit : NULL;
}

void circuit_disconnect(struct plane *plane, uint32_t number)
{
    struct circuit *circuit = circuit_numbered(plane, number);

    if (!circuit)
        return;
    for (size_t i = 0; i < FLOWS; i++)
        if (circuit->flows[i].circuit)
            RB_REMOVE(flow_tree, &plane->flows, &circuit->flows[i]);
    if (circuit->device && circuit->device->selected == circuit)
        circuit->device->selected = NULL;
    if (circuit->device)
        device_release(circuit->device);
    index_remove(&plane->circuits, &circuit->listed);
    index_remove(&plane->busy, &circuit->busy);
    free(circuit);
}

void circuit_select(const struct plane *plane, uint32_t number)
{
    struct circuit *circuit = circuit_numbered(plane, number);

    if (!circuit)
        return;
    if (circuit->device && circuit->device->selected)
        circuit->device->selected->asked.selected = false;
    if (circuit->device)
        circuit->device->selected = circuit;
    circuit->asked.selected = true;
}

/* Where the cross-connect has no segment, the port is its device, or else leads nowhere. */
static bool find_port(const struct plane *plane, const struct circuit *circuit,
                      enum segment_slot slot, struct port *port, struct phrase *why)
{
    const struct switch_port *asked = &circuit->asked.ports[slot];

    if (!switch_port_exists(asked)) {
        *port = (struct port){.device = circuit->device};
        return true;
    }
    *port = (struct port){.wire = wire_named(plane, asked->link.text),
                          .packet = circuit->asked.packet,
                          .label = asked->label};
    if (port->wire)
        return !port->wire->up || wire_open(port->wire, why);
    *why = phrase("the fabric has not been told of a link \"%s\"", asked->link.text);
    return !*asked->link.text && (slot == FORWARD_IN || slot == REVERSE_IN);
}

static bool add_flow(struct plane *plane, struct circuit *circuit, struct flow *flow,
                     enum segment_slot in, struct phrase *why)
{
    const struct switch_port *ports = circuit->asked.ports;

    if (!switch_port_exists(&ports[in]) && !switch_port_exists(&ports[in + 1]))
        return true;
    if (!find_port(plane, circuit, in, &flow->in, why) ||
        !find_port(plane, circuit, in + 1, &flow->out, why))
        return false;
    flow->circuit = circuit;
    RB_INSERT(flow_tree, &plane->flows, flow);
    return true;
}

bool circuit_connect(struct plane *plane, const struct cross_connect *asked, struct phrase *why)
{
    struct circuit *circuit = calloc(1, sizeof *circuit);

    circuit_disconnect(plane, asked->number);
    if (!circuit || !index_insert(&plane->circuits, &circuit->listed, asked->number)) {
        free(circuit);
        *why = phrase("the fabric is out of memory");
        return false;
    }
    circuit->asked = *asked;
    if ((*asked->interface.text && !(circuit->device = device_take(plane, asked, why))) ||
        !add_flow(plane, circuit, &circuit->flows[FLOW_FORWARD], FORWARD_IN, why) ||
        !add_flow(plane, circuit, &circuit->flows[FLOW_REVERSE], REVERSE_IN, why)) {
        circuit_disconnect(plane, asked->number);
        return false;
    }
    if (asked->selected)
        circuit_select(plane, asked->number);
    return true;
}
