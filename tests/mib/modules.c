/* Our descriptions of tables against the published modules, as net-snmp's parser reads them. */
#include "mib/browse.h"
#include "mib/notification.h"
#include "mib/snmp/library.h"
#include "mib/tables/tables.h"
#include "mib/write/provision.h"
#include "tests/mib/fixture.h"
#include "tests/support/needs.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>

/* Where net-snmp keeps its own modules, one of which has the playpen. */
#define SYSTEM_MIBS "/usr/share/snmp/mibs"

static const char *const served[] = {"MPLS-TE-STD-MIB",  "GMPLS-TE-STD-MIB",  "GMPLS-LABEL-STD-MIB",
                                     "MPLS-LSR-STD-MIB", "GMPLS-LSR-STD-MIB", "TE-LINK-STD-MIB",
                                     "GMPLSD-MIB"};

static void read_modules(void)
{
    const char *folder = need_shared("mibs");

    library_start(LIBRARY_FOR_RECEIVER);
    add_mibdir(SYSTEM_MIBS);
    add_mibdir(folder);
    add_mibdir(SOURCE_DIR "/mib");
    netsnmp_read_module("SNMPv2-MIB");
    netsnmp_read_module("SNMP-FRAMEWORK-MIB");
    for (size_t i = 0; i < COUNT_OF(served); i++)
        netsnmp_read_module(served[i]);
}

static const struct tree *definition_at(const struct mib_arc *arc)
{
    oid parts[MIB_MAX_OID];

    for (size_t i = 0; i < arc->length; i++)
        parts[i] = arc->parts[i];
    return get_tree(parts, arc->length, get_tree_head());
}

static enum mib_tag tag_of(const struct tree *object)
{
    return object->type == TYPE_BITSTRING ? TAG_OCTETS
                                          : (enum mib_tag)mib_to_asn_type(object->type);
}

static void expect_names(const struct mib_column *column, const struct tree *object)
{
    const struct keyword *ours = column->syntax.names;

    cr_expect_eq(column->syntax.form == FORM_BITS, object->type == TYPE_BITSTRING, "%s",
                 column->name);
    for (const struct enum_list *theirs = object->enums; theirs; theirs = theirs->next) {
        /* IANA has hundreds of these, and a node's interfaces have few. */
        if (strcmp(column->name, "ifType") == 0 &&
            !keyword_name(column->syntax.names, theirs->value))
            continue;
        cr_assert(ours && ours->name, "%s lacks %s", column->name, theirs->label);
        cr_expect_str_eq(ours->name, theirs->label);
        cr_expect_eq(ours->value, (uint32_t)theirs->value, "%s", theirs->label);
        ours++;
    }
    cr_expect(!ours || !ours->name, "%s has names that the module lacks", column->name);
}

static void expect_syntax(const struct mib_column *column, const struct tree *object)
{
    const struct range_list *range = object->ranges;

    cr_assert_str_eq(column->name, object->label);
    cr_expect_eq(column->number, object->subid, "%s", column->name);
    cr_expect_eq(column->syntax.tag, tag_of(object), "%s", column->name);
    cr_expect(!mib_column_is_writable(column) || object->access == MIB_ACCESS_READWRITE ||
                  object->access == MIB_ACCESS_CREATE,
              "%s", column->name);
    expect_names(column, object);
    while (range && range->next)
        range = range->next;
    if (range)
        cr_expect_eq(column->syntax.max, (uint32_t)range->high, "%s", column->name);
}

static void expect_index(const struct mib_table *table, const struct tree *row)
{
    const struct mib_columns *ours = &table->rows->index;
    size_t count = 0;

    if (row->augments)
        row = find_tree_node(row->augments, -1);
    for (const struct index_list *part = row->indexes; part; part = part->next) {
        cr_assert_lt(count, ours->count, "%s", row->label);
        expect_syntax(&ours->items[count++], find_tree_node(part->ilabel, -1));
    }
    cr_expect_eq(count, ours->count, "%s", row->label);
}

Test(modules, every_column_has_its_published_number_name_and_syntax)
{
    read_modules();
    for (const struct mib_table *const *each = mib_tables; *each; each++) {
        const struct mib_table *table = *each;
        const struct tree *parent = definition_at(&table->arc);

        /* Their modules are not at hand. The suite "users" has net-snmp's tools raise them. */
        if (table == &usm_statistics_group || table == &message_statistics_group ||
            table == &context_statistics_group)
            continue;
        expect_index(table, parent);
        cr_expect_leq(table->rows->index.count + table->columns.count, MIB_MAX_CELLS);
        if (table->name)
            cr_expect_str_eq(table->name,
                             (table->rows->index.count ? parent->parent : parent)->label);
        for (size_t i = 0; i < table->columns.count; i++) {
            const struct mib_column *column = &table->columns.items[i];
            struct mib_oid name;

            mib_instance_oid(table, column->number, &(struct mib_index){0}, &name);
            expect_syntax(column, definition_at(&(struct mib_arc){name.parts, name.length}));
        }
    }
}

