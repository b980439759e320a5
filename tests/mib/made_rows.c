#include "tests/mib/made_rows.h"

#include "mib/tables/tables.h"
#include "tests/mib/fixture.h"
#include "tests/mib/write/manager.h"

enum state { ABSENT, BARE, FILLED, STATES };

static const struct kind {
    const char *status, *filling;
    uint32_t required;                 /* the column of the first table that a bare row lacks */
    const struct mib_table *tables[3]; /* in which it has a row */
    const struct mib_table *filled[3]; /* and those too once it is filled */
    const char *indexes[4];
} kinds[] = {
    {"mplsTunnelRowStatus",
     "gmplsTunnelDirection=forward",
     0,
     {&mpls_tunnel_table, &performance_table, &error_table},
     {&gmpls_tunnel_table, &reverse_performance_table, &tunnel_extension_table},
     {"1.0.0.0", "2.7.1.4294967295", "255.7.1.1", "65535.0.4294967295.4294967295"}},
    {"mplsTunnelResourceRowStatus", "", .tables = {&resource_table}, .indexes = {"1", "1000000"}},
    {"mplsTunnelHopRowStatus", "", .tables = {&mpls_hop_table, &gmpls_hop_table},
     .indexes = {"1.1.1", "1.4294967295.4294967295", "1000000.1.2"}},
    {"gmplsLabelRowStatus",
     "gmplsLabelType=1",
     4,
     {&label_table},
     .indexes = {"0.0.0", "1001.5.0", "1011.5.4294967295", "1073741823.2147483647.1"}},
    {"mplsInSegmentRowStatus",
     "mplsInSegmentInterface=1001",
     2,
     {&in_segment_table, &in_segment_performance_table, &gmpls_in_segment_table},
     .indexes = {"1.1", "4.255.255.255.255", "6.0.0.0.0.0.0"}},
    {"mplsOutSegmentRowStatus",
     "mplsOutSegmentInterface=1001",
     2,
     {&out_segment_table, &out_segment_performance_table, &gmpls_out_segment_table},
     .indexes = {"1.255", "6.1.2.3.4.5.6"}},
    {"mplsXCRowStatus", "", .tables = {&cross_connect_table},
     .indexes = {"1.1.1.0.1.2", "6.0.0.0.0.0.1.1.1.1.0"}},
    {"mplsLabelStackRowStatus", "", .tables = {&label_stack_table},
     .indexes = {"1.1.1", "2.1.0.2147483647"}},
    {"teLinkSrlgRowStatus", "", .tables = {&srlg_table}, .indexes = {"3.0", "1000.4294967295"}},
    {"gmplsdTrafficRowStatus", "", .tables = {&traffic_table}, .indexes = {"2", "1000000"}},
    {"gmplsdSettingRowStatus", "", .tables = {&setting_table}, .indexes = {"0", "2.97.98"}},
};

static enum state states[COUNT_OF(kinds)][COUNT_OF(kinds->indexes)];

static void put(const struct kind *kind, size_t i, const char *status, const char *columns)
{
    const struct request *request =
        request_of(phrase("@%s %s=%s %s", kind->indexes[i], kind->status, status, columns).text);
    const struct mib_outcome outcome = mib_set(&fixture.view, request->assignments, request->count);

    cr_assert_eq(outcome.status, MIB_OK, "%s: %s", kind->status, outcome.why.text);
}

void change_made_rows(uint32_t (*below)(uint32_t bound))
{
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        for (size_t i = 0; i < COUNT_OF(kind->indexes) && kind->indexes[i]; i++) {
            const enum state state = states[kind - kinds][i] = below(STATES);

            put(kind, i, "destroy", "");
            if (state != ABSENT)
                put(kind, i, "createAndWait", state == FILLED ? kind->filling : "");
        }
    }
}

static size_t add_row(struct mib_oid *names, const struct mib_table *table, const char *index,
                      uint32_t lacking)
{
    struct mib_oid parts;
    size_t count = 0;

    /* With two more in front, since an OID cannot be as short as an index. */
    cr_assert(mib_oid_parse(phrase("1.1.%s", index).text, &parts, NULL));
    for (size_t i = 0; table && i < table->columns.count; i++) {
        if (table->columns.items[i].number == lacking)
            continue;
        mib_instance_oid(table, table->columns.items[i].number, &(struct mib_index){0},
                         &names[count]);
        mib_oid_append(&names[count++], parts.parts + 2, parts.length - 2);
    }
    return count;
}

size_t made_instances(struct mib_oid *names)
{
    size_t count = 0;

    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        for (size_t i = 0; i < COUNT_OF(kind->indexes); i++) {
            const enum state state = states[kind - kinds][i];

            for (size_t t = 0; state != ABSENT && t < COUNT_OF(kind->tables); t++) {
                count += add_row(names + count, kind->tables[t], kind->indexes[i],
                                 t == 0 && state == BARE ? kind->required : 0);
                if (state == FILLED)
                    count += add_row(names + count, kind->filled[t], kind->indexes[i], 0);
            }
        }
    }
    return count;
}
