/* libgmpls as an embedder meets it. */
#include "tests/install/embedder.h"

#define BLUE "{name: blue, from: a, to: c, bandwidth: 100G, bidirectional: true"

TestSuite(library, .fini = embedder_stop);

static enum gmpls_status status_of_blue(void)
{
    struct gmpls_report *report = gmpls_tunnel_report(guests[A].node, "blue");

    cr_assert_not_null(report, "%s", guests[A].complaints);
    const enum gmpls_status status = report->status;

    gmpls_report_free(report);
    return status;
}

static const char *text_of(const struct gmpls_hop *hop)
{
    return formatted("%s|%s|%s|%s|%s", hop->address, hop->node, hop->link, hop->label,
                     hop->reverse_label);
}

Test(library, reads_files_in_order_and_reports_every_mistake_with_its_line)
{
    const char *const files[] = {
        scratch_file("first.yaml", "nodes:\n  a: {router-id: 192.0.2.1}\n"),
        scratch_file("second.yaml", "nodes:\n  b: {router-id: '2001:db8::2'}\n"),
        scratch_file("bad.yaml", "nodes:\n  c: {router-id: x}\n  d: {router-id: y}\n")};
    const struct gmpls_host host = embedder_host(&guests[A]);
    const struct gmpls_address b = {16, {0x20, 0x01, 0x0d, 0xb8, [15] = 2}};
    struct gmpls_network *network = gmpls_network_load(files, 2, host.complain, host.context);

    cr_assert_not_null(network, "%s", guests[A].complaints);
    cr_expect_str_eq(gmpls_network_node_at(network, &b), "b");
    cr_expect_null(gmpls_network_node_at(network, &(struct gmpls_address){4, {192, 0, 2, 9}}));
    cr_expect_null(gmpls_network_node_at(network, &(struct gmpls_address){255, {192, 0, 2, 1}}));
    gmpls_network_free(network);

    cr_expect_null(gmpls_network_load(files, 3, host.complain, host.context));
    expect_text(guests[A].complaints, "bad.yaml:2:18: router-id");
    expect_text(guests[A].complaints, "bad.yaml:3:18: router-id");
    cr_expect_null(gmpls_network_parse("text", "\nnodes: 7", host.complain, host.context));
    expect_text(guests[A].complaints, "\ntext:2:8: ");
    cr_expect_null(gmpls_network_parse("text", "[", NULL, NULL));
    cr_expect_str_eq(gmpls_version(), GMPLS_VERSION);
}

Test(library, a_tunnel_of_the_file_comes_up_and_reports_its_route)
{
    embedder_start("tunnels: [" BLUE ", path: [{hop: b, label: 193.2THz}]}]");
    cr_expect_eq(status_of_blue(), GMPLS_STATUS_DORMANT);
    embedder_run(100);
    struct gmpls_report *report = gmpls_tunnel_report(guests[A].node, "blue");

    cr_expect_str_eq(guests[A].events, "blue up\n");
    cr_expect_str_empty(guests[B].events, "only the head has the tunnel");
    cr_expect_str_empty(guests[A].log, "nothing was as urgent as a warning");
    cr_assert(gmpls_tunnel_delete(guests[A].node, "blue"));
    embedder_run(1);
    cr_expect_eq(report->status, GMPLS_STATUS_UP, "the report is a copy");
    cr_expect_null(report->last_error);
    cr_assert_eq(report->hop_count, 2);
    cr_expect_str_eq(text_of(report->hops[0]), "198.51.100.2|b|a-b|193.2THz|193.2THz");
    cr_expect_str_eq(text_of(report->hops[1]), "192.0.2.3 interface 1|c|b-c|193.2THz|193.2THz");
    gmpls_report_free(report);
    expect_text(guests[A].events, "blue removed\n");
    cr_expect(gmpls_tunnel_add(guests[A].node, BLUE "}"), "%s", guests[A].complaints);
}

/* RFC 3473 section 10.2. */
Test(library, a_path_is_addressed_to_the_neighbour_without_router_alert)
{
    const struct gmpls_address a = {4, {198, 51, 100, 1}};
    const struct gmpls_address b = {4, {198, 51, 100, 2}};
    const struct gmpls_packet *path = &guests[A].first_path;

    embedder_start("defaults: {rsvp: {bundle: false}}\ntunnels: [" BLUE "}]");
    embedder_run(1);
    cr_expect_arr_eq(&path->source, &a, sizeof a);
    cr_expect_arr_eq(&path->destination, &b, sizeof b);
    cr_expect_arr_eq(&path->next_hop, &b, sizeof b);
    cr_expect_gt(path->ttl, 0);
    cr_expect_not(path->router_alert);
}

Test(library, a_cut_gives_an_event_and_an_error_that_outlasts_the_repair)
{
    embedder_start("");
    cr_assert(gmpls_tunnel_add(guests[A].node, BLUE ", restore: false, path: [b, c]}"));
    embedder_run(5);
    cr_assert(gmpls_link_fail(guests[B].node, "b-c"));
    embedder_run(0);
    cr_expect_eq(status_of_blue(), GMPLS_STATUS_DOWN);
    cr_assert(gmpls_link_repair(guests[B].node, "b-c"));
    embedder_run(60);
    struct gmpls_report *report = gmpls_tunnel_report(guests[A].node, "blue");
    const struct gmpls_error *error = report->last_error;

    cr_expect_str_eq(guests[A].events, "blue up\nblue down\nblue up\n");
    cr_expect_str_eq(guests[B].events, "b-c link down\nb-c link up\n");
    expect_text(guests[B].log, formatted("%d link b-c is down\n", GMPLS_LOG_WARNING));
    cr_assert_not_null(error);
    cr_expect_str_eq(
        formatted("%u/%u %s %s", error->code, error->value, error->reporter, error->link),
        "25/11 b b-c");
    cr_expect_eq(error->time, 5000000);
    expect_text(error->help, "LSP Locally Failed");
    gmpls_report_free(report);
}

