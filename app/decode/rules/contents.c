/* Rules about the fields of one object. */
#include "app/decode/rules/trial.h"
#include "rsvp/wire/subobject.h"

enum { STYLE_RESERVED = 0x00ffffe0, REQUEST_ATM = 2, REQUEST_FRAME_RELAY = 3 };

static const struct reserved_field {
    uint8_t class_num, ctype;
    uint8_t word; /* of the contents */
    uint32_t mask;
    const char *reference;
} reserved_fields[] = {
    /* Those of SESSION have become the short Call ID of RFC 4974. */
    {CLASS_SENDER_TEMPLATE, 7, 1, 0xffff0000, RFC(3209, "4.6.2.1")},
    {CLASS_SENDER_TEMPLATE, 8, 4, 0xffff0000, RFC(3209, "4.6.2.2")},
    {CLASS_FILTER_SPEC, 7, 1, 0xffff0000, RFC(3209, "4.6.3.1")},
    {CLASS_FILTER_SPEC, 8, 4, 0xffff0000, RFC(3209, "4.6.3.2")},
    {CLASS_LABEL_REQUEST, 1, 0, 0xffff0000, RFC(3209, "4.2.1")},
    {CLASS_INTEGRITY, 1, 0, 0x00ff0000, RFC(2747, "4.1")},
    {CLASS_MESSAGE_ID_ACK, 1, 0, 0xff000000, RFC(2961, "4.3")},
    {CLASS_MESSAGE_ID_ACK, 2, 0, 0xff000000, RFC(2961, "4.3")},
    {CLASS_MESSAGE_ID_LIST, 1, 0, 0xff000000, RFC(2961, "5.1")},
    {CLASS_LABEL_SET, 1, 0, 0x00ffc000, RFC(3471, "3.5.1")},
    {CLASS_ACCEPTABLE_LABEL_SET, 1, 0, 0x00ffc000, RFC(3471, "3.5.1")},
    {CLASS_PROTECTION, 1, 0, 0x7fffffc0, RFC(3471, "7.1")},
    {CLASS_PROTECTION, 2, 0, 0x0fc0ffc0, RFC(4872, "14.1")},
    /* Later RFCs have given out the low bits of these two one by one, so those are left alone. */
    {CLASS_ADMIN_STATUS, 1, 0, 0x7fff0000, RFC(3471, "8.1")},
    {CLASS_CAPABILITY, 1, 0, 0xffffff00, RFC(5063, "4.2")},
};

static uint32_t word_of(const struct object *object, size_t word)
{
    struct reader reader = {.rest = object->raw};

    read_span(&reader, OBJECT_HEADER_SIZE + word * sizeof(uint32_t));
    return read_u32(&reader);
}

static void judge_reserved(const struct trial *trial, const struct object *object)
{
    for (size_t i = 0; i < COUNT_OF(reserved_fields); i++) {
        const struct reserved_field *field = &reserved_fields[i];

        if (field->class_num != object->class_num || field->ctype != object->ctype)
            continue;

        const uint32_t set = word_of(object, field->word) & field->mask;
        if (set)
            violate(trial, RULE_RESERVED_BITS, field->reference, "%s has reserved bits 0x%08x",
                    object_class_name(object->class_num), set);
    }
}

static void judge_style(const struct trial *trial, const struct object *object)
{
    const uint32_t style = object->style;
    const uint32_t reserved = word_of(object, 0) & STYLE_RESERVED;

    if (reserved)
        violate(trial, RULE_UNASSIGNED_BITS, "RFC 2205 appendix A.7",
                "STYLE has reserved bits 0x%x", reserved);
    /* A ResvErr may be quoting the style that it refuses. */
    if (trial->type == MESSAGE_RESV_ERR)
        return;
    if (style == STYLE_WILDCARD && trial_has(trial, CLASS_FILTER_SPEC))
        violate(trial, RULE_STYLE, RFC(2205, "3.1.4"), "a wildcard style has a FILTER_SPEC");
    else if (style != STYLE_WILDCARD && style != STYLE_FIXED_FILTER &&
             style != STYLE_SHARED_EXPLICIT)
        violate(trial, RULE_STYLE, NULL, "style 0x%02x is not defined", style);
}

static void judge_error(const struct trial *trial, const struct object *object)
{
    if (trial->type == MESSAGE_RESV_CONF && (object->error.code || object->error.value))
        violate(trial, RULE_CONFIRMATION, NULL, "a ResvConf has error %u/%u", object->error.code,
                object->error.value);
}

