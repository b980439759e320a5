/*
 * How a MIB table is described. It keeps no rows: `seek` finds one in the node's own ordered trees,
 * and each column's getter reads it there. A run of scalars is a table with the one index 0.
 */
#pragma once

#include "mib/value.h"
#include "te/node.h"

struct managed_row;
struct mib_need;
struct mib_writer;
struct notifier;
struct snmp_settings;

/* All that the objects show. Only tables without a name use more than the node. */
struct mib_view {
    const struct node *node;
    const struct snmp_settings *settings;
    struct notifier *notifier;
};

/* A row that was found. It lasts until the node changes. */
struct mib_record {
    const struct mib_view *view;
    struct mib_index index;
    unsigned variant; /* that of the column being read */

    const struct managed_row *managed; /* NULL unless a manager has made the row */
    bool is_idle;                      /* and it has no live row, so that all below is unset */

    const struct entry *entry; /* the tunnel or LSP that the row belongs to */
    enum route_kind route_kind;
    const struct hop *hop;
    bool excluded; /* the hop is one to keep away from */
    struct label label;
    const struct claim *claim; /* that of a segment */
    enum segment_slot slot;
    const struct interface *interface;
};

struct managed_cell;

struct tunnel_future {
    struct tunnel_config config;
    bool goes;
};

/* When a manager may write a read-create column of a row of its own. */
enum mib_write { WRITE_NEVER, WRITE_WHEN_IDLE, WRITE_ANY_TIME };

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): rows begin with number and name. */
struct mib_column {
    uint32_t number;
    const char *name;
    struct mib_syntax syntax;
    struct mib_value (*get)(const struct mib_record *row); /* NULL for a constant */
    uint32_t constant;
    unsigned variant; /* tells apart the columns that share a getter */
    /* Better words than the syntax gives, or none. May be NULL. */
    struct phrase (*words)(const struct mib_record *row);

    /* What may be written, beyond the syntax. `allows` may be NULL. */
    uint32_t least; /* value, or number of octets */
    enum mib_status (*allows)(const struct managed_cell *value);

    /* In a manager's row (mib/write/writer.h). */
    enum mib_write write;
    bool required;     /* the row is notReady until it is set. Not for an extending table */
    bool follows_live; /* while there is a live row, `get` answers and any `set` is called too */
    /* The DEFVAL, or a read-only column's value with no live row. NULL for `constant`. */
    struct mib_value (*idle)(const struct mib_record *row);

    /*
     * For a column whose value a manager's row in another table keeps, in the column that is the
     * variant. It names that row, which a SET makes if need be. Any other status refuses the SET.
     */
    enum mib_status (*kept_in)(const struct node *node, const struct mib_index *index,
                               unsigned variant, struct mib_need *row, struct phrase *why);

    /* For a scalar, or a row that is no manager's. NULL if it cannot be written there. */
    void (*set)(const struct mib_record *row, uint32_t number);
    /* What `set` will make of a tunnel, for its keeper. May be NULL. */
    void (*foresee)(struct tunnel_future *future, uint32_t number);
    /* False, with the reason, is inconsistentValue. `set` cannot fail. May be NULL. */
    bool (*check)(const struct mib_record *row, uint32_t number, struct phrase *why);
};

static inline bool mib_column_is_writable(const struct mib_column *column)
{
    return column->write || column->set || column->kept_in;
}

#define CREATABLE .write = WRITE_WHEN_IDLE
#define ALWAYS_WRITABLE .write = WRITE_ANY_TIME

struct mib_columns {
    const struct mib_column *items;
    size_t count;
};

#define MIB_COLUMNS(array)                                                                         \
    {                                                                                              \
        array, COUNT_OF(array)                                                                     \
    }

/* The rows of a table, which those that extend it share. */
struct mib_rows {
    struct mib_columns index; /* none for scalars */
    /*
     * Moves the record to the first row at or after its index. False if there is none. The index
     * has one part for each object, unless mib_index_varies: then it has any length at all.
     */
    bool (*seek)(struct mib_record *row);
    const struct mib_writer *writer; /* NULL if managers cannot make any */
    /* A manager's row is among them only if it has columns of the writer's extension. */
    bool sparse;
};

struct mib_table {
    const char *name;   /* NULL if it is not for browsing */
    struct mib_arc arc; /* the columns' parent */
    const struct mib_rows *rows;
    struct mib_columns columns; /* by rising number */
};

extern const struct mib_rows mib_scalar_row;
/* The `seek` of a table that only managers fill. */
bool mib_seek_nothing(struct mib_record *row);

/* The row with exactly this index, and the first one after any sub-identifiers at all. */
bool mib_table_row(const struct mib_view *view, const struct mib_table *table,
                   const uint32_t *index, size_t length, struct mib_record *row);
bool mib_table_row_after(const struct mib_view *view, const struct mib_table *table,
                         const uint32_t *index, size_t length, struct mib_record *row);

/* Whether a row could have this index, by the syntax of its parts. */
bool mib_index_is_valid(const struct mib_table *table, const struct mib_index *index);

/* NULL if the table has no such column. */
const struct mib_column *mib_table_column(const struct mib_table *table, uint32_t number);
struct mib_value mib_column_read(const struct mib_column *column, struct mib_record *row);

void mib_instance_oid(const struct mib_table *table, uint32_t column, const struct mib_index *index,
                      struct mib_oid *oid);
/* A RowPointer names its row's first accessible column (RFC 2579). */
void mib_value_oid(const struct mib_value *value, struct mib_oid *oid);
/* A TimeStamp: sysUpTime as it was at that time on the node's clock. */
struct mib_value mib_timestamp(const struct node *node, usec time);
