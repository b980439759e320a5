/*
 * Captures of simulated nodes, which have what the shared ones lack: acknowledgements, Hellos,
 * Bundles, INTEGRITY, unnumbered links, IPv6 and graceful deletion.
 */
#include "app/capture/writer.h"
#include "tests/app/replay/replayed.h"
#include "tests/support/story/story.h"

#include <string.h>
#include <unistd.h>

#define NAME "<i>&blue"

/* A tunnel from a to c stands for ten minutes, and is deleted. */
static const char *capture_story(struct story *net, const char *keys)
{
    const char *path = scratch_path("story.pcap");
    struct phrase why;
    struct capture_writer *writer = capture_create(path, &why);
    struct tunnel *tunnel = signal_tunnel(net, "a", NAME, keys);

    run_for(net, 600 * SECOND);
    tunnel_delete(tunnel);
    settle(net);
    for (size_t i = 0; i < net->sent_count; i++)
        if (!net->sent[i]->bundled)
            capture_write(writer, &net->sent[i]->packet, SIM_EPOCH + net->sent[i]->time);
    capture_close(writer);
    story_end(net);
    return path;
}

/* The addresses are those of a, b and c. */
static void expect_every_role(const char *path, const char *const *addresses)
{
    static const char *const roles[] = {"head", "transit", "tail"};

    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        const char *lines = REPLAY(path, "--json", "--as", addresses[i]);
        EXPECT_VALUES(lines, formatted("%s same", roles[i]), "lsp", "role", "verdict");
        cr_expect_geq(strtoll(values_in(lines, "lsp", ARGV("ours.down_us")), NULL, 10),
                      600 * SECOND, "%s", roles[i]);
        EXPECT_VALUES(lines, "", "log", "text");
    }
}

Test(replay_choices, state_lives_on_acknowledgements_and_summaries_under_integrity)
{
    struct story *net =
        story_of("defaults rsvp: {hello: 20s, keys: [{id: 1, secret: replayed}]}; a-b; b-c");

    expect_every_role(capture_story(net, "to: c, bidirectional: true"),
                      ARGV("192.0.2.1", "198.51.100.2", "192.0.2.3"));
}

Test(replay_choices, links_may_be_unnumbered_and_out_of_band)
{
    struct story *net =
        story_of("defaults rsvp: {hello: 0s};"
                 "a-b ends: [{node: a, id: 7, control: 203.0.113.1}, {node: b, id: 8, control: "
                 "203.0.113.2}], switching: tdm, sonet: STM-16;"
                 "b-c ends: [{node: b, address: 198.51.100.5, control: 203.0.113.2}, {node: c, "
                 "address: 198.51.100.6, control: 203.0.113.3}], switching: tdm, sonet: STM-16");

    expect_every_role(capture_story(net, "to: c, signal: VC-4"),
                      ARGV("203.0.113.1", "203.0.113.2", "203.0.113.3"));
}

Test(replay_choices, addresses_may_be_ipv6)
{
    struct story *net =
        story_of("defaults rsvp: {hello: 0s}; node a router-id: \"2001:db8::1\"; node b router-id: "
                 "\"2001:db8::2\"; node c router-id: \"2001:db8::3\";"
                 "a-b ends: [{node: a, address: \"2001:db8:1::1\"}, {node: b, address: "
                 "\"2001:db8:1::2\"}], switching: psc1;"
                 "b-c ends: [{node: b, address: \"2001:db8:2::1\"}, {node: c, address: "
                 "\"2001:db8:2::2\"}], switching: psc1");

    expect_every_role(capture_story(net, "to: c, switching: mpls"),
                      ARGV("2001:db8::1", "2001:db8:1::2", "2001:db8::3"));
}

Test(replay_choices, a_page_keeps_a_name_as_text_and_a_truncated_file_is_replayed)
{
    const char *path = capture_story(story_of("defaults rsvp: {hello: 0s}; a-b; b-c"), "to: c");

    cr_assert_eq(truncate(path, 2001), 0);
    const struct outcome outcome = process_run(
        ARGV(GMPLS_LAB, "replay", path, "--as", "198.51.100.2", "--html", scratch_path("page")));
    const char *page = file_text(scratch_path("page"));

    cr_expect_eq(outcome.status, 2);
    expect_within(outcome.errors, "truncated after frame");
    expect_within(outcome.output, NAME ", LSP 1, is up");
    expect_within(page, "<td>&lt;i&gt;&amp;blue</td>");
    expect_within(page, "mplsTunnelOperStatus");
    cr_expect_null(strstr(page, "<i>"));
}

Test(replay_choices, the_neighbours_answer_our_hello_instance_and_message_ids)
{
    struct story *net =
        story_of_file("defaults: {rsvp: {hello: 60s}}\n"
                      "nodes: {a: {router-id: 192.0.2.1}, c: {router-id: 192.0.2.3}}\n"
                      "links: [{name: l, ends: [{node: a, address: 198.51.100.1}, {node: c, "
                      "address: 198.51.100.2}]}]\n",
                      77);

    run_for(net, 100 * SECOND);
    const uint32_t instance =
        object_in(last_sent(net, "c", "a", MESSAGE_HELLO), CLASS_HELLO).hello.source_instance;
    REPLAY(capture_story(net, "to: c"), "--as", "192.0.2.3", "--html", scratch_path("page"));
    const char *page = file_text(scratch_path("page"));
    const char *replayed = strstr(page, "<h2>The replay");

    cr_assert(replayed);
    expect_within(page, formatted("destination instance %u", instance));
    cr_expect_null(strstr(replayed, formatted("instance %u", instance)));
    /* We summarise only what has been acknowledged. */
    expect_within(replayed, "198.51.100.2 &gt; 198.51.100.1  Srefresh");
}
