/* Every type of message and class of object that the engine sends, judged by Wireshark. */
#include "app/capture/writer.h"
#include "tests/rsvp/gmpls/peers.h"
#include "tests/support/process.h"
#include "tests/support/story/lasting_switch.h"

#include <stdlib.h>
#include <string.h>

#define PATH_GRAMMAR "1 3 5 20 19 37 36 207 195 196 232 199 14 11 12 13 21 129 34 35"

/*
 * The classes of each message in order, from RFC 2205 section 3.1, RFC 2747 section 4.3, RFC 2961
 * sections 4.4 and 5.2, RFC 3473 sections 4.3.1 and 10.1, RFC 4872 section 17 and RFC 4874
 * section 3.2. Those in brackets make a group that may repeat. INTEGRITY, acknowledgements and
 * MESSAGE_ID come first.
 */
static const char *const grammar[] = {
    [MESSAGE_PATH] = PATH_GRAMMAR,
    [MESSAGE_RESV] = "1 3 5 15 37 195 196 14 8 [ 9 10 16 21",
    [MESSAGE_PATH_ERR] = "1 6 130 14 11 12 13 21 129 35",
    [MESSAGE_RESV_ERR] = "1 3 6 130 14 8 9 10",
    [MESSAGE_PATH_TEAR] = "1 3 11 12 13",
    [MESSAGE_RESV_TEAR] = "1 3 8 9 10",
    [MESSAGE_RESV_CONF] = "1 6 15 8 9 10",
    [MESSAGE_ACK] = "",
    [MESSAGE_SREFRESH] = "25",
    [MESSAGE_HELLO] = "22 131 134",
    [MESSAGE_NOTIFY] = "6 [ 1 196 11 12 13 35 9 10 16",
    [MESSAGE_CHALLENGE] = "64",
    [MESSAGE_RESPONSE] = "64",
    [MESSAGE_RECOVERY_PATH] = PATH_GRAMMAR,
};

static void expect_in_order(const struct sent *sent)
{
    const struct phrase order = phrase(" 4 24 23 %s ", grammar[sent->message.type]);
    const char *group = strchr(order.text, '[');
    const char *at = order.text;
    struct span rest = sent->message.body;

    for (struct object object; next_object(&rest, &object);) {
        const struct phrase class_num = phrase(" %u ", object.class_num);
        const char *next = strstr(at, class_num.text);
        const bool starts_group = object.class_num == CLASS_SESSION ||
                                  object.class_num == CLASS_FLOWSPEC ||
                                  object.class_num == CLASS_FILTER_SPEC;

        at = !next && group && starts_group ? strstr(group, class_num.text) : next;
        cr_assert_not_null(at, "class %u is out of place in a %s", object.class_num,
                           keyword_name(message_type_names, sent->message.type));
    }
}

/* Ends the story. Returns how many messages it had. */
static size_t record(struct capture_writer *capture, struct story *net)
{
    const size_t count = net->sent_count;

    for (size_t i = 0; i < count; i++) {
        if (!net->sent[i]->bundled)
            capture_write(capture, &net->sent[i]->packet, SIM_EPOCH + net->sent[i]->time);
        if (net->sent[i]->message.type != MESSAGE_BUNDLE)
            expect_in_order(net->sent[i]);
    }
    story_end(net);
    return count;
}

static void add_policy_and_confirmation(struct draft *resv)
{
    DRAFT_WORDS(resv, CLASS_POLICY_DATA, 1, 0x00080000);
    DRAFT_SET(resv, CLASS_RESV_CONFIRM, .address = ip("192.0.2.3"));
}

static struct story *lambdas(void)
{
    struct story *net = story_of("a-b; b-c ends: [{node: b, id: 2}, {node: c, id: 1}]; c-d");

    signal_tunnel(net, "c", "back", "to: b");
    tamper_with(net, "c", MESSAGE_RESV, add_policy_and_confirmation);
    signal_tunnel(net, "a", "blue",
                  "to: c, bidirectional: true, protection: unprotected,"
                  "exclude: [d, {srlg: 7}], exclude-colors: 2, path-computation: explicit,"
                  "path: [b, {hop: c, loose: true}]");
    net->loses = NULL;
    signal_tunnel(net, "a", "red", "to: c, path: [b, {hop: c, label: 193.25THz}]");
    cr_assert(
        lsp_request_admin_flags(lsp_at(net, "b", "red"), ADMIN_DELETING, &(struct phrase){""}));
    settle(net);
    cut(net, "b-c");
    settle(net);
    return net;
}

static struct story *packets(void)
{
    struct story *net = story_of("a-b switching: psc1; b-c switching: psc1");

    signal_tunnel(net, "a", "first", "to: c, switching: mpls, bandwidth: 1M");
    change_tunnel(net, "a", "first", "bandwidth: 2M");
    for (int i = 0; i < 12; i++)
        add_tunnel(net, "a", phrase("t%d", i).text, "to: c, switching: mpls");
    run_for(net, 45 * SECOND);
    cut(net, "b-c");
    settle(net);
    return net;
}

static struct story *recovering(const char *recovery)
{
    struct story *net = story_of("a-b; b-c; a-d metric: 2; d-c");

