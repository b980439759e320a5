/* The labels that a link can carry, and what each of them means. */
#pragma once

#include "te/label/label.h"
#include "te/traffic.h"

enum label_kind {
    LABELS_NONE,
    LABELS_PACKET,     /* RFC 3032 */
    LABELS_DWDM,       /* RFC 6205 section 3.2 */
    LABELS_CWDM,       /* RFC 6205 section 3.3 */
    LABELS_FLEXI_GRID, /* RFC 7699 */
    LABELS_WAVEBAND,   /* RFC 3471 section 3.3 */
    LABELS_PORT,       /* RFC 3471 section 3.2.1.1: ports, fibres, or wavelengths by local number */
    LABELS_SONET,      /* RFC 4606 section 3 */
    LABELS_FREEFORM,
};

/* The most labels, slices or containers that a space other than the packet space has. */
enum { LABEL_SPACE_MAX = 4096 };

/*
 *   kind        first                       count                 other
 *   PACKET      lowest label                labels
 *   DWDM        n of the lowest channel     channels              spacing_mhz
 *   CWDM        n of the shortest channel   channels
 *   FLEXI_GRID  the lower band edge, in     6.25 GHz slices
 *               6.25 GHz from 193.1 THz
 *   WAVEBAND    n of the lowest channel     bands                 spacing_mhz, band_size
 *   PORT        lowest number               ports
 *   SONET       -                           AUG-1s (STS-3s)
 *   FREEFORM    -                           labels                listed
 */
struct label_space {
    enum label_kind kind;
    int64_t first;
    uint32_t count;
    uint32_t spacing_mhz;
    uint32_t band_size;   /* channels in each band */
    struct label *listed; /* owned by the space's link */
};

/* False, with the reason, if the space's parameters are impossible. */
bool label_space_check(const struct label_space *space, struct phrase *why);
bool label_space_equal(const struct label_space *a, const struct label_space *b);

enum traffic_verdict { TRAFFIC_FITS, TRAFFIC_UNSUPPORTED, TRAFFIC_MALFORMED };

/* Whether an empty link of this space could carry such traffic. */
enum traffic_verdict label_space_carries(const struct label_space *space,
                                         const struct traffic *traffic);
/* With NULL for the traffic, the label only has to lie within the space. */
bool label_space_contains(const struct label_space *space, const struct traffic *traffic,
                          const struct label *label);
/* Whether two labels of the space need some of the same spectrum, time slots or port. */
bool labels_overlap(const struct label_space *space, const struct label *a,
                    const struct traffic *a_traffic, const struct label *b,
                    const struct traffic *b_traffic);

/*
 * RFC 3473 section 2.6.1: the label of `to` for the same physical wavelength, as a 100 GHz grid
 * names a channel of a 50 GHz grid differently. False if `to` has none, or `from` lacks the label.
 * A wavelength gets the spacing of `to`, and its Identifier, the sender's own business, becomes 0.
 */
bool label_translate(const struct label_space *from, const struct label *label,
                     const struct label_space *to, struct label *translated);
/* Whether two labels are equal, or are two names for one thing in the space. */
bool labels_alike(const struct label_space *space, const struct label *a, const struct label *b);

/*
 * Whether the label lies between two others, inclusive, in the physical order of its kind (n is
 * signed, so bytes do not compare). A bound of all zeros is no bound (RFC 3471 section 3.5.1).
 */
bool label_in_range(enum label_kind kind, const struct label *label, const struct label *low,
                    const struct label *high);

/* As people read it: "193.15THz", "1551nm", "port 7". Hexadecimal if it is not of that kind. */
struct phrase label_text(enum label_kind kind, const struct label *label);
/*
 * Reads what label_text writes, "1552.12nm", or a raw label. False, with the reason. A raw label,
 * hexadecimal or decimal, is taken as it is; any other must be in the space and fit the traffic.
 */
bool label_parse(const struct label_space *space, const struct traffic *traffic, const char *text,
                 struct label *label, struct phrase *why);
/* "40 channels of 50GHz from 193.1THz". */
struct phrase label_space_text(const struct label_space *space);
/* Sets `first` from "193.1THz" or "1471nm", once the kind and spacing are set. False, with the
 * reason. */
bool label_space_parse_first(struct label_space *space, const char *text, struct phrase *why);
/*
 * Where a space starts, as one number: MHz on a frequency grid, nm for CWDM, else `first`. Setting
 * it, once the kind and spacing are set, gives false if it is off the grid.
 */
uint32_t label_space_start(const struct label_space *space);
bool label_space_set_start(struct label_space *space, uint32_t start);
