#include "tests/bench/testbed.h"

#include "app/linux/datagram.h"
#include "tests/support/visit.h"

#include <criterion/criterion.h>

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static const char *agent(bool traps)
{
    const char *receiver = formatted("{to: \"udp:127.0.0.1:%d\", community: public}", TRAP_PORT);

    return formatted("snmp: {listen: \"udp:127.0.0.1:%d\", read-community: public, traps: [%s]}",
                     AGENT_PORT, traps ? receiver : "");
}

/* `running` is NULL for all. */
static const char *list_nodes(char last, const char *running)
{
    const char *nodes = "";

    for (int name = 'a'; name <= last; name++)
        nodes = formatted("%s  %c: {router-id: 192.0.2.%d, external: %s}\n", nodes, name,
                          name - 'a' + 1, !running || strchr(running, name) ? "false" : "true");
    return nodes;
}

static void start_network(const char *running, const char *links, const char *link_keys,
                          const char *node_keys, const char *rsvp, const char *tunnels)
{
    const char *spans = "";
    char last = 'a';

    for (size_t i = 0; 4 * i < strlen(links); i++) {
        const char *link = links + 4 * i;

        spans = formatted("%s  - {name: %.3s, metric: %zu, %s,\n"
                          "     ends: [{node: %c, address: 198.51.100.%zu},\n"
                          "            {node: %c, address: 198.51.100.%zu}]}\n",
                          spans, link, i + 1, link_keys, link[0], 4 * i + 1, link[2], 4 * i + 2);
        if (link[2] > last)
            last = link[2];
    }
    lab_up_in_namespaces(scratch_file(
        "network.yaml", "defaults:\n  %s\n  rsvp: {%s}\nnodes:\n%slinks:\n%stunnels: %s\n",
        node_keys, rsvp, list_nodes(last, running), spans, tunnels));
    /* A lab's daemons capture their packets, which others do not. */
    for (int name = 'a'; name <= last; name++)
        if (!running || strchr(running, name))
            ASK(formatted("%c", name), "capture", "stop");
}

static void start_chain(const char *running, bool traps, const char *rsvp, const char *tunnels)
{
    start_network(running, "a-b b-c", "switching: psc1, bandwidth: 100G", agent(traps), rsvp,
                  tunnels);
    /* A Path for c must pass b, and a relay there gets only what the kernel would forward. */
    process_capture(at_node("a", ARGV("ip", "route", "replace", C_TO_B, "via", B_TO_A)));
    process_capture(at_node("b", ARGV("sh", "-c", "echo 1 >/proc/sys/net/ipv4/ip_forward")));
}

void start_packet_network(const char *running, const char *rsvp, const char *tunnels)
{
    start_chain(running, false, rsvp, tunnels);
}

void start_trapping_packet_network(const char *running)
{
    start_chain(running, true, "", "[]");
}

void start_busy_packet_network(const char *running, const struct tunnel_run *runs, size_t count)
{
    char *tunnels = NULL;
    size_t length = 0;
    FILE *list = open_memstream(&tunnels, &length);

    cr_assert_not_null(list);
    for (const struct tunnel_run *run = runs; run < runs + count; run++)
        for (unsigned i = 1; i <= run->count; i++)
            fprintf(list, "\n  - {name: %s-%s-%u, from: %s, to: %s, %s}", run->from, run->to, i,
                    run->from, run->to, run->keys);
    cr_assert_eq(fclose(list), 0);
    start_chain(running, false, "", tunnels);
    free(tunnels);
}

void start_lambda_network(const char *links, unsigned channels, const char *node_keys,
                          const char *tunnels)
{
    start_network(NULL, links,
                  formatted("channels: {spacing: 50GHz, first: 191.35THz, count: %u}", channels),
                  formatted("%s\n  %s", agent(true), node_keys),
                  "retry-first: 200ms, retry-longest: 400ms, failed-link-hold: 1s", tunnels);
}

struct process *start_stateless(const char *const *argv)
{
    struct process *process = process_start(argv);

    process_await(process, "ready");
    return process;
}

const char *capture_patiently(const char *const *argv, usec patience)
{
    struct process *process = process_start(argv);

    for (usec waited = 0; waited < patience && process_exists(process_id(process));
         waited += 20 * MILLISECOND)
        usleep(20 * MILLISECOND);
    cr_assert_eq(process_wait(process), 0, "%s", process_output(process));
    return process_output(process);
}

double figure(const char *json, const char *name)
{
    const char *text = field(json, name);

    cr_assert(*text, "there is no %s in %s", name, json);
    return strtod(text, NULL);
}

int socket_at(const char *node, uint16_t port)
{
    const int home = visit_namespace(lab_node(node, "namespace"));
    const int descriptor = home >= 0 ? datagram_socket(AF_INET, SOCK_DGRAM, 0) : -1;

    return_from_namespace(home);
    cr_assert(
        descriptor >= 0 &&
        datagram_bind(descriptor, &(struct endpoint){address_from_ipv4(INADDR_LOOPBACK), port}));
    return descriptor;
}

long active_tunnels(const char *node)
{
    return strtol(
        process_capture(at_node(node, ARGV("snmpget", "-v2c", "-cpublic", "-m", "", "-Oqv", "-t5",
                                           formatted("127.0.0.1:%d", AGENT_PORT),
                                           "1.3.6.1.2.1.10.166.3.1.2.0"))),
        NULL, 10);
}

size_t resident_bytes(const char *node)
{
    FILE *file = fopen(formatted("/proc/%d/smaps_rollup", lab_process(node)), "re");
    size_t kilobytes = 0;

    cr_assert_not_null(file);
    for (char line[256]; fgets(line, sizeof line, file);)
        if (strncmp(line, "Rss:", 4) == 0)
            kilobytes = strtoul(line + 4, NULL, 10);
    fclose(file);
    cr_assert_gt(kilobytes, 0);
    return 1024 * kilobytes;
}

usec processor_time(pid_t process)
{
    clockid_t clock;
    struct timespec spent;

    cr_assert(clock_getcpuclockid(process, &clock) == 0 && clock_gettime(clock, &spent) == 0);
    return spent.tv_sec * SECOND + spent.tv_nsec / 1000;
}

static int by_length(const void *a, const void *b)
{
    return COMPARE(*(const usec *)a, *(const usec *)b);
}

void sort_times(usec *times, size_t count)
{
    qsort(times, count, sizeof *times, by_length);
}

void report(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}
