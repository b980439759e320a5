/* The keys of a tunnel, in a file and from a command. */
#include "tests/app/network_text.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>
#include <string.h>

Test(network_tunnels, defaults_follow_the_links_of_the_head)
{
    const struct tunnel_config *tunnel = accepted_tunnel("to: c, setup-priority: 3");
    const struct lsp_request *request = &tunnel->request;

    cr_expect(request->generalized && request->switching == 150 && request->encoding == 8);
    cr_expect(request->setup_priority == 3 && request->holding_priority == 3);
    cr_expect(tunnel->id == 1 && tunnel->computation == COMPUTE_FULL && tunnel->restore);
    cr_expect_str_eq(address_text(&tunnel->endpoint).text, "192.0.2.3");
}

Test(network_tunnels, each_key_reaches_its_field)
{
    const struct tunnel_config *tunnel = accepted_tunnel(
        "id: 9, to: 198.51.100.2, description: Köln, encoding: sdh, payload: 34, width: 37.5GHz,"
        "setup-priority: 5, holding-priority: 1, style: FF, record-route: no, record-labels: off,"
        "protection: [shared, 'dedicated-1+1'], include-any-colors: 6, include-all-colors: 0x10,"
        "path-computation: partial, hop-limit: 4, revert: true, reoptimize: 10m,"
        "admin-status: testing, admin-flags: [down, testing], notify: self");
    const struct lsp_request *request = &tunnel->request;

    cr_expect_str_eq(tunnel->description.text, "Köln");
    cr_expect(tunnel->id == 9 && request->encoding == 5 && request->payload == 34);
    cr_expect(request->traffic.kind == TRAFFIC_FLEXI_GRID && request->traffic.slot_width == 3);
    cr_expect(request->setup_priority == 5 && request->holding_priority == 1);
    cr_expect(request->session_flags == 0 && !request->record_route && request->protection == 0x14);
    cr_expect(request->affinities.include_any == 6 && request->affinities.include_all == 16);
    cr_expect(tunnel->computation == COMPUTE_PARTIAL && tunnel->hop_limit == 4 && tunnel->revert);
    cr_expect(tunnel->reoptimize == 600 * SECOND && tunnel->admin_status == ADMIN_STATUS_TESTING);
    cr_expect(tunnel->admin_flags == 0x6 && tunnel->notify.kind == RECIPIENT_SELF);
    cr_expect_eq(accepted_tunnel("to: c, switching: tdm, signal: VC-4-4c")
                     ->request.traffic.sonet.contiguous_count,
                 4);
}

Test(network_tunnels, a_tunnel_without_an_id_gets_the_lowest_that_its_head_leaves_free)
{
    const struct network *network = accepted(formatted(
        "%stunnels: [{name: p, from: a, to: c}, {name: q, from: a, to: c, id: 1},\n"
        "  {name: r, from: a, to: c}, {name: s, from: a, to: c, id: 3}, {name: p, from: c, to: a}]",
        three_nodes));

    cr_expect(network->nodes[0].tunnels[0].id == 2 && network->nodes[0].tunnels[2].id == 4);
    cr_expect_eq(network->nodes[2].tunnels[0].id, 1);
}

Test(network_tunnels, hops_have_many_forms)
{
    static const char *const expected[] = {"192.0.2.2", "10.0.0.0/8", "192.0.2.2 interface 9",
                                           "192.0.2.3 interface 1", "AS 64500"};
    const struct tunnel_config *tunnel = accepted_tunnel(
        "to: c, paths: [[b, 10.0.0.0/8, {hop: b, id: 9}, {hop: c, link: b-c, loose: true},"
        "{as: 64500}], []]");
    const struct route *route = &tunnel->options[0].hops;

    cr_assert(tunnel->option_count == 2 && route->count == COUNT_OF(expected));
    for (size_t i = 0; i < route->count; i++) {
        cr_expect_str_eq(hop_text(&route->hops[i]).text, expected[i]);
        cr_expect_eq(route->hops[i].loose, i == 3);
    }
}

