#include "tests/support/story/tamper.h"

#include "tests/support/story/peer.h"

#include <string.h>

static struct {
    const char *from;
    uint8_t type;
    void (*edit)(struct draft *draft);
} tampering;

struct draft draft_copy(const struct sent *sent)
{
    return draft_from(&sent->packet);
}

static bool replace(struct story *story, const struct sent *sent)
{
    if (sent->message.type != tampering.type || strcmp(sent->from, tampering.from) != 0)
        return false;
    struct draft draft = draft_copy(sent);

    tampering.edit(&draft);
    hand_over(story, sent->to, &draft);
    return true;
}

void tamper_with(struct story *story, const char *from, uint8_t type,
                 void (*edit)(struct draft *draft))
{
    tampering.from = from;
    tampering.type = type;
    tampering.edit = edit;
    story->loses = replace;
}
