/* The pictures of one moment. */
#pragma once

#include "app/scenario/page/album.h"
#include "app/scenario/page/layout.h"

/* The classes t0 and up. */
enum { TUNNEL_COLOURS = 10 };

static inline struct phrase colour_class(size_t tunnel)
{
    return phrase("t%zu", tunnel % TUNNEL_COLOURS);
}

/* The nodes and links, with a coloured strand for each LSP. */
void draw_map(struct markup *page, const struct topology *topology, const struct plane *plane,
              const struct moment *moment);
/* A table of the links that have labels in use, and where in the band those are. */
void draw_spectrum(struct markup *page, const struct moment *moment);
