/* Rules about how a message travels: its IP and RSVP headers, and the hops that it names. */
#include "app/decode/rules/trial.h"
#include "rsvp/wire/subobject.h"

enum { RESERVED_BYTE_AT = 5 };

/* Any wider prefix may hold router IDs, between which a Hello may cross other routers. */
static bool is_across_one_link(const struct packet *packet)
{
    const unsigned bits = 8 * (unsigned)address_size(&packet->source) - 2;

    return address_in_prefix(&packet->source, &packet->destination, bits);
}

/*
 * RFC 3473 section 10.2 lets a Path go straight to the neighbour, so only one that is addressed
 * to the endpoint, with a strict route through other routers, is sure to need the option.
 */
static bool passes_other_routers(const struct trial *trial)
{
    struct object session;
    struct object route;
    struct subobject subobject;
    unsigned hops = 0;

    if (!find_object(trial->objects, CLASS_SESSION, &session) ||
        !address_equal(&session.session.endpoint, &trial->packet->destination) ||
        !find_object(trial->objects, CLASS_EXPLICIT_ROUTE, &route))
        return false;
    while (next_subobject(&route.subobjects, ROUTE_EXPLICIT, &subobject))
        hops += subobject.kind == SUBOBJECT_HOP && !subobject.loose &&
                !address_equal(&subobject.hop.address, &session.session.endpoint);
    /* The tail itself may have two: the incoming interface and an egress. */
    return hops > 2;
}

static void judge_ip_header(const struct trial *trial)
{
    const struct packet *packet = trial->packet;
    const uint8_t send_ttl = trial->shown->message.send_ttl;

    if (packet->ttl > send_ttl)
        violate(trial, RULE_SEND_TTL, NULL, "Send_TTL is %u, but the IP TTL is %u", send_ttl,
                packet->ttl);
    if (trial->type == MESSAGE_HELLO && packet->ttl > 1 && is_across_one_link(packet))
        violate(trial, RULE_HELLO_TTL, NULL, "a Hello to an immediate neighbour has IP TTL %u",
                packet->ttl);
    if (trial->type == MESSAGE_PATH && !packet->router_alert && passes_other_routers(trial))
        violate(trial, RULE_ROUTER_ALERT, NULL, "a Path to the endpoint has no Router Alert");
    if (trial->type == MESSAGE_BUNDLE && packet->router_alert)
        violate(trial, RULE_NEEDLESS_ROUTER_ALERT, NULL, "a Bundle has Router Alert");
    if (trial->type == MESSAGE_NOTIFY && packet->router_alert)
        violate(trial, RULE_NEEDLESS_ROUTER_ALERT, RFC(3473, "4.3.1"), "a Notify has Router Alert");
}

void judge_headers(const struct trial *trial)
{
    const struct message *message = &trial->shown->message;

    if (message->bad_checksum)
        violate(trial, RULE_CHECKSUM, NULL, "the checksum is wrong");
    if (message->flags & ~MESSAGE_REFRESH_REDUCTION)
        violate(trial, RULE_UNASSIGNED_BITS, NULL, "the header has reserved flags 0x%x",
                message->flags & ~MESSAGE_REFRESH_REDUCTION);
    if (message->whole.data[RESERVED_BYTE_AT] != 0)
        violate(trial, RULE_UNASSIGNED_BITS, NULL, "the header's reserved byte is not zero");
    if (!trial->shown->bundled && !trial->shown->captured->over_udp)
        judge_ip_header(trial);
}

/* Each hop sends an LSP's Path and PathTear with its own addresses or TTL. */
static struct phrase way_key(const struct trial *trial)
{
    return phrase("way %s %s %s %u", lsp_tag(trial->objects).text,
                  address_text(&trial->packet->source).text,
                  address_text(&trial->packet->destination).text, trial->packet->ttl);
}

static struct phrase handle_key(struct phrase lsp, const struct address *upstream)
{
    return phrase("handle %s %s", lsp.text, address_text(upstream).text);
}

static void judge_handle(const struct trial *trial, uint32_t returned)
{
    struct phrase lsp;
    uint32_t given;

    for (struct span rest = trial->objects; next_lsp_tag(trial->objects, &rest, &lsp);)
        if (memory_recall(trial->memory, handle_key(lsp, &trial->packet->destination), &given,
                          sizeof given) &&
            given != returned)
            violate(trial, RULE_HANDLE, NULL, "the handle is %u, but the Path's was %u", returned,
                    given);
}

/* A hop that has sent this LSP's Path may tear it down, whichever Path came by that way last. */
static void judge_tear(const struct trial *trial, const struct address *hop)
{
    struct address named;
    uint32_t handle;

    if (!memory_recall(trial->memory, handle_key(lsp_tag(trial->objects), hop), &handle,
                       sizeof handle) &&
        memory_recall(trial->memory, way_key(trial), &named, sizeof named))
        violate(trial, RULE_TEAR_HOP, NULL, "the hop is %s, but the Path's was %s",
                address_text(hop).text, address_text(&named).text);
}

void judge_against_path(const struct trial *trial)
{
    struct object object;

    if (!find_object(trial->objects, CLASS_RSVP_HOP, &object))
        return;

    const struct rsvp_hop *hop = &object.hop;
    if (trial->type == MESSAGE_PATH) {
        memory_keep(trial->memory, way_key(trial), &hop->address, sizeof hop->address);
        memory_keep(trial->memory, handle_key(lsp_tag(trial->objects), &hop->address), &hop->handle,
                    sizeof hop->handle);
    } else if (trial->type == MESSAGE_PATH_TEAR) {
        judge_tear(trial, &hop->address);
    } else if (trial->type == MESSAGE_RESV) {
        judge_handle(trial, hop->handle);
    }
}
