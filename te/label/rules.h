/*
 * What each kind of label supplies to space.c, notation.c and pool.c. Private to te/label.
 *
 * Every space is a row of cells: packet labels, channels, slices of spectrum, or time slots. A kind
 * only maps labels to cells and back, so containment, overlap and pools are written once.
 */
#pragma once

#include "te/label/bitmap.h"
#include "te/label/space.h"

enum { LABEL_MAX_WORDS = LABEL_MAX_SIZE / 4 };

/* Where one component of a label lies. Only a SONET/SDH label has several components. */
struct place {
    struct run held;
    /* Cells that must stay empty too: other ways to structure the same container. */
    struct run rivals[3];
};

/* A row with a NULL member gets the behaviour in brackets. */
struct label_rules {
    const char *unit; /* what the space's count counts, in the singular */
    uint32_t most;
    uint32_t cells_each;
    enum label_type type;

    /* The parameters other than the count. [Any will do.] */
    bool (*check)(const struct label_space *space, struct phrase *why);
    /* For well-formed traffic. [Token buckets only.] */
    bool (*carries)(const struct label_space *space, const struct traffic *traffic);
    /* How many components a label for such traffic has. [One.] */
    size_t (*components)(const struct traffic *traffic);

    /*
     * Fills a place for each component and says how many, or 0 if the label is not in the space.
     * The traffic is one that the space carries, or NULL for any.
     */
    size_t (*locate)(const struct label_space *space, const struct traffic *traffic,
                     const struct label *label, struct place *places);
    /* The first component that starts at or after the cell, which is in the space. */
    bool (*next)(const struct label_space *space, const struct traffic *traffic, uint32_t cell,
                 struct label *component, struct place *place);
    /* Rewrites a label of `from` as `to` would name it. [Unchanged, within one kind.] */
    bool (*translate)(const struct label_space *from, const struct label_space *to,
                      struct label *label);
    /* The position in physical order. False if it is not of this kind. [Its bytes give it.] */
    bool (*rank)(const struct label *label, int64_t *rank);

    /* False if it is not of this kind. [Hexadecimal.] */
    bool (*print)(const struct label *label, struct phrase *text);
    /* *why holds a general reason, which a better one may replace. [Raw labels only.] */
    bool (*parse)(const struct label_space *space, const struct traffic *traffic, const char *text,
                  struct label *label, struct phrase *why);
    const char *example;
    /* What follows "40 channels". [Nothing.] */
    struct phrase (*describe)(const struct label_space *space);
    /* Takes *why as `parse` does. [The kind has no `first`.] */
    bool (*parse_first)(const struct label_space *space, const char **text, int64_t *first,
                        struct phrase *why);
    const char *first_example;
};

extern const struct label_rules packet_rules, port_rules, freeform_rules, dwdm_rules, cwdm_rules,
    flexi_grid_rules, waveband_rules, sonet_rules;

const struct label_rules *label_rules_of(enum label_kind kind);

/* As `locate`, for any traffic and label. `places` has room for LABEL_MAX_WORDS. */
size_t label_locate(const struct label_space *space, const struct traffic *traffic,
                    const struct label *label, struct place *places);
/* Whether a place and any of the others exclude each other. */
bool place_conflicts(const struct place *place, const struct place *others, size_t count);
/* For `locate`: one place of so many cells. Gives 1, or 0 if they are not all in the space. */
size_t place_cells(const struct label_space *space, int64_t start, uint32_t length,
                   struct place *place);
