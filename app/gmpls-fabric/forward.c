/*
 * Switching one frame. On a wire, a packet LSP's is MPLS-in-UDP (RFC 7510). Any other goes to
 * FRAME_PORT, as a word that holds the label's length in bytes, the label, and the IP packet. So
 * does a packet whose last label has been popped, with a length of 0.
 */
#include "app/gmpls-fabric/plane.h"

#include "rsvp/wire/cursor.h"

/* A label stack entry (RFC 3032 section 2.1). */
enum { ENTRY_SIZE = 4, LABEL_SHIFT = 12, CLASS_MASK = 0xe00, BOTTOM = 0x100, TTL_MASK = 0xff };

struct frame {
    struct span stack; /* the entries below the one that was looked up */
    struct span packet;
    uint32_t class_and_ttl; /* for the entries that are pushed */
};

static void count(struct traffic_counters *counters, const struct frame *frame, bool passed)
{
    counters->packets += passed;
    counters->bytes += passed ? frame->packet.length : 0;
    counters->errors += !passed;
}

static bool is_pushed(const struct label *label)
{
    return label_is_set(label) && label_word(label) != LABEL_IMPLICIT_NULL;
}

static void write_stack(struct writer *writer, const struct flow *flow, const struct frame *frame)
{
    const struct stack_change *change = &flow->circuit->asked.stack;
    const size_t top = is_pushed(&flow->out.label) ? 1 : 0;
    const size_t pushed = top + change->beneath_count;

    for (size_t i = 0; i < pushed; i++) {
        const uint32_t label = i < top ? label_word(&flow->out.label) : change->beneath[i - top];
        const bool last = i + 1 == pushed && frame->stack.length == 0;
        write_u32(writer, label << LABEL_SHIFT | frame->class_and_ttl | (last ? BOTTOM : 0));
    }
    write_span(writer, frame->stack);
}

static bool send_on_wire(const struct flow *flow, const struct frame *frame)
{
    const struct port *out = &flow->out;
    uint8_t buffer[UINT16_MAX];
    struct writer writer = WRITER_ON(buffer);

    if (out->packet)
        write_stack(&writer, flow, frame);
    const bool labelled = writer.length > 0;

    if (!labelled) {
        const uint8_t length = out->packet ? 0 : out->label.length;
        write_u32(&writer, length);
        write_span(&writer, (struct span){out->label.bytes, length});
    }
    write_span(&writer, frame->packet);
    const bool sent = !writer.failed && (frame->class_and_ttl & TTL_MASK) > 0 &&
                      wire_send(out->wire, labelled ? MPLS_PORT : FRAME_PORT, written(&writer));

    count(&out->wire->counted.out, frame, sent);
    return sent;
}

/* At an end with no interface, the traffic has arrived all the same. */
static bool pass(const struct flow *flow, struct frame frame)
{
    struct reader stack = {.rest = frame.stack};

    read_span(&stack, (size_t)flow->circuit->asked.stack.also_pop * ENTRY_SIZE);
    frame.stack = stack.rest;
    if (stack.failed)
        return false;
    if (flow->out.wire)
        return send_on_wire(flow, &frame);
    return frame.stack.length == 0 &&
           (!flow->out.device || device_write(flow->out.device, frame.packet));
}

static bool is_deselected(const struct flow *flow)
{
    const struct device *device = flow->out.device;

    return device && device->selected && device->selected != flow->circuit;
}

/* Unrelated LSPs share these (RFC 3032 section 2.1), so the first interface takes the packet. */
static bool is_null(const struct port *port)
{
    return port->packet && label_word(&port->label) < LABEL_FIRST_UNRESERVED;
}

/*
 * A port feeds all its flows: that is the bridge of make-before-break and of 1+1. LSPs of a tunnel
 * may share both ports, and then share the one copy too. False if the port has no flow.
 */
static bool spread(struct plane *plane, const struct port *in, const struct frame *frame)
{
    const struct flow *previous = NULL;
    bool known = false;
    bool passed = false;

    for (struct flow *flow = NULL; (flow = flow_next(plane, in, flow));) {
        known = true;
        if (is_deselected(flow) || (is_null(in) && !flow->out.device && !flow->out.wire))
            continue;
        if (!previous || port_compare(&previous->out, &flow->out) != 0)
            passed = pass(flow, *frame);
        previous = flow;
        count(&flow->counted, frame, passed);
        if (flow->circuit->busy.number == 0)
            index_insert(&plane->busy, &flow->circuit->busy, flow->circuit->listed.number);
        if (is_null(in) && flow->out.device)
            break;
    }
    return known;
}

void forward_from_device(struct device *device, struct span packet)
{
    spread(device->plane, &(struct port){.device = device},
           &(struct frame){.packet = packet, .class_and_ttl = TTL_MASK});
}

static void arrive(struct wire *wire, const struct reader *reader, bool packet, struct label label,
                   const struct frame *frame)
{
    const struct port here = {.wire = wire, .packet = packet, .label = label};
    const struct port anywhere = {.packet = true, .label = label};

    count(&wire->counted.in, frame, !reader->failed);
    if (!reader->failed && !spread(wire->plane, &here, frame) &&
        !(packet && spread(wire->plane, &anywhere, frame)))
        wire->counted.unknown_labels++;
}

void forward_labelled(struct wire *wire, struct span bytes)
{
    struct reader reader = {.rest = bytes};
    const uint32_t top = read_u32(&reader);
    const uint32_t ttl = top & TTL_MASK;
    struct frame frame = {.stack.data = reader.rest.data,
                          .class_and_ttl = (top & CLASS_MASK) | (ttl > 0 ? ttl - 1 : 0)};

    for (uint32_t entry = top; !(entry & BOTTOM) && !reader.failed; entry = read_u32(&reader))
        frame.stack.length += ENTRY_SIZE;
    frame.packet = read_rest(&reader);
    arrive(wire, &reader, true, label_from_word(LABEL_MPLS, top >> LABEL_SHIFT), &frame);
}

void forward_framed(struct wire *wire, struct span bytes)
{
    struct reader reader = {.rest = bytes};
    const uint32_t length = read_u32(&reader);
    struct label label = {0};

    reader.failed |= length % 4 != 0 || length > LABEL_MAX_SIZE;
    while (!reader.failed && label.length < length)
        label_append(&label, read_u32(&reader));
    arrive(wire, &reader, length == 0,
           length == 0 ? label_from_word(LABEL_MPLS, LABEL_IMPLICIT_NULL) : label,
           &(struct frame){.packet = read_rest(&reader), .class_and_ttl = TTL_MASK});
}
