/*
 * The wavelengths of a graph's links as sets of bits. Each physical wavelength, or flexi-grid slot
 * of the wanted width, has one number, whatever each link's grid calls it.
 */
#pragma once

#include "te/path/graph.h"

struct spectrum;

/* For any but a lambda LSP, every arc has the same single wavelength. NULL when out of memory. */
struct spectrum *spectrum_new(const struct graph *graph);
void spectrum_free(struct spectrum *spectrum);

/* The size of every set. */
size_t spectrum_words(const struct spectrum *spectrum);
void spectrum_fill(const struct spectrum *spectrum, uint64_t *set);
/* Keeps those that are free on the arc and, unless it is NULL, match the label. False if none. */
bool spectrum_narrow(struct spectrum *spectrum, const struct arc *arc, const struct label *only,
                     uint64_t *set);
/* Adds the arc's labels for the set to an empty list, lowest first. False when out of memory. */
bool spectrum_labels(const struct spectrum *spectrum, const struct arc *arc, const uint64_t *set,
                     struct label_list *labels);
