#include "tests/e2e/lab.h"

#include "tests/support/needs.h"

#include <criterion/criterion.h>
#include <jansson.h>
#include <stdlib.h>
#include <unistd.h>

static const char *started_nodes = "";

void lab_prepare(void)
{
    setenv("GMPLS_LAB", scratch_path("lab"), 1);
    process_at_end(ARGV(PROGRAM("gmpls-lab"), "down"));
}

void lab_up(const char *file)
{
    lab_prepare();
    started_nodes = process_capture(ARGV(PROGRAM("gmpls-lab"), "--json", "up", file));
}

void lab_up_in_namespaces(const char *file)
{
    need_root();
    lab_prepare();
    started_nodes = process_capture(ARGV(PROGRAM("gmpls-lab"), "--json", "up", "--netns", file));
}

const char *field(const char *json, const char *path)
{
    json_t *root = json_loads(json, JSON_DISABLE_EOF_CHECK, NULL);
    const json_t *value = root;
    const char *text = "";

    for (size_t length; *path; path += length + (path[length] == '.')) {
        length = strcspn(path, ".");
        value = json_is_array(value) ? json_array_get(value, strtoul(path, NULL, 10))
                                     : json_object_getn(value, path, length);
    }
    char *dumped = value ? json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT) : NULL;

    if (dumped)
        text = formatted("%s", json_is_string(value) ? json_string_value(value) : dumped);
    free(dumped);
    json_decref(root);
    return text;
}

const char *lab_node(const char *node, const char *key)
{
    for (const char *line = started_nodes; *line; line = strchr(line, '\n') + 1)
        if (strcmp(field(line, "name"), node) == 0)
            return field(line, key);
    return "";
}

pid_t lab_process(const char *node)
{
    const long id = strtol(lab_node(node, "pid"), NULL, 10);

    cr_assert_gt(id, 1, "node %s has no process", node);
    return (pid_t)id;
}

const char *const *joined(const char *const *first, const char *const *second)
{
    enum { MOST_WORDS = 64 };
    static const char *lists[4][MOST_WORDS];
    static size_t turn;
    const char **list = lists[turn++ % COUNT_OF(lists)];
    size_t used = 0;

    while (*first || *second) {
        cr_assert_lt(used + 1, MOST_WORDS);
        list[used++] = *first ? *first++ : *second++;
    }
    list[used] = NULL;
    return list;
}

const char *const *at_node(const char *node, const char *const *argv)
{
    const char *namespace = lab_node(node, "namespace");

    return *namespace ? joined(ARGV("nsenter", formatted("--net=/run/netns/%s", namespace)), argv)
                      : argv;
}

const char *const *unprivileged(const char *const *argv)
{
    return geteuid() != 0 ? argv
                          : joined(ARGV("setpriv", "--reuid=65534", "--regid=65534",
                                        "--clear-groups", "--pdeathsig=keep"),
                                   argv);
}

const char *tunnel_field(const char *node, const char *tunnel, const char *path)
{
    return field(
        process_run(ARGV(PROGRAM("gmplsctl"), "--json", "--node", node, "show", "tunnel", tunnel))
            .output,
        path);
}

const char *lab_log(const char *node)
{
    return file_text(lab_node(node, "log"));
}

void await_tunnel(const char *node, const char *tunnel, const char *path, const char *value)
{
    WAIT_UNTIL(strcmp(tunnel_field(node, tunnel, path), value) == 0,
               "%s of %s to be \"%s\" at %s, which logged:\n%s", path, tunnel, value, node,
               lab_log(node));
}

void await_link(const char *node, const char *link, const char *state)
{
    WAIT_UNTIL(strcmp(field(ASK(node, "show", "links", link), "state"), state) == 0,
               "%s to be %s at %s, which logged:\n%s", link, state, node, lab_log(node));
}

static long counter(const char *node, const char *list, const char *key, const char *name,
                    const char *count)
{
    const char *counters = ASK(node, "show", "counters");

    for (unsigned i = 0;; i++) {
        const char *item = field(counters, formatted("%s.%u", list, i));
        cr_assert(*item, "there is no %s in %s", name, counters);
        if (strcmp(field(item, key), name) == 0)
            return strtol(field(item, count), NULL, 10);
    }
}

long messages_received(const char *node, const char *type)
{
    return counter(node, "messages", "type", type, "received");
}

long packets_dropped(const char *node, const char *reason)
{
    return counter(node, "dropped", "reason", reason, "count");
}

void expect_refusal(const char *const *argv, int status, const char *complaint)
{
    const struct outcome outcome = process_run(argv);

    cr_assert_eq(outcome.status, status, "status %d: %s", outcome.status, outcome.errors);
    expect_text(outcome.errors, complaint);
}

bool process_exists(pid_t id)
{
    const char *status = file_text(formatted("/proc/%d/status", id));

    return *status && !strstr(status, "State:\tZ");
}
