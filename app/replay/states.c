/* How the LSPs fare at our node, and what a manager would read of that. */
#include "app/replay/stage.h"
#include "mib/browse.h"

/* Each snapshot reads whole tables, so only the first changes of status get one. */
enum { MAX_SNAPSHOTS = 64, MAX_ROWS = 256 };

/* A row is shown when one of its telling columns has changed. Their names lack the prefix. */
static const struct shown_table {
    const char *prefix;
    const char *telling[5];
    bool sparse; /* a column that does not apply is zero, and is left out */
} tables[] = {
    {"mplsTunnel", .telling = {"Name", "Role", "OperStatus"}},
    {"gmplsTunnel", .telling = {"SwitchingType", "LSPEncoding", "Direction"}},
    {"gmplsTunnelError", .telling = {"LastErrorType", "Reporter", "Code", "Subcode"},
     .sparse = true},
    {"mplsInSegment", .telling = {"Interface", "Label"}},
    {"mplsOutSegment", .telling = {"Interface", "TopLabel", "NextHopAddr"}},
    {"mplsXC", .telling = {"OperStatus"}},
    {"gmplsLabel", .telling = {"Type", "MplsLabel", "PortWavelength", "Freeform"}, .sparse = true},
};

static struct phrase position_key(const struct lsp_name *name)
{
    return phrase("lsp %s", lsp_name_key(name).text);
}

void name_played_lsp(struct stage *stage, struct played_lsp *lsp, const struct lsp_name *name)
{
    const ptrdiff_t position = lsp - stage->lsps;

    lsp->name = *name;
    memory_keep(&stage->choices, position_key(name), &position, sizeof position);
}

struct played_lsp *played_lsp_named(struct stage *stage, const struct lsp_name *name)
{
    ptrdiff_t position;

    return memory_recall(&stage->choices, position_key(name), &position, sizeof position)
               ? &stage->lsps[position]
               : NULL;
}

void touch_lsp(struct stage *stage, const struct lsp_name *name)
{
    struct played_lsp *lsp = played_lsp_named(stage, name);

    if (!lsp || lsp->is_touched)
        return;
    lsp->is_touched = true;
    LIST_INSERT_HEAD(&stage->touched, lsp, touched);
}

static bool is_telling(const struct shown_table *table, const struct mib_cell *cell)
{
    const char *text = cell->text.text;

    if (table->sparse &&
        (strcmp(text, "0") == 0 || strcmp(text, "0x00") == 0 || strcmp(text, "none") == 0))
        return false;
    for (const char *const *name = table->telling; *name; name++)
        if (strcmp(phrase("%s%s", table->prefix, *name).text, cell->name) == 0)
            return true;
    return false;
}

static void add_row(json_t *rows, const struct shown_table *table, const struct mib_row *row)
{
    const struct phrase name = phrase("%sTable", table->prefix);
    json_t *columns = json_object();
    struct phrase index = {""};
    struct phrase summary = {""};

    for (size_t i = 0; i < row->count; i++) {
        const struct mib_cell *cell = &row->cells[i];
        json_object_set_new(columns, cell->name,
                            cell->is_number ? json_integer((json_int_t)cell->number)
                                            : json_string(cell->text.text));
        if (i < row->index_count)
            phrase_add(&index, " ", cell->text.text);
        else if (is_telling(table, cell))
            phrase_add(&summary, ", ",
                       phrase("%s %s", cell->name + strlen(table->prefix), cell->text.text).text);
    }
    json_object_set_new(rows, phrase("%s %s", name.text, index.text).text,
                        json_pack("{ss ss ss so}", "table", name.text, "index", index.text,
                                  "summary", summary.text, "columns", columns));
}

static json_t *read_rows(const struct node *node)
{
    json_t *rows = json_object();
    struct mib_row row;

    for (const struct shown_table *table = tables; table < tables + COUNT_OF(tables); table++) {
        const struct mib_table *source = mib_table_named(phrase("%sTable", table->prefix).text);
        struct mib_index cursor = {0};
        for (size_t i = 0; i < MAX_ROWS && mib_read_row(node, source, &cursor, &row); i++)
            add_row(rows, table, &row);
    }
    return rows;
}

static void add_change(json_t *changes, json_t *row, const char *change)
{
    json_t *copy = json_pack("{ss}", "change", change);

    json_object_update(copy, row);
    json_array_append_new(changes, copy);
}

