#include "app/output/output.h"

#include "app/output/cell.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { GAP = 2, CELLS_IN_GROUP = 10, CELLS_IN_LINE = 60 };

/* The texts of its cells, row after row. It owns them. */
struct table {
    const struct column *columns;
    size_t column_count;
    char **cells;
    size_t count, capacity;
};

struct output {
    FILE *stream;
    struct view view;
    bool json, colour, failed;
    size_t record_count;
    json_t *first;          /* lends its keys to `derived` */
    struct column *derived; /* for a view without columns */
    struct table table;
};

static void pad(const struct output *output, size_t count)
{
    fprintf(output->stream, "%*s", (int)count, "");
}

static void put(const struct output *output, const char *text, enum format format)
{
    const char *colour = output->colour ? cell_colour(text, format) : NULL;

    fprintf(output->stream, "%s%s%s", colour ? colour : "", text, colour ? "\033[0m" : "");
}

static void add_row(struct output *output, struct table *table, const json_t *record)
{
    for (table->column_count = 0; table->columns[table->column_count].heading;)
        table->column_count++;
    if (table->count + table->column_count > table->capacity) {
        const size_t capacity = 2 * table->capacity + table->column_count;
        char **cells = reallocarray(table->cells, capacity, sizeof *cells);
        output->failed |= !cells;
        if (!cells)
            return;
        table->cells = cells;
        table->capacity = capacity;
    }
    for (const struct column *column = table->columns; column->heading; column++) {
        char *text = cell_text(cell_value(record, column), column->format);
        output->failed |= !text;
        table->cells[table->count++] = text;
    }
}

/* 0 for a column with nothing in it. */
static size_t column_width(const struct table *table, size_t column)
{
    size_t width = cell_width(table->columns[column].heading);
    bool used = false;

    for (size_t i = column; i < table->count; i += table->column_count) {
        const size_t needed = cell_width(table->cells[i]);
        width = needed > width ? needed : width;
        used |= strcmp(table->cells[i], "-") != 0;
    }
    return used ? width : 0;
}

/* The headings if `cells` is NULL. */
static void write_row(const struct output *output, const struct table *table, const size_t *widths,
                      char *const *cells)
{
    size_t owed = 0;

    for (size_t i = 0; i < table->column_count; i++) {
        const char *text = cells ? cells[i] : table->columns[i].heading;
        if (widths[i] == 0)
            continue;
        pad(output, owed);
        put(output, text, table->columns[i].format);
        owed = widths[i] - cell_width(text) + GAP;
    }
    fputc('\n', output->stream);
}

/* Frees the cells. The first line is taken to be indented already. */
static void write_table(struct output *output, struct table *table, size_t indent)
{
    size_t *widths = calloc(table->column_count + 1, sizeof *widths);

    output->failed |= !widths;
    if (widths && !output->failed && table->count > 0) {
        for (size_t i = 0; i < table->column_count; i++)
            widths[i] = column_width(table, i);
        write_row(output, table, widths, NULL);
        for (size_t i = 0; i < table->count; i += table->column_count) {
            pad(output, indent);
            write_row(output, table, widths, &table->cells[i]);
        }
    }
    for (size_t i = 0; i < table->count; i++)
        free(table->cells[i]);
    free(table->cells);
    free(widths);
}

static void write_value(struct output *output, const json_t *value, enum format format,
                        size_t indent)
{
    char *text = cell_text(value, format);

    output->failed |= !text;
    if (text && format != FORMAT_CELLS)
        put(output, text, format);
    for (size_t i = 0; text && format == FORMAT_CELLS && text[i]; i++) {
        if (i > 0 && i % CELLS_IN_LINE == 0)
            fprintf(output->stream, "\n%*s", (int)indent, "");
        else if (i > 0 && i % CELLS_IN_GROUP == 0)
            pad(output, 1);
        fputc(text[i], output->stream);
    }
    free(text);
}

static void write_lines(struct output *output, const json_t *lines, size_t indent)
{
    for (size_t i = 0; i < json_array_size(lines); i++) {
        pad(output, i > 0 ? indent : 0);
        write_value(output, json_array_get(lines, i), FORMAT_PLAIN, indent);
        fputc('\n', output->stream);
    }
}

static void write_details(struct output *output, const json_t *record)
{
    size_t indent = 0;

    for (const struct column *column = output->view.columns; column->heading; column++)
        if (cell_width(column->heading) + GAP > indent)
            indent = cell_width(column->heading) + GAP;
    if (output->record_count > 0)
        fputc('\n', output->stream);
    for (const struct column *column = output->view.columns; column->heading; column++) {
        const json_t *value = cell_value(record, column);
        if (!value && !output->derived)
            continue;
        fputs(column->heading, output->stream);
        pad(output, indent - cell_width(column->heading));
        if (column->columns) {
            struct table table = {.columns = column->columns};
            for (size_t i = 0; i < json_array_size(value); i++)
                add_row(output, &table, json_array_get(value, i));
            write_table(output, &table, indent);
        } else if (column->format == FORMAT_LINES) {
            write_lines(output, value, indent);
        } else {
            write_value(output, value, column->format, indent);
            fputc('\n', output->stream);
        }
    }
}

static void write_line(struct output *output, const json_t *record)
{
    size_t owed = 0;

    for (const struct column *column = output->view.columns; column->heading; column++) {
        const json_t *value = cell_value(record, column);
        if (!value)
            continue;
        pad(output, owed);
        write_value(output, value, column->format, 0);
        owed = GAP;
    }
    fputc('\n', output->stream);
}

static bool derive_columns(struct output *output, const json_t *record)
{
    const char *key;
    json_t *value;
    size_t count = 0;

    output->first = json_deep_copy(record);
    output->derived = calloc(json_object_size(record) + 1, sizeof *output->derived);
    if (!output->first || !output->derived)
        return false;
    json_object_foreach(output->first, key, value)
        if (isalpha((unsigned char)*key))
            output->derived[count++] = (struct column){key, key, FORMAT_STATE, NULL};
    output->view.columns = output->table.columns = output->derived;
    return true;
}

struct output *output_open(FILE *stream, const struct view *view, bool json)
{
    struct output *output = malloc(sizeof *output);
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");

    if (output)
        *output = (struct output){.stream = stream,
                                  .view = *view,
                                  .json = json,
                                  .colour = isatty(fileno(stream)) && !(refusal && *refusal) &&
                                            !(terminal && strcmp(terminal, "dumb") == 0),
                                  .table.columns = view->columns};
    return output;
}

void output_record(struct output *output, const json_t *record)
{
    if (!output->failed && !output->json && !output->view.columns)
        output->failed = !derive_columns(output, record);
    if (output->failed)
        return;
    if (output->json) {
        output->failed = json_dumpf(record, output->stream, JSON_REAL_PRECISION(15)) != 0;
        fputc('\n', output->stream);
    } else if (output->view.layout == LAYOUT_TABLE) {
        add_row(output, &output->table, record);
    } else if (output->view.layout == LAYOUT_DETAILS) {
        write_details(output, record);
    } else {
        write_line(output, record);
    }
    if (output->view.layout == LAYOUT_LINES)
        fflush(output->stream);
    output->record_count++;
}

bool output_close(struct output *output, bool complete)
{
    write_table(output, &output->table, 0);
    if (complete && output->record_count == 0 && !output->json && output->view.if_empty)
        fprintf(output->stream, "%s\n", output->view.if_empty);
    const bool written = fflush(output->stream) == 0 && !ferror(output->stream) && !output->failed;
    json_decref(output->first);
    free(output->derived);
    free(output);
    return written;
}
