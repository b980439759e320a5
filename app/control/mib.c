/* "mib": the agent's tables without SNMP. */
#include "app/control/describe.h"
#include "app/control/exchange.h"

#include <string.h>
#include <strings.h>

static enum progress list_tables(struct exchange *exchange)
{
    const char *name = mib_table_name(exchange->steps);

    if (name)
        exchange_record(exchange, json_pack("{ss}", "table", name));
    return name ? PROGRESS_MORE : PROGRESS_DONE;
}

static void add_cell(json_t *record, const struct mib_cell *cell)
{
    record_set(record, cell->name,
               cell->is_number ? describe_count(cell->number) : json_string(cell->text.text));
}

/* A column may be named by the end of its name, as all in a table begin alike. */
static const struct mib_cell *find_cell(struct exchange *exchange, const struct mib_row *row,
                                        const char *word)
{
    struct suggestion suggestion = {.typed = word};
    const struct mib_cell *found = NULL;

    for (const struct mib_cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        const size_t length = strlen(cell->name);
        if (length >= strlen(word) && strcasecmp(cell->name + length - strlen(word), word) == 0 &&
            (!found || length < strlen(found->name)))
            found = cell;
        suggestion_offer(&suggestion, cell->name);
    }
    if (!found)
        exchange_fail_unknown(exchange, "column", &suggestion, "name none to see them all");
    return found;
}

static void show_row(struct exchange *exchange, const struct mib_row *row)
{
    json_t *record = json_object();
    const char *word = exchange_argument(exchange, 1);

    for (size_t i = 0; i < (word ? row->index_count : row->count); i++)
        add_cell(record, &row->cells[i]);
    for (size_t i = 1; (word = exchange_argument(exchange, i)); i++) {
        const struct mib_cell *cell = find_cell(exchange, row, word);
        if (!cell) {
            json_decref(record);
            return;
        }
        add_cell(record, cell);
    }
    exchange_record(exchange, record);
}

enum progress show_mib(struct exchange *exchange)
{
    struct suggestion suggestion = {.typed = exchange_argument(exchange, 0)};
    struct mib_row row;

    if (!suggestion.typed)
        return list_tables(exchange);
    const struct mib_table *table = mib_table_named(suggestion.typed);
    if (!table) {
        for (size_t i = 0; mib_table_name(i); i++)
            suggestion_offer(&suggestion, mib_table_name(i));
        return exchange_fail_unknown(exchange, "table", &suggestion, "\"mib\" alone lists them");
    }
    if (!mib_read_row(exchange->node, table, &exchange->last_row, &row))
        return PROGRESS_DONE;
    show_row(exchange, &row);
    return PROGRESS_MORE;
}
