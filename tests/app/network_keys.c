/* What each key of nodes and links does. */
#include "tests/app/network_text.h"
#include "tests/support/needs.h"
#include "tests/support/page.h"

#include <criterion/criterion.h>
#include <string.h>

#define GIGA UINT64_C(1000000000)

Test(network_keys, the_example_of_the_interface_loads_as_it_stands)
{
    const struct network *network = accepted(first_block(need_shared("interface.md"), "yaml"));
    const struct node_config *a = &network->nodes[0];
    const struct topology_link *lambda = topology_link_named(network->topology, "a-b");
    const struct topology_link *unnumbered = topology_link_named(network->topology, "b-c");

    cr_expect(a->rsvp.graceful_restart && a->node.max_lsps == 250000);
    cr_expect_str_eq(a->snmp.listen, "udp:127.0.0.1:1161");
    cr_expect_str_eq(a->snmp.receivers[0].to, "udp:127.0.0.1:1162");
    cr_expect(network->topology->nodes[2]->external);
    cr_expect(lambda->metric == 10 && lambda->colors == 1 && lambda->srlgs[0] == 7);
    cr_expect_eq(lambda->bandwidth, 4000 * GIGA);
    cr_expect_eq(unnumbered->ends[0].id, 2);
    cr_expect_str_eq(address_text(&unnumbered->ends[1].control).text, "203.0.113.3");
    cr_expect_str_eq(network->topology->links[2]->ends[0].interface, "eth3");
    cr_assert_eq(a->tunnel_count, 1);
    cr_expect(a->tunnels->request.bidirectional && !a->tunnels->restore);
    cr_expect_eq(a->tunnels->request.affinities.exclude_any, 2);
}

Test(network_keys, rsvp_settings_reach_their_fields)
{
    const struct node_config *node =
        accepted("nodes:\n"
                 "  b: {router-id: '2001:db8::2', addresses: 192.0.2.2, as-number: 64500}\n"
                 "  a:\n"
                 "    router-id: 192.0.2.1\n"
                 "    rsvp: {refresh: 20min, transport: udp, udp-address: 127.0.0.9, udp-port: 7,\n"
                 "      linger: 0s, packet-labels: {first: 100, last: 199}, setup-timeout: 1.5s,\n"
                 "      retry-first: 250ms, retry-longest: 1h, crankback-attempts: 0,\n"
                 "      failed-link-hold: 2s, notify-interval: 5ms, deletion-timeout: 3s,\n"
                 "      tail-label: allocate, path-notify: b, resv-notify: none,\n"
                 "      payloads: [ethernet, 0x86dd]}\n")
            ->nodes +
        1;
    const struct rsvp_settings *rsvp = &node->rsvp;

    cr_expect(rsvp->refresh == 1200 * SECOND && rsvp->setup_timeout == 1500 * MILLISECOND);
    cr_expect(rsvp->retry_first == 250 * MILLISECOND && rsvp->retry_longest == 3600 * SECOND);
    cr_expect(rsvp->failed_link_hold == 2 * SECOND && rsvp->deletion_timeout == 3 * SECOND);
    cr_expect(rsvp->notify_interval == 5 * MILLISECOND && rsvp->crankback_attempts == 0);
    cr_expect(node->transport.kind == TRANSPORT_UDP && node->transport.udp_port == 7);
    cr_expect_str_eq(address_text(&node->transport.udp_address).text, "127.0.0.9");
    cr_expect(node->node.first_packet_label == 100 && node->node.last_packet_label == 199);
    cr_expect(node->node.linger == 0 && rsvp->tail_label == TAIL_ALLOCATED);
    cr_expect_str_eq(address_text(&rsvp->path_notify.address).text, "2001:db8::2");
    cr_expect_eq(rsvp->resv_notify.kind, RECIPIENT_NOBODY);
    cr_expect(rsvp->payload_count == 2 && rsvp->payloads[0] == 33 && rsvp->payloads[1] == 0x86dd);
}

Test(network_keys, a_neighbor_starts_from_the_node_and_the_node_from_the_defaults)
{
    const struct network *network =
        accepted("defaults: {rsvp: {refresh: 5s, hello: 1s, keys: [{id: 1, secret: one}]}}\n"
                 "nodes:\n"
                 "  a:\n"
                 "    router-id: 192.0.2.1\n"
                 "    rsvp:\n"
                 "      neighbors:\n"
                 "        B: {bundle: false, keys: [{id: 0xffffffffffff, algorithm: hmac-sha-256,\n"
                 "            secret: two, send-from: 2030-01-01T00:00:10Z}]}\n"
                 "      hello: 0s\n"
                 "  B: {router-id: 192.0.2.2}\n");
    const struct rsvp_settings *a = &network->nodes[0].rsvp;
    const struct neighbor_settings *b = a->neighbors;

    cr_expect(a->refresh == 5 * SECOND && a->any_neighbor.hello == 0 && a->any_neighbor.bundle);
    cr_expect_eq(network->nodes[1].rsvp.any_neighbor.hello, SECOND);
    cr_expect_eq(a->any_neighbor.keys->digest.algorithm, DIGEST_HMAC_MD5);
    cr_assert_eq(a->neighbor_count, 1);
    cr_expect(b->node == network->topology->nodes[1] && b->hello == 0 && !b->bundle);
    cr_expect(b->keys->id == 0xffffffffffff && b->keys->digest.algorithm == DIGEST_HMAC_SHA256);
    cr_expect(b->keys->digest.length == 3 && memcmp(b->keys->digest.secret, "two", 3) == 0);
    /* date -u -d 2030-01-01T00:00:10Z +%s */
    cr_expect(b->keys->send_from == 1893456010 * SECOND && b->keys->accept_until == NEVER);
}

