#include "app/gmpls-lab/status.h"

#include "app/control/describe.h"
#include "app/gmpls-lab/lab.h"
#include "app/output/output.h"

enum node_state { NODE_RUNNING, NODE_EXTERNAL, NODE_SILENT, NODE_STOPPED };

static const char *const state_names[] = {
    [NODE_RUNNING] = "running",
    [NODE_EXTERNAL] = "external",
    [NODE_SILENT] = "silent",
    [NODE_STOPPED] = "stopped",
};

static const struct column columns[] = {
    {"NODE", .key = "name"},
    {"STATE", .key = "state", .format = FORMAT_STATE},
    {"PID", .key = "pid"},
    {"NAMESPACE", .key = "namespace"},
    {"RSVP", .key = "rsvp"},
    {"SNMP", .key = "snmp"},
    {0},
};

static enum node_state state_of(const struct lab_node *node)
{
    if (node->external)
        return NODE_EXTERNAL;
    if (!child_is_running(&node->daemon))
        return NODE_STOPPED;
    return lab_node_answers(node) ? NODE_RUNNING : NODE_SILENT;
}

static json_t *describe_lab_node(const struct lab_node *node, enum node_state state)
{
    const char *name = node->name.text;
    json_t *record = json_pack("{s:s, s:s}", "name", name, "state", state_names[state]);

    if (state == NODE_RUNNING || state == NODE_SILENT)
        record_set(record, "pid", json_integer(node->daemon.id));
    if (child_is_running(&node->fabric))
        record_set(record, "fabric_pid", json_integer(node->fabric.id));
    record_set(record, "namespace", describe_text(node->namespace.text));
    record_set(record, "rsvp", describe_text(node->rsvp.text));
    record_set(record, "snmp", describe_text(node->snmp.text));
    if (state != NODE_EXTERNAL) {
        record_set(record, "socket", describe_text(lab_node_place(name, "sock").path));
        record_set(record, "log", describe_text(lab_node_place(name, "log").path));
        record_set(record, "pcap", describe_text(lab_node_place(name, "pcap").path));
    }
    return record;
}

static void print_advice(const struct lab *lab)
{
    printf("\nEach node's log and pcap are in %s.\n", lab_place().path);
    puts("Ask a node:  gmplsctl --node NODE show tunnels");
    for (size_t i = 0; i < lab->node_count; i++) {
        const struct lab_node *node = &lab->nodes[i];
        if (!*node->snmp.text)
            continue;
        fputs("Walk a MIB:  ", stdout);
        if (*node->namespace.text)
            printf("ip netns exec %s ", node->namespace.text);
        printf("snmpwalk -v2c -c COMMUNITY %s 1.3.6.1.2.1.10.166\n", node->snmp.text);
        break;
    }
    puts("Stop it:     gmpls-lab down");
}

bool print_status(const struct lab *lab, bool json)
{
    static const struct view view = {LAYOUT_TABLE, columns, NULL};
    struct output *output = output_open(stdout, &view, json);
    bool well = true;

    if (!output)
        return false;
    for (size_t i = 0; i < lab->node_count; i++) {
        const enum node_state state = state_of(&lab->nodes[i]);
        json_t *record = describe_lab_node(&lab->nodes[i], state);
        if (record)
            output_record(output, record);
        well &= record && (state == NODE_RUNNING || state == NODE_EXTERNAL);
        json_decref(record);
    }
    well &= output_close(output, true);
    if (!json)
        print_advice(lab);
    return well;
}
