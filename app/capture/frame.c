#include "app/capture/frame.h"

#include "rsvp/wire/cursor.h"

#include <pcap/dlt.h>

enum ethertype {
    TYPE_IPV4 = 0x0800,
    TYPE_IPV6 = 0x86dd,
    TYPE_VLAN = 0x8100,
    TYPE_PROVIDER_VLAN = 0x88a8,
    TYPE_OLD_PROVIDER_VLAN = 0x9100,
    TYPE_MPLS = 0x8847,
};

enum { BOTTOM_OF_STACK = 0x100 }; /* RFC 3032 section 2.1 */

static const struct link_layer {
    int link_type;
    uint8_t header_size;
    bool has_ethertype;
    uint8_t ethertype_at;
} layers[] = {
    {DLT_EN10MB, 14, true, 12}, {DLT_LINUX_SLL, 16, true, 14}, {DLT_LINUX_SLL2, 20, true, 0},
    {DLT_RAW, 0, false, 0},     {DLT_IPV4, 0, false, 0},       {DLT_IPV6, 0, false, 0},
    {DLT_NULL, 4, false, 0},    {DLT_LOOP, 4, false, 0},
};

static const struct link_layer *layer_of(int link_type)
{
    for (size_t i = 0; i < COUNT_OF(layers); i++)
        if (layers[i].link_type == link_type)
            return &layers[i];
    return NULL;
}

bool link_type_is_known(int link_type)
{
    return layer_of(link_type) != NULL;
}

struct span frame_payload(int link_type, struct span frame)
{
    const struct link_layer *layer = layer_of(link_type);
    struct reader payload = {.rest = frame};
    struct reader header = {.rest = read_span(&payload, layer->header_size)};

    if (!layer->has_ethertype)
        return payload.rest;
    read_span(&header, layer->ethertype_at);

    uint16_t type = read_u16(&header);
    while (type == TYPE_VLAN || type == TYPE_PROVIDER_VLAN || type == TYPE_OLD_PROVIDER_VLAN)
        type = (uint16_t)read_u32(&payload);
    if (type == TYPE_MPLS) {
        while (!payload.failed && !(read_u32(&payload) & BOTTOM_OF_STACK))
            continue;
        return payload.rest;
    }
    return type == TYPE_IPV4 || type == TYPE_IPV6 ? payload.rest : (struct span){0};
}