Test(network_tunnels, what_the_topology_lacks_makes_the_computation_partial)
{
    cr_expect_eq(accepted_tunnel("to: 203.0.113.9")->computation, COMPUTE_PARTIAL);
    cr_expect_eq(accepted_tunnel("to: c, path: [203.0.113.9]")->computation, COMPUTE_PARTIAL);
    cr_expect_eq(accepted_tunnel("to: c, path: [198.51.100.0/24]")->computation, COMPUTE_FULL);
    cr_expect_eq(accepted_tunnel("to: 203.0.113.9, path-computation: full")->computation,
                 COMPUTE_FULL);
}

/* RFC 6205 section 3.2: grid 1, spacing 2 (50 GHz) or 1 (100 GHz), and n. */
Test(network_tunnels, a_label_is_read_on_the_grid_of_the_link_that_leads_to_its_hop)
{
    const struct hop *hops =
        accepted_tunnel("to: c, bidirectional: true, path: [{hop: b, label: 193.2THz},"
                        "{hop: c, label: 193.2THz, reverse-label: 1552.52nm}]")
            ->options->hops.hops;

    cr_expect(label_word(&hops[0].forward) == 0x24000002 &&
              label_word(&hops[0].reverse) == 0x24000002);
    cr_expect(label_word(&hops[1].forward) == 0x22000001 &&
              label_word(&hops[1].reverse) == 0x22000000);
    cr_expect(hops[0].explicit_labels && hops[1].explicit_labels);
}

Test(network_tunnels, a_packet_label_has_the_type_of_its_tunnel)
{
    const struct hop *hop =
        accepted_tunnel("to: c, switching: mpls, path: [{hop: b, label: 100}]")->options->hops.hops;

    cr_expect(hop->forward.type == LABEL_MPLS && label_word(&hop->forward) == 100);
    cr_expect_not(label_is_set(&hop->reverse));
    hop = accepted_tunnel("to: c, switching: psc1, path: {hop: b, label: 100}")->options->hops.hops;
    cr_expect_eq(hop->forward.type, LABEL_GENERALIZED);
}

Test(network_tunnels, exclusions_name_nodes_links_addresses_and_groups)
{
    const struct exclusion *items =
        accepted_tunnel("to: c, exclude: [b, b-c, 198.51.100.2], avoid: [{srlg: 7}]")
            ->exclusions.items;

    cr_expect(items[0].kind == EXCLUDE_NODE && !items[0].only_avoid);
    cr_expect(items[1].kind == EXCLUDE_INTERFACE && items[2].kind == EXCLUDE_INTERFACE);
    cr_expect_str_eq(hop_text(&items[1].hop).text, "192.0.2.2 interface 2");
    cr_expect(items[3].kind == EXCLUDE_SRLG && items[3].srlg == 7 && items[3].only_avoid);
}

static void keep_complaint(void *context, const char *text)
{
    *(struct phrase *)context = phrase("%s", text);
}

Test(network_tunnels, a_command_changes_only_the_keys_that_it_gives)
{
    const struct topology *topology = accepted(three_nodes)->topology;
    const struct topology_node *a = topology->nodes[0];
    struct tunnel_config config = {0};
    struct phrase why = {""};
    const struct complaints complaints = {&why, keep_complaint};

    cr_assert(network_parse_tunnel(topology, a,
                                   "{name: t, to: c, path: 'b,{hop: c, loose: true}', exclude: a-b,"
                                   "avoid: b, setup-priority: 4, holding-priority: 2}",
                                   &config, &complaints),
              "%s", why.text);
    cr_expect(config.options->hops.count == 2 && config.options->hops.hops[1].loose);
    cr_assert(network_parse_tunnel(topology, a, "{exclude: '', setup-priority: 3, path: '[b]'}",
                                   &config, &complaints));
    cr_expect(config.exclusions.count == 1 && config.exclusions.items->only_avoid);
    cr_expect(config.request.holding_priority == 2 && config.options->hops.count == 1);
    cr_expect_not(
        network_parse_tunnel(topology, a, "{path: 'b], name: [x'}", &config, &complaints));
    cr_expect_str_eq(config.name.text, "t");
    cr_expect_not(network_parse_tunnel(topology, a, "{from: b}", &config, &complaints));
    cr_expect_str_eq(why.text, "from: this is node a; ask b for a tunnel that starts there");
    tunnel_config_clear(&config);
}
