/* MplsIndexType (RFC 3813) in the rows of static LSPs. The single zero octet names nothing. */
#pragma once

#include "mib/write/writer.h"

struct static_name static_name_of(struct span octets);
/* The one at that position of an index that is made of them. */
struct static_name static_name_at(const struct mib_index *index, size_t position);
struct mib_value static_name_value(const struct static_name *name);
void static_name_append(struct mib_index *index, const struct static_name *name);

struct static_key static_key_of(const struct mib_index *index);
struct mib_index static_key_index(const struct static_key *key);

/* For a writer: the index's first object is a name that signalling does not use. */
enum mib_status admits_static_name(const struct node *node, const struct mib_index *index,
                                   struct phrase *why);
/* For an IndexNext object: four octets that no row of the writer starts with. */
struct mib_value free_static_name(const struct node *node, const struct mib_writer *writer);
