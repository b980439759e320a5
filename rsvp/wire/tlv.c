/* The TLVs of the IF_ID objects (RFC 3471 section 9.1.1). */
#include "rsvp/wire/subobject.h"

enum { TLV_HEADER_SIZE = 4 };

/* The length counts the header, but not the padding. */
static bool take_tlv(struct span *tlvs, uint16_t *type, struct span *value)
{
    struct reader reader = {.rest = *tlvs};

    *type = read_u16(&reader);
    const size_t length = read_u16(&reader);
    if (length < TLV_HEADER_SIZE)
        return false;
    *value = read_span(&reader, length - TLV_HEADER_SIZE);
    read_span(&reader, padding_after(length));
    if (!reader.failed)
        *tlvs = reader.rest;
    return !reader.failed;
}

bool tlvs_are_whole(struct span tlvs)
{
    uint16_t type;
    struct span value;

    while (take_tlv(&tlvs, &type, &value))
        continue;
    return tlvs.length == 0;
}

static bool read_interface(uint16_t type, struct span value, struct hop *interface)
{
    struct reader reader = {.rest = value};
    struct address address;

    switch (type) {
    case TLV_IPV4:
    case TLV_INCOMING_IPV4:
        address = read_address(&reader, ADDRESS_IPV4);
        *interface = hop_of_address(&address);
        break;
    case TLV_IPV6:
    case TLV_INCOMING_IPV6:
        address = read_address(&reader, ADDRESS_IPV6);
        *interface = hop_of_address(&address);
        break;
    case TLV_IF_INDEX:
    case TLV_COMPONENT_DOWNSTREAM:
    case TLV_COMPONENT_UPSTREAM:
    case TLV_INCOMING_IF_INDEX:
        address = read_address(&reader, ADDRESS_IPV4);
        *interface =
            (struct hop){.kind = HOP_UNNUMBERED, .address = address, .number = read_u32(&reader)};
        break;
    default:
        return false;
    }
    return !reader.failed && reader.rest.length == 0;
}

bool next_tlv(struct span *tlvs, struct tlv *tlv)
{
    if (!take_tlv(tlvs, &tlv->type, &tlv->value))
        return false;
    tlv->names_interface = read_interface(tlv->type, tlv->value, &tlv->interface);
    if (!tlv->names_interface)
        tlv->interface = (struct hop){0};
    return true;
}

void write_interface_tlv(struct writer *writer, const struct hop *interface)
{
    const size_t start = writer->length;

    if (interface->kind == HOP_UNNUMBERED) {
        write_u32(writer, TLV_IF_INDEX << 16);
        write_u32(writer, address_id(&interface->address));
        write_u32(writer, interface->number);
    } else {
        write_u16(writer, interface->address.family == ADDRESS_IPV6 ? TLV_IPV6 : TLV_IPV4);
        write_u16(writer, 0);
        write_address(writer, &interface->address);
    }
    rewrite_u16(writer, start + 2, writer->length - start);
}
