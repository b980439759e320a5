#include "app/gmpls-lab/story.h"

#include "app/gmpls-lab/child.h"
#include "app/gmpls-lab/interrupt.h"
#include "mib/browse.h"
#include "mib/table.h"

#include <stdlib.h>
#include <string.h>

#define CUT_AT "b"
#define CUT_LINK "b-c"

/* "C" and "AR", as the MIBs' names have them. */
struct route_table {
    const char *title, *infix;
};

static const struct route_table computed = {"Computed", "C"}, recorded = {"Recorded", "AR"};

/* A cell of the tunnel's head entry, which is instance 0. */
static bool read_tunnel(const struct story *story, const char *column, struct reading *reading,
                        struct phrase *why)
{
    const struct mib_index index = {{story->tunnel->id, 0, address_id(&story->head->router_id),
                                     address_id(&story->tunnel->endpoint)},
                                    4};

    return manager_get(story->manager, column, &index, reading, why);
}

static bool await_up(const struct story *story, struct phrase *why)
{
    struct reading status;

    for (const usec deadline = patience();
         read_tunnel(story, "mplsTunnelOperStatus", &status, why);) {
        if (status.number == OPER_UP)
            return true;
        if (!keep_waiting(deadline, "the tunnel to come up", why))
            break;
    }
    return false;
}

static struct phrase wavelength(const struct story *story, const struct route_table *table,
                                const char *direction, const struct mib_index *index)
{
    const struct phrase column = phrase("gmplsTunnel%sHopExplicit%sLabel", table->infix, direction);
    struct reading reading;
    struct phrase why;

    if (!manager_get(story->manager, column.text, index, &reading, &why) || reading.number == 0)
        return phrase("-");
    const struct label label = label_from_word(LABEL_GENERALIZED, (uint32_t)reading.number);

    return label_text(LABELS_DWDM, &label);
}

static void print_hop(const struct story *story, const struct route_table *table,
                      const struct mib_index *index, const struct reading *address)
{
    const struct hop hop = hop_of_address(&address->address);
    const struct link_end *end = topology_end_at(story->topology, &hop);
    const struct topology_node *node = topology_node_at(story->topology, &address->address);

    printf("      %-4u %-5s %-5s %-15s %-10s %s\n", index->parts[1], node ? node->name : "-",
           end ? end->link->name : "-", address->words.text,
           wavelength(story, table, "Forward", index).text,
           wavelength(story, table, "Reverse", index).text);
}

static bool print_route(const struct story *story, const struct route_table *table,
                        struct phrase *why)
{
    const struct phrase column = phrase("mplsTunnel%sHopIpAddr", table->infix);
    struct reading list;
    struct reading address;

    if (!read_tunnel(story, phrase("mplsTunnel%sHopTableIndex", table->infix).text, &list, why))
        return false;
    struct mib_index index = {{(uint32_t)list.number, 1}, 2};

    printf("    %s (mplsTunnel%sHopTable, gmplsTunnel%sHopTable)\n", table->title, table->infix,
           table->infix);
    puts("      HOP  NODE  LINK  ADDRESS         FORWARD    REVERSE");
    for (; manager_get(story->manager, column.text, &index, &address, why); index.parts[1]++)
        print_hop(story, table, &index, &address);
    return index.parts[1] > 1;
}

static bool print_error_row(const struct story *story, struct phrase *why)
{
    const struct mib_columns *columns = &mib_table_named("gmplsTunnelErrorTable")->columns;

    for (size_t i = 0; i < columns->count; i++) {
        struct reading reading;
        if (!read_tunnel(story, columns->items[i].name, &reading, why))
            return false;
        printf("      %-30s %s\n", columns->items[i].name, reading.words.text);
    }
    return true;
}

/* A notification is a line that names it, and the indented lines after that. */
static bool print_notification(const char *log_path, const char *name)
{
    FILE *log = fopen(log_path, "re");
    char *line = NULL;
    size_t size = 0;
    bool found = false;

    if (!log)
        return false;
    while (getline(&line, &size, log) > 0 && (!found || line[0] == ' ')) {
        found |= strstr(line, phrase(" %s from ", name).text) != NULL;
        if (found)
            printf("    %s", line);
    }
    free(line);
    fclose(log);
    return found;
}

static bool await_notification(const struct story *story, const char *name, struct phrase *why)
{
    for (const usec deadline = patience(); !print_notification(story->trap_log.path, name);)
        if (!keep_waiting(deadline, name, why))
            return false;
    return true;
}

bool tell_of_setup(const struct story *story, struct phrase *why)
{
    printf("\n1. %s signals \"%s\", a bidirectional lambda to %s.\n", story->head->name,
           story->tunnel->name.text,
           topology_node_at(story->topology, &story->tunnel->endpoint)->name);
    if (!await_up(story, why))
        return false;
    puts("    mplsTunnelOperStatus is up.");
    printf("\n2. Its route and wavelengths, read from %s over SNMP:\n", story->head->name);
    return print_route(story, &computed, why) && print_route(story, &recorded, why);
}

bool tell_of_cut(const struct story *story, struct phrase *why)
{
    const struct place log = lab_node_place("gmplsctl", "output");

    puts("\n3. The fibre in the middle is cut:\n"
         "    gmplsctl --node " CUT_AT " link fail " CUT_LINK);
    if (!child_run(
            &(struct launch){.argv = ARGV("gmplsctl", "--node", CUT_AT, "link", "fail", CUT_LINK),
                             .log = log.path},
            why))
        return false;
    puts("\n4. The trap receiver, `gmplsctl traps`, is told why the tunnel went down:");
    if (!await_notification(story, "gmplsTunnelDown", why))
        return false;
    puts("    The tunnel's row in gmplsTunnelErrorTable:");
    if (!print_error_row(story, why))
        return false;
    printf("\n5. %s restores the lambda over the other side of the ring:\n", story->head->name);
    return await_notification(story, "mplsTunnelUp", why) && await_up(story, why) &&
           print_route(story, &recorded, why);
}
