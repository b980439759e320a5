/* The four Notify recipients of gmplsTunnelTable, against what the messages say (RFC 4802). */
#include "tests/mib/rows.h"
#include "tests/support/story/story.h"

#include <string.h>

/* The last octets of upstream, sent in Resv, downstream and sent in Path, or "-" for none. */
static struct phrase recipients_at(const struct story *net, const char *name)
{
    static const char *const kinds[] = {"Upstream", "SendResv", "Downstream", "SendPath"};
    const struct node *node = node_in(net, name);
    const struct phrase rows = phrase("%s", indexes_of(node, "gmplsTunnelTable"));
    const struct phrase first = phrase("%.*s", (int)strcspn(rows.text, " "), rows.text);
    struct phrase all = {""};

    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const struct phrase column = phrase("gmplsTunnel%sNotifyRecipient", kinds[i]);
        const struct phrase address =
            cell_at(node, "gmplsTunnelTable", first.text, column.text).text;
        const char *octet = strrchr(address.text, '.');

        expect_row(node, "gmplsTunnelTable", first.text, phrase("%sType", column.text).text,
                   octet ? "ipv4" : "unknown");
        all = phrase("%s%s%s", all.text, i > 0 ? " " : "", octet ? octet + 1 : "-");
    }
    return all;
}

static struct phrase asked_by_b(const struct story *net, uint8_t type)
{
    struct object request;

    if (!find_object(last_sent(net, "b", NULL, type)->message.body, CLASS_NOTIFY_REQUEST, &request))
        return phrase("-");
    return phrase("%u", request.address.bytes[3]);
}

Test(recipients, each_role_shows_whom_it_tells_and_whom_it_names)
{
    static const struct {
        const char *nodes, *tunnel, *a, *b, *c;
    } cases[] = {
        {"", "", "- - 3 1", "1 3 3 1", "1 3 - -"},
        {"node b rsvp: {path-notify: self, resv-notify: 203.0.113.9}", "", "- - 9 1", "1 9 3 2",
         "2 3 - -"},
        {"node b rsvp: {path-notify: none, resv-notify: none}", "", "- - - 1", "1 - 3 -",
         "- 3 - -"},
        {"node c rsvp: {resv-notify: none}", "notify: 203.0.113.7", "- - - 7", "7 - - 7",
         "7 - - -"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of("a-b; b-c; %s", cases[i].nodes);

        signal_tunnel(net, "a", "blue", phrase("to: c, %s", cases[i].tunnel).text);
        cr_expect_str_eq(recipients_at(net, "a").text, cases[i].a, "case %zu", i);
        cr_expect_str_eq(recipients_at(net, "b").text, cases[i].b, "case %zu", i);
        cr_expect_str_eq(recipients_at(net, "c").text, cases[i].c, "case %zu", i);
        cr_expect_eq(asked_by_b(net, MESSAGE_RESV).text[0], cases[i].b[2]);
        cr_expect_eq(asked_by_b(net, MESSAGE_PATH).text[0], cases[i].b[6]);
        story_end(net);
    }
}

Test(recipients, a_change_at_the_head_reaches_every_row)
{
    struct story *net = story_of("a-b; b-c");

    signal_tunnel(net, "a", "blue", "to: c");
    change_tunnel(net, "a", "blue", "notify: none");
    settle(net);
    cr_expect_str_eq(recipients_at(net, "a").text, "- - 3 -");
    cr_expect_str_eq(recipients_at(net, "c").text, "- 3 - -");
    story_end(net);
}

Test(recipients, a_tunnel_with_no_lsp_shows_whom_its_next_path_will_name)
{
    static const char *const cases[][2] = {
        {"default", "- - - 1"}, {"none", "- - - -"}, {"203.0.113.9", "- - - 9"}};

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct story *net = story_of("a-b; node a rsvp: {path-notify: %s}", cases[i][0]);

        add_tunnel(net, "a", "blue", "to: b, admin-status: down");
        cr_expect_str_eq(recipients_at(net, "a").text, cases[i][1]);
        story_end(net);
    }
}