static json_t *changed_rows(struct stage *stage)
{
    json_t *rows = read_rows(stage->node);
    json_t *changes = json_array();
    const char *key;
    json_t *row;

    json_object_foreach(rows, key, row) {
        const json_t *before = json_object_get(stage->rows, key);
        if (!json_equal(json_object_get(before, "summary"), json_object_get(row, "summary")))
            add_change(changes, row, before ? "changed" : "added");
    }
    json_object_foreach(stage->rows, key, row)
        if (!json_object_get(rows, key))
            add_change(changes, row, "removed");
    json_decref(stage->rows);
    stage->rows = rows;
    return changes;
}

static const struct entry *entry_of(const struct stage *stage, const struct lsp_name *name)
{
    const struct session *session = session_find(stage->node, &name->session);
    const struct tunnel *tunnel = session ? tunnel_instance(session, name->sender.lsp_id) : NULL;
    const struct lsp *lsp = lsp_find(stage->node, &name->session, &name->sender);

    return tunnel ? &tunnel->entry : lsp ? &lsp->entry : NULL;
}

/* The node has just logged the cause, which is to be shown once. */
static void forget_log_of(struct stage *stage, const struct failure *failure)
{
    const size_t last = json_array_size(stage->records) - 1;
    const char *text =
        json_string_value(json_object_get(json_array_get(stage->records, last), "text"));

    if (text && strstr(text, failure->help.text))
        json_array_remove(stage->records, last);
}

static void record_state(struct stage *stage, const struct played_lsp *lsp,
                         const struct entry *entry)
{
    const struct captured_lsp *captured = &stage->conduct->lsps[lsp - stage->lsps];
    const struct phrase title = captured_lsp_title(captured);
    const char *status = entry ? keyword_name(oper_status_names, entry->status) : "gone";
    const struct failure *failure = entry && entry->status == OPER_DOWN ? entry->failure : NULL;
    const usec now = sim_now(stage->sim);

    if (failure)
        forget_log_of(stage, failure);
    stage_record(stage, "state", now,
                 json_pack("{ss si ss ss* so*}", "name", title.text, "lsp_id",
                           captured->name.sender.lsp_id, "status", status, "cause",
                           failure ? failure->help.text : NULL, "rows",
                           stage->snapshots++ < MAX_SNAPSHOTS ? changed_rows(stage) : NULL));
    ladder_note(stage->ladder, now, stage->who->name,
                lsp->status == OPER_UP ? MARK_GOOD : MARK_MUTED,
                phrase("%s, LSP %u, is %s", title.text, captured->name.sender.lsp_id, status).text);
}

void record_states(struct stage *stage)
{
    for (struct played_lsp *lsp; (lsp = LIST_FIRST(&stage->touched));) {
        const struct entry *entry = entry_of(stage, &lsp->name);
        const enum oper_status status = entry ? entry->status : OPER_NOT_PRESENT;

        LIST_REMOVE(lsp, touched);
        lsp->is_touched = false;
        if (status == lsp->status || status == OPER_DORMANT)
            continue;
        lsp->status = status;
        lifetime_note(&lsp->lifetime, sim_now(stage->sim),
                      status == OPER_UP || status == OPER_TESTING);
        record_state(stage, lsp, entry);
    }
}

static json_t *describe_lifetime(const struct lifetime *lifetime)
{
    return json_pack("{so so}", "up_us",
                     lifetime->up == NEVER ? json_null() : json_integer(lifetime->up), "down_us",
                     lifetime->down == NEVER ? json_null() : json_integer(lifetime->down));
}

void record_lsps(struct stage *stage)
{
    const struct conduct *conduct = stage->conduct;

    for (size_t i = 0; i < conduct->lsp_count; i++) {
        const struct captured_lsp *lsp = &conduct->lsps[i];
        const struct lifetime *ours = &stage->lsps[i].lifetime;
        const bool alike = (ours->up == NEVER) == (lsp->lifetime.up == NEVER) &&
                           (ours->down == NEVER) == (lsp->lifetime.down == NEVER);
        stage_record(stage, "lsp", NEVER,
                     json_pack("{ss si si ss ss ss so so ss}", "name", captured_lsp_title(lsp).text,
                               "tunnel_id", lsp->name.session.tunnel_id, "lsp_id",
                               lsp->name.sender.lsp_id, "sender",
                               address_text(&lsp->name.sender.address).text, "endpoint",
                               address_text(&lsp->name.session.endpoint).text, "role",
                               keyword_name(role_names, conduct_role(conduct, lsp)), "captured",
                               describe_lifetime(&lsp->lifetime), "ours", describe_lifetime(ours),
                               "verdict", alike ? "same" : "differs"));
    }
}
