#include "tests/support/story/lasting_switch.h"

#include "te/tunnel/session.h"

static void take_out(void *context, uint32_t number)
{
    struct lasting_switch *lasting = context;

    for (size_t i = 0; i < lasting->count; i++) {
        if (lasting->kept[i].number == number) {
            lasting->kept[i] = lasting->kept[--lasting->count];
            lasting->changes++;
        }
    }
}

static enum switch_answer put_in(void *context, const struct cross_connect *cross_connect)
{
    struct lasting_switch *lasting = context;

    take_out(lasting, cross_connect->number);
    if (lasting->count == COUNT_OF(lasting->kept))
        return SWITCH_REFUSED;
    struct cross_connect *kept = &lasting->kept[lasting->count++];

    *kept = *cross_connect;
    /* As over the switch protocol. */
    for (enum segment_slot slot = FORWARD_IN; slot < SEGMENT_SLOTS; slot++)
        kept->ports[slot].label.type = kept->packet ? LABEL_MPLS : LABEL_GENERALIZED;
    lasting->changes++;
    return SWITCH_CONNECTED;
}

static void choose(void *context, uint32_t number)
{
    struct lasting_switch *lasting = context;
    const struct cross_connect *chosen = lasting_find(lasting, number);

    for (size_t i = 0; chosen && i < lasting->count; i++)
        if (session_key_compare(&lasting->kept[i].session, &chosen->session) == 0)
            lasting->kept[i].selected = &lasting->kept[i] == chosen;
}

const struct cross_connect *lasting_find(const struct lasting_switch *lasting, uint32_t number)
{
    for (size_t i = 0; i < lasting->count; i++)
        if (lasting->kept[i].number == number)
            return &lasting->kept[i];
    return NULL;
}

void start_on_switch(struct story *story, const char *node, struct lasting_switch *lasting)
{
    start_node(story, node,
               &(struct switch_driver){.context = lasting,
                                       .connect = put_in,
                                       .disconnect = take_out,
                                       .select = choose,
                                       .lists = true});
    const struct lasting_switch listing = *lasting;

    if (!lasting->slow)
        switch_listed(node_in(story, node), listing.kept, listing.count);
}
