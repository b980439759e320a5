/* From a file, through its text, to values. Each gives NULL after a mistake that ends it. */
#pragma once

#include "app/config/value.h"

/* The file that `start` names, as UTF-8 without a byte-order mark, in the scratch memory. */
const char *document_read(struct reader *reader, const struct position *start);
/* Expands aliases and merge keys, and puts all keys but names in lower case. */
const struct value *document_parse(struct reader *reader, const struct position *start,
                                   const char *text);

/* The top-level keys of a network file that the others do not need whole. */
enum section { SECTION_NODES, SECTION_LINKS, SECTION_TUNNELS, SECTION_SCENARIO, SECTIONS };

extern const char *const section_keys[SECTIONS];

/*
 * As document_parse, for a whole file. A node, link, tunnel or scenario that is not valid YAML is
 * left out after a complaint, with its words excused and its section set in `damaged`.
 */
const struct value *document_salvage(struct reader *reader, const struct position *start,
                                     const char *text, bool damaged[SECTIONS]);