Test(library, a_tunnel_that_reverts_is_heard_to_move)
{
    embedder_start("tunnels: [" BLUE ", revert: true}]");
    embedder_run(1);
    cr_assert(gmpls_link_fail(guests[A].node, "a-b"));
    embedder_run(1);
    cr_assert(gmpls_link_repair(guests[A].node, "a-b"));
    embedder_run(120);
    expect_text(guests[A].events, "a-b link up\nblue moved\n");
}

Test(library, nodes_with_keys_accept_each_other)
{
    embedder_start("defaults: {rsvp: {keys: {id: 1, secret: maplesyrup}}}\ntunnels: [" BLUE "}]");
    embedder_run(100);
    cr_expect_str_eq(guests[A].events, "blue up\n");
}

Test(library, wrong_requests_are_refused_with_their_reasons)
{
    const struct gmpls_address stranger = {4, {203, 0, 113, 9}};
    const uint8_t noise[] = {0x10, 1, 2};

    embedder_start("tunnels: [" BLUE "}]");
    struct gmpls_node *a = guests[A].node;

    cr_expect_not(gmpls_tunnel_add(a, BLUE "}"));
    expect_text(guests[A].complaints, "cannot add tunnel blue: ");
    cr_expect_not(gmpls_tunnel_add(a, "{name: red, to: c, bandwith: 1G}"));
    expect_text(guests[A].complaints, "did you mean \"bandwidth\"?");
    cr_expect_not(gmpls_tunnel_add(a, ""));
    cr_expect_not(gmpls_tunnel_add(a, "{name: "));
    cr_expect_not(gmpls_tunnel_delete(a, "red\033"));
    expect_text(guests[A].complaints, "no tunnel \"red?\" starts at a\n");
    cr_expect_null(gmpls_tunnel_report(a, "green"));
    expect_text(guests[A].complaints, "no tunnel \"green\" starts at a\n");
    cr_expect_not(gmpls_link_fail(a, "b-c"));
    expect_text(guests[A].complaints, "no link \"b-c\" ends at a\n");
    gmpls_node_receive(a, &(struct gmpls_address){0}, &stranger, noise, sizeof noise);
    expect_text(guests[A].complaints, "a length of 4 or 16\n");
    gmpls_node_receive(a, &stranger, &stranger, noise, sizeof noise);
    embedder_run(1);
    cr_expect_eq(status_of_blue(), GMPLS_STATUS_UP);
}

Test(library, a_host_is_checked_and_may_come_from_a_later_header)
{
    struct guest guest;
    struct {
        struct gmpls_host host;
        void *addition;
    } later = {embedder_host(&guest), NULL};

    embedder_start("");
    cr_expect_null(gmpls_node_new(triangle, "z", &later.host));
    expect_text(guest.complaints, "no node \"z\"");
    later.host.size = 0;
    cr_expect_null(gmpls_node_new(triangle, "a", &later.host));
    expect_text(guest.complaints, "set the host's size");

    later.host.size = sizeof later;
    later.host.notice = NULL;
    later.host.log = NULL;
    struct gmpls_node *node = gmpls_node_new(triangle, "a", &later.host);
    cr_assert_not_null(node, "%s", guest.complaints);
    cr_expect(gmpls_link_fail(node, "a-b"));
    gmpls_node_free(node);

    later.host.send = NULL;
    cr_expect_null(gmpls_node_new(triangle, "a", &later.host));
    expect_text(guest.complaints, "a host needs");
    later.addition = &guest;
    cr_expect_null(gmpls_node_new(triangle, "a", &later.host));
    expect_text(guest.complaints, "install a later one");
}

static void meddle(struct guest *guest)
{
    cr_expect_not(gmpls_tunnel_delete(guest->node, "blue"));
    cr_expect_not(gmpls_link_fail(guest->node, "a-b"));
    gmpls_node_run_timers(guest->node);
    gmpls_node_free(guest->node);
}

static void meddle_in_send(struct guest *guest)
{
    meddle(guest);
    cr_expect_null(gmpls_tunnel_report(guest->node, "blue"));
    guest->on_send = NULL;
}

static void meddle_in_notice(struct guest *guest)
{
    meddle(guest);
    status_of_blue();
}

Test(library, a_callback_cannot_change_its_node_but_any_notice_can_read_it)
{
    embedder_start("tunnels: [" BLUE "}]");
    guests[A].on_send = meddle_in_send;
    guests[A].on_notice = meddle_in_notice;
    embedder_run(1);
    cr_assert(gmpls_link_fail(guests[A].node, "a-b"));
    embedder_run(1);
    cr_expect_eq(status_of_blue(), GMPLS_STATUS_UP);
    cr_assert(gmpls_tunnel_delete(guests[A].node, "blue"));
    embedder_run(1);
    expect_text(guests[A].events, "blue removed\n");
    expect_text(guests[A].complaints, "gmpls_node_free was called from a callback");
    expect_text(guests[A].complaints, "only notice may call gmpls_tunnel_report");
}