static void judge_hop(const struct trial *trial, const struct object *object)
{
    struct span tlvs = object->hop.tlvs;

    for (struct tlv tlv; next_tlv(&tlvs, &tlv);)
        if (tlv.type == TLV_COMPONENT_DOWNSTREAM || tlv.type == TLV_COMPONENT_UPSTREAM)
            violate(trial, RULE_COMPONENT_TLV, NULL, "RSVP_HOP has a TLV of type %u", tlv.type);
}

static struct phrase long_labels_key(const struct trial *trial)
{
    return phrase("long labels %s", session_tag(trial->objects).text);
}

/* RFC 3209 section 4.1: ATM and Frame Relay labels have the C-Type of generic ones. */
static void note_label_request(const struct trial *trial, const struct object *object)
{
    if (object->ctype == REQUEST_ATM || object->ctype == REQUEST_FRAME_RELAY)
        memory_keep(trial->memory, long_labels_key(trial), &object->ctype, sizeof object->ctype);
}

static void judge_label(const struct trial *trial, const struct object *object)
{
    if (trial->type == MESSAGE_RESV && object->ctype == LABEL_MPLS &&
        label_word(&object->label) > LABEL_LAST_PACKET &&
        !memory_recall(trial->memory, long_labels_key(trial), &(uint8_t){0}, sizeof(uint8_t)))
        violate(trial, RULE_LABEL_RANGE, NULL, "label %u has more than 20 bits",
                label_word(&object->label));
}

static void judge_label_set(const struct trial *trial, const struct object *object)
{
    const struct label_set_part *part = &object->label_set;
    const size_t words = part->labels.length / sizeof(uint32_t);

    if (part->action > LABEL_SET_EXCLUDE_RANGE)
        violate(trial, RULE_LABEL_SET, NULL, "label set action %u is not defined", part->action);
    else if (part->action >= LABEL_SET_INCLUDE_RANGE && (words == 0 || words % 2 != 0))
        violate(trial, RULE_LABEL_SET, NULL, "a range does not have two labels");
}

static void judge_attribute(const struct trial *trial, const struct object *object)
{
    const struct session_attribute *attribute = &object->attribute;
    const unsigned setup = attribute->setup_priority;
    const unsigned holding = attribute->holding_priority;

    if (setup < holding)
        violate(trial, RULE_PRIORITY_ORDER, NULL,
                "setup priority %u is higher than holding priority %u", setup, holding);
    if (attribute->name.length > 0 && attribute->name.data[attribute->name.length - 1] == '\0')
        violate(trial, RULE_NAME_LENGTH, NULL, "the name's length of %zu counts its padding",
                attribute->name.length);
}

static void judge_hello(const struct trial *trial, const struct object *object)
{
    if (object->hello.source_instance == 0)
        violate(trial, RULE_HELLO_INSTANCE, NULL, "Src_Instance is zero");
}

static void judge_protection(const struct trial *trial, const struct object *object)
{
    const struct protection *protection = &object->protection;
    const bool switches = protection->lsp_flags & (LSP_ONE_TO_N | LSP_ONE_PLUS_ONE_UNIDIRECTIONAL |
                                                   LSP_ONE_PLUS_ONE_BIDIRECTIONAL);

    if (protection->notification_only && !switches)
        violate(trial, RULE_PROTECTION_BITS, NULL,
                "the N bit is set without 1:N or 1+1 protection");
    if (protection->operational && !(switches && protection->protecting))
        violate(trial, RULE_PROTECTION_BITS, NULL,
                "the O bit is set, but not on a protecting 1:N or 1+1 LSP");
}

static void (*const judges[UINT8_MAX + 1])(const struct trial *, const struct object *) = {
    [CLASS_RSVP_HOP] = judge_hop,
    [CLASS_ERROR_SPEC] = judge_error,
    [CLASS_STYLE] = judge_style,
    [CLASS_LABEL] = judge_label,
    [CLASS_EXPLICIT_ROUTE] = judge_route,
    [CLASS_RECORD_ROUTE] = judge_route,
    [CLASS_HELLO] = judge_hello,
    [CLASS_LABEL_SET] = judge_label_set,
    [CLASS_PROTECTION] = judge_protection,
    [CLASS_ACCEPTABLE_LABEL_SET] = judge_label_set,
    [CLASS_SESSION_ATTRIBUTE] = judge_attribute,
    [CLASS_EXCLUDE_ROUTE] = judge_route,
};

void judge_contents(const struct trial *trial, const struct object *object)
{
    if (object->class_num == CLASS_LABEL_REQUEST)
        note_label_request(trial, object);
    if (object->status != OBJECT_KNOWN)
        return;
    judge_reserved(trial, object);
    if (judges[object->class_num])
        judges[object->class_num](trial, object);
}
