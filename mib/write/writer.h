/*
 * How a table lets managers make rows. Its `struct mib_rows` names a writer, and its read-create
 * columns say when they may be written. The engine does all that RFC 2579 and RFC 3416 ask, and
 * leaves the writer to say whether a row makes sense, and to put it into effect.
 */
#pragma once

#include "mib/write/row.h"

/* What one SET does to one row. */
struct mib_change {
    struct node *node;
    const struct managed_row *before; /* NULL if it is new */
    const struct managed_row *after;  /* NULL if it goes; `before` if only what it needs changes */
    const struct mib_change *first, *next; /* all of the SET's, by rank and index */
    bool *signalled; /* set by whoever may have sent RSVP messages; the SET then stands */
};

/* Whether a manager is putting the row into service. A stored one merely carries on. */
bool change_is_start(const struct mib_change *change);

/* Why not. It starts as inconsistentValue, at the row's RowStatus. */
struct mib_refusal {
    enum mib_status status;
    uint32_t column;                  /* to blame, if the SET names it */
    const struct mib_change *culprit; /* if not the one that was checked */
    struct phrase why;
};

/* Fills in the refusal, and returns false. */
#define REFUSE(refusal, at_column, ...)                                                            \
    ((refusal)->column = (at_column), (refusal)->why = phrase(__VA_ARGS__), false)

bool refuse_for_memory(struct mib_refusal *refusal);

/* The rows of a writer whose index begins with a prefix. They need not exist yet. */
struct mib_need {
    const struct mib_writer *writer;
    struct mib_index prefix;
};

enum { MIB_MAX_NEEDS = 8 };

/* Rows are installed by rising rank and withdrawn by falling rank. Needs have a lower one. */
enum mib_rank {
    RANK_LINK = 0, /* up to 14, for the tables that make up a link */
    RANK_SETTING = 15,
    RANK_LABEL,
    RANK_RESOURCE,
    RANK_HOP,
    RANK_LABEL_STACK,
    RANK_SEGMENT,
    RANK_CROSS_CONNECT,
    RANK_TUNNEL,
};

/* Each function may be NULL. */
struct mib_writer {
    const struct mib_table *table;
    const struct mib_table *extensions[2]; /* that share its RowStatus; NULL for none */
    uint32_t status_column, storage_column;
    unsigned rank;

    /* For a new row: MIB_OK, MIB_NO_CREATION or MIB_INCONSISTENT_NAME. NULL admits any index. */
    enum mib_status (*admits)(const struct node *node, const struct mib_index *index,
                              struct phrase *why);
    /* Copies into a fresh draft what others have changed in te/. False when out of memory. */
    bool (*catch_up)(struct managed_row *draft);
    /* Turns a value that is an order into the state that it leaves. False when out of memory. */
    bool (*settle)(struct managed_row *draft);
    /*
     * What the row needs while it is active, and how many. Such rows cannot leave service before it
     * does, and become nonVolatile with it. When one comes, it is checked and installed again.
     */
    size_t (*needs)(const struct managed_row *row, struct mib_need needs[MIB_MAX_NEEDS]);

    /*
     * For a row that is active before or after. It changes nothing, and sees te/ as it was before
     * the SET. What it passes, `install` can fail only for want of memory.
     */
    bool (*check)(const struct mib_change *change, struct mib_refusal *refusal);
    /* The checks are over, whatever they have found. */
    void (*checked)(struct node *node);
    /* `before` was active, and `after` is not. It may have failed to be installed. */
    void (*withdraw)(const struct mib_change *change);
    /* Makes te/ agree with the active row `after`, which may be in effect already. */
    bool (*install)(const struct mib_change *change, struct phrase *why);

    /* The row with this index has come, gone or been replaced, if only while a SET is checked. */
    void (*shelved)(struct node *node, const struct mib_index *index);
    /* A stored row is back, out of service, among live ones that came without regard to it. */
    void (*restored)(const struct managed_row *row);

    /* For a table with no StorageType, whose storage_column is 0. */
    enum mib_storage (*storage)(const struct managed_row *row);
    /* Which rows, of the ranks above its own up to the last, are destroyed with `whole`. */
    bool (*has_part)(const struct managed_row *part, const struct managed_row *whole);
    unsigned last_rank_of_parts;
};

/* NULL if the writer's tables have no such column. */
const struct mib_column *writer_column(const struct mib_writer *writer, uint32_t column);
const struct mib_table *writer_table(const struct mib_writer *writer, uint32_t column);
/* The other way, for a column that they have. */
uint32_t writer_column_number(const struct mib_writer *writer, const struct mib_column *column);
/* Walks the active rows that need these very rows. Start with *cursor NULL. */
const struct managed_row *writer_next_dependent(const struct node *node,
                                                const struct mib_need *need,
                                                const struct dependency **cursor);
/* The first with a need of that writer at or after this one, which moves to it. NULL for none. */
const struct managed_row *writer_dependent_from(const struct node *node, struct mib_need *need);
/* False if managers may make no more rows, or none. */
bool writer_has_room(const struct node *node);
/* Numbers to try for a free index, which lie far from each other, and so from any run of rows. */
uint32_t writer_scatter(const struct node *node, uint32_t attempt);
/* For an IndexNext object: an unused first sub-identifier up to `last`, or 0 without room. */
uint32_t writer_free_number(const struct node *node, const struct mib_writer *writer,
                            uint32_t last);