static const struct topology *with_link(const char *keys)
{
    return accepted(formatted("nodes: {a: {router-id: 192.0.2.1}, b: {router-id: 192.0.2.2}}\n"
                              "links:\n"
                              "- {name: l, ends: [{node: a, id: 1}, {node: b, id: 1}], %s}",
                              keys))
        ->topology;
}

Test(network_keys, each_kind_of_label_gives_a_space_a_switching_type_and_a_bandwidth)
{
    static const struct {
        const char *keys;
        struct label_space space;
        uint8_t switching;
        uint64_t bandwidth, max_lsp;
    } cases[] = {
        {"mtu: 9000", {LABELS_NONE, .count = 0}, SWITCHING_PSC1, 10 * GIGA, 0},
        /* RFC 6205 appendix A: 193.35 THz is n = 5 at 50 GHz. */
        {"channels: {spacing: 50GHz, first: 193.35THz, count: 4}",
         {LABELS_DWDM, 5, .count = 4},
         SWITCHING_LSC,
         400 * GIGA,
         100 * GIGA},
        /* Appendix B: 1331 nm is n = -7. */
        {"channels: {grid: cwdm, first: 1331nm, count: 8, rate: 10G}",
         {LABELS_CWDM, -7, .count = 8},
         SWITCHING_LSC,
         80 * GIGA,
         10 * GIGA},
        {"spectrum: {from: 193.0THz, to: 193.2THz}, bandwidth: 1T",
         {LABELS_FLEXI_GRID, -16, .count = 32},
         SWITCHING_LSC,
         1000 * GIGA,
         0},
        {"wavebands: {spacing: 100GHz, first: 193.2THz, size: 4, count: 2, rate: 400G}",
         {LABELS_WAVEBAND, 1, .count = 2},
         SWITCHING_LSC,
         800 * GIGA,
         400 * GIGA},
        {"ports: {first: 5, count: 3}",
         {LABELS_PORT, 5, .count = 3},
         SWITCHING_FSC,
         1000000 * GIGA,
         0},
        {"sonet: oc-48", {LABELS_SONET, .count = 16}, SWITCHING_TDM, 2488320000, 0},
        {"switching: l2sc, labels: [0x1, 0x0102030405060708], bandwidth: 0",
         {LABELS_FREEFORM, .count = 2},
         SWITCHING_L2SC,
         0,
         0},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct topology_link *link = with_link(cases[i].keys)->links[0];
        cr_expect(link->labels.kind == cases[i].space.kind &&
                      link->labels.first == cases[i].space.first &&
                      link->labels.count == cases[i].space.count &&
                      link->bandwidth == cases[i].bandwidth &&
                      link->descriptors->switching == cases[i].switching &&
                      link->descriptors->max_lsp_bandwidth == cases[i].max_lsp,
                  "%s", cases[i].keys);
    }
}

Test(network_keys, descriptors_come_from_encodings_or_are_given)
{
    const struct topology_link *link =
        with_link("ports: {count: 1}, encoding: [fiber, sdh]")->links[0];

    cr_assert_eq(link->descriptor_count, 2);
    cr_expect(link->descriptors[0].encoding == 9 && link->descriptors[1].encoding == 5);
    link =
        with_link("descriptors: [{switching: psc2, min-lsp-bandwidth: 1M, max-lsp-bandwidth: 1G}]")
            ->links[0];
    cr_expect(link->descriptors->switching == 2 && link->descriptors->encoding == 1);
    cr_expect(link->descriptors->min_lsp_bandwidth == 1000000 &&
              link->descriptors->max_lsp_bandwidth == GIGA);
}

Test(network_keys, components_inherit_and_a_bundle_gathers_members_declared_later)
{
    const struct topology *topology = with_link(
        "members: [m]}\n"
        "- {name: m, ends: [{node: a, id: 2}, {node: b, id: 2}], metric: 7, secondary: yes,\n"
        "   channels: {spacing: 50GHz, first: 193.1THz, count: 4}, components: [\n"
        "  {name: one, ends: [{node: a, id: 3}, {node: b, id: 3}]},\n"
        "  {name: two, ends: [{node: b, id: 4}, {node: a, id: 4}], secondary: true,\n"
        "   channels: {count: 2}}]");
    const struct topology_link *bundle = topology_link_named(topology, "l");
    const struct topology_link *one = topology_link_named(topology, "one");
    const struct topology_link *two = topology_link_named(topology, "two");

    cr_expect(bundle->kind == LINK_BUNDLE && bundle->metric == 7 &&
              bundle->bandwidth == 600 * GIGA);
    cr_expect(one->kind == LINK_COMPONENT && one->parent->parent == bundle &&
              one->parent->secondary);
    cr_expect(!one->secondary && two->secondary && one->labels.count == 4 &&
              two->labels.count == 2);
}
