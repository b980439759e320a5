#include "tests/mib/fixture.h"

#include "mib/agent.h"
#include "mib/write/provision.h"

#include <string.h>

struct fixture fixture;

static const char network_text[] =
    "nodes:\n"
    "  a: {router-id: 192.0.2.1}\n"
    "  b: {router-id: 192.0.2.2}\n"
    "  c: {router-id: 192.0.2.3}\n"
    "links:\n"
    "  - name: a-b\n"
    "    ends: [{node: a, address: 198.51.100.1}, {node: b, address: 198.51.100.2}]\n"
    "    switching: lsc\n"
    "    channels: {spacing: 50GHz, first: 193.1THz, count: 8}\n"
    "  - name: b-c\n"
    "    ends: [{node: b, id: 2}, {node: c, id: 1}]\n"
    "    switching: lsc\n"
    "    channels: {spacing: 50GHz, first: 193.1THz, count: 8}\n"
    "  - name: b-c-packet\n"
    "    ends: [{node: b, address: 198.51.100.9}, {node: c, address: 198.51.100.10}]\n"
    "    switching: psc1\n"
    "    srlgs: [4294967295, 0, 7]\n"
    "    bandwidth: 10G\n";

static void complain(void *context, const char *text)
{
    cr_assert_fail("%s: %s", (const char *)context, text);
}

static const struct complaints complaints = {"the test's network", complain};

static usec now(void *context)
{
    return ((struct fixture *)context)->now;
}

static void wake(void *context, usec at)
{
    (void)context, (void)at;
}

static void keep_log(void *context, enum log_level level, const char *text)
{
    if (level <= LEVEL_WARNING)
        ((struct fixture *)context)->last_log = phrase("%s", text);
}

void fixture_start(void)
{
    const struct host host = {&fixture, .now = now, .wake = wake, .log = keep_log};
    const struct node_settings settings = node_default_settings();
    const struct topology *topology;

    /* Not zero, so that a time that ignores the node's start shows. */
    fixture.now = 1000 * SECOND;
    fixture.network = network_parse("fixture", network_text, &complaints);
    topology = fixture.network->topology;
    fixture.node = node_new(topology, topology_node_named(topology, "b"), &settings, &host, NULL);
    cr_assert_not_null(fixture.node);
}

void fixture_stop(void)
{
    for (struct entry *entry;
         (entry = entry_from(fixture.node, &(struct entry_index){0}, false));) {
        if (!entry_is_head_entry(entry))
            lsp_free(entry->lsp);
        else if (session_lsp_count(entry->tunnel->session))
            lsp_free(LIST_FIRST(&entry->tunnel->session->lsps));
        else
            tunnel_free(entry->tunnel);
    }
    node_free(fixture.node);
    network_free(fixture.network);
}

void pass_time(usec duration)
{
    const usec end = fixture.now + duration;

    for (usec due; (due = timers_next(&fixture.node->timers)) <= end;) {
        fixture.now = due > fixture.now ? due : fixture.now;
        node_run_timers(fixture.node);
    }
    fixture.now = end;
}

struct hop hop_to(const char *address)
{
    const struct address parsed = ip(address);

    return hop_of_address(&parsed);
}

struct route route_of(const struct hop *hops, size_t count)
{
    struct route route = {0};

    for (size_t i = 0; i < count; i++)
        cr_assert(route_append(&route, &hops[i]));
    return route;
}

struct label label_of(enum label_type type, const uint32_t *words, size_t count)
{
    struct label label = {.type = type, .length = 4 * count};

    for (size_t i = 0; i < count; i++)
        memcpy(label.bytes + 4 * i, label_from_word(type, words[i]).bytes, 4);
    return label;
}

struct tunnel *add_head_entry(const char *keys)
{
    struct tunnel_config config = {0};
    struct tunnel *tunnel;
    struct phrase why;

    network_parse_tunnel(fixture.node->topology, fixture.node->self, keys, &config, &complaints);
    config.origin = ORIGIN_CONTROL;
    tunnel = tunnel_add(fixture.node, &config, &why);
    tunnel_config_clear(&config);
    cr_assert_not_null(tunnel, "%s", why.text);
    return tunnel;
}

struct lsp *add_head_lsp(struct tunnel *tunnel, uint16_t lsp_id)
{
    const struct sender sender = {tunnel->sender, lsp_id};

    tunnel->entry.lsp =
        lsp_new(fixture.node, &tunnel->session->key, &sender, ROLE_HEAD, &tunnel->config.request);
    cr_assert_not_null(tunnel->entry.lsp);
    return tunnel->entry.lsp;
}

struct lsp *add_transit_lsp(uint16_t tunnel_id, uint16_t lsp_id, uint8_t switching)
{
    const struct session_key key = {ip("192.0.2.3"), ip("192.0.2.1"), tunnel_id};
    const struct sender sender = {ip("192.0.2.1"), lsp_id};
    const struct lsp_request request = tunnel_config_default(switching).request;
    struct lsp *lsp = lsp_new(fixture.node, &key, &sender, ROLE_TRANSIT, &request);

    cr_assert_not_null(lsp);
    return lsp;
}

struct failure fibre_cut(void)
{
    /* RFC 3471 section 9.1.1: IF_INDEX, 12 bytes, 192.0.2.2, interface 2. */
    static const uint8_t tlv[] = {0, 3, 0, 12, 192, 0, 2, 2, 0, 0, 0, 2};

    return (struct failure){.type = FAILURE_PROTOCOL,
                            .reporter = ip("192.0.2.2"),
                            .code = 25,
                            .value = 11,
                            .tlvs = {tlv, sizeof tlv},
                            .help = phrase("repair link b-c")};
}

void view_start(void)
{
    static const struct snmp_settings settings;
    static struct notifier notifier;

    fixture_start();
    cr_assert(provision_start(fixture.node, PROVISION_MAX_ROWS));
    notifier_start(&notifier, fixture.node, NULL);
    fixture.view = (struct mib_view){fixture.node, &settings, &notifier};
}

void view_stop(void)
{
    notifier_stop(fixture.view.notifier);
    provision_stop(fixture.node);
    fixture_stop();
}
