/* What a value costs a daemon when a manager walks a table, at 10,000 tunnels and at 100,000. */
#include "mib/tables/tables.h"
#include "tests/bench/testbed.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum { FEW = 10000, MANY = 100000, LEAST_VALUES = 1000 };

struct cost {
    usec spent;
    long values;
};

static const char *dotted(struct mib_arc arc)
{
    const char *text = "";

    for (size_t i = 0; i < arc.length; i++)
        text = formatted("%s.%u", text, arc.parts[i]);
    return text;
}

static void walk(const char *node, const struct mib_table *table, struct cost *cost)
{
    const pid_t daemon = lab_process(node);
    const usec before = processor_time(daemon);
    const char *count = capture_patiently(
        at_node(node, ARGV("bash", "-co", "pipefail", "\"$@\" | grep -c '^[.]'", "bash",
                           "snmpbulkwalk", "-v2c", "-cpublic", "-m", "", "-Cr1000", "-On", "-t5",
                           formatted("127.0.0.1:%d", AGENT_PORT), dotted(table->arc))),
        300 * SECOND);

    cost->spent += processor_time(daemon) - before;
    cost->values += strtol(count, NULL, 10);
}

static double each(struct cost cost)
{
    return (double)cost.spent / (double)cost.values;
}

/* The small walks lie on both sides of the large one, in case the machine's speed drifts. */
static bool compare(const struct mib_table *table)
{
    struct cost few = {0};
    struct cost many = {0};

    for (unsigned i = 0; i < MANY / FEW; i++) {
        if (i == MANY / FEW / 2)
            walk("c", table, &many);
        walk("a", table, &few);
        if (few.values < LEAST_VALUES)
            return false;
    }
    report("%-32s %8ld values: %5.2f us each, against %5.2f: %.2f", table->name, many.values,
           each(many), each(few), each(many) / each(few));
    cr_expect_leq(each(many) / each(few), 1.3, "%s is too dear", table->name);
    return true;
}

Test(poll, every_table_that_grows_with_the_tunnels)
{
    static const char outward[] =
        "switching: psc1, bidirectional: true, path: [b], is-interface: true";
    const struct tunnel_run runs[] = {
        {"a", "b", FEW / 2, outward},
        {"b", "a", FEW / 2, "switching: mpls"},
        {"c", "b", MANY / 2, outward},
        {"b", "c", MANY / 2, "switching: mpls"},
    };
    size_t compared = 0;

    start_busy_packet_network("abc", runs, COUNT_OF(runs));
    WAIT_UNTIL(active_tunnels("a") == FEW && active_tunnels("c") == MANY, "all tunnels to come up");
    for (const struct mib_table *const *table = mib_tables; *table; table++)
        compared += (*table)->name && compare(*table);
    cr_expect_gt(compared, 0);
}