/* Returns how many readable objects it found below the node. */
static size_t expect_served(const struct tree *parent, struct mib_oid *name)
{
    size_t count = 0;

    for (const struct tree *object = parent->child_list; object; object = object->next_peer) {
        const struct mib_table *table;

        if (strstr(object->label, "CRLDP"))
            continue;
        name->parts[name->length++] = object->subid;
        if (object->access != 0 && object->access != MIB_ACCESS_NOACCESS) {
            cr_expect_not_null(mib_column_at(name, &table), "%s is not served", object->label);
            count++;
        }
        count += expect_served(object, name);
        name->length--;
    }
    return count;
}

Test(modules, every_readable_object_is_served)
{
    struct mib_oid roots[] = {MIB_OID(MPLS_TE_MIB),     MIB_OID(GMPLS_TE_MIB),
                              MIB_OID(GMPLS_LABEL_MIB), MIB_OID(MPLS_LSR_MIB),
                              MIB_OID(GMPLS_LSR_MIB),   MIB_OID(TE_LINK_MIB),
                              MIB_OID(GMPLSD_MIB)};

    read_modules();
    for (size_t i = 0; i < COUNT_OF(roots); i++) {
        const struct tree *root = definition_at(&(struct mib_arc){roots[i].parts, roots[i].length});

        cr_expect_gt(expect_served(root, &roots[i]), 5, "%s", served[i]);
    }
}

/* No column takes a NULL, so one that can be written answers wrongType (RFC 3416 section 4.2.5). */
static void expect_setter(const struct mib_view *view, const char *line)
{
    struct mib_assignment nothing = {.tag = ASN_NULL};
    char name[128], dotted[128];

    cr_assert_eq(sscanf(line, "%*s %127s %*s %127s", name, dotted), 2, "%s", line);
    cr_assert(mib_oid_parse(dotted, &nothing.name, NULL), "%s", line);
    mib_oid_append(&nothing.name, (const uint32_t[]){1}, 1);
    const struct tree *object = find_tree_node(name, -1);
    const bool writable =
        object->access == MIB_ACCESS_READWRITE || object->access == MIB_ACCESS_CREATE;

    cr_expect_eq(mib_set(view, &nothing, 1).status,
                 writable && !strstr(name, "CRLDP") ? MIB_WRONG_TYPE : MIB_NOT_WRITABLE, "%s",
                 name);
}

Test(modules, exactly_the_read_create_and_read_write_objects_have_a_setter, .init = view_start,
     .fini = view_stop)
{
    read_modules();
    setenv("SMIPATH", formatted("%s:" SOURCE_DIR "/mib:" SYSTEM_MIBS, need_shared("mibs")), 1);
    for (size_t i = 0; i < COUNT_OF(served); i++) {
        char *rest =
            (char *)process_run(ARGV("smidump", "-k", "-f", "identifiers", served[i])).output;
        size_t count = 0;

        for (const char *line; (line = strsep(&rest, "\n"));) {
            if (strstr(line, " column ") || strstr(line, " scalar ")) {
                expect_setter(&fixture.view, line);
                count++;
            }
        }
        cr_expect_gt(count, 5, "%s", served[i]);
    }
}

Test(modules, every_notification_has_exactly_its_published_objects)
{
    read_modules();
    for (enum notification_kind kind = 0; kind < NOTIFICATION_KINDS; kind++) {
        const struct tree *definition = definition_at(&notification_types[kind].arc);
        size_t count = 0;

        cr_expect_str_eq(notification_types[kind].name, definition->label);
        for (const struct varbind_list *object = definition->varbinds; object;
             object = object->next) {
            struct mib_binding binding;

            notification_object(&(struct notification){.kind = kind}, count++, &binding);
            cr_expect_str_eq(binding.column->name, object->vblabel);
        }
        cr_expect_eq(count, notification_types[kind].object_count);
    }
}

Test(modules, our_own_module_is_clean_under_smilint)
{
    setenv("SMIPATH", formatted("%s:" SYSTEM_MIBS, need_shared("mibs")), 1);
    const struct outcome outcome =
        process_run(ARGV("smilint", "-l6", SOURCE_DIR "/mib/GMPLSD-MIB.txt"));

    cr_expect(outcome.status == 0 && outcome.errors[0] == '\0', "%s", outcome.errors);
}
