#include "app/decode/drawing.h"

static void add_column(struct ladder *ladder, const struct routers *routers,
                       const struct address *address)
{
    ladder_column(ladder, router_name(routers, address).text,
                  router_other_addresses(routers, address).text);
}

/* Those of the Paths come first, so that LSPs run from left to right. */
static void add_columns(struct ladder *ladder, const struct recording *recording,
                        const struct routers *routers, bool of_paths)
{
    for (size_t i = 0; i < recording->count && i < DRAWN_MAX_ROWS; i++) {
        const struct recorded *message = recording->messages[i];
        if (recorded_is(message, MESSAGE_PATH) == of_paths) {
            add_column(ladder, routers, &message->from);
            add_column(ladder, routers, &message->to);
        }
    }
}

struct ladder *draw_recording(const struct recording *recording, const struct routers *routers)
{
    struct ladder *ladder = ladder_new(DRAWN_MAX_ROWS);

    if (!ladder)
        return NULL;
    add_columns(ladder, recording, routers, true);
    add_columns(ladder, recording, routers, false);
    for (size_t i = 0; i < recording->count; i++) {
        const struct recorded *message = recording->messages[i];
        const struct phrase from = router_name(routers, &message->from);
        const struct phrase to = router_name(routers, &message->to);
        const struct ladder_arrow arrow = {
            .time = message->captured.time - recording->messages[0]->captured.time,
            .from = from.text,
            .to = to.text,
            .packet = &message->captured.packet,
            .frame = message->captured.frame,
            .mark = message->breaks_a_must ? MARK_BAD
                    : message->remark      ? MARK_WARN
                                           : MARK_NONE,
            .remark = message->remark,
        };
        ladder_packet(ladder, &arrow);
    }
    return ladder;
}
