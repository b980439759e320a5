/* The first label of a space as a physical quantity (RFC 6205 section 3, RFC 7699 section 4.1). */
#include "te/label/grid.h"

struct scale {
    int64_t anchor, step;
};

static struct scale scale_of(const struct label_space *space)
{
    switch (space->kind) {
    case LABELS_DWDM:
    case LABELS_WAVEBAND:
        return (struct scale){ANCHOR_MHZ, space->spacing_mhz};
    case LABELS_FLEXI_GRID:
        return (struct scale){ANCHOR_MHZ, SLICE_MHZ};
    case LABELS_CWDM:
        return (struct scale){CWDM_ANCHOR_NM, CWDM_STEP_NM};
    default:
        return (struct scale){0, 1};
    }
}

uint32_t label_space_start(const struct label_space *space)
{
    const struct scale scale = scale_of(space);

    return (uint32_t)(scale.anchor + space->first * scale.step);
}

bool label_space_set_start(struct label_space *space, uint32_t start)
{
    const struct scale scale = scale_of(space);

    if (scale.step == 0 || (start - scale.anchor) % scale.step != 0)
        return false;
    space->first = (start - scale.anchor) / scale.step;
    return true;
}
