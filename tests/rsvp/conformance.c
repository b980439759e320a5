/* What our own nodes send, held against the rules of `gmplsctl decode`. */
#include "app/decode/rules/rules.h"
#include "tests/support/story/story.h"

Test(conformance, our_messages_break_no_rule_through_setup_failure_and_deletion)
{
    struct story *net =
        story_of("a-b; b-c; a-d; d-c; a-b/2 switching: psc1; b-c/2 switching: psc1");
    struct tunnel *blue =
        signal_tunnel(net, "a", "blue", "to: c, switching: lsc, bidirectional: true, path: [b]");
    struct memory memory = {0};
    struct violations violations;

    signal_tunnel(net, "a", "pair", "to: c, switching: lsc, recovery: 1+1");
    signal_tunnel(net, "a", "plain", "to: c, switching: mpls");
    change_tunnel(net, "a", "plain", "bandwidth: 1G");
    run_for(net, 100 * SECOND);
    cut(net, "b-c");
    cut(net, "b-c/2");
    run_for(net, 5 * SECOND);
    tunnel_delete(blue);
    run_for(net, 40 * SECOND);

    for (size_t i = 0; i < net->sent_count; i++) {
        const struct sent *sent = net->sent[i];
        const struct captured captured = {.packet = sent->packet};
        for (struct message_walk walk = walk_packet(&captured);
             !sent->bundled && walk_next(&walk);) {
            judge_message(&walk.shown, &memory, &violations);
            cr_expect_eq(violations.count, 0, "%s from %s: %s",
                         message_type_text(walk.shown.message.type).text, sent->from,
                         violation_text(violations.items).text);
        }
    }
    cr_expect(last_sent(net, NULL, NULL, MESSAGE_NOTIFY) &&
              last_sent(net, NULL, NULL, MESSAGE_PATH_ERR) &&
              last_sent(net, NULL, NULL, MESSAGE_SREFRESH));
    memory_clear(&memory);
    story_end(net);
}