    signal_tunnel(
        net, "a", "blue",
        phrase("to: c, bidirectional: true, recovery: %s, wait-to-restore: 1s", recovery).text);
    settle(net);
    cut(net, "a-b");
    settle(net);
    repair(net, "a-b");
    run_for(net, 2 * SECOND);
    return net;
}

static struct story *restarts(void)
{
    static struct lasting_switch kept;
    struct story *net = story_of("defaults rsvp: {graceful-restart: true}; a-b; b-c");

    start_on_switch(net, "b", &kept);
    signal_tunnel(net, "a", "blue", "to: c, bidirectional: true");
    start_on_switch(net, "b", &kept);
    settle(net);
    return net;
}

static struct story *briefly(const char *network, const char *tunnel)
{
    struct story *net = story_of("%s", network);

    signal_tunnel(net, "a", "blue", phrase("to: b, bidirectional: true, %s", tunnel).text);
    cut(net, "a-b");
    settle(net);
    return net;
}

static size_t occurrences(const char *text, const char *word)
{
    size_t count = 0;

    for (; (text = strstr(text, word)); text++)
        count++;
    return count;
}

/* The numbers in brackets at the end of the lines with that label, each once and ascending. */
static struct phrase numbers_after(const char *text, const char *label)
{
    bool seen[UINT8_MAX + 1] = {false};
    struct phrase numbers = {""};

    for (; (text = strstr(text, label)); text++) {
        const char *bracket = memrchr(text, '(', strcspn(text, "\n"));
        seen[strtoul(bracket + 1, NULL, 10) & UINT8_MAX] = true;
    }
    for (size_t i = 0; i < COUNT_OF(seen); i++)
        if (seen[i])
            numbers = phrase("%s%s%zu", numbers.text, *numbers.text ? " " : "", i);
    return numbers;
}

Test(dissection, wireshark_reads_all_that_we_send_and_it_is_in_the_rfc_s_order)
{
    static const char *const short_stories[][2] = {
        {"a-b; defaults rsvp: {keys: [{id: 1, secret: abc}]}", ""},
        {"a-b; defaults rsvp: {keys: [{id: 1, secret: abc, algorithm: hmac-sha-256}]}", ""},
        {"a-b switching: tdm, sonet: STM-16", "signal: VC-4"},
        {"a-b spectrum: {from: 193THz, to: 193.2THz}", "width: 50GHz"},
        {"a-b wavebands: {spacing: 100GHz, first: 193.1THz, size: 4, count: 2}", ""},
        {"a-b channels: {spacing: 12.5GHz, first: 191THz, count: 400}", ""},
        {"node a router-id: '2001:db8::a'; node b router-id: '2001:db8::b';"
         "a-b ends: [{node: a, address: '2001:db8::1'}, {node: b, address: '2001:db8::2'}]",
         ""},
    };
    static const char *const recovery_words[] = {
        "PROTECTION_INFO: SecondaryLSP ProtectingLSP  Link",
        "PROTECTION_INFO: ProtectingLSP OperationalLSP  Link",
        "1+1 bidirectional protection: Desired",
        "Rerouting without extra-traffic: Desired",
        "Association type: Recovery (1)",
        "LSP Failure (9)",
        "LSP recovered (10)",
    };
    const char *path = scratch_path("stories.pcap");
    struct phrase why;
    struct capture_writer *capture = capture_create(path, &why);

    cr_assert_not_null(capture, "%s", why.text);
    size_t messages = record(capture, lambdas()) + record(capture, packets());
    messages += record(capture, recovering("1+1")) + record(capture, recovering("secondary"));
    messages += record(capture, restarts());
    for (size_t i = 0; i < COUNT_OF(short_stories); i++)
        messages += record(capture, briefly(short_stories[i][0], short_stories[i][1]));
    cr_assert(capture_flush(capture));
    capture_close(capture);

    const char *text = process_capture(ARGV("tshark", "-nVr", path));
    cr_expect_str_eq(numbers_after(text, "Message Type: ").text,
                     "1 2 3 4 5 6 7 12 13 15 20 21 25 26 30");
    cr_expect_str_eq(
        numbers_after(text, "Object class: ").text,
        "1 3 4 5 6 8 9 10 11 12 13 14 15 16 19 20 21 22 23 24 25 34 35 36 37 64 129 130 "
        "131 134 195 196 199 207 232");
    for (size_t i = 0; i < COUNT_OF(recovery_words); i++)
        cr_expect_not_null(strstr(text, recovery_words[i]), "no \"%s\"", recovery_words[i]);
    cr_expect_eq(occurrences(text, "Message Checksum: "), messages);
    /* It checks the checksum of each message in a Bundle, and not that of the Bundle. */
    cr_expect_eq(occurrences(text, " [correct]"), messages - occurrences(text, "Type: BUNDLE"));
    /*
     * Wireshark 4.0 reads the address of an IPv6 SESSION, SENDER_TEMPLATE or FILTER_SPEC as IPv4.
     */
    const size_t own_faults =
        occurrences(text, "Malformed): Trying to fetch an IPv4 address with length 16");
    cr_expect_leq(own_faults,
                  occurrences(text, "IPv6 LSP (8)") + occurrences(text, "IPv6-LSP (8)"));
    cr_expect_eq(occurrences(text, "Malformed)"), own_faults);
    cr_expect_null(strstr(text, "Malformed Packet"));
}
