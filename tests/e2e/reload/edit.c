#include "tests/e2e/reload/edit.h"

#include <criterion/criterion.h>

static const char *network;

const char *triangle_file(void)
{
    return scratch_path("triangle.yaml");
}

void triangle_start_with(void (*start)(const char *file), const char *keys_of_c)
{
    network = formatted(
        "defaults: {rsvp: {hello: 0s, retry-first: 100ms, retry-longest: 200ms}}\n"
        "nodes:\n"
        "  a:\n"
        "    router-id: 192.0.2.1\n"
        "    snmp: {listen: 'udp:127.0.0.1:%u', read-community: public, write-community: private}\n"
        "  b: {router-id: 192.0.2.2}\n"
        "  c: {router-id: 192.0.2.3%s}\n"
        "links:\n"
        "  - {name: a-b, ends: [{node: a, id: 1}, {node: b, id: 1}], metric: 2,\n"
        "     channels: &grid {spacing: 50GHz, first: 193.1THz, count: 4}}\n"
        "  - {name: b-c, ends: [{node: b, id: 2}, {node: c, id: 2}], channels: *grid}\n"
        "  - {name: a-c, ends: [{node: a, id: 3}, {node: c, id: 3}], metric: 9, channels: *grid}\n"
        "tunnels:\n"
        "  - {name: blue, from: a, to: c, bidirectional: true, bandwidth: 10G}\n"
        "  - {name: red, from: a, to: c, bandwidth: 20G}\n",
        free_udp_port(), keys_of_c);
    start(scratch_file("triangle.yaml", "%s", network));
    lsp_in_use("blue");
    lsp_in_use("red");
}

void triangle_start(void)
{
    triangle_start_with(lab_up, "");
}

void triangle_stop(void)
{
    process_capture(ARGV(PROGRAM("gmpls-lab"), "down"));
    for (const char *const *node = ARGV("a", "b", "c"); *node; node++) {
        const char *log = lab_log(*node);

        cr_expect(strstr(log, "stopping on") && !strstr(log, "Sanitizer"), "%s", log);
    }
}

void edit(const char *before, const char *after)
{
    cr_assert_eq(occurrences(network, before), 1, "%s in\n%s", before, network);
    network = replaced(network, before, after);
    scratch_file("triangle.yaml", "%s", network);
}

const char *reload(const char *node)
{
    const char *changes = "";

    for (const char *line = ASK(node, "reload"); *line; line = strchr(line, '\n') + 1)
        changes = formatted("%s%s %s %s%s%s\n", changes, field(line, "kind"), field(line, "name"),
                            field(line, "change"), *field(line, "detail") ? " " : "",
                            field(line, "detail"));
    return changes;
}

void expect_refused(const char *node, int status, const char *complaint)
{
    const struct outcome outcome = process_run(ARGV(PROGRAM("gmplsctl"), "--node", node, "reload"));

    cr_assert_eq(outcome.status, status, "%s%s", outcome.output, outcome.errors);
    cr_assert_str_empty(outcome.output);
    expect_text(outcome.errors, complaint);
    expect_text(outcome.errors, "nothing has changed");
    expect_text(lab_log(node), complaint);
}

const char *lsp_in_use(const char *tunnel)
{
    await_tunnel("a", tunnel, "status", "up");
    return tunnel_field("a", tunnel, "lsp_id");
}
