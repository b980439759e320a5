#include "app/decode/labels.h"

#include "rsvp/wire/message.h"
#include "te/label/space.h"

/* RFC 6205 section 3.2 and RFC 7699 section 4.1. */
enum { GRID_SHIFT = 29, GRID_CWDM = 2, GRID_FLEXI = 3, FLEXI_GRID_LABEL_SIZE = 8 };

static struct session_labels *slot_of(struct label_context *context, const struct session_key *key)
{
    const uint32_t hash = (address_id(&key->endpoint) * 257 + address_id(&key->extended_id)) * 8191;

    return &context->remembered[(hash + key->tunnel_id) % REMEMBERED_SESSIONS];
}

static bool same_session(const struct session_key *a, const struct session_key *b)
{
    return a->tunnel_id == b->tunnel_id && address_equal(&a->endpoint, &b->endpoint) &&
           address_equal(&a->extended_id, &b->extended_id);
}

void labels_start_message(struct label_context *context, struct span objects)
{
    struct object session;
    struct object request;
    struct object tspec;

    context->current = (struct session_labels){0};
    if (!find_object(objects, CLASS_SESSION, &session))
        return;
    if (find_object(objects, CLASS_LABEL_REQUEST, &request))
        *slot_of(context, &session.session) = (struct session_labels){
            .key = session.session,
            .requested = true,
            .switching = request.label_request.switching,
            .flexi_grid = find_object(objects, CLASS_SENDER_TSPEC, &tspec) &&
                          tspec.spec.traffic.kind == TRAFFIC_FLEXI_GRID,
        };
    labels_note_object(context, &session);
}

/* A Notify may list several sessions. */
void labels_note_object(struct label_context *context, const struct object *object)
{
    if (object->class_num != CLASS_SESSION)
        return;

    const struct session_labels *slot = slot_of(context, &object->session);
    context->current =
        same_session(&slot->key, &object->session) ? *slot : (struct session_labels){0};
}

size_t labels_size(const struct label_context *context)
{
    return context->current.flexi_grid ? FLEXI_GRID_LABEL_SIZE : sizeof(uint32_t);
}

static enum label_kind kind_of(const struct session_labels *session, const struct label *label)
{
    const uint32_t grid = label_word(label) >> GRID_SHIFT;

    if (label->type != LABEL_GENERALIZED)
        return label->type == LABEL_MPLS       ? LABELS_PACKET
               : label->type == LABEL_WAVEBAND ? LABELS_WAVEBAND
                                               : LABELS_FREEFORM;
    if (!session->requested)
        return LABELS_FREEFORM;
    switch (session->switching) {
    case SWITCHING_LSC:
        return grid == GRID_FLEXI  ? LABELS_FLEXI_GRID
               : grid == GRID_CWDM ? LABELS_CWDM
                                   : LABELS_DWDM;
    case SWITCHING_TDM:
        return LABELS_SONET;
    case SWITCHING_FSC:
        return LABELS_PORT;
    default:
        return switching_is_packet(session->switching) ? LABELS_PACKET : LABELS_FREEFORM;
    }
}

struct phrase labels_text(const struct label_context *context, const struct label *label)
{
    return label_text(kind_of(&context->current, label), label);
}
